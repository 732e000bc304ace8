import type { LeastSquaresProblem } from "../numerics/least-squares";
import { NormalEquations } from "../numerics/normal-equations";
import type { SmileParameters } from "../smile/parameters";

/** One family of smiles against one curve, as the surface fit sees it. Each method speaks of the vector last costed. */
export interface CurveModel {
  /** The sum of squares, in half spreads; infinite where the vector is not allowed. */
  cost(vector: Float64Array): number;
  /** Adds the cost's rows, for the unknowns from `start`. */
  linearise(equations: NormalEquations, start: number): void;
  /**
   * The log of the spread at a logit (see `surface/order.ts`); after `linearise`, its gradient too. An infinite logit
   * asks for anything that must rise with tenor for the tails' limits to be in order, and is asked only if they are not.
   */
  logSpread(logit: number, gradient?: Float64Array): number;
  parameters(): SmileParameters;
}

/** An expiry that enters the surface fit, at the vector where it starts. */
export interface Member<Model extends CurveModel = CurveModel> {
  readonly tenor: number;
  readonly model: Model;
  readonly vector: Float64Array;
}

/** One curve on its own. */
export function curveProblem(model: CurveModel, size: number): LeastSquaresProblem {
  const equations = new NormalEquations([size]);
  return { equations, cost: (vector) => model.cost(vector), linearise: () => model.linearise(equations, 0) };
}
