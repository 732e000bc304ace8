import { doubles } from "../numerics/doubles";
import type { LeastSquaresProblem } from "../numerics/least-squares";
import { listOf } from "../numerics/lists";
import { NormalEquations } from "../numerics/normal-equations";
import type { Task } from "../task";
import type { Family, Solved } from "./families/family";

/** A sum of squares on one expiry, or on it and the one before, in units of a half spread. */
export interface Penalty {
  /** The cost at the vectors last loaded. With `equations`, also adds its rows; the expiry's unknowns begin at `start`. */
  evaluate(equations?: NormalEquations, start?: number): number;
}

/** One expiry of a problem. */
export interface Member {
  readonly family: Family;
  /** Where the search starts. */
  readonly vector: Float64Array;
  /** Years on the clock by which variance accrues. */
  readonly varianceTime: number;
  readonly penalties: readonly Penalty[];
}

/** A sum of squares across the expiries. */
export interface SurfacePenalty {
  evaluate(problem: Problem, equations?: NormalEquations): number;
}

/** A penalty that stands for a rule, which the answer must keep exactly. */
export interface Constraint extends SurfacePenalty {
  /** How many expiries before its own a row may touch, if more than one. */
  readonly reach?: number;
  /** Presses harder wherever the families' own prices break the rule, at the vector last costed. False if nowhere. */
  tighten(problem: Problem): boolean;
  /** The same for the exact smiles. */
  verify(problem: Problem, smiles: readonly Solved[]): Task<boolean>;
}

/** Any fit, of one expiry or of a surface: the sum of every penalty, over the members' vectors laid end to end. */
export class Problem implements LeastSquaresProblem {
  readonly members: readonly Member[];
  readonly equations: NormalEquations;
  /** Each member's part of the vector last costed. */
  vectors: readonly Float64Array[] = [];
  /** For each gap, named by its near member: the log of the ratio of the roots of its two times. */
  readonly widths: Float64Array;
  /** Counts the vectors costed, so that a penalty can tell whether what it has kept still holds. */
  version = 0;
  /** Each member's own cost, which stands while it and the member before are held. */
  private readonly costs: Float64Array;
  private readonly views = new Map<Float64Array, Float64Array[]>();

  /** `spent` are the equations of a problem that is done with. They are used again if they suit. */
  constructor(
    members: readonly Member[],
    readonly penalties: readonly SurfacePenalty[] = [],
    readonly constraints: readonly Constraint[] = [],
    spent?: NormalEquations,
  ) {
    // One layout, whatever else the models keep in their members.
    this.members = listOf(members, ({ family, vector, varianceTime, penalties }) => ({
      family,
      vector,
      varianceTime,
      penalties,
    }));
    const sizes = listOf(members, ({ family }) => family.size);
    const reach = constraints.reduce((most, { reach: own = 1 }) => Math.max(most, own), 1);
    this.equations = spent?.suits(sizes, reach) ? spent : new NormalEquations(sizes, reach);
    this.costs = doubles(members.length);
    this.widths = doubles(members.length - 1);
    for (let j = 1; j < members.length; j++)
      this.widths[j - 1] = Math.log(members[j].varianceTime / members[j - 1].varianceTime) / 2;
  }

  start(): Float64Array {
    const { starts, size } = this.equations;
    const vector = doubles(size);
    this.members.forEach((member, j) => vector.set(member.vector, starts[j]));
    return vector;
  }

  split(vector: Float64Array): Float64Array[] {
    const { starts } = this.equations;
    const parts = this.views.get(vector) ?? listOf(this.members, (_, j) => vector.subarray(starts[j], starts[j + 1]));
    this.views.set(vector, parts);
    return parts;
  }

  cost(vector: Float64Array): number {
    this.vectors = this.split(vector);
    this.version++;
    const { moving } = this.equations;
    for (let j = 0; j < moving.length; j++)
      if (moving[j] && !this.members[j].family.load(this.vectors[j])) return Infinity;
    const sum = this.evaluate();
    return sum < Infinity ? sum : Infinity;
  }

  linearise(): void {
    const { moving } = this.equations;
    for (let j = 0; j < moving.length; j++) if (moving[j]) this.members[j].family.differentiate();
    this.evaluate(this.equations);
  }

  private evaluate(equations?: NormalEquations): number {
    const { members, costs } = this;
    const { moving, starts } = this.equations;
    let sum = 0;
    for (let j = 0; j < members.length; j++) {
      if (moving[j] || (j > 0 && moving[j - 1])) {
        costs[j] = 0;
        for (const penalty of members[j].penalties) costs[j] += penalty.evaluate(equations, starts[j]);
      }
      sum += costs[j];
    }
    for (const penalty of this.penalties) sum += penalty.evaluate(this, equations);
    for (const constraint of this.constraints) sum += constraint.evaluate(this, equations);
    return sum;
  }
}
