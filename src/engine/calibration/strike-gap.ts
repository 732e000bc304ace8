import type { Diagnostic } from "../diagnostic";
import type { Curve } from "../market/curve";
import { cdf, quantile, totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { report } from "./diagnostics";
import { ENOUGH_STRIKES } from "./screening";

/** The most probability, and the largest ratio of volatilities, that two neighbouring strikes can be trusted to span. */
const SPANNED = { probability: 1 / 2, volatility: 4 / 3 };

/**
 * A warning if much of the smile lies between two neighbouring strikes. Quotes fix how much lies there and not how it is
 * spread, so a fit that is inside every spread can still be far out at the money. Fewer strikes have their own note.
 */
export function strikeGapNotes(smile: Smile, { quotes, tenor }: Curve): Diagnostic[] {
  if (quotes.length < ENOUGH_STRIKES) return [];
  const around = (place: number): number[] => {
    const next = quotes.findIndex(({ logMoneyness }) => logMoneyness > place);
    return next < 1 ? [] : [quotes[next - 1].logMoneyness, quotes[next].logMoneyness];
  };
  const between = ([low, high]: number[]) => ({ from: Math.exp(low), to: Math.exp(high) });
  const [body, money] = [around(quantile(smile, 0.5)), around(0)];
  const [below, upTo] = body.map((place) => cdf(smile, place));
  if (upTo - below > SPANNED.probability) {
    return [report.warning("calibration.strike-gap", { ...between(body), probability: upTo - below })];
  }
  const vols = money.map((place) => totalVol(smile, place) / Math.sqrt(tenor));
  if (!(Math.max(...vols) > SPANNED.volatility * Math.min(...vols))) return [];
  return [report.warning("calibration.steep-gap", { ...between(money), fromVol: vols[0], toVol: vols[1] })];
}
