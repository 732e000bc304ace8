import { ParameterError } from "../../errors";
import type { NormalEquations } from "../../numerics/normal-equations";
import { BetaLogisticSmile } from "../../smile/beta-logistic";
import type { BetaLogisticParameters } from "../../smile/parameters";
import { otmPrice } from "../../smile/pricing";
import type { Smile } from "../../smile/smile";
import { tailDistance } from "../../surface/order";
import type { Penalty } from "../problem";
import { Family } from "./family";

/** The closed forms keep about twelve digits, so a difference over this step keeps six. */
const BUMP = 1e-6;
/** The cost, in half spreads, of a factor e in α or β: felt only where the quotes say nothing. */
const PULL = 0.3;
const WALL = 300;
/**
 * The walls of each entry. The mean is infinite at a right tail slope of 1. Beyond theirs, α and β no longer change the
 * smile: it has become a double exponential, or normal.
 */
const RANGES = [
  [1e-5, 12],
  [1e-5, 0.97],
  [0.01, 300],
  [0.01, 300],
].map((ends) => ends.map(Math.log));
/** A vector this far past a wall is refused. A search that met such an edge with no wall before it could not move. */
const OVERSHOOT = 0.5;

/** The logs of the tail slopes ς⁻/α and ς⁺/β, which the wings and the calendar order fix, and then of α and β. */
export function betaVector({ leftScale, rightScale, alpha, beta }: BetaLogisticParameters, size: number): Float64Array {
  return Float64Array.from([leftScale / alpha, rightScale / beta, alpha, beta].slice(0, size), Math.log);
}

function parametersOf(vector: Float64Array): BetaLogisticParameters {
  const [leftSlope, rightSlope, alpha = 1, beta = 1] = Array.from(vector, Math.exp);
  return { kind: "betalogistic", leftScale: leftSlope * alpha, rightScale: rightSlope * beta, alpha, beta };
}

/** The beta logistic, or with a vector of two the logistic. Its gradients are by bumps. */
export class BetaFamily extends Family {
  /** Draws α and β towards 1, and keeps every entry in range. */
  readonly prior: Penalty = { evaluate: (equations, start) => this.priorCost(equations, start) };
  private smile!: Smile;
  /** One for each entry of the vector, lowered by the bump: that way the mean stays finite. */
  private bumped: Smile[] = [];

  parameters(): BetaLogisticParameters {
    return parametersOf(this.vector);
  }

  protected prepare(): boolean {
    // Inside what the smile accepts, so that a bump is valid too.
    if (this.vector.some((entry, i) => entry < RANGES[i][0] - OVERSHOOT || entry > RANGES[i][1] + OVERSHOOT))
      return false;
    try {
      this.smile = new BetaLogisticSmile(this.parameters());
      return true;
    } catch (error) {
      if (error instanceof ParameterError) return false;
      throw error;
    }
  }

  differentiate(): void {
    const { vector } = this;
    this.bumped = Array.from(vector, (entry, i) => new BetaLogisticSmile(parametersOf(vector.with(i, entry - BUMP))));
  }

  price(logMoneyness: number, gradient?: Float64Array): number {
    return this.measure((smile) => otmPrice(smile, logMoneyness), gradient);
  }

  logDistance(logit: number, gradient?: Float64Array): number {
    const tail = logit < 0 ? "leftTail" : "rightTail";
    return this.measure(
      (smile) => Math.log(Number.isFinite(logit) ? tailDistance(smile, logit) : smile[tail].slope),
      gradient,
    );
  }

  private measure(of: (smile: Smile) => number, gradient?: Float64Array): number {
    const value = of(this.smile);
    gradient?.set(this.bumped.map((smile) => (value - of(smile)) / BUMP));
    return value;
  }

  private priorCost(equations?: NormalEquations, start = 0): number {
    let sum = 0;
    const wall = (slack: number, index: number, direction: 1 | -1) => {
      sum += Math.min(0, WALL * slack) ** 2;
      equations?.addHinge(WALL * slack, start + index, 1).fill(WALL * direction, 0, 1);
    };
    for (let i = 0; i < this.vector.length; i++) {
      const entry = this.vector[i];
      wall(entry - RANGES[i][0], i, 1);
      wall(RANGES[i][1] - entry, i, -1);
      if (i < 2) continue;
      sum += (PULL * entry) ** 2;
      equations?.addSingle(PULL * entry, start + i, PULL);
    }
    return sum;
  }
}
