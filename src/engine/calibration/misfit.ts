import type { FitStatistics } from "./result";
import type { CalibrationSettings } from "./settings";

/** With this share of quotes inside, a large error is that of a few outliers. */
const SOUND = 0.9;
/** `auto` should leave at least this share inside, however small its error. */
const LEAST_FOR_AUTO = 0.75;
/** Without spreads, the largest error that passes, as a share of the volatility. */
const LARGEST_ERROR = 0.03;

/** A warning for a fit that should not be traded on as it is, with what to try; nothing for a sound one. */
export function misfitNotes(
  { inside = 0, rmse, halfSpread, atmVol }: FitStatistics,
  { model, calendar }: Pick<CalibrationSettings, "model" | "calendar">,
): string[] {
  const isLoose = model === "auto" && halfSpread !== undefined && inside < LEAST_FOR_AUTO;
  if (inside >= SOUND || !(isLoose || rmse > (halfSpread ?? LARGEST_ERROR * atmVol))) return [];
  const share = halfSpread === undefined ? "" : `${Math.round(100 * inside)}% of quotes are inside, and `;
  const tries = [
    model === "auto" ? "model=hybrid if the outcome has two peaks" : "model=auto",
    ...(calendar ? ["calendar=off"] : []),
  ];
  const error = `the error is ${(100 * rmse).toFixed(2)} volatility points`;
  return [`Poor fit: ${share}${error}. See FIT for bad quotes, or try ${tries.join(", or ")}.`];
}
