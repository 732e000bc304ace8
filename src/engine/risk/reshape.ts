/** Moves every smile of a surface to where the shocks ask, and keeps them in calendar order. */
import type { CurveModel } from "../calibration/curve-model";
import { Minimiser } from "../numerics/least-squares";
import { buildSmile } from "../smile/build";
import type { SpliceForm } from "../smile/free-splice";
import type { SmileParameters } from "../smile/parameters";
import { logTailMean, totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { dipsBetween } from "../surface/order";
import type { Task } from "../task";
import { follow, movable } from "./follow";
import { PRICED_RANGE } from "./movable-splice";
import { OrderProblem, type OrderedMember, type Tie } from "./order-problem";
import type { AskedSmile } from "./shocks";

export interface Request {
  readonly asked: AskedSmile;
  /** Those of `asked.base`. */
  readonly parameters: SmileParameters;
  /** False if it was out of order with the expiry before already, which is not a scenario's to mend. */
  readonly ordered: boolean;
}

export interface Reshaped {
  readonly parameters: SmileParameters;
  readonly smile: Smile;
}

interface Member extends OrderedMember {
  readonly request: Request;
  readonly ties: Tie[];
  stiffness: number;
  /** Whether it is solved together with the member before. */
  joined: boolean;
  /** The exact smile at `vector`, once built, and whether it has been found in order with the one before. */
  exact?: Reshaped;
  checked: boolean;
}

const DISTANCES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 17, 22, 30, 60, Infinity];
const LADDER = [...DISTANCES.map((distance) => -distance).reverse(), 0, ...DISTANCES];
/** Growth (see `surface/order.ts`) keeps half of what it had, within these limits, so local volatility stays off zero. */
const LEAST_MARGIN = 0.005;
const MOST_MARGIN = 0.05;
const ROUNDS = 16;
const STIFFENING = 3;
const STEPS = 20;
const TOLERANCE = 0.02;

/** A smile for each request; none where no smile near it could be put in order, so that its neighbours must price it. */
export function* reshape(requests: readonly Request[], form?: SpliceForm): Task<(Reshaped | undefined)[]> {
  const members: Member[] = [];
  let floor = 0;
  for (const [j, request] of requests.entries()) {
    yield { stage: "Shocking expiries", done: j, total: requests.length };
    const { asked, parameters, ordered } = request;
    const before = ordered ? requests[j - 1]?.asked : undefined;
    const gap = before ? Math.log(asked.tenor / before.tenor) / 2 : 1;
    // Where total variance is asked to fall, the later expiry gives way, across its whole smile.
    const atm = asked.totalVol(0, 1);
    const least = before && asked.differs ? floor * Math.exp(2 * atmMargin(before, asked) * gap) : 0;
    floor = Math.max(atm, least);
    members.push({
      ...(asked.differs ? follow(movable(parameters, asked.base, form), asked, floor - atm) : unmoved(request)),
      request,
      ties: before && (before.differs || asked.differs) ? tiesBetween(before, asked, LADDER) : [],
      stiffness: 3000 + 100 / gap,
      joined: false,
      checked: false,
    });
  }
  for (let round = 0; round < ROUNDS; round++) {
    const loose = yield* faults(members);
    if (loose.length === 0) break;
    yield* mend(members, loose);
  }
  return withoutFaults(members);
}

function unmoved({ asked, parameters }: Request): Pick<Member, "model" | "vector" | "exact"> {
  const model: CurveModel = {
    cost: () => 0,
    linearise: () => undefined,
    logSpread: (logit) => logSpread(asked.base, logit),
    parameters: () => parameters,
  };
  return { model, vector: new Float64Array(0), exact: { parameters, smile: asked.base } };
}

/** `Movable.logSpread` of an exact smile. */
function logSpread(smile: Smile, logit: number): number {
  if (!Number.isFinite(logit)) return Math.log((logit > 0 ? smile.rightTail : smile.leftTail).slope);
  return Math.log(Math.abs(Math.abs(logit) > PRICED_RANGE ? smile.quantile(logit) : logTailMean(smile, logit)));
}

function margin(near: AskedSmile, far: AskedSmile, rise: number): number {
  return Math.max(LEAST_MARGIN, Math.min(rise / Math.log(far.baseTenor / near.baseTenor), MOST_MARGIN));
}

function atmMargin(near: AskedSmile, far: AskedSmile): number {
  return margin(near, far, Math.log(totalVol(far.base, 0) / totalVol(near.base, 0)));
}

function tiesBetween(near: AskedSmile, far: AskedSmile, logits: readonly number[]): Tie[] {
  const gap = Math.log(far.tenor / near.tenor) / 2;
  // Tails of unlike shapes end in order whatever their slopes.
  const matters = (logit: number) => {
    const tail = logit > 0 ? "rightTail" : "leftTail";
    return Number.isFinite(logit) || near.base[tail].shape === far.base[tail].shape;
  };
  return logits.filter(matters).map((logit) => ({
    logit,
    rise: gap * margin(near, far, logSpread(far.base, logit) - logSpread(near.base, logit)),
  }));
}

function exact(member: Member): Reshaped {
  if (!member.exact) {
    const parameters = member.model.parameters();
    member.exact = { parameters, smile: buildSmile(parameters) };
  }
  return member.exact;
}

function dips(near: Member, far: Member): number[] {
  const logRatio = Math.log(far.request.asked.tenor / near.request.asked.tenor);
  return dipsBetween(exact(near).smile, exact(far).smile, logRatio, LEAST_MARGIN / 10).map((dip) => dip.worst);
}

/** The members that fall short of the one before. The exact smiles cost more, so they wait until the ties all hold. */
function* faults(members: readonly Member[]): Task<number[]> {
  const open = [...members.keys()].filter((j) => members[j].ties.length > 0 && !members[j].checked);
  const short = open.filter((j) =>
    members[j].ties.some(
      ({ logit, rise }) => members[j].model.logSpread(logit) - members[j - 1].model.logSpread(logit) < rise / 4,
    ),
  );
  if (short.length > 0) return short;
  for (const j of open) {
    yield { stage: "Checking expiries", done: j, total: members.length };
    const [near, far] = [members[j - 1], members[j]];
    const logits = dips(near, far);
    far.ties.push(...tiesBetween(near.request.asked, far.request.asked, logits));
    far.checked = logits.length === 0;
  }
  return open.filter((j) => !members[j].checked);
}

/** Joins each faulty member to its neighbours, and solves the runs that hold one. */
function* mend(members: readonly Member[], faulty: readonly number[]): Task<void> {
  for (const j of faulty) if (members[j].joined) members[j].stiffness *= STIFFENING;
  for (const j of faulty) for (const member of members.slice(Math.max(1, j - 1), j + 2)) member.joined = true;
  for (let from = 0, to = 1; from < members.length; from = to++) {
    while (members[to]?.joined) to++;
    if (!faulty.some((j) => j > from && j < to)) continue;
    const run = members.slice(from, to);
    const problem = new OrderProblem(run);
    const minimiser = new Minimiser(problem, problem.start());
    for (let step = 0; step < STEPS && minimiser.advance(TOLERANCE); step++) {
      yield { stage: "Joining the expiries", done: from, total: members.length };
    }
    problem.settle(minimiser.vector);
    for (const member of run) if (member.request.asked.differs) member.exact = undefined;
    for (const member of members.slice(from, to + 1)) member.checked = false;
  }
}

/** The last resort keeps the promise: a smile is given up, never the order. */
function withoutFaults(members: readonly Member[]): (Reshaped | undefined)[] {
  let kept: Member | undefined;
  return members.map((member, j) => {
    const settled = kept === members[j - 1] && (member.checked || member.ties.length === 0);
    if (kept && !settled && member.request.ordered && dips(kept, member).length > 0) return undefined;
    kept = member;
    return exact(member);
  });
}
