import { findMinimum } from "../numerics/roots";
import { logDensity, resolvingLevels } from "./pair";
import { cdf, quantile, totalVol } from "./pricing";
import type { Smile } from "./smile";

export type SmileShape = "U" | "W" | "inverse U" | "S";

/** The shape is judged between this quantile and its mirror, where options trade. Far enough out every smile rises. */
const WINDOW = 0.01;
const SAMPLES = 161;
/**
 * A bulge below this share of the at-the-money volatility is within a usual spread. It counts only on a smile
 * so flat that the bulge is a tenth of its range, and a tenth of this share.
 */
const LEAST_BULGE = 0.01;
/** A bulge is central if its top lies between this quantile and its mirror. */
const CENTRE = 0.2;
/** In log density: a peak must stand a tenth above the valleys beside it. A knot near the top leaves a smaller ripple. */
const LEAST_PROMINENCE = -Math.log(0.9);

/**
 * The paper's four shapes, by the largest bulge of the implied variance above its convex hull: U has none; inverse U
 * bulges from end to end; W bulges in the centre; S bulges to one side. Variance is used, not volatility, since an
 * ordinary wing is straight in variance and so already concave in volatility.
 */
export function smileShape(smile: Smile): SmileShape {
  const [from, to] = [WINDOW, 1 - WINDOW].map((probability) => quantile(smile, probability));
  const levels = Array.from({ length: SAMPLES }, (_, i) => from + ((to - from) * i) / (SAMPLES - 1));
  const variances = levels.map((level) => totalVol(smile, level) ** 2);
  const chord = (start: number, end: number, i: number) =>
    variances[start] + ((variances[end] - variances[start]) * (i - start)) / (end - start);
  const hull: number[] = [];
  for (let i = 0; i < SAMPLES; i++) {
    while (hull.length > 1 && variances[hull.at(-1)!] >= chord(hull.at(-2)!, i, hull.at(-1)!)) hull.pop();
    hull.push(i);
  }
  let bulge = { height: 0, top: 0, span: 0 };
  for (let edge = 1; edge < hull.length; edge++) {
    const [start, end] = [hull[edge - 1], hull[edge]];
    for (let top = start + 1; top < end; top++) {
      const height = Math.sqrt(variances[top]) - Math.sqrt(chord(start, end, top));
      if (height > bulge.height) bulge = { height, top, span: end - start };
    }
  }
  const [atm, range] = [totalVol(smile, 0), Math.sqrt(Math.max(...variances)) - Math.sqrt(Math.min(...variances))];
  if (bulge.height < Math.min(LEAST_BULGE * atm, 0.1 * Math.max(range, LEAST_BULGE * atm))) return "U";
  if (Math.abs(cdf(smile, levels[bulge.top]) - 0.5) > 0.5 - CENTRE) return "S";
  return bulge.span === SAMPLES - 1 ? "inverse U" : "W";
}

/** The log-moneynesses, rising, at which the density of the log return has a peak. */
export function modes(smile: Smile): number[] {
  // Evenly spaced probabilities alone would step over the valley between two peaks, but not over the peaks.
  const levels = resolvingLevels([smile], 30, 0.04);
  const depth = (level: number) => -logDensity(smile, level);
  const depths = levels.map(depth);
  const found: number[] = [];
  let [best, isClimbing] = [0, true];
  for (let i = 1; i < levels.length; i++) {
    const change = (isClimbing ? 1 : -1) * (depths[i] - depths[best]);
    if (change < 0) best = i;
    if (!(change > LEAST_PROMINENCE)) continue;
    if (isClimbing && best > 0) {
      const [from, to] = [levels[best - 1], levels[best + 1]];
      found.push(findMinimum(depth, from, to, 1e-7 * (to - from)));
    }
    [best, isClimbing] = [i, !isClimbing];
  }
  return found;
}
