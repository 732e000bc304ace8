import type { CurveModel } from "../calibration/curve-model";
import type { NormalEquations } from "../numerics/normal-equations";
import type { SmileParameters } from "../smile/parameters";
import type { Aim } from "./aim";
import type { Movable } from "./movable";

/** A residual of 1 is a volatility that misses by a thousandth of itself. */
const UNIT = 1000;
/** The cost of a parameter that moves by 1. It settles what the volatilities leave open. */
const INERTIA = 0.3;
/** The step in logits of the difference that gives the quantile's slope. */
const STEP = 1e-4;

/** The sum of squares of one smile against its aim. */
export class AimedSmile implements CurveModel {
  /** How much more the level, skew and curvature at the money weigh than any other point. */
  emphasis = 1;
  private readonly vector: Float64Array;
  private readonly row: Float64Array;
  private readonly other: Float64Array;

  constructor(
    readonly smile: Movable,
    public aim: Aim,
  ) {
    this.vector = smile.start.slice();
    this.row = smile.start.slice();
    this.other = smile.start.slice();
  }

  cost(vector: Float64Array): number {
    if (!this.smile.load(vector)) return Infinity;
    this.vector.set(vector);
    const sum = this.evaluate();
    return sum < Infinity ? sum : Infinity;
  }

  linearise(equations: NormalEquations, start: number): void {
    this.smile.differentiate();
    this.evaluate(equations, start);
  }

  logSpread(logit: number, gradient?: Float64Array): number {
    return this.smile.logSpread(logit, gradient);
  }

  parameters(): SmileParameters {
    return this.smile.parameters();
  }

  private evaluate(equations?: NormalEquations, start = 0): number {
    const { smile, aim, vector, row, other } = this;
    let sum = smile.walls(equations, start);
    for (const { logMoneyness, logPrice, weight } of aim.points) {
      const price = Math.max(smile.price(logMoneyness, equations && row), 1e-200);
      const scale = UNIT * weight * (logMoneyness === 0 ? 3 * this.emphasis : 1);
      sum += add(scale * (Math.log(price) - logPrice), row, scale / price, equations, start);
    }

    const below = smile.quantile(aim.atmLogit - STEP, equations && row);
    const above = smile.quantile(aim.atmLogit + STEP, equations && other);
    if (equations) for (let i = 0; i < row.length; i++) other[i] -= row[i];
    const levelScale = (UNIT * this.emphasis) / aim.atmTotalVol;
    sum += add((levelScale * (below + above)) / 2, row, levelScale, equations, start);
    const slopeScale = (UNIT * this.emphasis) / 3;
    const slopeMiss = Math.log((above - below) / (2 * STEP * aim.atmSlope));
    sum += add(slopeScale * slopeMiss, other, slopeScale / (above - below), equations, start);

    for (let i = 0; i < vector.length; i++) {
      const residual = INERTIA * (vector[i] - smile.start[i]);
      sum += residual * residual;
      equations?.addSingle(residual, start + i, INERTIA);
    }
    return sum;
  }
}

/** A residual's square. With `equations`, adds its row too, which is `factor` times `gradient`. */
function add(residual: number, gradient: Float64Array, factor: number, equations?: NormalEquations, start = 0): number {
  if (equations) {
    for (let i = 0; i < gradient.length; i++) gradient[i] *= factor;
    equations.addRow(residual, gradient, start);
  }
  return residual * residual;
}
