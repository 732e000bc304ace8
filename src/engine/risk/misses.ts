import { atTheMoney } from "../smile/geometry";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { derivatives } from "./aim";
import type { AskedSmile } from "./asked-smile";

/** What a smile shows less what was asked of it, each only where it is large enough to tell the user. */
export interface Misses {
  readonly vol?: number;
  readonly skew?: number;
  readonly curvature?: number;
  /** The worst volatility between the 5% and 95% quantiles, and where it is. */
  readonly wing?: { readonly vol: number; readonly logMoneyness: number };
}

const AT_THE_MONEY = 1e-4;
export const IN_THE_WINGS = 5e-4;
const LOGITS = Array.from({ length: 21 }, (_, i) => (Math.log(19) * (i - 10)) / 10);

export function worstMiss(smile: Smile, asked: AskedSmile): Required<Misses>["wing"] {
  const root = Math.sqrt(asked.tenor);
  return LOGITS.map((logit) => smile.quantile(logit))
    .map((logMoneyness) => ({ logMoneyness, vol: totalVol(smile, logMoneyness) / root - asked.vol(logMoneyness) }))
    .reduce((largest, next) => (Math.abs(next.vol) > Math.abs(largest.vol) ? next : largest));
}

export function missesOf(smile: Smile, asked: AskedSmile): Misses | undefined {
  const root = Math.sqrt(asked.tenor);
  const shown = atTheMoney(smile, asked.tenor);
  const width = shown.vol * root;
  const { slope, curvature } = derivatives((logMoneyness) => asked.vol(logMoneyness), width);
  const worst = worstMiss(smile, asked);
  // Skew and curvature count by what they do to the volatility one standard deviation out.
  const told = (miss: number, effect: number) => (Math.abs(miss * effect) > AT_THE_MONEY ? miss : undefined);
  const misses = {
    vol: told(shown.vol - asked.vol(0), 1),
    skew: told(shown.skew - slope, width),
    curvature: told(shown.curvature - curvature, width ** 2 / 2),
    wing: Math.abs(worst.vol) > IN_THE_WINGS ? worst : undefined,
  };
  return Object.values(misses).some((miss) => miss !== undefined) ? misses : undefined;
}
