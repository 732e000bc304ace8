import type { Curve, CurveQuote } from "../market/curve";
import { doubles } from "../numerics/doubles";
import { impliedBeside, impliedTotalVolOfLog } from "../pricing/black";
import { logOtmPrice, otmPrices, totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import type { FitStatistics } from "./result";

export function isInside(quote: CurveQuote, price: number): boolean {
  return price >= quote.bid && price <= quote.ask;
}

/** Scores a smile on every quote of a curve, as the paper does. */
export function fitStatistics(smile: Smile, { quotes, tenor, hasSpreads }: Curve): FitStatistics {
  const root = Math.sqrt(tenor);
  const places = doubles(quotes.length);
  for (let i = 0; i < quotes.length; i++) places[i] = quotes[i].logMoneyness;
  const prices = otmPrices(smile, places);
  let [inside, errors, spreads] = [0, 0, 0];
  for (let i = 0; i < quotes.length; i++) {
    const { mid, bidVol, midVol, askVol } = quotes[i];
    if (isInside(quotes[i], prices[i])) inside++;
    const vol =
      prices[i] > 1e-300
        ? impliedBeside(places[i], prices[i], mid, midVol * root)
        : impliedTotalVolOfLog(places[i], logOtmPrice(smile, places[i]));
    errors += (vol / root - midVol) ** 2;
    spreads += (askVol - bidVol) ** 2;
  }
  const { length } = quotes;
  const statistics = { quotes: length, rmse: Math.sqrt(errors / length), atmVol: totalVol(smile, 0) / root };
  return hasSpreads
    ? { ...statistics, inside: inside / length, halfSpread: Math.sqrt(spreads / length) / 2 }
    : statistics;
}
