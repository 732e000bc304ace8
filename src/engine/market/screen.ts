import type { ChainQuotes, OptionQuote } from "./quotes";

export const REASONS = {
  noQuote: "no bid and no ask",
  noBid: "no bid",
  noAsk: "no ask",
  crossed: "bid above ask",
  repeated: "repeats another row",
  conflicting: "another row quotes the same option differently",
  inTheMoney: "in the money",
  outOfBounds: "no volatility gives this price",
} as const;

export interface Screened {
  /** For each quote, why it cannot be used; undefined if it can. */
  readonly reasons: (string | undefined)[];
  readonly problem?: string;
}

/** Past this share of options quoted twice, the rows are two series, and those quoted once may belong to either. */
const MIXED_SHARE = 0.2;

function flaw({ bid, ask }: OptionQuote): string | undefined {
  if (ask === 0) return bid === 0 ? REASONS.noQuote : REASONS.noAsk;
  if (bid === 0) return REASONS.noBid;
  return bid > ask ? REASONS.crossed : undefined;
}

/** Finds the quotes of one expiry that are unusable whatever the forward. */
function screen(quotes: readonly OptionQuote[]): Screened {
  const reasons = quotes.map(flaw);
  let options = 0;
  let conflicts = 0;
  for (let start = 0, end = 0; start < quotes.length; start = end) {
    const live: number[] = [];
    for (; quotes[end]?.strike === quotes[start].strike && quotes[end].type === quotes[start].type; end++) {
      if (reasons[end] === undefined) live.push(end);
    }
    if (live.length === 0) continue;
    const { bid, ask } = quotes[live[0]];
    const agree = live.every((index) => quotes[index].bid === bid && quotes[index].ask === ask);
    for (const index of live.slice(agree ? 1 : 0)) reasons[index] = agree ? REASONS.repeated : REASONS.conflicting;
    options++;
    conflicts += Number(!agree);
  }
  if (options === 0) return { reasons, problem: "No option of this expiry has both a bid and an ask." };
  if (conflicts < 3 || conflicts < MIXED_SHARE * options) return { reasons };
  return {
    reasons: reasons.map((reason) => reason ?? "two series share this expiry and cannot be told apart"),
    problem:
      `${conflicts} options have two different quotes: two series (such as SPX and SPXW) share this date and cannot ` +
      "be told apart. Add a Root column, or the settlement time to Expiry.",
  };
}

/** The smallest step between two prices of an expiry; Infinity if it has none. */
function smallestStep(quotes: readonly OptionQuote[]): number {
  const prices = new Float64Array(2 * quotes.length + 1);
  quotes.forEach(({ bid, ask }, index) => prices.set([bid, ask], 2 * index));
  prices.sort();
  let step = Infinity;
  for (let index = 1; index < prices.length; index++) {
    const gap = prices[index] - prices[index - 1];
    // Some vendors round to single precision, so one price can come in two spellings.
    if (gap > 2e-6 * prices[index]) step = Math.min(step, gap);
  }
  return Number(step.toPrecision(2));
}

export interface ScreenedChain {
  readonly screened: readonly Screened[];
  /** For each expiry, the quotes that passed. */
  readonly live: readonly (readonly OptionQuote[])[];
  /** False where every quote is a single number. */
  readonly twoSided: boolean;
  /** The smallest price step; 0 for volatilities. */
  readonly tick: number;
}

export function screenChain({ expiries, unit }: ChainQuotes): ScreenedChain {
  const screened = expiries.map(({ quotes }) => screen(quotes));
  const live = expiries.map(({ quotes }, at) => quotes.filter((_, index) => !screened[at].reasons[index]));
  const twoSided = live.some((quotes) => quotes.some(({ bid, ask }) => bid < ask));
  const step = Math.min(...live.map(smallestStep));
  return { screened, live, twoSided, tick: unit === "price" && step < Infinity ? step : 0 };
}
