/** A trader's marks: the table that MARK takes, and the entries made in the pane that are not in it yet. */
import { type Cell, type Grid, isBlank } from "../../io/cells";

const LEVELS = ["ATMVol", "RiskReversal25", "Butterfly25", "Forward"] as const;
export type MarkColumn = (typeof LEVELS)[number] | `${(typeof LEVELS)[number]}Change`;

const HEADER = ["Expiry", ...LEVELS, ...LEVELS.map((name) => `${name}Change`)];

/** An Excel table cannot be without a row. */
export const NO_MARKS: Grid = [HEADER, HEADER.map(() => null)];

export interface MarkEntry {
  /** As a cell names it. */
  readonly expiry: number | string;
  readonly column: MarkColumn;
  /** None takes the mark back. */
  readonly value?: number | string;
}

/** Less than a minute, as a share of a day. */
const SAME_EXPIRY = 1e-6;

const isExpiry = (cell: Cell, expiry: MarkEntry["expiry"]): boolean =>
  typeof cell === "number" && typeof expiry === "number" ? Math.abs(cell - expiry) < SAME_EXPIRY : cell === expiry;

const columnIn = (header: readonly Cell[], name: string): number =>
  header.findIndex((cell) => String(cell).replace(/[\s_]/g, "").toLowerCase() === name.toLowerCase());

/** A level and a change of one thing would contradict each other. */
export const rivalOf = (column: MarkColumn): MarkColumn =>
  (column.endsWith("Change") ? column.slice(0, -"Change".length) : `${column}Change`) as MarkColumn;

/** The table with entries made. Every other cell keeps its place; rows and columns are added only at the end. */
export function withEntries(table: Grid, entries: readonly MarkEntry[]): Grid {
  const [header, ...rows] = table.map((row) => [...row]);
  const columnFor = (name: string): number =>
    columnIn(header, name) >= 0 ? columnIn(header, name) : header.push(name) - 1;
  for (const { expiry, column, value } of entries) {
    const dates = columnFor("Expiry");
    const own = rows.filter((row) => isExpiry(row[dates], expiry));
    // On a sheet, an expiry's marks may stand in several rows.
    const known = own.find((row) => row[columnIn(header, column)]) ?? own[0];
    if (value === undefined && (!known || columnIn(header, column) < 0)) continue;
    const row = known ?? rows.find((cells) => cells.every(isBlank)) ?? rows[rows.push([]) - 1];
    row[columnFor(column)] = value ?? null;
    row[dates] = row.every((cell, at) => at === dates || isBlank(cell)) ? null : known ? row[dates] : expiry;
  }
  return [header, ...rows.map((row) => header.map((_, at) => row[at] ?? null))];
}

/** How many expiries have a row. */
export const markCount = ([, ...rows]: Grid): number => rows.filter((row) => !row.every(isBlank)).length;

/** `row` counts the header as 0. */
export const cellIn = (table: Grid, row: number, column: string): Cell => table[row][columnIn(table[0], column)];
