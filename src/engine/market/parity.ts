import { median } from "../numerics/statistics";
import { pairSlopes, thin } from "./medians";
import type { Estimate, OptionQuote } from "./quotes";

/** A call and a put of one strike. Parity says that call − put = discount · (forward − strike). */
export interface Pair {
  /** Positions among the expiry's quotes. */
  readonly callAt: number;
  readonly putAt: number;
  readonly strike: number;
  /** Mid prices. */
  readonly call: number;
  readonly put: number;
  /** The half spreads, added: parity may miss by this much with both options inside their spreads. */
  readonly slack: number;
  /** The size of an ordinary miss: the half spreads, added in quadrature. */
  readonly width: number;
  /** False where the cheaper option is offered and not bid. */
  readonly twoSided: boolean;
}

/** Undefined unless the dearer option is bid. */
export function pairOf(quotes: readonly OptionQuote[], callAt: number, putAt: number, tick: number): Pair | undefined {
  const call = quotes[callAt];
  const put = quotes[putAt];
  const twoSided = call.bid > 0 && put.bid > 0;
  // An option is unbid because it is worth next to nothing, or else by a fault of the feed.
  const unbid = call.bid > 0 ? put : call;
  const bid = call.bid > 0 ? call : put;
  if (!twoSided && !(unbid.ask < bid.bid && unbid.ask <= Math.max(10 * tick, 2 * (bid.ask - bid.bid))))
    return undefined;
  const callHalf = (call.ask - call.bid) / 2;
  const putHalf = (put.ask - put.bid) / 2;
  // A locked quote is no better than a tick, nor than a small part of its price.
  const floor = Math.max(tick / 2, 1e-3 * (call.ask + put.ask));
  const width = Math.sqrt(callHalf * callHalf + putHalf * putHalf + floor * floor);
  const slack = callHalf + putHalf || floor;
  const { strike } = call;
  return { callAt, putAt, strike, call: call.bid + callHalf, put: put.bid + putHalf, slack, width, twoSided };
}

/** Fewer pairs cannot outvote a stale one. */
export function isWellQuoted(pairs: readonly Pair[]): boolean {
  let count = 0;
  return pairs.some(({ twoSided }) => twoSided && ++count >= 3);
}

/**
 * Each pair's time value as a share of the greatest. That is at the money, where quotes are freshest and where calls
 * and puts must meet. A pair with one bid counts as far from it.
 */
export function nearness(pairs: readonly Pair[]): number[] {
  const values: number[] = [];
  for (const { call, put, twoSided } of pairs) if (twoSided) values.push(Math.min(call, put));
  const shares: number[] = [];
  let most = 0;
  for (let index = 0, at = 0; index < pairs.length; index++) {
    if (!pairs[index].twoSided) {
      shares.push(0);
      continue;
    }
    // Of a pair and its neighbours, the middle value: one wild price must not pass for the money.
    const value = values[at++];
    const before = at > 1 ? values[at - 2] : (value + values[Math.min(at, values.length - 1)]) / 2;
    const after = at < values.length ? values[at] : (value + before) / 2;
    const middle = Math.max(Math.min(before, after), Math.min(value, Math.max(before, after)));
    most = Math.max(most, middle);
    shares.push(Math.min(value, middle));
  }
  if (most > 0) for (let at = 0; at < shares.length; at++) shares[at] /= most;
  return shares;
}

/** The forward by one pair, interest aside. */
export const levelOf = ({ strike, call, put }: Pair): number => strike + call - put;

/** By how much call − put exceeds what plain parity gives. */
export const plainMiss = ({ strike, call, put }: Pair, forward: number, discount: number): number =>
  call - put - discount * (forward - strike);

/** A stock is worth no more than an American call and its strike. */
export const spotByCalls = (pairs: readonly Pair[]): number =>
  Math.min(...pairs.map(({ call, strike }) => call + strike));

export const MAD_TO_DEVIATION = 1.4826;

/** How fast call − put falls with the strike near the money, by Theil and Sen's line: for European options, the discount. */
export function paritySlope(all: readonly Pair[]): Estimate | undefined {
  const shares = nearness(all);
  const central = all.filter((_, at) => shares[at] > 0.1);
  const pairs = thin(central.length >= 5 ? central : all.filter(({ twoSided }) => twoSided), 15);
  if (pairs.length < 3) return undefined;
  const strikes = pairs.map(({ strike }) => strike);
  const differences = pairs.map(({ call, put }) => put - call);
  const value = median(pairSlopes(strikes, differences));
  const levels = differences.map((difference, at) => difference - value * strikes[at]);
  const level = median(levels);
  const scatter = MAD_TO_DEVIATION * median(levels.map((other) => Math.abs(other - level)));
  const least = median(pairs.map(({ width }) => width)) / pairs.length;
  const centre = median(strikes);
  const error = Math.max(scatter, least) / Math.hypot(...strikes.map((strike) => strike - centre));
  return value > 0 ? { value, error } : undefined;
}
