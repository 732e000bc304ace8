/** `interpolation=parameters`: one kind of vector, a smooth θ(τ), and growth held between the expiries too. */
import { NoAnswerError } from "../../errors";
import { report } from "../diagnostics";
import type { Family } from "../families/family";
import { PathOrder } from "../penalties/path-order";
import { Pull, eachEntry } from "../penalties/pull";
import type { Member } from "../problem";
import type { Joint, Plan } from "./plan";

/** The cost, in half spreads, of a parameter that moves by 1 while the root of the tenor grows e-fold. */
const SMOOTHNESS = 1.5;

export interface PathFamily {
  /** A new workspace of the members' kind. */
  family(): Family;
  readonly ladder: Float64Array;
  /** Whether an entry of the vector is the log of a width. In a smile that keeps its shape, only those move. */
  isLevel(index: number): boolean;
}

/** The path's smoothness between a member and a neighbour, which stays still unless it is the member before. */
export function alongPath(member: Member, neighbour: Member, { isLevel }: PathFamily, moves: boolean): Pull {
  const width = Math.log(member.varianceTime / neighbour.varianceTime) / 2;
  const offset = neighbour.vector.map((entry, i) => (moves ? 0 : entry) + (isLevel(i) ? width : 0));
  const anchor = { offset, follows: moves ? neighbour.family : undefined };
  return new Pull(member.family, eachEntry(member.family.size), (SMOOTHNESS / width) ** 2, anchor);
}

/** A plan, with the path's smoothness and order added. */
export function pathPlan(given: Plan["members"], joint: Joint, kind: PathFamily): Plan {
  const fits = given.filter((fit) => fit !== undefined);
  if (fits.length < given.length) throw new NoAnswerError(report.error("calibration.no-common-model", {}));
  const pulls = fits.slice(1).map((fit, near) => alongPath(fit, fits[near], kind, true));
  const members = fits.map((fit, j) => (j === 0 ? fit : { ...fit, penalties: [...fit.penalties, pulls[j - 1]] }));
  const order = new PathOrder(members, kind.ladder, kind.family, (near, factor) => (pulls[near].weight *= factor));
  return { members, joint: { ...joint, constraints: [...joint.constraints, order] } };
}
