import type { Target, Targets } from "./targets";

/** The guard starts at this share of the half spread, and its force levels off at `GUARD_FORCE`. */
const GUARD_START = 0.8;
const GUARD_WEIGHT = 8;
const GUARD_FORCE = 3;
const ROBUST_LIMIT = 20;

/** What a model price costs against one quote, whatever the model. The fields speak of the last price. */
export class QuoteLoss {
  /** The cost's slope and curvature in the price, both halved. */
  slope = NaN;
  curvature = NaN;
  isOutside = false;

  constructor(private readonly targets: Targets) {}

  of({ mid, halfSpread, weight }: Target, modelPrice: number): number {
    const { logarithmic, guarded, hasSpreads } = this.targets;
    const price = Math.max(modelPrice, 1e-100 * mid);
    const miss = price - mid;
    const residual = logarithmic ? weight * mid * Math.log(price / mid) : weight * miss;
    const derivative = logarithmic ? (weight * mid) / price : weight;
    let slope = residual * derivative;
    let curvature = derivative * derivative;
    const size = Math.abs(residual);
    let sum = residual * residual;
    if (size > ROBUST_LIMIT && hasSpreads) {
      // Huber's loss: a run of bad quotes, which no neighbour gives away, pulls with a bounded force.
      slope *= ROBUST_LIMIT / size;
      curvature *= ROBUST_LIMIT / size;
      sum = ROBUST_LIMIT * (2 * size - ROBUST_LIMIT);
    }
    const share = Math.abs(miss) / halfSpread;
    if (guarded && share > GUARD_START) {
      // Pseudo-Huber: it presses a near miss into the spread, and spends little on a quote out of reach.
      const excess = (GUARD_WEIGHT * (share - GUARD_START)) / GUARD_FORCE;
      const root = Math.sqrt(1 + excess * excess);
      sum += 2 * GUARD_FORCE * GUARD_FORCE * (root - 1);
      slope += (Math.sign(miss) * GUARD_FORCE * GUARD_WEIGHT * excess) / (root * halfSpread);
      curvature += (GUARD_WEIGHT / halfSpread) ** 2 / (root * root);
    }
    this.slope = slope;
    this.curvature = curvature;
    this.isOutside = share > 1;
    return sum;
  }
}
