/**
 * What a smile costs against volatilities that are wanted of it. They have no spreads and no outliers, so the residuals
 * are plain ones in the log of the price, in units of a tolerance in volatility that widens away from the money.
 */
import { doubles, severalDoubles } from "../../numerics/doubles";
import { exp } from "../../numerics/exponential";
import { logitOf } from "../../numerics/logistic";
import type { NormalEquations } from "../../numerics/normal-equations";
import { lastAtMost } from "../../numerics/roots";
import { blackOtm, blackVega } from "../../pricing/black";
import type { VolCurve } from "../../events/clean-smiles";
import type { QuantileFunction } from "../../smile/smile";
import { type Family, strikesAt } from "../families/family";
import type { Penalty } from "../problem";
import { QuotePenalty } from "./quotes";

export interface TargetPoint {
  readonly logMoneyness: number;
  readonly price: number;
  /** The miss in price that costs 1. */
  readonly tolerance: number;
}

/** The miss that costs 1 near the money: this share of the volatility, and no more than so much volatility. */
const TOLERANCE = { share: 5e-4, most: 1e-4 };
/** The share of that for a volatility that must be met, and for skew and curvature one standard deviation out. */
const FIRM = { vol: 0.05, shape: 0.3 };
/** In standard deviations: the tolerance widens from `core` on, and the points end at `furthest`. */
const REACH = { core: 2, furthest: 5.5 };
/** In standard deviations. A smile with more unknowns than `size` gets closer points, by the square of the ratio. */
const SPACING = { least: 0.2, growth: 0.15, size: 34, mostPoints: 40 };
/** In the log of the price. Where it falls less from one point to the next, the curve nears a vertical spread arbitrage. */
const LEAST_FALL = 0.07;

export interface Target {
  readonly curve: VolCurve;
  readonly varianceTime: number;
  /** Besides the forward, the log-moneyness of each volatility that must be met. */
  readonly firm?: readonly number[];
  /** Widens the other tolerances, and without `firm` the forward's too, so that the smile's own shape counts for more. */
  readonly slack?: number;
}

const shareOf = (atm: number, varianceTime: number): number =>
  Math.min(TOLERANCE.share, (TOLERANCE.most * Math.sqrt(varianceTime)) / atm);

/** Points along a curve, by rising log-moneyness. */
export function targetPoints({ curve, varianceTime, firm = [], slack = 1 }: Target, size: number): TargetPoint[] {
  const atm = curve(0);
  const share = shareOf(atm, varianceTime);
  const pointAt = (logMoneyness: number, vol: number, looseness: number): TargetPoint => ({
    logMoneyness,
    price: blackOtm(logMoneyness, vol),
    tolerance: looseness * share * vol * blackVega(logMoneyness, vol),
  });
  const least = SPACING.least * (SPACING.size / size) ** 2;
  const money = pointAt(0, atm, slack > 1 && firm.length === 0 ? slack : FIRM.vol);
  const points = [money];
  for (const side of [-1, 1]) {
    let [reach, distance, pace, price] = [0, (-side * atm) / 2, atm, money.price];
    for (let count = 0; distance < REACH.furthest && count < SPACING.mostPoints; count++) {
      // The spacing matters little, so each step goes at the pace of the last one instead of solving for its place.
      const step = pace * Math.max(least, SPACING.growth * distance);
      reach += step;
      const vol = curve(side * reach);
      const reached = reach / vol - (side * vol) / 2;
      // Further out a price underflows.
      if (!(reached < 8 && reach < 30)) break;
      const point = pointAt(side * reach, vol, slack * (1 + 4 * Math.max(0, reach / vol - REACH.core) ** 2));
      if (!(Math.log(point.price / price) < -LEAST_FALL * Math.min(1, reach / vol))) break;
      pace = Math.min(step / Math.max(reached - distance, 1e-9), 3 * pace);
      distance = reached;
      price = point.price;
      points.push(point);
    }
    if (side < 0) points.reverse();
  }
  if (firm.length === 0) return points;
  return [...points, ...firm.map((place) => pointAt(place, curve(place), FIRM.vol))].sort(
    (first, second) => first.logMoneyness - second.logMoneyness,
  );
}

/** Roughly the law that has these prices: their slopes are probabilities. Points that would make those fall are left out. */
export function lawThrough(points: readonly TargetPoint[]): Pick<QuantileFunction, "quantileSlope"> {
  const [places, logits]: number[][] = [[], []];
  for (let i = 1; i < points.length; i++) {
    const left = points[i - 1];
    const right = points[i];
    const place = (left.logMoneyness + right.logMoneyness) / 2;
    const fall = Math.log(right.price / left.price) / (right.logMoneyness - left.logMoneyness);
    const tail = Math.abs(fall) * Math.sqrt(left.price * right.price) * exp(-place);
    const logit = -Math.sign(place) * logitOf(tail);
    if (!(logit > (logits.at(-1) ?? -Infinity) + 0.02)) continue;
    places.push(place);
    logits.push(logit);
  }
  const [middles, logSlopes]: number[][] = [[], []];
  for (let i = 1; i < logits.length; i++) {
    middles.push((logits[i] + logits[i - 1]) / 2);
    logSlopes.push(Math.log((places[i] - places[i - 1]) / (logits[i] - logits[i - 1])));
  }
  return {
    quantileSlope(logit) {
      const i = Math.max(0, Math.min(lastAtMost(middles, logit), middles.length - 2));
      const share = Math.max(0, Math.min((logit - middles[i]) / (middles[i + 1] - middles[i]), 1));
      return exp(logSlopes[i] + share * (logSlopes[i + 1] - logSlopes[i]));
    },
  };
}

export function pointPenalty(family: Family, points: readonly TargetPoint[]): Penalty {
  const [places, mids, halfSpreads, weights] = severalDoubles(4, points.length);
  for (let i = 0; i < points.length; i++) {
    places[i] = points[i].logMoneyness;
    mids[i] = points[i].price;
    halfSpreads[i] = points[i].tolerance;
    weights[i] = 1 / points[i].tolerance;
  }
  const { logMoneyness, levels } = strikesAt(places);
  return new QuotePenalty(family, {
    logMoneyness,
    levels,
    mids,
    halfSpreads,
    weights,
    offers: doubles(0),
    hasSpreads: false,
    logarithmic: true,
  });
}

/** The step of the differences, in standard deviations, and their weights on the prices below, at and above the money. */
const STEP = 0.02;
const DIFFERENCES = [
  [-0.5 / STEP, 0, 0.5 / STEP],
  [0.5 / STEP ** 2, -1 / STEP ** 2, 0.5 / STEP ** 2],
];
/** The cost at which the pull has halved, so that a shape which no law has does not drag the level with it. */
const GIVES_WAY = 30;

/** Skew and curvature at the money: Σ L·log(1 + r² / L), with r each one's miss in volatility one standard deviation out. */
export class MoneyShape implements Penalty {
  private readonly places = doubles(3);
  private readonly prices = doubles(3);
  private readonly weights = doubles(3);
  private readonly residuals = doubles(2);

  /** `rows` are four scratch rows of the family's size. */
  constructor(
    private readonly family: Family,
    { curve, varianceTime, slack = 1 }: Target,
    private readonly rows: readonly Float64Array[],
  ) {
    const atm = curve(0);
    for (let i = 0; i < 3; i++) {
      const place = (this.places[i] = (i - 1) * STEP * atm);
      const vol = place === 0 ? atm : curve(place);
      this.prices[i] = blackOtm(place, vol);
      this.weights[i] = 1 / (slack * FIRM.shape * shareOf(atm, varianceTime) * atm * blackVega(place, vol));
    }
  }

  evaluate(equations?: NormalEquations, start = 0): number {
    const { family, places, prices, weights, rows, residuals } = this;
    residuals[0] = residuals[1] = 0;
    for (let i = 0; i < 3; i++) {
      const miss = weights[i] * (family.price(places[i], equations && rows[i]) - prices[i]);
      for (let order = 0; order < 2; order++) residuals[order] += DIFFERENCES[order][i] * miss;
    }
    let sum = 0;
    for (let order = 0; order < 2; order++) {
      const excess = residuals[order] ** 2 / GIVES_WAY;
      sum += GIVES_WAY * Math.log1p(excess);
      if (!equations) continue;
      const root = 1 / Math.sqrt(1 + excess);
      const row = rows[3].fill(0);
      for (let i = 0; i < 3; i++) {
        const factor = root * weights[i] * DIFFERENCES[order][i];
        for (let j = 0; j < row.length; j++) row[j] += factor * rows[i][j];
      }
      equations.addRow(root * residuals[order], row, start);
    }
    return sum;
  }
}
