import type { NormalEquations } from "../numerics/normal-equations";
import type { SmileParameters } from "../smile/parameters";

/**
 * A smile that an optimiser can move, as a function of a vector. Every method speaks of the vector last loaded, and
 * fills a `gradient` only after `differentiate`.
 */
export interface Movable {
  /** The vector of the smile that it was made from. */
  readonly start: Float64Array;
  /** False if the vector describes no smile. */
  load(vector: Float64Array): boolean;
  differentiate(): void;
  /** The normalised out-of-the-money price. */
  price(logMoneyness: number, gradient?: Float64Array): number;
  quantile(logit: number, gradient?: Float64Array): number;
  /** As in `CurveModel`. */
  logSpread(logit: number, gradient?: Float64Array): number;
  /** The cost of the limits on the vector. With `equations`, also adds their rows, for the unknowns from `start`. */
  walls(equations?: NormalEquations, start?: number): number;
  /** Multiplies the width of the smile that a vector describes by e to a power. */
  widen(vector: Float64Array, logFactor: number): void;
  parameters(): SmileParameters;
}
