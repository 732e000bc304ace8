import type { Curve, CurveQuote } from "./curve";
import { findOutliers } from "./outliers";

/** A spread this many times its neighbours' is a stub, and the quote's weight fades. */
const STUB_RATIO = 4;
const NEIGHBOURS = 3;

function stubWeight(spreads: readonly number[], at: number): number {
  const from = Math.max(0, at - NEIGHBOURS);
  const to = Math.min(spreads.length, at + NEIGHBOURS + 1);
  let narrower = 0;
  for (let other = from; other < to; other++) if (STUB_RATIO * spreads[other] < spreads[at]) narrower++;
  if (narrower < 2) return 1;
  const second = spreads.slice(from, to).sort((a, b) => a - b)[1];
  return ((STUB_RATIO * second) / spreads[at]) ** 2;
}

/** No whole number, or V8 would lay out every later quote twice once some weight is a fraction. */
export const UNWEIGHED = NaN;

/** A quote that is yet to be weighed. */
export type NewQuote = Omit<CurveQuote, "weight"> & { weight?: number };

/** Gives each quote its weight, from its neighbours alone; and returns the positions of the outliers, which have none. */
export function weigh(quotes: readonly NewQuote[], { tick, hasSpreads }: Pick<Curve, "tick" | "hasSpreads">): number[] {
  const spreads: number[] = [];
  // A locked quote is no tighter than part of a tick, or of its price.
  for (const { bid, ask } of quotes) spreads.push(Math.max(ask - bid, tick / 2, 1e-4 * ask));
  for (let at = 0; at < quotes.length; at++) quotes[at].weight = hasSpreads ? stubWeight(spreads, at) : 1;
  const outliers = findOutliers(quotes);
  for (const at of outliers) quotes[at].weight = 0;
  return outliers;
}

/** The same for a curve that came without weights. */
export function weighQuotes(curve: Curve): Curve {
  // Written out, as a spread would give each copy a hidden class of its own and slow every loop over quotes.
  const quotes = curve.quotes.map(({ logMoneyness, bid, mid, ask, bidVol, midVol, askVol, volume }) => {
    return { logMoneyness, bid, mid, ask, bidVol, midVol, askVol, volume, weight: UNWEIGHED };
  });
  weigh(quotes, curve);
  return { ...curve, quotes };
}
