import type { Diagnostic } from "../diagnostic";
import type { Curve } from "../market/curve";
import { median } from "../numerics/statistics";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { report } from "./diagnostics";
import type { FitStatistics } from "./result";
import type { ModelName } from "./settings";

/** With this share of quotes inside, a large error is that of a few outliers. */
const SOUND = 0.9;
/** `auto` should leave at least this share inside, however small its error. */
const LEAST_FOR_AUTO = 0.75;
/** Without spreads, the largest error that passes, as a share of the volatility. */
const LARGEST_ERROR = 0.03;
/** Across fewer strikes, a bend that the smile misses also changes from each to the next. */
const FEWEST_FOR_NOISE = 10;
/** The median size of a normal variable, in standard deviations. */
const MEDIAN_SIZE = 0.6745;

/**
 * The standard deviation of the part of some misses that changes from each strike to the next. A second difference
 * takes out what is smooth, and leaves six times the variance of the rest.
 */
function scatterOf(misses: readonly number[]): number {
  const bends = misses.slice(2).map((miss, i) => Math.abs(miss - 2 * misses[i + 1] + misses[i]));
  return median(bends) / (MEDIAN_SIZE * Math.sqrt(6));
}

/** Whether most quotes outside their spreads are in runs: on average, the two neighbours have over half of the miss. */
function isInRuns(inHalfSpreads: readonly number[]): boolean {
  const shared = (miss: number, i: number) =>
    Math.abs(miss) > 1 ? (inHalfSpreads[i] + inHalfSpreads[i + 2]) / miss : [];
  return median(inHalfSpreads.slice(1, -1).flatMap(shared)) > 1;
}

/**
 * Whether the scatter is at least half of the usual miss. That speaks for most strikes only, so a shape that is missed
 * on a few of them is told by its runs.
 */
export function isNoise(misses: readonly number[], inHalfSpreads = misses): boolean {
  const isScattered = 2 * MEDIAN_SIZE * scatterOf(misses) >= median(misses.map(Math.abs));
  return misses.length >= FEWEST_FOR_NOISE && isScattered && !isInRuns(inHalfSpreads);
}

export interface FitSetting {
  readonly model: ModelName;
  readonly calendar: boolean;
  readonly isInConflict: boolean;
}

/** A warning for a fit that should not be traded on as it is, with its cause; nothing for a sound one. */
export function misfitNotes(smile: Smile, curve: Curve, statistics: FitStatistics, setting: FitSetting): Diagnostic[] {
  const { inside, rmse, halfSpread, atmVol } = statistics;
  const isLoose = setting.model === "auto" && inside !== undefined && inside < LEAST_FOR_AUTO;
  if ((inside ?? 0) >= SOUND || !(isLoose || rmse > (halfSpread ?? LARGEST_ERROR * atmVol))) return [];
  const root = Math.sqrt(curve.tenor);
  const misses = curve.quotes.map((quote) => totalVol(smile, quote.logMoneyness) / root - quote.midVol);
  const inSpreads = halfSpread ? curve.quotes.map(({ bidVol, askVol }, i) => (2 * misses[i]) / (askVol - bidVol)) : [];
  if (!isNoise(misses, inSpreads)) return [report.warning("calibration.missed-shape", { inside, rmse, ...setting })];
  const inHalfSpreads = halfSpread && scatterOf(inSpreads);
  if (inHalfSpreads !== undefined && inHalfSpreads < 1)
    return [report.warning("calibration.stray-quotes", { inside, rmse })];
  return [report.warning("calibration.noisy-quotes", { inside, rmse, scatter: scatterOf(misses), inHalfSpreads })];
}
