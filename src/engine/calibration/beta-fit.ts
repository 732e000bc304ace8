/** Fits the logistic and the beta logistic, to one curve or along a surface. */
import { type LeastSquaresProblem, Minimiser } from "../numerics/least-squares";
import type { BetaLogisticParameters } from "../smile/parameters";
import type { Task } from "../task";
import { BetaObjective, betaVector } from "./beta-objective";
import { type Member, curveProblem } from "./curve-model";
import { logitLadder } from "./surface-fit";
import { SurfaceProblem, tieTo } from "./surface-problem";
import { type Targets, roughTargets } from "./targets";

export type BetaModel = "logistic" | "betalogistic";

const ROUGH_QUOTES = 20;
const STEPS = 60;
const TOLERANCE = 1e-4;
/** Neighbours are tied this far out, in logits, and by their tail slopes beyond. */
const TIED_RANGE = 8;
/** α = β at the starts: a sharp peak, the logistic, and nearly a bell. */
const STARTING_SHAPES = [0.3, 1, 4];

export const isBetaModel = (model: string): model is BetaModel => model === "logistic" || model === "betalogistic";

const sizeOf = (model: BetaModel) => (model === "logistic" ? 2 : 4);

function minimise(problem: LeastSquaresProblem, start: Float64Array): Minimiser {
  const minimiser = new Minimiser(problem, start);
  minimiser.run(STEPS, TOLERANCE);
  return minimiser;
}

/** The best of a few starts, on a few quotes. */
function roughVector(model: BetaModel, targets: Targets): Float64Array {
  const problem = curveProblem(new BetaObjective(roughTargets(targets, ROUGH_QUOTES)), sizeOf(model));
  const trials = (model === "logistic" ? [1] : STARTING_SHAPES).map((shape) => {
    // About the scale that gives the volatility at the money, if the mean allows it.
    const scale = shape * Math.min(0.8, targets.atmTotalVol / Math.sqrt(2 + shape * 1.5));
    const start = { kind: "betalogistic", leftScale: scale, rightScale: scale, alpha: shape, beta: shape } as const;
    return minimise(problem, betaVector(start, sizeOf(model)));
  });
  return trials.reduce((best, trial) => (trial.cost < best.cost ? trial : best)).vector;
}

/** The fit of one curve; undefined if no smile is found. */
export function fitBeta(
  model: BetaModel,
  targets: Targets,
  start?: BetaLogisticParameters,
): BetaLogisticParameters | undefined {
  const objective = new BetaObjective(targets);
  const from = start ? betaVector(start, sizeOf(model)) : roughVector(model, targets);
  const { vector } = minimise(curveProblem(objective, from.length), from);
  return objective.cost(vector) < Infinity ? objective.parameters() : undefined;
}

/** Where a surface starts: each expiry fitted beside the one before. A member is absent where no smile was found. */
export function* startBetaSurface(
  model: BetaModel,
  curves: readonly Targets[],
): Task<{ members: (Member | undefined)[]; problem: SurfaceProblem }> {
  const ladder = logitLadder(TIED_RANGE);
  const members: (Member | undefined)[] = [];
  for (const targets of curves) {
    yield { stage: "Fitting expiries", done: members.length, total: curves.length };
    const member = { tenor: targets.tenor, model: new BetaObjective(targets), vector: roughVector(model, targets) };
    const before = members.findLast((earlier) => earlier !== undefined);
    const problem = before ? tieTo(before, ladder)(member) : curveProblem(member.model, sizeOf(model));
    const { vector, cost } = minimise(problem, member.vector);
    members.push(cost < Infinity ? { ...member, vector } : undefined);
  }
  const fitted = members.filter((member) => member !== undefined);
  return { members, problem: new SurfaceProblem(fitted, ladder) };
}
