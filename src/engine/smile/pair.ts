/** What it takes to set two smiles side by side, at any distance from the money. */
import { NoAnswerError } from "../errors";
import { softplus } from "../numerics/logistic";
import type { Smile } from "./smile";

type Law = Pick<Smile, "logit" | "quantileSlope">;

/** Stands for the logit of a level that a very light tail never reaches in floating point. */
const UNREACHED = 1e300;

/** `Smile.logit`, which does not fail where only the other smile has any probability left. */
export function farLogit(smile: Law, logMoneyness: number): number {
  try {
    return smile.logit(logMoneyness);
  } catch (error) {
    if (error instanceof NoAnswerError) return Math.sign(logMoneyness) * UNREACHED;
    throw error;
  }
}

/** The log of the density of X, finite however far out. */
export function logDensity(smile: Law, logMoneyness: number): number {
  const logit = farLogit(smile, logMoneyness);
  if (Math.abs(logit) === UNREACHED) return -UNREACHED;
  return -softplus(logit) - softplus(-logit) - Math.log(smile.quantileSlope(logit));
}

/**
 * Log-moneynesses, rising, that resolve every one of the smiles: their kinks, and their quantiles out to a logit of
 * `reach`, `spacing` apart at the median and ever wider beyond.
 */
export function resolvingLevels(smiles: readonly Smile[], reach: number, spacing: number): number[] {
  const count = Math.ceil((4 * Math.asinh(reach / 4)) / spacing);
  const logits = Array.from(
    { length: 2 * count + 1 },
    (_, i) => 4 * Math.sinh((i / count - 1) * Math.asinh(reach / 4)),
  );
  const levels = smiles.flatMap((smile) =>
    [...logits, ...smile.kinks.filter((kink) => Math.abs(kink) < reach)].map((logit) => smile.quantile(logit)),
  );
  return [...new Set(levels)].filter(Number.isFinite).sort((a, b) => a - b);
}
