import type { CurveModel } from "../calibration/curve-model";
import type { LeastSquaresProblem } from "../numerics/least-squares";
import { NormalEquations } from "../numerics/normal-equations";

/** The log spread (see `surface/order.ts`) at a logit must rise by at least this much from one expiry to the next. */
export interface Tie {
  readonly logit: number;
  readonly rise: number;
}

export interface OrderedMember {
  readonly model: CurveModel;
  readonly vector: Float64Array;
  /** Against the member before. */
  readonly ties: readonly Tie[];
  /** The weight of a tie's shortfall. */
  readonly stiffness: number;
}

/**
 * A run of expiries, each drawn to its own aim and kept in calendar order. Unlike the calibration's problem it has no
 * taste of its own for smooth growth, so smiles that already meet their aims stay exactly where they are.
 */
export class OrderProblem implements LeastSquaresProblem {
  readonly equations: NormalEquations;
  private readonly gradients: Float64Array[];

  constructor(private readonly members: readonly OrderedMember[]) {
    this.equations = new NormalEquations(
      members.map(({ vector }) => vector.length),
      1,
    );
    this.gradients = members.map(({ vector }) => vector.slice());
  }

  /** The members' vectors, end to end. */
  start(): Float64Array {
    const whole = new Float64Array(this.equations.size);
    this.members.forEach(({ vector }, j) => whole.set(vector, this.equations.starts[j]));
    return whole;
  }

  /** Leaves each member's vector and model at its part of a solution. */
  settle(whole: Float64Array): void {
    this.members.forEach(({ model, vector }, j) => {
      vector.set(this.block(whole, j));
      model.cost(vector);
    });
  }

  cost(whole: Float64Array): number {
    let sum = 0;
    for (let j = 0; j < this.members.length && sum < Infinity; j++) {
      const { model, ties, stiffness } = this.members[j];
      sum += model.cost(this.block(whole, j));
      if (j === 0 || sum === Infinity) continue;
      const before = this.members[j - 1].model;
      for (const { logit, rise } of ties) {
        sum += (stiffness * Math.min(0, model.logSpread(logit) - before.logSpread(logit) - rise)) ** 2;
      }
    }
    return sum < Infinity ? sum : Infinity;
  }

  linearise(): void {
    const { members, equations, gradients } = this;
    members.forEach(({ model, ties, stiffness }, j) => {
      model.linearise(equations, equations.starts[j]);
      if (j === 0) return;
      const [near, far] = [gradients[j - 1], gradients[j]];
      for (const { logit, rise } of ties) {
        const slack = model.logSpread(logit, far) - members[j - 1].model.logSpread(logit, near) - rise;
        const row = equations.addHinge(stiffness * slack, equations.starts[j - 1], near.length + far.length);
        for (let i = 0; i < near.length; i++) row[i] = -stiffness * near[i];
        for (let i = 0; i < far.length; i++) row[near.length + i] = stiffness * far[i];
      }
    });
  }

  private block(whole: Float64Array, member: number): Float64Array {
    return whole.subarray(this.equations.starts[member], this.equations.starts[member + 1]);
  }
}
