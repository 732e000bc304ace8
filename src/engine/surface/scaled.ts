/** Smiles that widen by a factor on a quantile function. A rising factor keeps them in calendar order. */
import { blackVega } from "../pricing/black";
import { NeutralSmile } from "../smile/neutral";
import { SLOT, distanceOf } from "../smile/odds";
import { density, totalVol } from "../smile/pricing";
import { type QuantileFunction, type Samples, type Smile, type Tail, compareTails, sampleAlong } from "../smile/smile";
import { type Anchor, type Slice, movingSlice } from "./slice";

/** base + factor·Q */
class ScaledQuantile implements QuantileFunction {
  readonly leftTail: Tail;
  readonly rightTail: Tail;
  readonly kinks: readonly number[];
  readonly precision?: number;

  constructor(
    private readonly shape: QuantileFunction,
    private readonly factor: number,
    private readonly base?: Smile,
  ) {
    this.leftTail = this.tail(shape.leftTail, base?.leftTail);
    this.rightTail = this.tail(shape.rightTail, base?.rightTail);
    this.kinks = base ? [...base.kinks, ...shape.kinks].sort((a, b) => a - b) : shape.kinks;
    this.precision = shape.precision ?? base?.precision;
  }

  quantile(logit: number): number {
    return this.factor * this.shape.quantile(logit) + (this.base?.quantile(logit) ?? 0);
  }

  quantileSlope(logit: number): number {
    return this.factor * this.shape.quantileSlope(logit) + (this.base?.quantileSlope(logit) ?? 0);
  }

  quantilesAlong(side: -1 | 1, run: Float64Array, count: number, into: Samples): void {
    const { factor, base } = this;
    sampleAlong(this.shape, side, run, count, into);
    for (let k = 0; k < count; k++) {
      const logit = side * distanceOf(SLOT * k, run);
      into.quantiles[k] = factor * into.quantiles[k] + (base?.quantile(logit) ?? 0);
      into.slopes[k] = factor * into.slopes[k] + (base?.quantileSlope(logit) ?? 0);
    }
  }

  private tail(own: Tail, other?: Tail): Tail {
    const scaled = { shape: own.shape, slope: this.factor * own.slope };
    if (other?.shape === own.shape) return { shape: own.shape, slope: scaled.slope + other.slope };
    return other && compareTails(other, scaled) > 0 ? other : scaled;
  }
}

/** The smile whose quantile is μ + base + factor·Q. Its right tail's slope, if exponential, must be below 1. */
const scaledSmile = (shape: QuantileFunction, factor: number, base?: Smile): Smile =>
  new NeutralSmile(new ScaledQuantile(shape, factor, base));

/** A listed smile narrowed with the root of time, for a time up to its own. */
export function rootOfTimeSlice(listed: Anchor, time: number): Slice {
  const smile = time === listed.time ? listed.smile : scaledSmile(listed.smile, Math.sqrt(time / listed.time));
  return movingSlice(smile, (logit) => smile.quantile(logit) / (2 * time));
}

/** A right tail's slope stops here: nearer to 1, nearly all of the mean would lie where no strike does. */
const STEEPEST = 0.98;
const TOLERANCE = 1e-10;

export const exponentialSlope = ({ shape, slope }: Tail): number => (shape === 1 ? slope : 0);

/**
 * The smiles μ + base + c·Q, by their variance at the money. The root of time would not do for c: the volatility at
 * the money of a skewed smile falls away as it is scaled up.
 */
export class Widening {
  private readonly largestFactor: number;
  private widest?: number;

  /** `atmTotalVol` is that of `shape` at c = 1, at least roughly. */
  constructor(
    private readonly shape: QuantileFunction,
    private readonly atmTotalVol: number,
    private readonly base?: Anchor,
  ) {
    const taken = base ? exponentialSlope(base.smile.rightTail) : 0;
    const own = exponentialSlope(shape.rightTail);
    this.largestFactor = Math.max(1, (STEEPEST - taken) / own);
  }

  /** The largest variance at the money that a smile with a finite mean reaches. */
  get largestVariance(): number {
    if (this.largestFactor === Infinity) return Infinity;
    return (this.widest ??= totalVol(this.smileAt(this.largestFactor), 0) ** 2);
  }

  /** The slice with a variance at the money that grows at `rate`; undefined past `largestVariance`. */
  slice(variance: number, rate: number): Slice | undefined {
    const target = Math.sqrt(variance);
    const smile = this.solve(target);
    if (!smile) return undefined;
    const byFactor = movingSlice(smile, (logit) => this.shape.quantile(logit));
    let speed: number | undefined;
    return {
      smile,
      localVariance(logit) {
        // By Dupire's equation at the money, ∂p/∂c = ½σ²·density, and ∂p/∂ω² = vega / 2ω.
        speed ??= (rate * blackVega(0, target)) / (target * byFactor.localVariance(smile.logit(0)) * density(smile, 0));
        return speed * byFactor.localVariance(logit);
      },
    };
  }

  private smileAt(factor: number): Smile {
    return scaledSmile(this.shape, factor, this.base?.smile);
  }

  /** The secant method within a bracket. The volatility is nearly linear in the factor, so three smiles usually do. */
  private solve(target: number): Smile | undefined {
    let [low, high] = [0, this.largestFactor];
    let [before, volBefore] = [0, this.base?.atmTotalVol ?? 0];
    let factor = Math.min(high, Math.max(0, target - volBefore) / this.atmTotalVol);
    for (let step = 0; ; step++) {
      const smile = this.smileAt(factor);
      const vol = totalVol(smile, 0);
      if (Math.abs(vol - target) < TOLERANCE * target || step === 60) return smile;
      if (vol < target && factor === this.largestFactor) return undefined;
      if (vol < target) low = factor;
      else high = factor;
      const next = Math.min(this.largestFactor, factor + ((target - vol) * (factor - before)) / (vol - volBefore));
      [before, volBefore] = [factor, vol];
      factor = next > low && next <= high && step < 12 ? next : high < Infinity ? (low + high) / 2 : 2 * low;
    }
  }
}
