import { doubles } from "../../numerics/doubles";
import type { NormalEquations } from "../../numerics/normal-equations";
import type { Pricer, Strikes } from "../families/family";
import type { Penalty } from "../problem";

/** The strikes are those of the mids, and then those of the offers. */
export interface PriceTargets extends Strikes {
  readonly mids: Float64Array;
  /** Never zero: a locked quote gets a fraction of a tick, and a single volatility the assumed error. */
  readonly halfSpreads: Float64Array;
  /** Multiplies the price residual. Whatever the weighting, a typical miss comes to about 1. */
  readonly weights: Float64Array;
  /** Asks without a bid, which bound the price from above. */
  readonly offers: Float64Array;
  readonly hasSpreads: boolean;
  /** Residuals are taken on the log of the price, which is the same to first order. */
  readonly logarithmic: boolean;
  readonly guard?: Guard;
}

/** The extra cost of a miss that nears the edge of the spread. */
export interface Guard {
  /** Multiplies each price residual beyond the start. */
  readonly weights: Float64Array;
  /** Its force is greatest this many half spreads beyond the start. */
  readonly width: number;
}

/** The guard starts at this share of the half spread. */
const GUARD_START = 0.8;
/** Past these misses, of one quote and of an expiry's root mean square, the cost goes on in a straight line (Huber). */
const ROBUST_LIMIT = 20;
const ROBUST_MEAN = 10;
/** The model is held below this share of an offer that has no bid, at this cost for each factor of e above it. */
const CEILING = { share: 0.9, weight: 20 };

/**
 * What prices cost against an expiry's quotes. With r the weighted miss of a mid, and e the miss in half spreads:
 *
 *     Σ huber(r) + Σ cauchy(max(0, |e| − 0.8)) + Σ max(0, log(price / ceiling))²
 */
export class QuotePenalty implements Penalty {
  /** At the vector last costed: each price, and the cost's slope and curvature in it, both halved. */
  readonly prices: Float64Array;
  readonly slopes: Float64Array;
  readonly curvatures: Float64Array;
  private readonly targets: PriceTargets;
  private sum = NaN;

  constructor(
    private readonly pricer: Pricer,
    { logMoneyness, levels, mids, halfSpreads, weights, offers, hasSpreads, logarithmic, guard }: PriceTargets,
  ) {
    // One layout, whatever else the caller's targets hold.
    this.targets = { logMoneyness, levels, mids, halfSpreads, weights, offers, hasSpreads, logarithmic, guard };
    const { length } = levels;
    [this.prices, this.slopes, this.curvatures] = [doubles(length), doubles(length), doubles(length)];
  }

  evaluate(equations?: NormalEquations, start = 0): number {
    if (equations) this.pricer.addPrices(this.targets, this.slopes, this.curvatures, equations, start);
    else {
      this.pricer.prices(this.targets, this.prices);
      this.sum = this.softened(this.midCost() + this.ceilingCost());
    }
    return this.sum;
  }

  /** Each price less its mid, in half spreads, at the vector last costed. */
  misses(): number[] {
    const { mids, halfSpreads } = this.targets;
    const misses: number[] = [];
    for (let i = 0; i < mids.length; i++) misses.push((this.prices[i] - mids[i]) / halfSpreads[i]);
    return misses;
  }

  /** An expiry that the calendar holds far from all its prices pulls with a bounded force, and so keeps a sane shape. */
  private softened(sum: number): number {
    const { slopes, curvatures } = this;
    const limit = ROBUST_MEAN ** 2 * this.targets.mids.length;
    // With spreads, each quote's force is bounded already.
    if (this.targets.hasSpreads || !(sum > limit)) return sum;
    const share = Math.sqrt(limit / sum);
    for (let i = 0; i < slopes.length; i++) {
      slopes[i] *= share;
      curvatures[i] *= share;
    }
    return 2 * share * sum - limit;
  }

  private midCost(): number {
    const { prices, slopes, curvatures } = this;
    const { mids, halfSpreads, weights, logarithmic, guard, hasSpreads } = this.targets;
    let sum = 0;
    for (let i = 0; i < mids.length; i++) {
      const mid = mids[i];
      const weight = weights[i];
      const price = Math.max(prices[i], 1e-100 * mid);
      const miss = price - mid;
      const residual = logarithmic ? weight * mid * Math.log(price / mid) : weight * miss;
      const derivative = logarithmic ? (weight * mid) / price : weight;
      let slope = residual * derivative;
      let curvature = derivative * derivative;
      const size = Math.abs(residual);
      if (size > ROBUST_LIMIT && hasSpreads) {
        // A run of bad quotes, which no neighbour gives away, pulls with a bounded force.
        slope *= ROBUST_LIMIT / size;
        curvature *= ROBUST_LIMIT / size;
        sum += ROBUST_LIMIT * (2 * size - ROBUST_LIMIT);
      } else sum += residual * residual;
      const halfSpread = halfSpreads[i];
      if (guard && Math.abs(miss) > GUARD_START * halfSpread) {
        // It presses a near miss into the spread, and gives up on a quote out of reach.
        const width = guard.width * halfSpread;
        const excess = (Math.abs(miss) - GUARD_START * halfSpread) / width;
        const stiffness = (guard.weights[i] * guard.weights[i]) / (1 + excess * excess);
        sum += (guard.weights[i] * width) ** 2 * Math.log1p(excess * excess);
        slope += Math.sign(miss) * stiffness * width * excess;
        curvature += stiffness;
      }
      slopes[i] = slope;
      curvatures[i] = curvature;
    }
    return sum;
  }

  private ceilingCost(): number {
    const { prices, slopes, curvatures } = this;
    const { mids, offers } = this.targets;
    let sum = 0;
    for (let k = 0, i = mids.length; k < offers.length; k++, i++) {
      const ratio = prices[i] / (CEILING.share * offers[k]);
      const residual = ratio > 1 ? CEILING.weight * Math.log(ratio) : 0;
      const derivative = ratio > 1 ? CEILING.weight / prices[i] : 0;
      sum += residual * residual;
      slopes[i] = residual * derivative;
      curvatures[i] = derivative * derivative;
    }
    return sum;
  }
}
