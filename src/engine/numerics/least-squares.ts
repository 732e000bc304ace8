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
const MAX_REJECTIONS = 12;

/** Levenberg-Marquardt with Nielsen's damping rule, a step at a time. `vector` is always the best point so far. */
export class Minimiser {
  readonly vector: Float64Array;
  cost: number;
  private readonly trial: Float64Array;
  private damping: number;
  private slowSteps = 0;
  /** Whether the problem last saw `vector`. Whoever else uses the problem between steps must clear it. */
  current = true;

  constructor(
    private readonly problem: LeastSquaresProblem,
    start: Float64Array,
  ) {
    this.vector = start.slice();
    this.trial = start.slice();
    this.cost = problem.cost(this.vector);
    this.damping = 1 + this.cost / (problem.equations.starts.length - 1);
  }

  /** Steps until the cost has settled, or the steps are spent. */
  run(maxSteps: number, tolerance: number): void {
    for (let count = 0; count < maxSteps; count++) if (!this.advance(tolerance)) return;
  }

  /** One step. False once the cost has twice running fallen by less than `tolerance` of itself. */
  advance(tolerance: number): boolean {
    const before = this.cost;
    if (!this.step()) return false;
    this.slowSteps = before - this.cost < tolerance * before ? this.slowSteps + 1 : 0;
    return this.slowSteps < 2;
  }

  /** Leaves the problem at `vector`. */
  settle(): void {
    if (!this.current) this.problem.cost(this.vector);
    this.current = true;
  }

  /** False if no step lowers the cost. */
  private step(): boolean {
    const { problem, vector, trial } = this;
    if (this.cost === Infinity) return false;
    this.settle();
    problem.equations.clear();
    problem.linearise();
    for (let rejections = 0; rejections < MAX_REJECTIONS; rejections++) {
      const predicted = problem.equations.solve(this.damping, trial);
      let longest = 0;
      for (let i = 0; i < trial.length; i++) {
        longest = Math.max(longest, Math.abs(trial[i]));
        trial[i] += vector[i];
      }
      if (predicted >= 0 && predicted < 1e-9 * this.cost) return false;
      const isTried = predicted > 0 && longest < LONGEST_STEP;
      const cost = isTried ? problem.cost(trial) : Infinity;
      if (isTried) this.current = false;
      if (cost < this.cost) {
        const gain = (this.cost - cost) / predicted;
        this.damping = Math.max(1e-6, this.damping * Math.max(0.15, 1 - (2 * gain - 1) ** 3));
        this.cost = cost;
        vector.set(trial);
        return (this.current = true);
      }
      this.damping *= 4 * 1.5 ** rejections;
    }
    return false;
  }
}
