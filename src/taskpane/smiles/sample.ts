import { unlessRefused } from "../../engine/errors";
import { totalVol } from "../../engine/smile/pricing";
import type { Smile } from "../../engine/smile/smile";
import type { ModelSlice } from "../../domain/model/model";
import { type Interval, span } from "../charts/layers";
import type { ExpiryQuotes, Quote } from "../jobs/types";

/** A figure, or NaN where there is none, which a chart leaves as a gap. */
export const orNaN = (compute: () => number): number => unlessRefused(compute) ?? NaN;

export const volAt = (smile: Smile, tenor: number, logMoneyness: number): number =>
  orNaN(() => totalVol(smile, logMoneyness) / Math.sqrt(tenor));

export interface PlacedQuote extends Quote {
  readonly logMoneyness: number;
  readonly modelVol: number;
  /** Whether the model lies outside a bid and an ask that count. */
  readonly missed: boolean;
  readonly outlier: boolean;
}

/** An expiry's quotes beside a smile. */
export function placeQuotes(slice: ModelSlice, market?: ExpiryQuotes, outliers?: ReadonlySet<string>): PlacedQuote[] {
  return (market?.quotes ?? []).map((quote) => {
    const logMoneyness = Math.log(quote.strike / slice.forward);
    const modelVol = volAt(slice.smile, slice.tenor, logMoneyness);
    const inside = modelVol >= quote.bidVol && modelVol <= quote.askVol;
    const missed = !inside && !quote.excluded && Boolean(market?.curve.hasSpreads);
    return { ...quote, logMoneyness, modelVol, missed, outlier: outliers?.has(quote.key) ?? false };
  });
}

/** Quotes further out than this many of their own standard deviations would squeeze the rest into a corner. */
const NEAR = 2.6;
const FEWEST_NEAR = 8;
const TAIL_LOGIT = 6;
/** The law is shown to about its 2% and 98% quantiles, however few of those strikes are quoted. */
const BODY_LOGIT = 4;

/** The log-moneyness that a chart opens on: the quotes near the money, or all; without quotes, the bulk of the law. */
export function strikeWindow(slice: ModelSlice, quotes: readonly PlacedQuote[], all = false): Interval {
  if (quotes.length < 2) return [slice.smile.quantile(-TAIL_LOGIT), slice.smile.quantile(TAIL_LOGIT)];
  const near = quotes.filter((quote) => Math.abs(quote.logMoneyness) <= NEAR * quote.midVol * Math.sqrt(slice.tenor));
  const [low, high] = span(
    (all || near.length < FEWEST_NEAR ? quotes : near).map((quote) => quote.logMoneyness),
    0,
  );
  // The margin is in strikes, where a far put is much nearer than in logarithms.
  const margin = (all ? 0.06 : 0.02) * (Math.exp(high) - Math.exp(low));
  const [from, to] = [
    Math.log(Math.max(Math.exp(low) - margin, 0.7 * Math.exp(low))),
    Math.log(Math.exp(high) + margin),
  ];
  const body = (logit: number): number => slice.smile.quantile(logit);
  const [isShortBelow, isShortAbove] = [low === quotes[0].logMoneyness, high === quotes.at(-1)!.logMoneyness];
  return [isShortBelow ? Math.min(from, body(-BODY_LOGIT)) : from, isShortAbove ? Math.max(to, body(BODY_LOGIT)) : to];
}

export const within = (value: number, [low, high]: Interval): boolean => value >= low && value <= high;
