import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import type { TargetSmile } from "./target-smile";

/** What a smile shows less its target, each only where it is large enough to tell the user. */
export interface Misses {
  readonly vol?: number;
  readonly skew?: number;
  readonly curvature?: number;
  /** The worst volatility between the 5% and 95% quantiles, and where it is. */
  readonly wing?: { readonly vol: number; readonly logMoneyness: number };
}

const AT_THE_MONEY = 1e-4;
const IN_THE_WINGS = 5e-4;
/** Of the differences for skew and curvature, in standard deviations. */
const STEP = 0.02;
const LOGITS = Array.from({ length: 21 }, (_, i) => (Math.log(19) * (i - 10)) / 10);

/** The worst volatility between the 5% and 95% quantiles, less its target. */
export function worstMiss(
  smile: Smile,
  tenor: number,
  target: (logMoneyness: number) => number,
): Required<Misses>["wing"] {
  let worst = { logMoneyness: NaN, vol: NaN };
  for (const logit of LOGITS) {
    const logMoneyness = smile.quantile(logit);
    const vol = totalVol(smile, logMoneyness, logit) / Math.sqrt(tenor) - target(logMoneyness);
    if (logit === LOGITS[0] || Math.abs(vol) > Math.abs(worst.vol)) worst = { logMoneyness, vol };
  }
  return worst;
}

export function missesOf(smile: Smile, target: TargetSmile): Misses | undefined {
  const root = Math.sqrt(target.tenor);
  const width = totalVol(smile, 0);
  const step = STEP * width;
  const [left, middle, right] = [-step, 0, step].map((place) => totalVol(smile, place) / root - target.vol(place));
  const worst = worstMiss(smile, target.tenor, (logMoneyness) => target.vol(logMoneyness));
  // Skew and curvature count by what they do to the volatility one standard deviation out.
  const told = (miss: number, effect: number) => (Math.abs(miss * effect) > AT_THE_MONEY ? miss : undefined);
  const misses = {
    vol: told(middle, 1),
    skew: told((right - left) / (2 * step), width),
    curvature: told((right - 2 * middle + left) / step ** 2, width ** 2 / 2),
    wing: Math.abs(worst.vol) > IN_THE_WINGS ? worst : undefined,
  };
  return Object.values(misses).some((miss) => miss !== undefined) ? misses : undefined;
}
