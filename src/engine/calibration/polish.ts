/** The optimum nearest to parameters shaped by hand, in calendar order with the expiries on either side. */
import { InputError, unlessRefused } from "../errors";
import type { Curve } from "../market/curve";
import type { HybridParameters, SmileParameters, SpliceParameters, SpliceSide } from "../smile/parameters";
import { fixedKnotsOf } from "../smile/splice/fixed-knots";
import { type SpliceForm, sharedForm } from "../smile/splice/free-splice";
import { breachesBetween } from "../surface/order";
import { complete } from "../task";
import { NO_SMILE, OUT_OF_ORDER, curveFit } from "./calibrate";
import { report } from "./diagnostics";
import { type Solved, solved } from "./families/family";
import { knotsAround } from "./families/fixed-knot-family";
import { heldMember } from "./families/held";
import { BETA_LIMITS, betaMember, roughBeta } from "./models/beta";
import { refineHybrid } from "./models/hybrid";
import { fitSplice, roughSplice, spliceMember } from "./models/paper-splice";
import { cheapest } from "./models/plan";
import { fitSmooth, knotsFor, smoothMember } from "./models/smooth";
import { spliceName, tailRule, widened } from "./models/splice-forms";
import { type OtherExpiry, nearestTo } from "./neighbours";
import { CalendarOrder } from "./penalties/calendar";
import { Growth, knotLadder } from "./penalties/growth";
import { type Member, Problem } from "./problem";
import type { CurveFit } from "./result";
import { ENOUGH_STRIKES, FEWEST_STRIKES, checkWeights, usableCurve } from "./screening";
import type { CalibrationSettings, ModelName, Tails } from "./settings";
import { type Optimum, solve, solveAlone } from "./solve";
import { type QuoteTargets, quoteTargets, typicalHalfSpread } from "./targets";

/** At λ = 1 the second part has no say, and equal parts would move as one: the search starts from these instead. */
const NUDGED = { weight: 0.9, width: 0.7 };
/** Where tail knots that are set free start from. */
const FREED_KNOT = 1e-4;
const MARGIN = 0.05;
const LIMITS = { steps: 30, tolerance: 1e-3, leastCost: 10 };
/** A family is kept if the order costs it no more than this share of its own cost, and this much besides. */
const AFFORDABLE = { share: 0.1, cost: 10 };

/**
 * The smile keeps its family and its segments, unless the neighbours leave that family no room near the quotes: then
 * it becomes a splice on fixed knots, and a note says so.
 */
export function polish(
  curve: Curve,
  start: SmileParameters,
  { weights, tails }: CalibrationSettings,
  others: readonly OtherExpiry[] = [],
): CurveFit {
  checkWeights([curve], weights);
  const usable = usableCurve(curve, fixedKnotsOf(start) ? FEWEST_STRIKES : ENOUGH_STRIKES);
  const setting = (model: ModelName) => ({ model, calendar: false, isInConflict: false });
  if (usable.refusal) return curveFit(usable, usable.refusal, setting("auto"));
  // The order is the same on any clock, and the calendar is the one that every expiry here has.
  const targetsFor = (rigid: boolean) => ({
    ...quoteTargets(usable.kept, weights, typicalHalfSpread([usable.kept]), rigid),
    varianceTime: curve.tenor,
  });
  const targets = targetsFor(isRigid(start));
  const { model, fit } = ownOptimum(targets, start, tails);
  const held = neighbours(others, curve.tenor);
  if (!fit || held.length === 0) return curveFit(usable, fit?.solved ?? NO_SMILE, setting(model));

  const isAffordable = (found?: InOrder) => found && found.cost < (1 + AFFORDABLE.share) * fit.cost + AFFORDABLE.cost;
  const first = between(held, fit);
  const freed = model === "auto" || isAffordable(first) ? undefined : withFreeTailKnots(targets, fit.solved.parameters);
  const own = cheapest([first, freed && between(held, freed)]);
  if (own && (isAffordable(own) || model === "auto")) return curveFit(usable, own.smile, setting(model));
  // A neighbour's shape has tails that fit between the two.
  const knots = knotsAround(held.map(({ family }) => family.solved()));
  const smooth = fitSmooth(knots, { ...targetsFor(false), previous: held[0].family.solved() });
  const found = smooth && between(held, smooth);
  if (!found) return curveFit(usable, own?.smile ?? OUT_OF_ORDER, setting(model));
  const notes = model === "auto" ? [] : [report.notice("calibration.family-changed", { model })];
  return curveFit(usable, found.smile, setting("auto"), notes);
}

/** The nearest expiry on each side. If those two are out of order no smile can mend that, and the earlier is kept. */
function neighbours(others: readonly OtherExpiry[], tenor: number): Member[] {
  const held = nearestTo(tenor, others).map((other) => heldMember(solved(other.parameters), other.tenor));
  const [near, far] = held.map(({ family }) => family.solved().smile);
  return far && breachesBetween(near, far, 1, 0).length > 0 ? held.slice(0, 1) : held;
}

/**
 * The paper's rule starts the tails so far out that they are much heavier than a neighbour's. Started where the fit
 * likes, they can lie between the neighbours' at little cost to the quotes.
 */
function withFreeTailKnots(targets: QuoteTargets, splice: SmileParameters): Member | undefined {
  if (splice.kind !== "splice" || Math.min(splice.left.shapes.length, splice.right.shapes.length) < 3) return undefined;
  const nearer = (side: SpliceSide) => ({
    ...side,
    knots: side.knots.with(0, Math.max(side.knots[0], Math.min(FREED_KNOT, side.knots[1] / 2))),
  });
  const form = { ...sharedForm([splice]), tailKnot: undefined };
  return spliceMember(form, targets, { ...splice, left: nearer(splice.left), right: nearer(splice.right) });
}

interface InOrder {
  readonly smile: Solved;
  readonly cost: number;
}

function between(held: readonly Member[], member: Member): InOrder | undefined {
  const members = [...held, member].sort((a, b) => a.varianceTime - b.varianceTime);
  const ladder = knotLadder(knotsAround([])).filter(Number.isFinite);
  const order = new CalendarOrder(new Growth(ladder), { margin: MARGIN });
  const solution = unlessRefused(() => complete(solve(new Problem(members, [], [order]), LIMITS)));
  return solution?.isOrdered ? { smile: solution.smiles[members.indexOf(member)], cost: solution.cost } : undefined;
}

/** Whether it is one of the paper's models. */
const isRigid = (smile: SmileParameters): boolean =>
  smile.kind !== "splice" ||
  [smile.left, smile.right].every(({ shapes }) => shapes.length <= 6 && Math.min(...shapes) > 0);

/** A start far from the quotes can end in a poor optimum, so the family's usual start is tried beside it. */
function ownOptimum(targets: QuoteTargets, start: SmileParameters, tails: Tails): { model: ModelName; fit?: Optimum } {
  if (start.kind === "hybrid") return { model: "hybrid", fit: nearestHybrid(targets, start, tails) };
  if (start.kind === "betalogistic") {
    const model = start.alpha === 1 && start.beta === 1 ? "logistic" : "betalogistic";
    const fits = [start, roughBeta(model, targets)].map(
      (from) => from && solveAlone(betaMember(model, targets, from), BETA_LIMITS),
    );
    return { model, fit: cheapest(fits) };
  }
  const knots = fixedKnotsOf(start);
  if (isRigid(start)) {
    const form = formOf([start], tails);
    return { model: spliceName(form), fit: fitSplice(form, targets, [start, roughSplice(form, targets)]) };
  }
  const shaped = { ...targets, previous: solved(start) };
  const own =
    knots && !knots.isStandard ? solveAlone(smoothMember(knots, shaped, knots.vectorOf(start)), LIMITS) : undefined;
  return {
    model: "auto",
    fit: cheapest<Optimum>([own, fitSmooth(knots?.isStandard ? knots : knotsFor([targets], tails), shaped)]),
  };
}

function formOf(splices: readonly SpliceParameters[], tails: Tails): SpliceForm {
  const own = sharedForm(splices);
  if (tails === "free" || own.freeTailShape || Math.min(...own.segments) < 3) {
    return { ...own, tailKnot: undefined, freeTailShape: own.freeTailShape || tails === "free" };
  }
  const tailKnot = Math.min(...splices.flatMap(({ left, right }) => [left.knots[0], right.knots[0]]));
  return { ...own, ...tailRule(tails), tailKnot };
}

function nearestHybrid(targets: QuoteTargets, start: HybridParameters, tails: Tails): Optimum | undefined {
  const [first, second] = start.weight > 0 ? [start.first, start.second] : [start.second, start.first];
  const weight = start.weight > 0 ? start.weight : 1 - start.weight;
  const segments = ({ left, right }: SpliceParameters) => `${left.shapes.length} ${right.shapes.length}`;
  if (first.kind !== "splice" || second.kind !== "splice" || segments(first) !== segments(second)) {
    throw new InputError(report.error("calibration.unlike-hybrid", {}));
  }
  const nudged = weight === 1 && { weight: NUDGED.weight, second: widened(second, NUDGED.width) };
  return refineHybrid(formOf([first, second], tails), targets, { kind: "hybrid", weight, first, second, ...nudged });
}
