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
    const [call, put] = [quotes[index - 1], quotes[index]];
    if (call.type !== "call" || put.type !== "put" || call.strike !== put.strike) continue;
    const [callMid, putMid] = [(call.bid + call.ask) / 2, (put.bid + put.ask) / 2];
    // A locked quote is no better than a tick, nor than a small part of its price.
    const floor = Math.max(tick / 2, 1e-3 * (callMid + putMid));
    const width = Math.hypot((call.ask - call.bid) / 2, (put.ask - put.bid) / 2, floor);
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

interface Line {
  /** call − put at the strike `centre`. */
  readonly level: number;
  readonly centre: number;
  readonly discount: number;
}

const residual = (pair: Pair, line: Line) =>
  pair.call - pair.put - line.level + line.discount * (pair.strike - line.centre);

/** Time value is greatest at the money, where quotes are freshest and where calls and puts must meet. */
function nearness(pairs: readonly Pair[]): number[] {
  const values = pairs.map(({ call, put }) => Math.min(call, put));
  // Of a pair and its neighbours, the middle value: one wild price must not pass for the money.
  const steady = values.map((_, at) => median(values.slice(Math.max(0, at - 1), at + 2)));
  const most = steady.reduce((first, second) => Math.max(first, second));
  return values.map((value, at) => Math.min(value, steady[at]) / most);
}

/** Reweighted least squares from a robust start. The slope stays put unless `freeSlope`. */
function refine(pairs: readonly Pair[], emphasis: readonly number[], discount: number, freeSlope: boolean) {
  const levels = pairs.map((pair) => pair.call - pair.put + discount * pair.strike);
  const trust = pairs.map((pair, at) => Math.sqrt(emphasis[at]) / pair.width);
  let line: Line = { level: weightedMedian(levels, trust), centre: 0, discount };
  let levelError = Infinity;
  let slopeError = Infinity;
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const scores = pairs.map((pair) => residual(pair, line) / pair.width);
    const spread = MAD_TO_DEVIATION * weightedMedian(scores.map(Math.abs), emphasis);
    // A handful of pairs cannot show their own scatter.
    const scatter = Math.max(spread, LEAST_SCATTER, 1 / pairs.length);
    const weights = pairs.map(
      (pair, at) => (emphasis[at] * Math.max(0, 1 - (scores[at] / (CUT_OFF * scatter)) ** 2) ** 2) / pair.width ** 2,
    );
    const sum = (term: (pair: Pair) => number) => pairs.reduce((all, pair, at) => all + weights[at] * term(pair), 0);
    const total = sum(() => 1);
    const centre = sum((pair) => pair.strike) / total;
    const level = sum((pair) => pair.call - pair.put) / total;
    const leverage = sum((pair) => (pair.strike - centre) ** 2);
    const slope = sum((pair) => (pair.strike - centre) * (pair.call - pair.put - level)) / leverage;
    line = { level, centre, discount: freeSlope && Number.isFinite(slope) ? -slope : discount };
    levelError = scatter / Math.sqrt(total);
    slopeError = scatter / Math.sqrt(leverage);
  }
  return { line, levelError, slopeError };
}

/** The discount that one expiry's pairs imply, or undefined if they say nothing of it. */
export function impliedDiscount(pairs: readonly Pair[]): Estimate | undefined {
  if (pairs.length < 3) return undefined;
  const emphasis = nearness(pairs).map(Math.sqrt);
  const central = pairs.filter((_, at) => emphasis[at] >= 0.3);
  const sample = thin(central.length >= 5 ? central : pairs, 21);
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
export function impliedForward(pairs: readonly Pair[], discount: number): Estimate | undefined {
  if (pairs.length === 0) return undefined;
  const emphasis = nearness(pairs).map((share) => share ** 2);
  const { line, levelError } = refine(pairs, emphasis, discount, false);
  const value = line.centre + line.level / discount;
  return value > 0 && Number.isFinite(value) ? { value, error: levelError / discount } : undefined;
}
