import { logitOf, logistic } from "../../numerics/logistic";
import { findRoot, lastAtMost } from "../../numerics/roots";
import type { Smile } from "../../smile/smile";
import { FixedKnots } from "../../smile/splice/fixed-knots";
import type { QuoteTargets } from "../targets";

/** The knots that a gap as wide as all the quoted strikes would get, and the most that a side gains. */
const EXTRA_KNOTS = 12;
const MOST_ADDED = 8;
/** Each pass adds this share of them again: the emptier a gap, the more steps the quantile's slope takes to cross it. */
const MORE_A_PASS = 1 / 3;
/** Knots are no closer than this, in logits, and closer by a factor at each pass: crowded at once, they can miss the gap. */
const CLOSEST = { first: 0.1, factor: 0.4 };

/**
 * The base knots and some more, spaced so that no segment spans much of either the probability or the quoted strikes.
 * They crowd where the smile's quantile is steep, as it is between two peaks. Undefined if there is no room for more.
 */
export function knotsForGaps(
  base: FixedKnots,
  smile: Smile,
  { logMoneyness, mids, hasSpreads }: QuoteTargets,
  pass: number,
): FixedKnots | undefined {
  const [lowest, highest] = [logMoneyness[0], logMoneyness[mids.length - 1]];
  const closest = CLOSEST.first * CLOSEST.factor ** pass;
  // Without spreads nothing says when to stop, and more knots would follow the noise.
  const more = hasSpreads ? 1 + MORE_A_PASS * pass : 1;
  const [left, right] = base.sides.map((knots, side) => {
    const distances = knots.map((knot) => Math.abs(logitOf(knot)));
    const furthest = distances[distances.length - 1];
    const level = (distance: number) => Math.max(lowest, Math.min(smile.quantile((2 * side - 1) * distance), highest));
    const median = level(0);
    const span = Math.abs(level(furthest) - median);
    const extra = Math.round(Math.min((EXTRA_KNOTS * span) / (highest - lowest), MOST_ADDED) * more);
    if (!(extra > 0)) return knots;
    /** How many knots lie within a distance in segment k, as a continuous number. */
    const count = (k: number, distance: number) =>
      k +
      (distance - distances[k]) / (distances[k + 1] - distances[k]) +
      (extra * Math.abs(level(distance) - median)) / span;
    const counts = distances.slice(0, -1).map((distance, k) => count(k, distance));
    let distance = 0;
    const length = knots.length + extra - 2;
    const inner = Array.from({ length }, (_, k) => {
      const m = lastAtMost(counts, k + 1);
      const even = findRoot((at) => count(m, at) - (k + 1), distances[m], distances[m + 1], 1e-6);
      distance = Math.min(Math.max(distance + closest, even), furthest - (length - k) * closest);
      return Number(logistic(-distance).toPrecision(5));
    });
    return [0.5, ...inner, knots[knots.length - 1]];
  });
  return left.length + right.length > 2 * base.sides[0].length ? new FixedKnots([left, right]) : undefined;
}
