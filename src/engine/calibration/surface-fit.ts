import { Minimiser } from "../numerics/least-squares";
import type { Task } from "../task";
import type { SurfaceProblem } from "./surface-problem";

const FIRST_STIFFNESS = 100;
const STIFFENING = 3;
const ROUNDS = 10;
const STEPS = 30;
const SURFACE_TOLERANCE = 0.02;

/**
 * Logits at which neighbours are tied: each whole one out to `range`, then some that stand for the far tail. Tails of
 * free shape can cross anywhere out there, and in the limit.
 */
export function logitLadder(range: number, freeTails = false): number[] {
  const distances = Array.from({ length: Math.ceil(range) }, (_, i) => i + 1).filter((s) => s <= 12 || s % 2 === 0);
  if (freeTails) distances.push(...[1.2, 1.5, 2, 3, 6, 20].map((times) => times * range), 1e4, Infinity);
  else distances.push(1.5 * range, 1e4);
  return [...distances.map((s) => -s).reverse(), 0, ...distances];
}

/**
 * Solves, examines the exact smiles, adds the failing points, and solves again under a stiffer margin. Returns whether
 * no point fails. The members' models are left at the solution.
 */
export function* fitSurface(problem: SurfaceProblem, rounds = ROUNDS): Task<boolean> {
  let vector = problem.start();
  for (let round = 0; round < rounds; round++) {
    problem.stiffness = FIRST_STIFFNESS * STIFFENING ** round;
    problem.watchTroughs(vector);
    const minimiser = new Minimiser(problem, vector);
    const progress = { stage: "Joining the expiries", done: round, total: round + 2 };
    for (let step = 0; step < STEPS; step++) {
      yield progress;
      if (!minimiser.advance(SURFACE_TOLERANCE)) break;
    }
    vector = minimiser.vector;
    if (!(yield* problem.watchDips(vector))) return true;
  }
  return false;
}
