/** `model=auto`: a splice on fixed knots, under a roughness penalty and the pull of its neighbours. */
import type { Limits } from "../../numerics/least-squares";
import { listOf } from "../../numerics/lists";
import { FAR, type FixedKnots, STANDARD } from "../../smile/splice/fixed-knots";
import type { Task } from "../../task";
import type { Solved } from "../families/family";
import { FixedKnotFamily, vectorOn } from "../families/fixed-knot-family";
import { HeldFamily } from "../families/held";
import { isNoise } from "../misfit";
import { CalendarOrder } from "../penalties/calendar";
import { Growth, knotLadder } from "../penalties/growth";
import { MoneyRange } from "../penalties/money-range";
import { QuotePenalty } from "../penalties/quotes";
import { likeNeighbour, likePrevious, roughness } from "../penalties/smoothness";
import { TailWalls } from "../penalties/tail-walls";
import type { Member, Penalty } from "../problem";
import { ENOUGH_STRIKES } from "../screening";
import type { CalibrationSettings, Tails } from "../settings";
import { type Optimum, solveAlone } from "../solve";
import { type QuoteTargets, roughTargets } from "../targets";
import { knotsForGaps } from "./gap-knots";
import { pathPlan } from "./path";
import { type Joint, type Neighbour, type Plan, cheapest, fitInTurn } from "./plan";

/** Quotes beyond this logit get knots out to where the paper starts its tails. */
const FURTHEST_STANDARD = 14;
/** A logistic's scale over its total volatility. */
const LOGISTIC_SCALE = 0.6;
const STEEPEST = { left: 1.5, leftPerVol: 2, right: 0.7 };
/** Where y changes by more across a segment, the family's three nodes no longer price it, and a fit would exploit that. */
const LARGEST_STEP = 2;
/** Across an event, two shapes may differ far more. */
const ACROSS_EVENT = 0.03;
/** Two or three quotes cannot show their own noise. Without another smile to go by, they hardly bend the logistic. */
const THIN_FIRMNESS = 30;

const ROUGH = { quotes: 40, limits: { steps: 40, tolerance: 0.2, damping: 1, leastCost: 10 } };
const ALONE = { steps: 60, tolerance: 1e-3, damping: 0.1, leastCost: 10 };
const BEFORE_JOINING = { ...ALONE, tolerance: 0.02 };
const TOGETHER = { steps: 30, tolerance: 1e-3, damping: 0.03 };
/** After a previous model most expiries settle at once and are held, and the last steps would only chase the latest ticks. */
const FROM_PREVIOUS = { settled: 0.05, tolerance: 3e-3 };
/** A previous smile whose mean square miss is below this is near enough to be joined as it is. */
const NEAR_ENOUGH = 200;
/**
 * With this share of quotes outside, knots are added at any gap. They stay if they leave this share of the cost, less a
 * price for each, which is more than a knot gains from noise.
 */
const GAPS = { outside: 0.05, passes: 6, cost: 0.5, perKnot: 4, margin: 0.01 };

/** An expiry with what it is asked on its own. */
export interface SmoothMember extends Member {
  readonly family: FixedKnotFamily;
  readonly quotes: QuotePenalty;
  readonly priors: readonly Penalty[];
}

type SmoothFit = SmoothMember & Optimum;

const isThin = ({ mids }: QuoteTargets) => mids.length < ENOUGH_STRIKES;

/** A two-way move bends the body, and smoothing it away would pass for a change in the smile under the move. */
const firmnessUnder = ({ eventShare }: QuoteTargets) => Math.max(0.025, (1 - eventShare) ** 4);

export function smoothMember(
  knots: FixedKnots,
  targets: QuoteTargets,
  start: Float64Array,
  hasGuide = false,
): SmoothMember {
  const { atmTotalVol, varianceTime, previous } = targets;
  const family = new FixedKnotFamily(knots);
  const left = Math.max(STEEPEST.left, STEEPEST.leftPerVol * atmTotalVol);
  // Where the quotes have proved a gap, as puts that price a ruin do, the wall starts beyond them.
  const leftFrom = knots.isStandard ? 0 : targets.ranges[0] + 1;
  const walls = new TailWalls(family, { left, right: STEEPEST.right, leftFrom }, LARGEST_STEP);
  const quotes = new QuotePenalty(family, targets);
  const priors: Penalty[] = [
    ...roughness(family, isThin(targets) && !hasGuide ? THIN_FIRMNESS : firmnessUnder(targets), targets.hasSpreads),
    walls,
  ];
  if (targets.aroundGap) priors.push(new MoneyRange(family, targets.aroundGap));
  if (previous && knots.isStandard) priors.push(likePrevious(family, vectorOn(knots, previous), targets.ranges));
  return { family, vector: walls.within(start), varianceTime, quotes, priors, penalties: [quotes, ...priors] };
}

/** The pull on a smile of another expiry's. */
function tie(family: FixedKnotFamily, own: QuoteTargets, to: Float64Array | FixedKnotFamily, other: QuoteTargets) {
  const width = Math.log(own.varianceTime / other.varianceTime) / 2;
  return likeNeighbour(family, to, width, (width > 0 ? own : other).afterEvent ? ACROSS_EVENT : 1);
}

export function knotsFor(curves: readonly QuoteTargets[], tails: Tails): FixedKnots {
  return tails !== "capped" || curves.some(({ ranges }) => Math.max(...ranges) > FURTHEST_STANDARD) ? FAR : STANDARD;
}

export interface SmoothOptions {
  /** The start, and with `isTied` a pull on the shape. */
  readonly neighbour?: Neighbour<SmoothFit>;
  readonly isTied?: boolean;
  /** True if a joint solve follows, and so this one need not be exact. */
  readonly isJoined?: boolean;
  readonly keepsKnots?: boolean;
}

/** One expiry. It starts from the previous model, or else the neighbour, or else a logistic. */
export function fitSmooth(
  knots: FixedKnots,
  targets: QuoteTargets,
  options: SmoothOptions = {},
): SmoothFit | undefined {
  const { neighbour, isTied, isJoined, keepsKnots } = options;
  const guide = neighbour?.fit.family.knots === knots ? neighbour : undefined;
  const limits = isJoined ? BEFORE_JOINING : ALONE;
  const from = (shape: Float64Array) => {
    const member = smoothMember(
      knots,
      targets,
      new FixedKnotFamily(knots).widenedTo(shape, targets.atmTotalVol),
      Boolean(guide ?? targets.previous),
    );
    const ties = guide && isTied ? [tie(member.family, targets, guide.fit.vector, guide.targets)] : [];
    return solveFromAfar(member, targets, ties, limits);
  };
  const logistic = () =>
    from(knots.widened(new Float64Array(knots.size), Math.min(0.5, LOGISTIC_SCALE * targets.atmTotalVol)));
  const shape = targets.previous ? vectorOn(knots, targets.previous) : guide?.fit.vector;
  const ready =
    shape &&
    isJoined &&
    hasKnotsOf(targets.previous, knots) &&
    asItStands(smoothMember(knots, targets, shape, true), targets);
  if (ready) return ready;
  const first = shape && from(shape);
  if (first && !isMisfit(first)) return first;
  const fit = cheapest<SmoothFit>([first, logistic()]);
  return fit && isMisfit(fit) && !keepsKnots ? withGapKnots(fit, targets) : fit;
}

/** First on the log prices of a few quotes, which is safe from a poor start. The `ties` are not kept in the result. */
function solveFromAfar(
  member: SmoothMember,
  targets: QuoteTargets,
  ties: readonly Penalty[],
  limits: Limits,
): SmoothFit | undefined {
  const priors = [...member.priors, ...ties];
  const few = new QuotePenalty(member.family, roughTargets(targets, ROUGH.quotes));
  const rough = solveAlone({ ...member, penalties: [few, ...priors] }, ROUGH.limits);
  const fit = rough && solveAlone({ ...rough, penalties: [member.quotes, ...priors] }, limits);
  return fit && { ...fit, penalties: member.penalties };
}

/** An expiry that needed more knots last time is fitted afresh, and so gets them again. */
function hasKnotsOf(previous: Solved | undefined, { size }: FixedKnots): boolean {
  const parameters = previous?.parameters;
  return parameters?.kind === "splice" && parameters.left.shapes.length + parameters.right.shapes.length === size;
}

/** A previous smile that is near enough, at its own width if that will do: the mids tell the width only roughly. */
function asItStands(member: SmoothMember, { atmTotalVol, mids }: QuoteTargets): SmoothFit | undefined {
  const { family, quotes } = member;
  const at = (vector: Float64Array) => {
    const cost = family.load(vector) ? quotes.evaluate() : Infinity;
    return cost < NEAR_ENOUGH * mids.length ? { ...member, vector, cost, solved: family.solved() } : undefined;
  };
  return at(member.vector) ?? at(family.widenedTo(member.vector, atmTotalVol));
}

/** Among fewer quotes than unknowns, a shape that is missed cannot be told from noise. */
function isMisfit({ quotes, family }: SmoothFit): boolean {
  const misses = quotes.misses();
  const outside = misses.filter((miss) => Math.abs(miss) > 1).length;
  return outside > GAPS.outside * misses.length && !(misses.length > family.size && isNoise(misses));
}

/** Between two peaks the quantile all but jumps, which takes knots close together. Each pass has more, better placed. */
function withGapKnots(fit: SmoothFit, targets: QuoteTargets): SmoothFit {
  const base = fit.family.knots;
  let [best, latest, least, before] = [fit, fit, Infinity, Infinity];
  for (let pass = 0; pass < GAPS.passes; pass++) {
    const knots = knotsForGaps(base, latest.solved.smile, targets, pass);
    const start = knots && smoothMember(knots, targets, knots.vectorNear(latest.family.knots, latest.vector));
    const next = start && solveFromAfar(start, targets, [], ALONE);
    if (!next) break;
    latest = next;
    // Across a gap the family's own prices can flatter, so the exact ones judge.
    const exact = new QuotePenalty(new HeldFamily(next.solved), targets);
    const cost = next.priors.reduce((sum, prior) => sum + prior.evaluate(), exact.evaluate());
    const isBest = cost < Math.min(least, GAPS.cost * fit.cost - GAPS.perKnot * (knots.size - base.size));
    if (isBest) [best, least] = [next, cost];
    // Where more and closer knots leave the cost as it was, still more would too.
    if (Math.abs(cost - before) < ALONE.tolerance * cost || (isBest && !isMisfit({ ...next, quotes: exact }))) break;
    before = cost;
  }
  return best;
}

export function* smoothPlan(curves: readonly QuoteTargets[], settings: CalibrationSettings): Task<Plan> {
  const { calendar, tails, interpolation } = settings;
  const knots = knotsFor(curves, tails);
  const isPath = interpolation === "parameters";
  // An expiry with too few quotes for a shape takes its neighbour's, so it comes last.
  const fitOne = (targets: QuoteTargets, neighbour?: Neighbour<SmoothFit>) =>
    fitSmooth(knots, targets, {
      neighbour,
      isTied: calendar || isThin(targets),
      isJoined: calendar,
      keepsKnots: isPath,
    });
  const order = [...curves.keys()].sort((a, b) => Number(isThin(curves[a])) - Number(isThin(curves[b])));
  const fits = yield* fitInTurn(curves, fitOne, order);
  if (!calendar) return { members: fits };

  const members = listOf(fits, (fit, j) => {
    const near = fits.findLastIndex((other, i) => other && i < j);
    const before = fits[near]?.family;
    if (!fit || before?.knots !== fit.family.knots) return fit;
    return { ...fit, penalties: [...fit.penalties, tie(fit.family, curves[j], before, curves[near])] };
  });
  const ladder = knotLadder(knots);
  // No probability crosses a gap between two peaks, so there the tail distance hardly grows.
  const hasGaps = fits.some((fit) => fit && fit.family.knots !== knots);
  const isWarm = curves.every(({ previous }) => previous);
  const joint: Joint = {
    penalties: [],
    constraints: [new CalendarOrder(new Growth(ladder), { margin: hasGaps ? GAPS.margin : undefined })],
    limits: { ...TOGETHER, leastCost: members.length, ...(isWarm && !isPath && !hasGaps && FROM_PREVIOUS) },
  };
  const kind = { family: () => new FixedKnotFamily(knots), ladder, isLevel: (i: number) => !knots.starts.includes(i) };
  return isPath ? pathPlan(members, joint, kind) : { members, joint };
}
