import type { WorksheetFunction } from "./declaration";

/** Every worksheet function, in the order of the reference page. */
export const FUNCTIONS: readonly WorksheetFunction[] = [];

/** Finds a function by name, in any letter case, with or without the namespace. */
export function findFunction(name: string): WorksheetFunction | undefined {
  const wanted = name.toUpperCase().replace(/^SEQS\./, "");
  return FUNCTIONS.find((declared) => declared.name === wanted);
}
