import { InputError } from "../../engine/errors";
import { stripVariance, swapVariance } from "../../engine/pricing/variance-swap";
import { report } from "./diagnostics";
import type { Model } from "./model";
import { type Strike, bareStrikeNotes, refuseShare } from "./strike";

/** The strikes at which the strip of options stops. By default it has no end. */
export interface StripEnds {
  readonly low?: Strike;
  readonly high?: Strike;
}

/** The fair strike of a variance swap, as a volatility. */
export function varianceSwap(model: Model, tenor: number, ends: StripEnds = {}): number {
  const { smile, forward } = model.slice(tenor);
  if (ends.low === undefined && ends.high === undefined) return Math.sqrt(swapVariance(smile) / tenor);
  const [low = 0, high = Infinity] = (["low", "high"] as const).map((end) => {
    if (ends[end] === undefined) return undefined;
    const level = model.strikeAt(tenor, ends[end]);
    refuseShare(level, forward, end);
    return level;
  });
  // A strip may start at a strike of 150 on an index, but one that ends there holds nothing.
  const isQuoted = high > forward && model.table.rows.some(({ quoted }) => quoted && high <= quoted.high);
  const [slip] = ends.high === undefined || isQuoted ? [] : bareStrikeNotes(ends.high, model.spot);
  if (slip) throw new InputError({ ...slip, severity: "error" });
  if (!(low < high)) throw new InputError(report.error("model.empty-strip", { low, high }));
  return Math.sqrt(stripVariance(smile, Math.log(low / forward), Math.log(high / forward)) / tenor);
}
