/**
 * The unknowns of a chain's carry, and what is believed of them before any quote is seen. For expiry i at tenor T,
 *
 *     rate_i        = r(T)                                                  r and q are smooth curves
 *     path_i        = path_(i−1) + the growth of (rate − q) · T + a step     from log spot; a step is an unlisted dividend
 *     log forward_i = path_i + log(1 − dividends' present value / spot) + an offset       a stale expiry has an offset
 *
 * Steps and offsets follow Student's law: they are small, but a large one costs little more than a moderate one, and so
 * pulls on nothing.
 */
import { InputError } from "../errors";
import type { LinearForm } from "../numerics/bordered-equations";
import { listOf } from "../numerics/lists";
import { report } from "./diagnostics";
import { hasFutures } from "./exercise";
import type { CarryPoint } from "./parity-evidence";
import type { CashDividend, ChainQuotes } from "./quotes";
import { TermCurve } from "./term-curve";

/** That a form of the unknowns is near 0. `value` is what it is now. */
export interface Belief {
  readonly form: LinearForm;
  readonly value: number;
  readonly scale: number;
  /** The degrees of freedom of Student's law; absent for the normal law. */
  readonly freedom?: number;
}

/** The law of a curve's level on each side of its usual value. */
type Level = Record<"below" | "above", Pick<Belief, "scale" | "freedom">>;

export const USUAL_RATE = 0.035;
/** Rates are seldom far below the usual one, but in some countries far above it. */
const RATE_LEVEL = { below: { scale: 0.02 }, above: { scale: 0.025, freedom: 3 } };
/** Most underlyings yield a little, some a great deal, and few less than nothing. */
const YIELD_LEVEL = { below: { scale: 0.007, freedom: 1 }, above: { scale: 0.015, freedom: 1 } };
/** In place of both, to learn what the quotes alone say. */
const NO_LEVEL: Level = { below: { scale: 0.3 }, above: { scale: 0.3 } };
const OFF_CURVE = 5e-5;
/**
 * A step in log terms: always, and for each year of its gap. The first gap has the least, as the curves start from it;
 * and futures the most, as each is an underlying of its own.
 */
const STEP = { always: 5e-5, yearly: 0.01, yearlyAtFirst: 0.003, yearlyForFutures: 0.1, freedom: 2 };
const OFFSET = { scale: 1e-4, freedom: 1 };

/** An offset of this size is more than quotes of one moment differ by. */
export const STALE_OFFSET = 0.003;

/** Each expiry has these unknowns, in this order. The spot and the two curves follow those of the last. */
const OWN = { tilt: 0, logForward: 1, rate: 2, path: 3 };
const STRIDE = 4;

/** The present value of the dividends that go ex by a tenor. */
export const dividendsBy = (dividends: readonly CashDividend[], tenor: number, rate: number): number =>
  dividends.reduce(
    (sum, paid) => sum + (paid.tenor > 0 && paid.tenor <= tenor ? paid.amount * Math.exp(-rate * paid.tenor) : 0),
    0,
  );

function beliefAt(vector: Float64Array, form: LinearForm, constant: number, scale: number, freedom?: number): Belief {
  let value = constant;
  for (let term = 0; term < form.length; term++) value += form[term][1] * vector[form[term][0]];
  return { form, value, scale, freedom };
}

export class CarryModel {
  /** The index of the log of the spot, which is also the number of the expiries' own unknowns. */
  readonly logSpot: number;
  readonly size: number;
  /** How far apart two of the expiries' own unknowns may be, and still meet in one belief. */
  readonly band = STRIDE + 1;
  readonly rates: TermCurve;
  readonly yields: TermCurve;
  private readonly expiries: ChainQuotes["expiries"];
  private readonly dividends: readonly CashDividend[];
  private readonly isFuture: boolean;
  private readonly roughness: readonly LinearForm[];
  /** For each expiry: its rate less the curve's; and its path's step, with the curve of yields and without. */
  private readonly forms: Record<"offCurve" | "step" | "grossStep", LinearForm>[] = [];

  /** `quotedTenor` is the longest with pairs. Beliefs about levels apply there, and so bend no curve beyond the quotes. */
  constructor(
    chain: ChainQuotes,
    private readonly quotedTenor: number,
  ) {
    const longest = chain.expiries[chain.expiries.length - 1].tenor;
    this.logSpot = STRIDE * chain.expiries.length;
    this.rates = new TermCurve(this.logSpot + 1, longest);
    this.yields = new TermCurve(this.rates.first + this.rates.knots, longest);
    this.size = this.yields.first + this.yields.knots;
    this.roughness = [...this.rates.roughness(), ...this.yields.roughness()];
    const isFuture = (this.isFuture = hasFutures(chain));
    this.expiries = chain.expiries;
    this.dividends = isFuture ? [] : chain.dividends;
    for (const [at, { tenor }] of chain.expiries.entries()) {
      const before = at > 0 ? chain.expiries[at - 1].tenor : 0;
      const rate = this.index(at, "rate");
      const grossStep: LinearForm[number][] = [
        [this.index(at, "path"), 1],
        [at > 0 ? this.index(at - 1, "path") : this.logSpot, -1],
      ];
      if (!isFuture) grossStep.push([rate, -tenor]);
      if (!isFuture && at > 0) grossStep.push([this.index(at - 1, "rate"), before]);
      const step = isFuture
        ? grossStep
        : grossStep.concat(this.yields.at(tenor, tenor), this.yields.at(before, -before));
      this.forms.push({ offCurve: this.rates.at(tenor, -1).concat([[rate, 1]]), step, grossStep });
    }
  }

  index(at: number, unknown: keyof typeof OWN): number {
    return STRIDE * at + OWN[unknown];
  }

  point(vector: Float64Array, at: number): CarryPoint {
    const own = STRIDE * at;
    return { logForward: vector[own + OWN.logForward], rate: vector[own + OWN.rate], logSpot: vector[this.logSpot] };
  }

  /** The same as its pairs see it: a stale expiry was quoted on another spot, by its offset. */
  ownPoint(vector: Float64Array, at: number): CarryPoint {
    const { logForward, rate, logSpot } = this.point(vector, at);
    return { logForward, rate, logSpot: logSpot + this.offset(vector, at).value };
  }

  /** How its tilt and its own point move with the unknowns. */
  ownForms(vector: Float64Array, at: number): LinearForm[] {
    const own = STRIDE * at;
    const spot = this.offset(vector, at).form.concat([[this.logSpot, 1]]);
    return [[[own + OWN.tilt, 1]], [[own + OWN.logForward, 1]], [[own + OWN.rate, 1]], spot];
  }

  /** `yields` are those of the expiries, where they are known. `neutral` leaves out what is usual for a rate or a yield. */
  beliefs(vector: Float64Array, yields: readonly number[] | undefined, neutral: boolean): Belief[] {
    const level = (curve: TermCurve, usual: number, sides: Level) => {
      const { form, value } = beliefAt(vector, curve.at(this.quotedTenor, 1), -usual, 1);
      const { scale, freedom } = (neutral ? NO_LEVEL : sides)[value < 0 ? "below" : "above"];
      return { form, value, scale, freedom };
    };
    const beliefs = listOf(this.roughness, (form) => beliefAt(vector, form, 0, 1));
    beliefs.push(level(this.rates, USUAL_RATE, RATE_LEVEL), level(this.yields, 0, YIELD_LEVEL));

    const { expiries, isFuture } = this;
    const payout = (at: number) => (yields && at >= 0 && !isFuture ? yields[at] * expiries[at].tenor : 0);
    for (let at = 0; at < expiries.length; at++) {
      const { tenor } = expiries[at];
      const forms = this.forms[at];
      beliefs.push(beliefAt(vector, forms.offCurve, 0, OFF_CURVE));

      const gap = tenor - (at > 0 ? expiries[at - 1].tenor : 0);
      const step = STEP.always + gap * (isFuture ? STEP.yearlyForFutures : at === 0 ? STEP.yearlyAtFirst : STEP.yearly);
      beliefs.push(
        beliefAt(vector, yields ? forms.grossStep : forms.step, payout(at) - payout(at - 1), step, STEP.freedom),
      );
      beliefs.push(this.offset(vector, at));
    }
    return beliefs;
  }

  /** That a forward lies on the path. */
  offset(vector: Float64Array, at: number): Belief {
    const { expiries, dividends } = this;
    const { logForward, rate, logSpot } = this.point(vector, at);
    const spot = Math.exp(logSpot);
    const paid = dividendsBy(dividends, expiries[at].tenor, rate) / spot;
    if (paid >= 1) throw new InputError(report.error("market.dividends-exceed-spot", { spot }));
    const path = this.index(at, "path");
    const form: LinearForm = [
      [this.index(at, "logForward"), 1],
      [path, -1],
      [this.logSpot, -paid / (1 - paid)],
    ];
    return { form, value: logForward - vector[path] - Math.log1p(-paid), scale: OFFSET.scale, freedom: OFFSET.freedom };
  }
}
