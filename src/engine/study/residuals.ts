/** The residuals of the paper's section "Model evaluation": model less mid volatility, against the half spread. */
import type { Curve } from "../market/curve";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { Binned, MONEYNESS_BINS, TENOR_BINS } from "./bins";
import { Percentiles } from "./percentiles";

/** Sums over some quotes. Those of a curve without spreads count in the first two only. */
export interface Squares {
  quotes: number;
  errors: number;
  spreads: number;
  halfSpreads: number;
}

/** One curve's sums in each moneyness bin that it has quotes in. */
export interface CurveResiduals {
  readonly tenor: number;
  readonly bins: readonly (readonly [index: number, squares: Squares])[];
}

const noSquares = (): Squares => ({ quotes: 0, errors: 0, spreads: 0, halfSpreads: 0 });

function addSquares(total: Squares, part: Squares): void {
  total.quotes += part.quotes;
  total.errors += part.errors;
  total.spreads += part.spreads;
  total.halfSpreads += part.halfSpreads;
}

/** ε */
export const rmseOf = ({ errors, quotes }: Squares): number => Math.sqrt(errors / quotes);
/** δ; NaN without spreads. */
export const halfSpreadOf = ({ halfSpreads, spreads }: Squares): number => Math.sqrt(halfSpreads / spreads);

export function curveResiduals(smile: Smile, { tenor, quotes, hasSpreads }: Curve): CurveResiduals {
  const bins = new Binned(noSquares);
  for (const quote of quotes) {
    addSquares(bins.at(MONEYNESS_BINS.indexOf(quote.logMoneyness)), {
      quotes: 1,
      errors: (totalVol(smile, quote.logMoneyness) / Math.sqrt(tenor) - quote.midVol) ** 2,
      spreads: Number(hasSpreads),
      halfSpreads: ((quote.askVol - quote.bidVol) / 2) ** 2,
    });
  }
  return { tenor, bins: bins.rising() };
}

/** Some quotes, pooled and also curve by curve: the percentile bands are those of each curve's own ε and δ. */
export class ResidualGroup {
  readonly pooled = noSquares();
  readonly rmse = new Percentiles();
  readonly halfSpread = new Percentiles();

  add(curve: Squares): void {
    addSquares(this.pooled, curve);
    this.rmse.add(rmseOf(curve));
    if (curve.spreads > 0) this.halfSpread.add(halfSpreadOf(curve));
  }
}

/** The four views of any number of curves. Its size is set by the bins that are filled, not by the curves. */
export class Residuals {
  readonly curveWise = new ResidualGroup();
  /** By tenor, then by moneyness. */
  readonly quoteWise = new Binned(() => new Binned(noSquares));
  readonly tenorWise = new Binned(() => new ResidualGroup());
  readonly moneynessWise = new Binned(() => new ResidualGroup());

  add({ tenor, bins }: CurveResiduals): void {
    const tenorBin = TENOR_BINS.indexOf(tenor);
    const whole = noSquares();
    for (const [index, squares] of bins) {
      addSquares(whole, squares);
      addSquares(this.quoteWise.at(tenorBin).at(index), squares);
      this.moneynessWise.at(index).add(squares);
    }
    this.curveWise.add(whole);
    this.tenorWise.at(tenorBin).add(whole);
  }
}
