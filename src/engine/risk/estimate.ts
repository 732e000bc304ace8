/**
 * A refit for a ladder, which needs only prices, and thousands of smiles. A fit meets a target that is free of arbitrage
 * within a basis point or two, so such a target stands in for its fit until the smile itself is asked for.
 */
import type { Solved } from "../calibration/families/family";
import { type Placed, type RefitRequest, type Refitter, hasRoom, placed } from "../calibration/refit";
import { NoAnswerError } from "../errors";
import { blackOtm } from "../pricing/black";
import { report } from "./diagnostics";

/** In standard deviations at the money. They reach further on the left, where volatility is usually higher. */
const CHECKED = Array.from({ length: 25 }, (_, i) => 1.6 * Math.sinh((i - 14) / 7));
/** A price under this share of the total volatility at the money is too small to be worth a fit. */
const NEGLIGIBLE = 1e-4;

/** `tenor` names the expiry in an error. */
export function estimate(refitter: Refitter, request: RefitRequest, tenor: number): Placed | undefined {
  if (!isClean(request)) return refitter.refit({ ...request, verify: false });
  const { curve, varianceTime } = request;
  let fitted: Solved | undefined;
  const fit = (): Solved => {
    fitted ??= refitter.refit({ curve, varianceTime })?.solved;
    if (!fitted) throw new NoAnswerError(report.error("shock.smile-unpriceable", { tenor }));
    return fitted;
  };
  return placed(new DeferredFit(fit), varianceTime, { price: (place) => blackOtm(place, curve(place)) });
}

class DeferredFit implements Solved {
  constructor(private readonly fit: () => Solved) {}

  get parameters(): Solved["parameters"] {
    return this.fit().parameters;
  }

  get smile(): Solved["smile"] {
    return this.fit().smile;
  }
}

/** Whether a target's puts are convex in the strike, and in order with its neighbours'. */
function isClean({ curve, varianceTime, before, after }: RefitRequest): boolean {
  const atm = curve(0);
  let [strike, put, slope] = [0, 0, 0];
  for (const deviations of CHECKED) {
    const place = deviations * atm;
    const vol = curve(place);
    const price = blackOtm(place, vol);
    const level = Math.exp(place);
    const next = price + Math.max(0, level - 1);
    const rise = (next - put) / (level - strike);
    if (price > NEGLIGIBLE * atm) {
      if (rise < slope || rise > 1) return false;
      if (before && !hasRoom(before, varianceTime, place, vol)) return false;
      if (after && !hasRoom(after, varianceTime, place, vol)) return false;
    }
    strike = level;
    put = next;
    slope = rise;
  }
  return true;
}
