/** A book's value under many scenarios. */
import { NoAnswerError, brief } from "../engine/errors";
import { AskedSmile } from "../engine/risk/asked-smile";
import { priceAt } from "../engine/risk/greeks";
import { shockSurface } from "../engine/risk/scenario";
import type { Shocks } from "../engine/risk/shocks";
import type { Task } from "../engine/task";
import type { Model } from "../tables/model/model";
import { underlyingOf } from "../tables/risk/scenario";
import { type Holding, type OptionPricing, namingRow, pricingOn, unitPricer } from "./holdings";
import { termsOf } from "./valuation";

const PRICES_BETWEEN_PAUSES = { european: 500, american: 5, futures: 5 };

export class Portfolio {
  /** The tenor of its last option. */
  readonly longest: number;
  private readonly byTenor = new Map<number | undefined, Holding[]>();

  constructor(private readonly holdings: readonly Holding[]) {
    for (const holding of holdings) {
      if (!this.byTenor.has(holding.tenor)) this.byTenor.set(holding.tenor, []);
      this.byTenor.get(holding.tenor)!.push(holding);
    }
    this.longest = holdings.reduce(
      (most, { tenor = 0, instrument }) => ("strike" in instrument ? Math.max(most, tenor) : most),
      0,
    );
  }

  *value(model: Model, pricing?: OptionPricing): Task<number> {
    const between = PRICES_BETWEEN_PAUSES[model.table.exercise];
    let [sum, done] = [0, 0];
    for (const [tenor, group] of this.byTenor) {
      const price = unitPricer(model, tenor, pricing);
      for (const { row, quantity, multiplier, instrument } of group) {
        if (done++ % between === 0) yield { stage: "Valuing positions", done, total: this.holdings.length };
        try {
          sum += quantity * multiplier * price(instrument);
        } catch (error) {
          throw namingRow(row, error);
        }
      }
    }
    return sum;
  }
}

export interface ShockedPricing {
  readonly pricing: OptionPricing;
  /** The most by which a volatility at the money is not the one asked for. */
  readonly atmMiss: number;
}

/** Prices on the smiles that `SCENARIO` would give, up to a tenor. */
export function* refittedPricing(today: Model, shocks: Shocks, upTo: number): Task<ShockedPricing> {
  const { surface, atmMiss } = yield* shockSurface(today.surface, underlyingOf(today), shocks, upTo);
  return { pricing: pricingOn(surface), atmMiss: atmMiss() };
}

/** Prices at the volatilities exactly as the shocks ask, whether or not they are free of arbitrage. */
export function askedPricing({ surface }: Model, shocks: Shocks): ShockedPricing {
  const pricing: OptionPricing = (moved, tenor) => {
    const terms = termsOf(moved, tenor);
    const before = tenor + shocks.roll;
    const asked = new AskedSmile(
      surface.smile(before),
      before,
      shocks,
      Math.log(terms.forward / surface.forward(before)),
    );
    return (option) => {
      const vol = asked.vol(Math.log(option.strike / terms.forward));
      if (vol >= 0) return priceAt(terms, option, vol);
      throw new NoAnswerError(`The shocks leave a volatility of ${brief(vol)}. Use smaller ones, or refit=on.`);
    };
  };
  return { pricing, atmMiss: 0 };
}
