import { copyOf } from "./doubles";
import type { NormalEquations } from "./normal-equations";

export interface LeastSquaresProblem {
  readonly equations: NormalEquations;
  /** The sum of squares; infinite where the vector is not allowed. */
  cost(vector: Float64Array): number;
  /** Fills the cleared `equations` at the vector that `cost` saw last. */
  linearise(): void;
}

/** No parameter moves further in one step: each is of order 1. */
const LONGEST_STEP = 1.5;
/** Damping below this is less than any prior, and hides no progress. */
const LIGHT_DAMPING = 0.1;
/** Residuals are of order 1. */
const NEGLIGIBLE_SLACK = 0.3;
/** Damping falls by no more than this factor in a step. */
const EASING = 0.15;
const MAX_REJECTIONS = 12;

export interface Limits {
  readonly steps: number;
  /** The search ends once a step promises to take less than this share off the cost. */
  readonly tolerance: number;
  /** A cost below this counts as this for the tolerance. */
  readonly leastCost?: number;
  /** The first step's damping. By default it is heavy, and grows with the cost: for a start that may be far off. */
  readonly damping?: number;
  /**
   * For many blocks that start near the answer, of which a few take most of the steps. A block is held once neither it nor
   * a neighbour has promised this share of the tolerance.
   */
  readonly settled?: number;
}

export interface Minimum {
  readonly vector: Float64Array;
  /** Infinite if the start was not allowed. */
  readonly cost: number;
}

/** A step that fails is tried this much shorter, which costs far less than solving again. */
const BACKTRACKS = [1, 0.4, 0.12];

/** Levenberg-Marquardt with Nielsen's damping rule. It pauses before each step, and `problem` last sees the answer. */
export function* descend(problem: LeastSquaresProblem, start: Float64Array, limits: Limits): Generator<void, Minimum> {
  const search = new Search(problem, start, limits);
  while (!search.isOver) {
    yield;
    search.advance();
  }
  return { vector: search.vector, cost: search.cost };
}

/** `descend`, without the pauses. */
export function minimise(problem: LeastSquaresProblem, start: Float64Array, limits: Limits): Minimum {
  const search = new Search(problem, start, limits);
  while (!search.isOver) search.advance();
  return { vector: search.vector, cost: search.cost };
}

class Search {
  readonly vector: Float64Array;
  cost: number;
  isOver: boolean;
  private readonly step: Float64Array;
  private readonly trial: Float64Array;
  private readonly limits: Limits & { readonly leastCost: number };
  private damping: number;
  private steps = 0;
  private wasSlow = false;

  constructor(
    private readonly problem: LeastSquaresProblem,
    start: Float64Array,
    { steps, tolerance, leastCost = 0, damping, settled }: Limits,
  ) {
    this.limits = { steps, tolerance, leastCost, settled };
    const { moving } = problem.equations;
    this.vector = copyOf(start);
    this.step = copyOf(start);
    this.trial = copyOf(start);
    moving.fill(1);
    this.cost = problem.cost(this.vector);
    this.damping = damping ?? 1 + this.cost / moving.length;
    this.isOver = !(this.cost < Infinity && steps > 0);
  }

  /** Takes one step, more and more damped until it lowers the cost. */
  advance(): void {
    const { problem, step, cost: before } = this;
    const { equations } = problem;
    const { steps, tolerance, leastCost, settled } = this.limits;
    const enough = tolerance * Math.max(before, leastCost);
    const radius = settled === undefined ? Infinity : 1;
    equations.clear();
    problem.linearise();
    for (let rejections = 0; rejections < MAX_REJECTIONS; rejections++) {
      const promised = equations.solve(this.damping, step, Math.min(NEGLIGIBLE_SLACK, Math.sqrt(enough)), radius);
      if (promised >= 0 && promised < 1e-9 * before) break;
      let longest = 0;
      for (let i = 0; i < step.length; i++) longest = Math.max(longest, Math.abs(step[i]));
      if (longest > 4 * LONGEST_STEP) {
        // A damping of the whole promise would keep any step within about 1.
        this.damping = Math.max(8 * this.damping, 1e-4 * promised);
        continue;
      }
      const share = promised > 0 ? this.backtrack(Math.min(1, LONGEST_STEP / longest)) : 0;
      // Not even a step with the least damping that could follow would gain enough.
      const isSpent = Math.abs(promised) < EASING * enough && longest < LONGEST_STEP;
      if (share === 0 && isSpent) break;
      if (share === 0) {
        this.damping = Math.max(LIGHT_DAMPING / 4, this.damping) * 8 * 1.5 ** rejections;
        continue;
      }
      const fall = before - this.cost;
      const isExact = share === 1 && this.damping < LIGHT_DAMPING && this.isAsPromised(Math.abs(fall - promised));
      const easing = share < 1 ? 1 / share : Math.max(EASING, 1 - ((2 * fall) / promised - 1) ** 3);
      this.damping = Math.max(1e-6, this.damping * easing);
      const isTrusted = share === 1 && this.damping < LIGHT_DAMPING;
      if (isTrusted && settled !== undefined) equations.holdSettled(settled * enough, radius);
      const isSlow = fall < enough && longest < LONGEST_STEP;
      const hasEnded = isExact || (isSlow && (this.wasSlow || isSpent)) || !equations.moving.includes(1);
      this.isOver = hasEnded || ++this.steps === steps;
      this.wasSlow = isSlow;
      return;
    }
    problem.cost(this.vector);
    this.isOver = true;
  }

  /** A step that does as it promised has met no bend, so another would gain little. From afar, a first may do so by chance. */
  private isAsPromised(miss: number): boolean {
    const { tolerance, leastCost, settled } = this.limits;
    const enough = tolerance * Math.max(this.cost, leastCost);
    return settled === undefined ? this.steps > 0 && miss < EASING * enough : miss < enough;
  }

  /** Moves by the first share of the step, from `most` down, that lowers the cost, and returns it; or else 0. */
  private backtrack(most: number): number {
    const { vector, step, trial } = this;
    for (let tries = 0; tries < BACKTRACKS.length; tries++) {
      const share = most * BACKTRACKS[tries];
      for (let i = 0; i < step.length; i++) trial[i] = vector[i] + share * step[i];
      const found = this.problem.cost(trial);
      if (!(found < this.cost)) continue;
      this.cost = found;
      vector.set(trial);
      return share;
    }
    return 0;
  }
}
