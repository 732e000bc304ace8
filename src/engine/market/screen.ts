import { listOf } from "../numerics/lists";
import { type MarketDiagnostic, report } from "./diagnostics";
import { thin } from "./medians";
import { type Pair, pairOf } from "./parity";
import type { ChainQuotes, OptionQuote, QuoteReason } from "./quotes";
import { screenStale } from "./stale";

export interface ScreenedExpiry {
  /** For each quote, why it cannot be used; undefined if it can. */
  readonly reasons: (QuoteReason | undefined)[];
  readonly problem?: MarketDiagnostic;
}

/** Past this share of options quoted twice, the rows are two series, and those quoted once may belong to either. */
const MIXED_SHARE = 0.2;

function flaw({ bid, ask }: OptionQuote): QuoteReason | undefined {
  if (ask === 0) return bid === 0 ? "no-quote" : "no-ask";
  if (bid === 0) return "no-bid";
  return bid > ask ? "crossed" : undefined;
}

/** Finds the quotes of one expiry that are unusable whatever the forward. */
function screen(quotes: readonly OptionQuote[]): ScreenedExpiry {
  const reasons = listOf(quotes, flaw);
  let options = 0;
  let conflicts = 0;
  for (let start = 0, end = 0; start < quotes.length; start = end) {
    const { strike, type } = quotes[start];
    let first = -1;
    let agree = true;
    for (; end < quotes.length && quotes[end].strike === strike && quotes[end].type === type; end++) {
      if (reasons[end] !== undefined) continue;
      if (first < 0) first = end;
      else agree &&= quotes[end].bid === quotes[first].bid && quotes[end].ask === quotes[first].ask;
    }
    if (first < 0) continue;
    for (let at = agree ? first + 1 : first; at < end; at++) reasons[at] ??= agree ? "repeated" : "conflicting";
    options++;
    conflicts += Number(!agree);
  }
  if (options === 0) return { reasons, problem: report.error("market.no-two-sided-quote", {}) };
  if (conflicts < 3 || conflicts < MIXED_SHARE * options) return { reasons };
  return {
    reasons: reasons.map((reason) => reason ?? "two-series"),
    problem: report.error("market.two-series", { conflicts }),
  };
}

/** Ticks are finest at the lowest prices, and sorting all of a long expiry would be slow. */
const CHEAP = { from: 100, times: 30 };

/** The smallest step between two live prices of an expiry; Infinity if it has none. */
function smallestStep(quotes: readonly OptionQuote[], { reasons }: ScreenedExpiry): number {
  let lowest = Infinity;
  let count = 0;
  for (let at = 0; at < quotes.length; at++) {
    if (reasons[at]) continue;
    lowest = Math.min(lowest, quotes[at].ask);
    count++;
  }
  const most = count > CHEAP.from ? CHEAP.times * lowest : Infinity;
  const cheap = [0];
  for (let at = 0; at < quotes.length; at++)
    if (!reasons[at] && quotes[at].ask < most) cheap.push(quotes[at].bid, quotes[at].ask);
  const prices = new Float64Array(cheap).sort();
  let step = Infinity;
  for (let index = 1; index < prices.length; index++) {
    const gap = prices[index] - prices[index - 1];
    // Some vendors round to single precision, so one price can come in two spellings.
    if (gap > 2e-6 * prices[index]) step = Math.min(step, gap);
  }
  return step;
}

/** Decimal or binary ticks, to single precision. */
const isRounded = ({ ask }: OptionQuote) => Math.abs(Math.round(16e3 * ask) / 16e3 - ask) <= 2e-7 * ask;

/** An option that is only offered still makes a pair, in a chain that has spreads. */
function pairsOf(quotes: readonly OptionQuote[], { reasons }: ScreenedExpiry, twoSided: boolean, tick: number): Pair[] {
  const pairs: Pair[] = [];
  for (let at = 0, last = -1; at < quotes.length; at++) {
    if (reasons[at] && !(twoSided && reasons[at] === "no-bid")) continue;
    const { type, strike } = quotes[at];
    const pair = type === "put" && last >= 0 && quotes[last].strike === strike && pairOf(quotes, last, at, tick);
    if (pair) pairs.push(pair);
    last = type === "call" ? at : -1;
  }
  return pairs;
}

export interface ScreenedChain {
  readonly screened: readonly ScreenedExpiry[];
  /** For each expiry, the strikes with a call and a put that passed; none for volatilities. */
  readonly pairs: readonly (readonly Pair[])[];
  /** False where every quote is a single number. */
  readonly twoSided: boolean;
  /** The smallest price step; 0 for volatilities. */
  readonly tick: number;
  /** The tick, unless the prices have more digits than any exchange's. */
  readonly rounding: number;
}

/** Gives a reason to each quote that is unusable whatever the carry, and pairs the rest. */
export function screenChain(chain: ChainQuotes): ScreenedChain {
  const { expiries, unit } = chain;
  const screened: ScreenedExpiry[] = [];
  for (const { quotes } of expiries) screened.push(screen(quotes));
  const twoSided = expiries.some(({ quotes }, at) =>
    quotes.some(({ bid, ask }, index) => bid < ask && !screened[at].reasons[index]),
  );
  if (unit === "vol") return { screened, pairs: expiries.map(() => []), twoSided, tick: 0, rounding: 0 };
  let step = Infinity;
  for (const [at, { quotes }] of expiries.entries()) step = Math.min(step, smallestStep(quotes, screened[at]));
  const tick = step < Infinity ? Number(step.toPrecision(2)) : 0;
  const rounding = expiries.every(({ quotes }) => thin(quotes, 8).every(isRounded)) ? tick : 0;
  const all: Pair[][] = [];
  for (const [at, { quotes }] of expiries.entries())
    all.push(screened[at].problem ? [] : pairsOf(quotes, screened[at], twoSided, tick));
  const reasons = screened.map((expiry) => expiry.reasons);
  return { screened, pairs: screenStale(chain, all, reasons, tick), twoSided, tick, rounding };
}
