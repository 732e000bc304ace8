/** What each model hands to the solver, and the steps towards it that models share. */
import { type Limits, minimise } from "../../numerics/least-squares";
import { listOf } from "../../numerics/lists";
import type { Task } from "../../task";
import { heldMember } from "../families/held";
import { CalendarOrder } from "../penalties/calendar";
import { EvenGrowth } from "../penalties/even-growth";
import { Growth, mirrored } from "../penalties/growth";
import { type Constraint, type Member, Problem, type SurfacePenalty } from "../problem";
import type { Optimum } from "../solve";
import type { QuoteTargets } from "../targets";

/** What joins the expiries. */
export interface Joint {
  readonly penalties: readonly SurfacePenalty[];
  readonly constraints: readonly Constraint[];
  readonly limits: Limits;
}

export interface Plan {
  /** Each curve at its own optimum; absent where no smile was found. */
  readonly members: readonly (Optimum | undefined)[];
  /** Absent if the members are final as they stand. */
  readonly joint?: Joint;
}

/** An expiry that has been fitted already. */
export interface Neighbour<Fit = Optimum> {
  readonly targets: QuoteTargets;
  readonly fit: Fit;
}

/** Fits the curves in the order given, each with the nearest in time that has a fit already. */
export function* fitInTurn<Fit>(
  curves: readonly QuoteTargets[],
  fitOne: (targets: QuoteTargets, neighbour: Neighbour<Fit> | undefined) => Fit | undefined,
  order: readonly number[] = [...curves.keys()],
): Task<(Fit | undefined)[]> {
  const fits = listOf(curves, (): Fit | undefined => undefined);
  for (const [done, j] of order.entries()) {
    yield { stage: "Fitting expiries", done, total: curves.length };
    const gap = (other: number) => Math.abs(Math.log(curves[other]?.varianceTime / curves[j].varianceTime));
    const [before, after] = [fits.findLastIndex((fit, i) => fit && i < j), fits.findIndex((fit, i) => fit && i > j)];
    const nearest = before < 0 || gap(after) < gap(before) ? after : before;
    const fit = fits[nearest];
    fits[j] = fitOne(curves[j], fit && { targets: curves[nearest], fit });
  }
  return fits;
}

/**
 * Logits at which neighbours of free shape are tied: each whole one out to `range`, then some that stand for the far
 * tail. Tails of free shape can cross anywhere out there.
 */
export function logitLadder(range: number, freeTails = false): Float64Array {
  const distances = Array.from({ length: Math.ceil(range) }, (_, i) => i + 1).filter((s) => s <= 12 || s % 2 === 0);
  return mirrored([...distances, ...(freeTails ? [1.2, 1.5, 2, 3, 6, 20] : [1.5]).map((times) => times * range), 1e4]);
}

/** For any family: the calendar order, and a pull towards even growth. */
export function evenJoint(ladder: Float64Array, beyond: readonly number[] = []): Joint {
  const growth = new Growth(ladder);
  const limits = { steps: 30, tolerance: 0.02 };
  return { penalties: [new EvenGrowth(growth)], constraints: [new CalendarOrder(growth, { beyond })], limits };
}

/** One expiry's nearest optimum against a neighbour that stays still. The tie is soft, so its faults are not inherited. */
export function solveBeside(
  member: Member,
  neighbour: Optimum,
  ladder: Float64Array,
  limits: Limits,
): Optimum | undefined {
  const members = [heldMember(neighbour.solved, neighbour.varianceTime), member].sort(
    (a, b) => a.varianceTime - b.varianceTime,
  );
  const growth = new Growth(ladder);
  const problem = new Problem(members, [new EvenGrowth(growth, true)], [new CalendarOrder(growth, { stiffness: 30 })]);
  const { vector, cost } = minimise(problem, member.vector, limits);
  return cost < Infinity ? { ...member, vector, cost, solved: member.family.solved() } : undefined;
}

/** The cheapest of some fits. */
export function cheapest<Fit extends { cost: number }>(fits: readonly (Fit | undefined)[]): Fit | undefined {
  return fits.reduce((best, fit) => (fit && !(best && best.cost <= fit.cost) ? fit : best), undefined);
}
