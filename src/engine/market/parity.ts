import { median } from "../numerics/statistics";
import { pairSlopes, thin, weightedMedian } from "./medians";
import type { OptionQuote } from "./quotes";

/** A call and a put of one strike. Parity says that call − put = discount · (forward − strike). */
export interface Pair {
  readonly strike: number;
  /** Mid prices. */
  readonly call: number;
  readonly put: number;
  /** How far their difference may be from the truth: the half spreads, added in quadrature. */
  readonly width: number;
}

export interface Estimate {
  readonly value: number;
  /** Its standard error. */
  readonly error: number;
}

/** The strikes with a usable call and put, from quotes ordered by strike with calls first. */
export function pairsOf(quotes: readonly OptionQuote[], tick: number): Pair[] {
  const pairs: Pair[] = [];
  for (let index = 1; index < quotes.length; index++) {
    const call = quotes[index - 1];
    const put = quotes[index];
    if (call.type !== "call" || put.type !== "put" || call.strike !== put.strike) continue;
    const callMid = (call.bid + call.ask) / 2;
    const putMid = (put.bid + put.ask) / 2;
    // A locked quote is no better than a tick, nor than a small part of its price.
    const floor = Math.max(tick / 2, 1e-3 * (callMid + putMid));
    const width = Math.sqrt(((call.ask - call.bid) ** 2 + (put.ask - put.bid) ** 2) / 4 + floor * floor);
    pairs.push({ strike: call.strike, call: callMid, put: putMid, width });
  }
  return pairs;
}

/** Tukey's biweight gives no weight to a residual past this many standard deviations. */
const CUT_OFF = 4.685;
const MAD_TO_DEVIATION = 1.4826;
/** Mids that agree better than this share of their widths do so by luck or rounding. */
const LEAST_SCATTER = 0.05;
const ITERATIONS = 8;

/** A line has settled when it moves by less than this share of its standard error. */
const SETTLED = 0.02;

/** Time value is greatest at the money, where quotes are freshest and where calls and puts must meet. */
export function nearness(pairs: readonly Pair[]): number[] {
  const values = pairs.map(({ call, put }) => Math.min(call, put));
  // Of a pair and its neighbours, the middle value: one wild price must not pass for the money.
  const steady = values.map((value, at) => {
    const before = at > 0 ? values[at - 1] : (value + (values[at + 1] ?? value)) / 2;
    const after = at + 1 < values.length ? values[at + 1] : (value + before) / 2;
    return Math.max(Math.min(before, after), Math.min(value, Math.max(before, after)));
  });
  const most = steady.reduce((first, second) => Math.max(first, second), 0);
  return values.map((value, at) => Math.min(value, steady[at]) / most);
}

/**
 * Reweighted least squares from a robust start: call − put is `level` at the strike `centre`, and falls at the rate
 * `discount`, which stays put unless `freeSlope`.
 */
function refine(pairs: readonly Pair[], emphasis: readonly number[], start: number, freeSlope: boolean) {
  const origin = pairs[pairs.length >> 1].strike;
  const misses = pairs.map((pair) => pair.call - pair.put + start * (pair.strike - origin));
  const trust = pairs.map((pair, at) => Math.sqrt(emphasis[at]) / pair.width);
  const line = { level: weightedMedian(misses, trust), centre: origin, discount: start };
  let levelError = Infinity;
  let slopeError = Infinity;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const { level, centre, discount } = line;
    for (let at = 0; at < pairs.length; at++) {
      const { call, put, strike, width } = pairs[at];
      misses[at] = Math.abs(call - put - level + discount * (strike - centre)) / width;
    }
    // A handful of pairs cannot show their own scatter.
    const scatter = Math.max(MAD_TO_DEVIATION * weightedMedian(misses, emphasis), LEAST_SCATTER, 1 / pairs.length);
    const sums = { weight: 0, x: 0, y: 0, xx: 0, xy: 0 };
    for (let at = 0; at < pairs.length; at++) {
      const { call, put, strike, width } = pairs[at];
      const ratio = misses[at] / (CUT_OFF * scatter);
      const root = Math.max(0, 1 - ratio * ratio) / width;
      const weight = emphasis[at] * root * root;
      const x = strike - centre;
      sums.weight += weight;
      sums.x += weight * x;
      sums.y += weight * (call - put);
      sums.xx += weight * x * x;
      sums.xy += weight * x * (call - put);
    }
    const shift = sums.x / sums.weight;
    const leverage = sums.xx - shift * sums.x;
    line.centre += shift;
    line.level = sums.y / sums.weight;
    // Rounding leaves a trace of leverage where all the weight is on one strike.
    const sloped = freeSlope && leverage > 1e-12 * sums.xx;
    line.discount = sloped ? (shift * sums.y - sums.xy) / leverage : start;
    levelError = scatter / Math.sqrt(sums.weight);
    slopeError = sloped ? scatter / Math.sqrt(leverage) : Infinity;
    const moved = Math.abs(line.level - level + discount * shift) / levelError;
    if (moved + Math.abs(line.discount - discount) / slopeError < SETTLED) break;
  }
  return { line, levelError, slopeError };
}

/** More pairs than this add nothing: their errors are shared, and not averaged away. */
const ENOUGH_PAIRS = 80;

/** The discount that one expiry's pairs imply, or undefined if they say nothing of it. */
export function impliedDiscount(all: readonly Pair[]): Estimate | undefined {
  if (all.length < 3) return undefined;
  const pairs = thin(all, ENOUGH_PAIRS);
  const emphasis = nearness(pairs).map(Math.sqrt);
  const central = pairs.filter((_, at) => emphasis[at] >= 0.3);
  const sample = thin(central.length >= 5 ? central : pairs, 15);
  const start = -median(
    pairSlopes(
      sample.map((pair) => pair.strike),
      sample.map((pair) => pair.call - pair.put),
    ),
  );
  const { line, slopeError } = refine(pairs, emphasis, start, true);
  return line.discount > 0 && Number.isFinite(slopeError) ? { value: line.discount, error: slopeError } : undefined;
}

/** The forward that one expiry's pairs imply at a given discount, or undefined if there is none. */
export function impliedForward(all: readonly Pair[], discount: number): Estimate | undefined {
  const shares = nearness(all);
  // The far pairs would have next to no weight.
  const isNear = (_: unknown, at: number) => shares[at] > 0.02;
  const pairs = all.filter(isNear);
  if (pairs.length === 0) return undefined;
  const emphasis = shares.filter(isNear).map((share) => share * share);
  const { line, levelError } = refine(pairs, emphasis, discount, false);
  const value = line.centre + line.level / discount;
  return value > 0 && Number.isFinite(value) ? { value, error: levelError / discount } : undefined;
}
