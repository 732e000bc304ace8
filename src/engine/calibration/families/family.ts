import { doubles } from "../../numerics/doubles";
import { exp } from "../../numerics/exponential";
import type { NormalEquations } from "../../numerics/normal-equations";
import { buildSmile } from "../../smile/build";
import type { SmileParameters } from "../../smile/parameters";
import type { Smile } from "../../smile/smile";

/** Parameters with their exact smile. */
export interface Solved {
  readonly parameters: SmileParameters;
  readonly smile: Smile;
}

const built = new WeakMap<SmileParameters, Smile>();

class LazySolved implements Solved {
  constructor(private given: SmileParameters | (() => SmileParameters)) {}

  get parameters(): SmileParameters {
    return typeof this.given === "function" ? (this.given = this.given()) : this.given;
  }

  get smile(): Smile {
    const { parameters } = this;
    return built.get(parameters) ?? built.set(parameters, buildSmile(parameters)).get(parameters)!;
  }
}

/** The smile is built when it is first asked for, and once for each object of parameters, which must not change. */
export const solved = (given: SmileParameters | (() => SmileParameters)): Solved => new LazySolved(given);

/** Where prices are asked for. Runs of rising strikes are quickest. */
export interface Strikes {
  readonly logMoneyness: Float64Array;
  /** e^κ */
  readonly levels: Float64Array;
}

export function strikesAt(logMoneyness: Float64Array): Strikes {
  const levels = doubles(logMoneyness.length);
  for (let i = 0; i < levels.length; i++) levels[i] = exp(logMoneyness[i]);
  return { logMoneyness, levels };
}

/** Normalised out-of-the-money prices as functions of a vector. A subclass may do a run of strikes more quickly. */
export abstract class Pricer {
  abstract readonly size: number;

  /** One price, and if asked its gradient. */
  abstract price(logMoneyness: number, gradient?: Float64Array): number;

  prices({ logMoneyness }: Strikes, prices: Float64Array): void {
    for (let i = 0; i < logMoneyness.length; i++) prices[i] = this.price(logMoneyness[i]);
  }

  /** Adds Σ slope·∇p to the equations' gradient and Σ curvature·∇p∇pᵀ to their matrix, in the unknowns from `start`. */
  addPrices(
    { logMoneyness }: Strikes,
    slopes: Float64Array,
    curvatures: Float64Array,
    equations: NormalEquations,
    start: number,
  ): void {
    const row = doubles(this.size);
    for (let i = 0; i < logMoneyness.length; i++) {
      const root = Math.sqrt(curvatures[i]);
      if (root === 0) continue;
      this.price(logMoneyness[i], row);
      for (let j = 0; j < row.length; j++) row[j] *= root;
      equations.addRow(slopes[i] / root, row, start);
    }
  }
}

/** How a vector becomes a smile. It is a workspace: every method speaks of the vector last loaded. */
export abstract class Family extends Pricer {
  readonly vector: Float64Array;

  constructor(readonly size: number) {
    super();
    this.vector = doubles(size);
  }

  /** False if the vector is no smile, or none that can be priced. */
  load(vector: Float64Array): boolean {
    this.vector.set(vector);
    return this.prepare();
  }

  protected abstract prepare(): boolean;

  /** Call this after `load` and before any gradient. */
  abstract differentiate(): void;

  /**
   * The log of the tail distance at a logit (see `surface/order.ts`), and if asked its gradient. An infinite logit asks
   * for what must rise with tenor for the tails' limits to be in order: the log of the slope, for exponential tails.
   */
  abstract logDistance(logit: number, gradient?: Float64Array): number;

  /** The same at each rung of a ladder, written from `at` on. */
  logDistances(ladder: Float64Array, into: Float64Array, at: number): void {
    for (let k = 0; k < ladder.length; k++) into[at + k] = this.logDistance(ladder[k]);
  }

  abstract parameters(): SmileParameters;

  solved(): Solved {
    return solved(this.parameters());
  }
}
