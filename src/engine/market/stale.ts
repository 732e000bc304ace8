/**
 * Quotes left over from another day. After a split, free feeds keep the old strikes at their last prices for years,
 * and these may outnumber the live ones: they are told by the price of the underlying, not by a vote.
 */
import { median } from "../numerics/statistics";
import { dividendsBy } from "./carry-model";
import { hasFutures } from "./exercise";
import { thin } from "./medians";
import { type Pair, isWellQuoted, levelOf } from "./parity";
import type { ChainQuotes, OptionQuote, QuoteReason } from "./quotes";

type Reasons = (QuoteReason | undefined)[];

/** How far, in log terms, a forward may lie from that of the expiry before: always, and for each year between. */
const REACH = { always: 0.25, yearly: 0.2 };
/** No stock's forward rises faster, whatever the interest. A future's may. */
const STEEPEST = { always: 0.35, yearly: 0.4 };
/** A pair or two cannot outvote a stale one, and must lie this near the closest expiry that can, or this many widths. */
const LONE_REACH = { always: 0.003, yearly: 0.12, widths: 3 };
/** A bid is compared with the middle ask of this many quotes nearer the money. */
const WINDOW = 7;
/** Fewer stale quotes than this are left to the search for outliers, and still count against the fit. */
const LEAST_RUN = 3;

/** The spot if an early expiry bears it out, else what the early expiries mostly say. */
function firstLevel(spot: number | undefined, pairs: readonly (readonly Pair[])[]): number {
  const early = pairs.filter((own) => own.length > 0).slice(0, 3);
  const borneOut = spot && early.some((own) => own.some((pair) => Math.abs(levelOf(pair) / spot - 1) < 0.05));
  if (borneOut) return spot;
  const levels = early.map((own) => median(own.map(levelOf))).sort((first, second) => first - second);
  return levels[(levels.length - 1) >> 1] ?? spot;
}

/** Marks the quotes out of the money that are bid at twice what is asked nearer it, which no live market does. */
function markDear(quotes: readonly OptionQuote[], reasons: Reasons, level: number, tick: number): void {
  const puts: number[] = [];
  const calls: number[] = [];
  for (let at = 0; at < quotes.length; at++) {
    const { strike, type } = quotes[at];
    if (!reasons[at] && type !== (strike <= level ? "call" : "put")) (strike <= level ? puts : calls).push(at);
  }
  const stale = [dearAmong(quotes, puts.reverse(), calls, level, tick), dearAmong(quotes, calls, puts, level, tick)];
  for (const run of stale) if (run.length >= LEAST_RUN) for (const at of run) reasons[at] = "stale";
}

/** `own` and `other` are the two sides' positions, from the money outwards. */
function dearAmong(
  quotes: readonly OptionQuote[],
  own: readonly number[],
  other: readonly number[],
  level: number,
  tick: number,
): number[] {
  // By parity, the other side's first quotes stand for in-the-money ones of this side.
  const asks: number[] = [];
  for (const at of other.slice(0, 3).reverse()) asks.push(quotes[at].ask + Math.abs(quotes[at].strike - level));
  const stale: number[] = [];
  let run = 0;
  for (const at of own) {
    const { bid, ask } = quotes[at];
    const count = asks.length;
    // A stale run falls away from its own money, and is stale for as long as it is an arbitrage at all.
    const continues = run >= LEAST_RUN && bid > asks[count - 1];
    const suspect = count >= 3 && bid > 2 * Math.min(asks[count - 1], asks[count - 3]);
    run = continues || (suspect && bid > 2 * (median(asks.slice(-WINDOW)) + tick)) ? run + 1 : 0;
    if (run === 0) asks.push(ask);
    else stale.push(at);
  }
  return stale;
}

/** The price of the underlying by one expiry, and the pairs that agree on it. */
interface Level {
  readonly tenor: number;
  readonly level: number;
  readonly pairs: readonly Pair[];
}

/** Follows the price from expiry to expiry. */
function levelsOf(chain: ChainQuotes, all: readonly (readonly Pair[])[]): Level[] {
  let last = { tenor: 0, level: firstLevel(chain.spot, all) };
  const levels: Level[] = [];
  for (const [at, { tenor, forward, stated }] of chain.expiries.entries()) {
    const reach = grown(REACH, tenor - last.tenor);
    const near = pairsBetween(all[at], last.level / reach, last.level * reach);
    const pairs = near.length > 0 ? near : all[at];
    const level = median(thin(pairs, 15).map(levelOf));
    if (chain.exercise === "american" && level > last.level * grown(STEEPEST, tenor - last.tenor)) {
      levels.push({ tenor, level: last.level, pairs: [] });
      continue;
    }
    levels.push({ tenor, level: level > 0 ? level : (forward ?? stated?.forward ?? last.level), pairs });
    if (level > 0 && pairs.length >= 3) last = { tenor, level };
  }
  return levels;
}

const grown = ({ always, yearly }: typeof REACH, years: number) => Math.exp(always + yearly * years);
const pairsBetween = (pairs: readonly Pair[], low: number, high: number) =>
  pairs.filter((pair) => levelOf(pair) > low && levelOf(pair) < high);

/** Such of a sparse expiry's pairs as could be current, by the nearest of the `anchors`. */
function heldAgainst(
  { dividends, exercise, spot = NaN }: ChainQuotes,
  quotes: readonly OptionQuote[],
  anchors: readonly Level[],
  own: Level,
): Level {
  const gapTo = ({ tenor }: Level) => Math.abs(tenor - own.tenor);
  const anchor = anchors.reduce((best, other) => (gapTo(other) < gapTo(best) ? other : best));
  const paid = Math.abs(dividendsBy(dividends, own.tenor, 0) - dividendsBy(dividends, anchor.tenor, 0));
  const { level } = anchor;
  const reach = ({ strike, width }: Pair) =>
    LONE_REACH.widths * width +
    LONE_REACH.always * level +
    LONE_REACH.yearly * (gapTo(anchor) * level + own.tenor * Math.abs(strike - level));
  const [first] = anchors;
  const isBorneOut = Math.abs(spot / first.level - 1) < LONE_REACH.always + LONE_REACH.yearly * first.tenor;
  const now = isBorneOut ? spot : first.level;
  // Nobody offers an American option for less than exercise gives.
  const isPossible = ({ strike, callAt, putAt }: Pair) =>
    exercise !== "american" ||
    Math.max(now - strike - quotes[callAt].ask, strike - now - quotes[putAt].ask) < LONE_REACH.always * now;
  const pairs = own.pairs.filter((pair) => isPossible(pair) && Math.abs(levelOf(pair) - level) <= reach(pair) + paid);
  return { ...own, pairs, level: pairs.length > 0 ? median(pairs.map(levelOf)) : level };
}

/** Gives a reason to each quote that speaks of quite another price of the underlying. Returns the pairs that are left. */
export function screenStale(
  chain: ChainQuotes,
  all: readonly (readonly Pair[])[],
  reasons: readonly Reasons[],
  tick: number,
): (readonly Pair[])[] {
  const levels = levelsOf(chain, all);
  const anchors = hasFutures(chain) ? [] : levels.filter(({ pairs }) => isWellQuoted(pairs));
  return levels.map((found, at) => {
    const { quotes } = chain.expiries[at];
    const isLone = anchors.length > 0 && !isWellQuoted(found.pairs);
    const { level, pairs } = isLone ? heldAgainst(chain, quotes, anchors, found) : found;
    const own = reasons[at];
    if (level > 0) markDear(quotes, own, level, tick);
    if (pairs.length === all[at].length && !own.includes("stale")) return pairs;
    const current = new Set(pairs);
    return all[at].filter((pair) => {
      if (own[pair.callAt] === "stale" || own[pair.putAt] === "stale") return false;
      // Of a pair that is off, the option in the money is the one to blame.
      if (!current.has(pair)) own[pair.strike <= level ? pair.callAt : pair.putAt] ??= "off-parity";
      return current.has(pair);
    });
  });
}
