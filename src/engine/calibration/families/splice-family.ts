import { doubles } from "../../numerics/doubles";
import { Family, type Strikes } from "./family";
import { type Half, TERMS } from "./half";

/** For each region, the sums over its strikes of curvature × two terms, and then of slope × one term. */
export const SUMS = TERMS * (TERMS + 1);

/** Where the product of two terms is summed, the larger first. `TERMS` stands for the slope. */
export const pair = (larger: number, smaller: number): number => larger * TERMS + smaller;

// Scratch, which holds nothing between calls.
let sums = new Float64Array(0);

/** What splices share, whether their knots are fixed or free: a price is that of one half, after the mean shift. */
export abstract class SpliceFamily<Side extends Half> extends Family {
  /** μ, and its exponential. */
  shift = NaN;
  protected growth = NaN;
  readonly shiftGradient: Float64Array;

  constructor(
    size: number,
    readonly left: Side,
    readonly right: Side,
  ) {
    super(size);
    this.shiftGradient = doubles(size);
  }

  /** Once both halves are loaded. Put-call parity at the median gives the mean. */
  protected neutralise(): boolean {
    const { left, right } = this;
    this.growth = 1 / (2 * right.weights[0] + right.prices[0] - left.prices[0]);
    this.shift = Math.log(this.growth);
    return Number.isFinite(this.shift);
  }

  /** `weight` times the gradient that a half's terms stand for, the mean shift's part included. */
  protected abstract fillGradient(half: Side, weight: number, gradient: Float64Array): void;

  price(logMoneyness: number, gradient?: Float64Array): number {
    const raw = logMoneyness - this.shift;
    const half = raw > this.right.reaches[0] ? this.right : this.left;
    if (gradient) {
      half.termsAt(half.sign * raw);
      this.fillGradient(half, this.growth, gradient);
    }
    const price = this.growth * half.priceAt(half.sign * raw);
    return half.sign > 0 === logMoneyness > 0 ? price : price - Math.abs(Math.expm1(logMoneyness));
  }

  override prices({ logMoneyness, levels }: Strikes, prices: Float64Array): void {
    const { shift, growth, left, right } = this;
    const median = right.reaches[0];
    for (let i = 0; i < logMoneyness.length; i++) {
      const raw = logMoneyness[i] - shift;
      const half = raw > median ? right : left;
      const price = growth * half.priceAt(half.sign * raw);
      prices[i] = raw > median === logMoneyness[i] > 0 ? price : price - Math.abs(levels[i] - 1);
    }
  }

  /** The log of the tail distance at a logit's distance within the nodes, and if asked its gradient. */
  protected logDistanceAt(half: Side, logitDistance: number, gradient?: Float64Array): number {
    const reach = half.reachAt(logitDistance);
    const { weight } = half;
    const price = half.sign * half.priceAt(reach);
    const distance = reach + half.sign * (this.shift + Math.log1p(price / weight));
    if (gradient) {
      half.termsAt(reach);
      this.fillGradient(half, 1 / ((weight + price) * distance), gradient);
    }
    return Math.log(distance);
  }

  /**
   * The rows of one region differ only in their terms, so their products are summed before they are widened. The
   * right half's regions are numbered from `firstRight`, up to `regions`.
   */
  protected sumProducts(
    { logMoneyness }: Strikes,
    slopes: Float64Array,
    curvatures: Float64Array,
    firstRight: number,
    regions: number,
  ): Float64Array {
    const { left, right, shift, growth } = this;
    if (sums.length < SUMS * regions) sums = new Float64Array(SUMS * regions);
    const all = sums.fill(0, 0, SUMS * regions);
    const median = right.reaches[0];
    for (let i = 0; i < logMoneyness.length; i++) {
      if (curvatures[i] === 0) continue;
      const raw = logMoneyness[i] - shift;
      const half = raw > median ? right : left;
      half.termsAt(half.sign * raw);
      const { terms } = half;
      const at = SUMS * (half.region + (raw > median ? firstRight : 0));
      const slope = growth * slopes[i];
      const curvature = growth * growth * curvatures[i];
      // Each `pair` is written out, as this runs for every quote at every step.
      const t1 = terms[1];
      const t2 = terms[2];
      const t3 = terms[3];
      const t4 = terms[4];
      const t5 = terms[5];
      const c1 = curvature * t1;
      const c2 = curvature * t2;
      const c3 = curvature * t3;
      const c4 = curvature * t4;
      const c5 = curvature * t5;
      all[at] += curvature;
      all[at + 6] += c1;
      all[at + 7] += c1 * t1;
      all[at + 12] += c2;
      all[at + 13] += c2 * t1;
      all[at + 14] += c2 * t2;
      all[at + 18] += c3;
      all[at + 19] += c3 * t1;
      all[at + 20] += c3 * t2;
      all[at + 21] += c3 * t3;
      all[at + 24] += c4;
      all[at + 25] += c4 * t1;
      all[at + 26] += c4 * t2;
      all[at + 27] += c4 * t3;
      all[at + 28] += c4 * t4;
      all[at + 30] += c5;
      all[at + 31] += c5 * t1;
      all[at + 32] += c5 * t2;
      all[at + 33] += c5 * t3;
      all[at + 34] += c5 * t4;
      all[at + 35] += c5 * t5;
      for (let k = 0; k < TERMS; k++) all[at + 36 + k] += slope * terms[k];
    }
    return all;
  }
}
