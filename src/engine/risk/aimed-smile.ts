import { NormalEquations } from "../numerics/normal-equations";
import type { Aim } from "./aim";
import type { Floors } from "./floors";
import type { MovableSplice } from "./movable-splice";
import { RowBatch } from "./row-batch";

/** A residual of 1 is a volatility that misses by a thousandth of itself. */
const UNIT = 1000;
/** The cost of a parameter that moves by 1. It settles what the volatilities leave open. */
const INERTIA = 0.3;
/** The cost of a tail whose log slope misses by 1. */
const TAIL = 30;
/** The step in logits of the difference that gives the quantile's slope. */
const STEP = 1e-4;
/** How much more the money and the floors weigh in the end. Steps along so stiff a valley are short, so not at first. */
const EMPHASIS = 20;
/** Until then, steps lean towards them by this much, though they are judged without. */
const LEAN = 3;
const LONGEST_STEP = 3;
const MOST_STEPS = 25;
const MOST_REJECTIONS = 8;
/** The gain, as a share of the cost, that is worth another step: little, while a central residual is above `CLOSE`. */
const GAINS = { far: 0.03, close: 0.7 };
const CLOSE = 1.4;
/** The money and the floors count as met once their squares sum to this. */
const MET = 0.03;

interface Step {
  readonly cost: number;
  /** The damping that it took, and that for the next. */
  readonly damping: number;
  readonly next: number;
  /** Roughly what its damping and the bending of the cost kept it from gaining. */
  readonly leftOver: number;
}

/**
 * A splice on its way to an aim. The descent is Levenberg and Marquardt's, but starts close to Gauss and Newton's and
 * stops as soon as it may: the start is always near, and a ladder runs it thousands of times.
 */
export class AimedSmile {
  floors?: Floors;
  /** The best so far, which `smile` has loaded between calls. */
  private readonly vector: Float64Array;
  private readonly trial: Float64Array;
  private readonly row: Float64Array;
  private readonly other: Float64Array;
  private readonly equations: NormalEquations;
  private readonly batch: RowBatch;
  /** Of the last evaluation: the squares at the money and the floors, before emphasis, and the largest central one. */
  private firm = 0;
  private worst = 0;

  constructor(
    readonly smile: MovableSplice,
    public aim: Aim,
  ) {
    [this.vector, this.trial, this.row, this.other] = [0, 1, 2, 3].map(() => smile.start.slice());
    this.equations = new NormalEquations([smile.start.length]);
    this.batch = new RowBatch(this.equations);
  }

  /** Widens the smile by e to a power, unless that leaves it no finite mean. False if it cannot be priced at all. */
  widen(logFactor: number): boolean {
    const { smile, vector, trial } = this;
    trial.set(vector);
    smile.widen(trial, logFactor);
    if (!smile.load(trial) || smile.walls() > UNIT ** 2) return smile.load(vector);
    vector.set(trial);
    return true;
  }

  /** Starts from a guess, if its cost is below a limit. */
  leap(guess: Float64Array, limit: number): boolean {
    const { smile, vector } = this;
    const cost = smile.load(guess) ? this.evaluate(guess, 1) : NaN;

    if (cost < limit) vector.set(guess);
    else smile.load(vector);
    return cost < limit;
  }

  /** Fits the whole curve, and gives the cost that is left. */
  approach(): number {
    let cost = this.evaluate(this.vector, 1);
    let damping = 0.1 + cost / 500;
    for (let n = 0; n < MOST_STEPS; n++) {
      const step = this.step(cost, damping, 1, LEAN);
      if (!step) break;
      const worth = (this.worst > CLOSE ** 2 ? GAINS.far : GAINS.close) * step.cost;
      const stalled = cost - step.cost < worth && (step.damping > damping || damping < cost);
      if (stalled || step.leftOver < worth) return step.cost;
      [cost, damping] = [step.cost, step.next];
    }
    return cost;
  }

  /** Meets the level, skew and curvature at the money, and the floors, all but exactly. */
  settle(): void {
    let cost = this.evaluate(this.vector, EMPHASIS);
    let damping = 10 + cost;
    for (let n = 0; n < MOST_STEPS && this.firm > MET; n++) {
      const step = this.step(cost, damping, EMPHASIS, EMPHASIS);
      if (!step || cost - step.cost < GAINS.far * cost) return;
      [cost, damping] = [step.cost, step.next];
    }
  }

  /** One step, if any lowers the cost. */
  private step(before: number, damping: number, emphasis: number, lean: number): Step | undefined {
    const { smile, equations, vector, trial } = this;
    equations.clear();
    smile.differentiate();
    this.evaluate(vector, lean, equations);
    this.batch.flush();
    for (let rejections = 0; rejections < MOST_REJECTIONS; rejections++, damping *= 6) {
      const fall = equations.solve(damping, trial);
      let square = 0;
      for (let i = 0; i < trial.length; i++) {
        square += trial[i] ** 2;
        trial[i] += vector[i];
      }
      const cost = fall > 0 && square < LONGEST_STEP ** 2 && smile.load(trial) ? this.evaluate(trial, emphasis) : NaN;
      if (!(cost < before)) continue;
      vector.set(trial);
      const trusted = before - cost > 0.3 * fall;
      return {
        cost,
        damping,
        next: damping / (trusted && rejections === 0 ? 5 : 1),
        leftOver: Math.abs(before - fall - cost) + 4 * damping * square,
      };
    }
    smile.load(vector);
    return undefined;
  }

  /** The sum of squares at the vector that is loaded. With `equations`, also adds its rows. */
  private evaluate(vector: Float64Array, emphasis: number, equations?: NormalEquations): number {
    const { smile, aim, row } = this;
    const gradient = equations && row;
    let firm = this.money(emphasis, equations) + (this.floors?.cost(smile, emphasis, row, equations) ?? 0);
    let sum = smile.walls(equations);
    this.worst = 0;
    for (const { logMoneyness, logPrice, weight, central } of aim.points) {
      const price = Math.max(smile.price(logMoneyness, gradient), 1e-200);
      const scale = UNIT * weight * (logMoneyness === 0 ? 3 * emphasis : 1);
      const square = this.add(scale * (Math.log(price) - logPrice), row, scale / price, equations);
      if (logMoneyness === 0) firm += square;
      else sum += square;
      if (central) this.worst = Math.max(this.worst, square);
    }
    for (let side = 0; side < 2; side++) {
      const miss = smile.logSpread(side === 0 ? -Infinity : Infinity, gradient) - aim.logTailSlopes[side];
      sum += this.add(TAIL * miss, row, TAIL, equations);
    }
    for (let i = 0; i < vector.length; i++) {
      const residual = INERTIA * (vector[i] - smile.start[i]);
      sum += residual * residual;
      equations?.addSingle(residual, i, INERTIA);
    }
    this.firm = firm / emphasis ** 2;
    return sum + firm;
  }

  /** The squares for the skew and the curvature at the money. */
  private money(emphasis: number, equations?: NormalEquations): number {
    const { smile, aim, row, other } = this;
    const below = smile.quantile(aim.atmLogit - STEP, equations && row);
    const above = smile.quantile(aim.atmLogit + STEP, equations && other);
    if (equations) for (let i = 0; i < row.length; i++) other[i] -= row[i];
    const levelScale = (UNIT * emphasis) / aim.atmTotalVol;
    const slopeScale = (UNIT * emphasis) / 3;
    const slopeMiss = Math.log((above - below) / (2 * STEP * aim.atmSlope));
    return (
      this.add((levelScale * (below + above)) / 2, row, levelScale, equations) +
      this.add(slopeScale * slopeMiss, other, slopeScale / (above - below), equations)
    );
  }

  /** A residual's square. With `equations`, adds its row too, which is `factor` times `gradient`. */
  private add(residual: number, gradient: Float64Array, factor: number, equations?: NormalEquations): number {
    if (equations) this.batch.add(residual, gradient, factor);
    return residual * residual;
  }
}
