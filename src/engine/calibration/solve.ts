/** The one solver. Calibration, a polish, a scenario and a mark differ only in their families and penalties. */
import { type Limits, descend, minimise } from "../numerics/least-squares";
import { listOf } from "../numerics/lists";
import type { Task } from "../task";
import type { Solved } from "./families/family";
import { type Member, Problem } from "./problem";

export interface Solution {
  readonly vectors: readonly Float64Array[];
  readonly smiles: readonly Solved[];
  readonly cost: number;
  /** Whether every constraint holds. */
  readonly isOrdered: boolean;
}

const ROUNDS = 14;

/** Minimises, tightens the constraints where they fail, and minimises again. Undefined if the start is no surface. */
export function* solve(problem: Problem, limits: Limits, rounds = ROUNDS): Task<Solution | undefined> {
  const { constraints } = problem;
  let vector = problem.start();
  for (let round = 1; ; round++) {
    const steps = descend(problem, vector, limits);
    let step = steps.next();
    for (; !step.done; step = steps.next()) yield { stage: "Joining the expiries", done: round - 1, total: round + 1 };
    const { cost } = step.value;
    if (cost === Infinity) return undefined;
    vector = step.value.vector;
    const isLast = round === rounds;
    if (!isLast && constraints.filter((constraint) => constraint.tighten(problem)).length > 0) continue;
    const smiles = listOf(problem.members, ({ family }) => family.solved());
    let isOrdered = true;
    for (const constraint of constraints) if (yield* constraint.verify(problem, smiles)) isOrdered = false;
    if (isOrdered || isLast) return { vectors: problem.split(vector), smiles, cost, isOrdered };
  }
}

/** A member at an optimum of its own. */
export interface Optimum extends Member {
  readonly cost: number;
  readonly solved: Solved;
}

/** One expiry without constraints, at its nearest optimum. Undefined if its start is no smile. */
export function solveAlone<Given extends Member>(member: Given, limits: Limits): (Given & Optimum) | undefined {
  const { vector, cost } = minimise(new Problem([member]), member.vector, limits);
  return cost < Infinity ? { ...member, vector, cost, solved: member.family.solved() } : undefined;
}
