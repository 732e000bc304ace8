import { NoAnswerError, brief } from "../errors";
import { NeutralSmile } from "../smile/neutral";
import type { Smile, Tail } from "../smile/smile";
import { type Slice, movingSlice } from "./slice";

/** The smile whose quantile is μ + factor·Q. The factor times an exponential right tail's slope must be below 1. */
function scaledSmile(smile: Smile, factor: number): Smile {
  const scaled = ({ shape, slope }: Tail): Tail => ({ shape, slope: factor * slope });
  return new NeutralSmile({
    quantile: (logit) => factor * smile.quantile(logit),
    quantileSlope: (logit) => factor * smile.quantileSlope(logit),
    leftTail: scaled(smile.leftTail),
    rightTail: scaled(smile.rightTail),
    kinks: smile.kinks,
  });
}

/** Before the first expiry and after the last, the nearest smile widens with the root of time. */
export function scaledSlice(nearest: Smile, nearestTenor: number, tenor: number): Slice {
  const { shape, slope } = nearest.rightTail;
  const longest = shape === 1 ? nearestTenor / slope ** 2 : Infinity;
  if (tenor >= longest * (1 - 1e-9) && tenor > nearestTenor) {
    throw new NoAnswerError(
      `A tenor of ${brief(tenor)} years is too far past the last expiry: its right tail would have no finite mean. ` +
        `The longest tenor is just under ${brief(longest)} years.`,
    );
  }
  const smile = tenor === nearestTenor ? nearest : scaledSmile(nearest, Math.sqrt(tenor / nearestTenor));
  return movingSlice(smile, (logit) => smile.quantile(logit) / (2 * tenor));
}
