import { SLOT, distanceOf } from "./odds";

/**
 * A quantile function, whatever its mean. Probabilities travel as logits, t = log(u / (1 − u)), so that both tails
 * keep their digits however far out.
 */
export interface QuantileFunction {
  /** Q: the log-moneyness below which X falls with the given logit. */
  quantile(logit: number): number;

  /** dQ/dt, always positive. It is cheapest straight after `quantile` at the same logit. */
  quantileSlope(logit: number): number;

  /** How each tail ends. */
  readonly leftTail: Tail;
  readonly rightTail: Tail;

  /** The logits, rising, at which the density has a kink. Quadrature puts a panel edge on each. */
  readonly kinks: readonly number[];

  /** Where it is an approximation, the relative error of its slope. Quadrature then asks for no more. */
  readonly precision?: number;

  /** `Smile.tailPayoff` in closed form, from some logit outwards; NaN nearer the median. */
  farPayoff?(logit: number): number;

  /** Where that is quicker than one by one: Q and dQ/dt on one side, at the first `count` distances of a run (see `odds.ts`). */
  quantilesAlong?(side: -1 | 1, run: Float64Array, count: number, into: Samples): void;
}

/** A smile's values along a run of logits. */
export interface Samples {
  readonly quantiles: Float64Array;
  readonly slopes: Float64Array;
  readonly payoffs: Float64Array;
}

export function samplesFor(count: number): Samples {
  return { quantiles: new Float64Array(count), slopes: new Float64Array(count), payoffs: new Float64Array(count) };
}

/** `quantilesAlong`, for any quantile function. */
export function sampleAlong(
  source: QuantileFunction,
  side: -1 | 1,
  run: Float64Array,
  count: number,
  into: Samples,
): void {
  if (source.quantilesAlong) return source.quantilesAlong(side, run, count, into);
  for (let k = 0; k < count; k++) {
    into.quantiles[k] = source.quantile(side * distanceOf(SLOT * k, run));
    into.slopes[k] = source.quantileSlope(side * distanceOf(SLOT * k, run));
  }
}

/**
 * The law of X = log(S / F) at one tenor, with E[e^X] = 1.
 * Prices, volatilities and densities are derived from these members in `pricing.ts`.
 */
export interface Smile extends QuantileFunction {
  /** The inverse of `quantile`. */
  logit(logMoneyness: number): number;

  /** Where it is cheaper: a logit within 1e-4 of that one, in the logit and in the quantile. Enough for a price. */
  nearLogit?(logMoneyness: number): number;

  /**
   * The mean payoff per unit of strike, given exercise, of the option struck at Q(t) that points away from the median:
   * E[1 − S/K | S < K] for t ≤ 0, and E[S/K − 1 | S > K] for t > 0. Unlike the price, it never underflows.
   */
  tailPayoff(logit: number): number;

  /** Where that is quicker than one by one: `quantilesAlong` with the tail payoffs. It returns how many it has given. */
  tailsAlong?(side: -1 | 1, run: Float64Array, count: number, into: Samples): number;

  /** A logit that is mostly as near as `nearLogit`'s, and takes no evaluation; NaN far out. */
  roughLogit?(logMoneyness: number): number;
}

/** Far out, |Q| ~ slope · l^(1/shape), where l is minus the log of the tail probability. */
export interface Tail {
  /** γ₀ */
  readonly shape: number;
  /** ς·b₀ */
  readonly slope: number;
}

/** Positive if the first tail ends heavier than the second, negative if lighter. */
export function compareTails(first: Tail, second: Tail): number {
  return first.shape === second.shape ? first.slope - second.slope : second.shape - first.shape;
}
