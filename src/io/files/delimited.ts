import Papa from "papaparse";
import { InputError } from "../../engine/errors";
import { thin } from "../../engine/market/medians";
import type { Cell, Grid } from "../cells";
import { LIMITS, checkLimit } from "../limits";
import { type DecimalMark, detectDecimalMark, isCode, readNumber, readPlain } from "../values/numbers";
import { guessDelimiter } from "./delimiter";
import { unguardText } from "./write-csv";
import { report } from "./diagnostics";
import { checkLastRow } from "./truncation";

const ERROR_CODE = /^#(?:N\/A|VALUE!|REF!|DIV\/0!|NUM!|NAME\?|NULL!|SPILL!|CALC!)$/;

export interface TextReading {
  /** Whether "90%" stays text, as a strike in desk notation must, where Excel would make it 0.9. */
  readonly keepsShares?: boolean;
}

interface FieldReading extends TextReading {
  readonly mark: DecimalMark;
}

const LINE_FEED = 10;
/** The decimal mark is told from about so many lines. */
const SAMPLED = 500;
const SHARE = /^\d+(?:[.,]\d+)? ?%$/;

/** A field as Excel would take it, except that dates stay text. */
function toCell(field: string, reading: FieldReading): Cell {
  const text = field.trim();
  if (reading.keepsShares && SHARE.test(text)) return text.replace(reading.mark, ".");
  const number = readNumber(text, reading.mark);
  if (number !== undefined && !isCode(text)) return number;
  if (text[0] === "#" && ERROR_CODE.test(text)) return { error: text };
  if (text[0] === "=" && /^=".*"$/.test(text)) return toCell(text.slice(2, -1), reading);
  return unguardText(text);
}

/** Counts lines and their lengths before anything is built, so that an outsize file is refused at once. */
function checkSize(text: string, delimiter: string): void {
  let rows = 0;
  for (let start = 0; start < text.length;) {
    checkLimit("rows", ++rows);
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end - start > 20_000) checkLimit("columns", text.slice(start, end).split(delimiter, 20_000).length);
    start = end + 1;
  }
  if (text.length <= LIMITS.cells) return;
  let cells = 0;
  for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) checkLimit("cells", ++cells);
}

/** The text with one kind of line end. Replacing millions is slow, so they are counted first. */
function withLineFeeds(text: string): string {
  if (!text.includes("\r")) return text;
  let rows = 0;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 2)) checkLimit("rows", ++rows);
  return text.replace(/\r{1,2}\n|\r/g, "\n");
}

function parseQuoted(text: string, delimiter: string): string[][] {
  const { data, errors } = Papa.parse<string[]>(text.replace(/\n$/, ""), { delimiter, newline: "\n" });
  if (errors.length === 0) return data;
  const row = (errors[0].row ?? 0) + 1;
  throw new InputError(report.error("file.open-quote", {}, { row }));
}

/**
 * The rows of a text from a position on, past which it has no quotation marks.
 *
 * Papa Parse would make a string of every field, which is slower: the benchmark measures both.
 */
function plainRows(text: string, from: number, delimiter: string, reading: FieldReading): Cell[][] {
  const [delimiterCode, markCode] = [delimiter.charCodeAt(0), reading.mark.charCodeAt(0)];
  const codeAt = (at: number) => (at < text.length ? text.charCodeAt(at) : LINE_FEED);
  const rows: Cell[][] = [];
  // Those of the line before, until they are overwritten.
  const cells: Cell[] = [];
  for (let start = from, end = from, count = 0; start <= text.length; start = ++end) {
    let code = codeAt(end);
    while (code !== delimiterCode && code !== LINE_FEED) code = codeAt(++end);
    const number = isCode(text, start) ? undefined : readPlain(text, markCode, start, end);
    cells[count] = number ?? textCell(text.slice(start, end), cells[count], reading);
    count++;
    if (code === delimiterCode) continue;
    rows.push(cells.slice(0, count));
    count = 0;
  }
  return rows;
}

/** Text that repeats down a column is kept once, which also makes it quick to look up. */
const textCell = (field: string, above: Cell | undefined, reading: FieldReading): Cell =>
  field === above && above >= "0" && above[0] !== "=" ? above : toCell(field, reading);

/** Forwards, since searching backwards is many times slower. */
function lastQuote(text: string): number {
  let last = -1;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) last = at;
  return last;
}

/** The first line from a position on, and others evenly spread through the rest. */
function someLines(text: string, from: number): string[] {
  const stride = Math.floor((text.length - from) / SAMPLED);
  const lines: string[] = [];
  for (let start = from; start < text.length;) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    lines.push(text.slice(start, end - 1));
    start = text.indexOf("\n", start + stride) + 1 || text.length;
  }
  return lines;
}

/** CSV and its kin, with any usual delimiter, decimal mark and line end. Blank lines stay, so rows keep their numbers. */
export function readDelimited(source: string, { keepsShares }: TextReading = {}): Grid {
  let text = withLineFeeds(source);
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  const delimiter = declared?.[1] ?? guessDelimiter(text.slice(0, 50_000).split("\n", 200));
  checkSize(text, delimiter);
  // Quotation marks are often only in the title. The lines after the last need no parser, and most fields no string.
  const quoted = lastQuote(text);
  const plainFrom = quoted < 0 ? 0 : text.indexOf("\n", quoted) + 1 || text.length;
  // A space between the delimiter and a quote would make the quote part of the field.
  const head = parseQuoted(text.slice(0, plainFrom).replaceAll(`${delimiter} "`, `${delimiter}"`), delimiter);
  const sample = [...thin(head, SAMPLED), ...someLines(text, plainFrom).map((line) => line.split(delimiter))];
  const mark = detectDecimalMark(sample) ?? (delimiter === ";" ? "," : ".");
  const reading = { mark, keepsShares };
  const headCells: Cell[][] = head;
  for (const row of headCells) for (let at = 0; at < row.length; at++) row[at] = toCell(row[at] as string, reading);
  const grid = headCells.concat(plainRows(text, plainFrom, delimiter, reading));
  if (!text.endsWith("\n"))
    checkLastRow(plainFrom === text.length ? grid.slice(0, -1) : grid, text.slice(text.lastIndexOf("\n") + 1));
  while (grid.length > 0 && grid[grid.length - 1].every((cell) => cell === "")) grid.pop();
  return grid;
}
