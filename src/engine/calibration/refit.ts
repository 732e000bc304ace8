/** Moves one expiry's smile to target volatilities, in calendar order with held neighbours: for a scenario, or a mark. */
import { severalDoubles } from "../numerics/doubles";
import { exp } from "../numerics/exponential";
import type { NormalEquations } from "../numerics/normal-equations";
import { blackOtm, impliedTotalVol } from "../pricing/black";
import type { VolCurve } from "../events/clean-smiles";
import type { SmileParameters } from "../smile/parameters";
import { otmPrice } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { STEEPEST_LEFT, onKnots } from "../smile/splice/on-knots";
import { complete } from "../task";
import type { Family, Solved } from "./families/family";
import { FixedKnotFamily } from "./families/fixed-knot-family";
import { HeldFamily } from "./families/held";
import { CalendarOrder } from "./penalties/calendar";
import { Growth, knotLadder } from "./penalties/growth";
import { likeItself } from "./penalties/smoothness";
import { TailWalls } from "./penalties/tail-walls";
import {
  MoneyShape,
  type Target,
  type TargetPoint,
  lawThrough,
  pointPenalty,
  targetPoints,
} from "./penalties/target-vols";
import { type Member, type Penalty, Problem } from "./problem";
import { solve } from "./solve";

/** An expiry whose smile is final. Its family has no unknowns, and gives its prices. */
export interface Placed extends Member {
  readonly solved: Solved;
}

const NO_UNKNOWNS = new Float64Array(0);

export const placed = (solved: Solved, varianceTime: number, quick?: Prices): Placed => ({
  solved,
  family: quick ? new PricedFamily(solved, quick) : new HeldFamily(solved),
  varianceTime,
  vector: NO_UNKNOWNS,
  penalties: [],
});

/** The curve is positive, and need not be free of arbitrage. */
export interface RefitRequest extends Target {
  /** The expiries that it must stay above and below. */
  readonly before?: Placed;
  readonly after?: Placed;
  /** How many expiries are still to be fitted between this one and those. Each is left some room. */
  readonly between?: number;
  /** False to keep the order only as far as the target reaches, which is quicker, and builds no exact smile. */
  readonly verify?: boolean;
}

/** The growth (see `surface/order.ts`) that is restored where it has run out, so that local volatility stays off zero. */
const MARGIN = 0.01;
const marginOf = ({ between = 0 }: RefitRequest): number => MARGIN * (1 + Math.sqrt(between));
const LIMITS = { steps: 30, tolerance: 0.05, leastCost: 10, damping: 0.05 };
/** Of the tails' slopes. A shock may ask for more than a market quotes; on the left, for a little more than the smile has. */
const STEEPEST = { left: 2, right: 0.9, ofOwn: 1.2 };

/** The last refit's equations, while none is under way. A scenario would else make sixty alike. */
const spent: NormalEquations[] = [];

/** A vector, with its price at the money. */
interface Shape {
  readonly vector: Float64Array;
  readonly price: number;
}

/** A workspace for moving one smile, once or many times. The result is a splice on fixed knots. */
export class Refitter {
  private readonly family: FixedKnotFamily;
  private readonly base: Shape;
  private readonly walls: TailWalls;
  private readonly priors: readonly Penalty[];
  private readonly ladder: Float64Array;
  private readonly rows: readonly Float64Array[];
  private last?: Shape;

  /** Where a target says nothing, the smile keeps its shape. */
  constructor(smile: Smile, parameters?: SmileParameters) {
    const { knots, vector } = onKnots(smile, parameters);
    this.family = new FixedKnotFamily(knots);
    this.base = { vector, price: otmPrice(smile, 0) };
    const own = STEEPEST.ofOwn * Math.exp(Math.max(...vector.subarray(1, knots.starts[1])));
    const left = Math.max(STEEPEST.left, Math.min(own, STEEPEST_LEFT));
    this.walls = new TailWalls(this.family, { left, right: STEEPEST.right });
    this.priors = [likeItself(this.family, vector), this.walls];
    this.ladder = knotLadder(knots);
    this.rows = severalDoubles(4, knots.size);
  }

  /** Undefined if no smile in order was found. The result's family holds until this workspace is used again. */
  refit(request: RefitRequest): Placed | undefined {
    const { family } = this;
    const { varianceTime, verify = true } = request;
    const [before, after] = verify ? [request.before, request.after] : [];
    const target = { curve: withinOrder(request), varianceTime, firm: request.firm, slack: request.slack };
    const points = targetPoints(target, family.size);
    const penalties = [pointPenalty(family, points), new MoneyShape(family, target, this.rows), ...this.priors];
    const vector = this.start(points, penalties);
    if (!vector) return undefined;
    const members = [before, { family, vector, varianceTime, penalties }, after].filter((each) => each !== undefined);
    const order = new CalendarOrder(new Growth(this.ladder), { margin: marginOf(request) });
    const problem = new Problem(members, [], members.length > 1 ? [order] : [], spent.pop());
    const solution = complete(solve(problem, LIMITS));
    spent[0] = problem.equations;
    if (!solution?.isOrdered) return undefined;
    const index = before ? 1 : 0;
    this.last = { vector: solution.vectors[index], price: family.price(0) };
    return placed(solution.smiles[index], varianceTime, family);
  }

  /** The cheapest of the base, the last answer and the target's own law, each at the target's width. */
  private start(points: readonly TargetPoint[], penalties: readonly Penalty[]): Float64Array | undefined {
    const { family, walls } = this;
    const { knots } = family;
    const { price } = points.find(({ logMoneyness }) => logMoneyness === 0)!;
    const shapes = [knots.widened(this.base.vector, price / this.base.price)];
    if (this.last) shapes.push(knots.widened(this.last.vector, price / this.last.price));
    shapes.push(knots.vectorAlong(lawThrough(points)));
    let best: { vector?: Float64Array; cost: number } = { cost: Infinity };
    for (const shape of shapes) {
      const vector = walls.within(shape);
      if (!family.load(vector)) continue;
      let cost = 0;
      for (const penalty of penalties) cost += penalty.evaluate();
      if (cost < best.cost) best = { vector, cost };
    }
    return best.vector;
  }
}

type Prices = Pick<Family, "price"> & Partial<Pick<Family, "logDistance" | "logDistances">>;

/** A held smile with quicker prices than its exact ones. */
class PricedFamily extends HeldFamily {
  constructor(
    held: Solved,
    private readonly quick: Prices,
  ) {
    super(held);
  }

  override price(logMoneyness: number): number {
    return this.quick.price(logMoneyness);
  }

  override logDistance(logit: number): number {
    return this.quick.logDistance?.(logit) ?? super.logDistance(logit);
  }

  override logDistances(ladder: Float64Array, into: Float64Array, at: number): void {
    if (this.quick.logDistances) this.quick.logDistances(ladder, into, at);
    else super.logDistances(ladder, into, at);
  }
}

/**
 * The target, raised to the expiry before and lowered to the one after. A fit can meet this: a target that it cannot
 * meet tempts it to hide value far out in a tail, which every later expiry would then have to carry.
 */
function withinOrder(request: RefitRequest): VolCurve {
  const { curve, varianceTime, before, after } = request;
  const margin = marginOf(request);
  const toAfter = after ? leastGrowth(after, varianceTime, margin) : 1;
  const fromBefore = before ? leastGrowth(before, varianceTime, margin) : 1;
  return (logMoneyness) => {
    const vol = curve(logMoneyness);
    const lowered = after ? beside(after, toAfter, logMoneyness, vol) : vol;
    return before ? beside(before, fromBefore, logMoneyness, lowered) : lowered;
  };
}

function beside({ family }: Placed, growth: number, logMoneyness: number, vol: number): number {
  const price = family.price(logMoneyness);
  const theirs = isClear(price, growth, logMoneyness, vol) ? 0 : impliedTotalVol(logMoneyness, price);
  return theirs > 0 ? theirs * growth : vol;
}

/** Twice the margin, so that the constraint bears little load. */
const leastGrowth = (neighbour: Placed, varianceTime: number, margin: number): number =>
  exp(margin * Math.log(varianceTime / neighbour.varianceTime));

const isClear = (price: number, growth: number, logMoneyness: number, vol: number): boolean =>
  (blackOtm(logMoneyness, vol / growth) - price) * (growth - 1) >= 0;

/** Whether a total volatility at a log-moneyness is in order with a neighbour's, with the margin to spare. */
export function hasRoom(neighbour: Placed, varianceTime: number, logMoneyness: number, totalVol: number): boolean {
  return isClear(
    neighbour.family.price(logMoneyness),
    leastGrowth(neighbour, varianceTime, MARGIN),
    logMoneyness,
    totalVol,
  );
}
