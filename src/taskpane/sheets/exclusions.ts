import type { Place } from "../../excel/workbook/area";
import { readCells, readFormula } from "../../excel/workbook/read";
import { writeCells } from "../../excel/workbook/write";
import { tidyColumns } from "../jobs/tidy";

/**
 * Sets the Exclude cells of a tidy chain on a sheet. Rows are found by what they hold, as the user may have sorted them.
 * False, with nothing written, if the table is not tidy, is a formula's result, or lacks one of the options.
 */
export async function markExclusions(place: Place, exclusions: ReadonlyMap<string, boolean>): Promise<boolean> {
  if (exclusions.size === 0) return true;
  const columns = tidyColumns((await readCells({ ...place, rows: 1 }))[0]);
  if (!columns || (await readFormula(place)) !== "") return false;
  const naming = await readCells({ ...place, columns: columns.naming });
  const keys = naming.map(columns.keyOf);
  if ([...exclusions.keys()].some((key) => !keys.includes(key))) return false;

  const flags = { ...place, column: place.column + columns.exclude, columns: 1 };
  const marked = await readCells(flags);
  for (const [row, key] of keys.entries()) {
    const wanted = exclusions.get(key);
    if (wanted === undefined || wanted === Boolean(marked[row][0])) continue;
    await writeCells({ ...flags, row: place.row + row, rows: 1 }, [[wanted || ""]]);
  }
  return true;
}
