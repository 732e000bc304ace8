import type { SmileParameters } from "../smile/parameters";
import { isLater } from "../surface/tenor";

/** Another expiry of the same surface. */
export interface OtherExpiry {
  readonly tenor: number;
  readonly parameters: SmileParameters;
}

/** The nearest before a tenor and the nearest after it, as far as there are any. */
export function nearestTo(tenor: number, others: readonly OtherExpiry[]): OtherExpiry[] {
  const sorted = others.toSorted((a, b) => a.tenor - b.tenor);
  return [
    sorted.findLast((other) => isLater(tenor, other.tenor)),
    sorted.find((other) => isLater(other.tenor, tenor)),
  ].filter((other) => other !== undefined);
}
