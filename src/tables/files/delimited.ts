import Papa from "papaparse";
import { InputError } from "../../engine/errors";
import type { Cell, Grid } from "../cells";
import { checkLimit } from "../limits";
import { type DecimalMark, detectDecimalMark, readNumber } from "../numbers";
import { guessDelimiter } from "./delimiter";
import { unguardText } from "./write-csv";

const ERROR_CODE = /^#(?:N\/A|VALUE!|REF!|DIV\/0!|NUM!|NAME\?|NULL!|SPILL!|CALC!)$/;

/** A field as Excel would take it, except that dates stay text. */
function toCell(field: string, mark: DecimalMark): Cell {
  const number = readNumber(field, mark);
  // A leading zero marks a code, such as the ticker 0700.
  if (number !== undefined && !(field[0] === "0" && field[1] >= "0" && field[1] <= "9")) return number;
  const text = field.trim();
  if (text[0] === "#" && ERROR_CODE.test(text)) return { error: text };
  if (text[0] === "=" && /^=".*"$/.test(text)) return toCell(text.slice(2, -1), mark);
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
}

/** CSV and its kin, with any usual delimiter, decimal mark and line end. Blank lines stay, so rows keep their numbers. */
export function readDelimited(source: string): Grid {
  let text = source.includes("\r") ? source.replace(/\r{1,2}\n|\r/g, "\n") : source;
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  const delimiter = declared?.[1] ?? guessDelimiter(text.slice(0, 50_000).split("\n", 200));
  checkSize(text, delimiter);
  // A space between the delimiter and a quote would make the quote part of the field.
  if (text.includes(`${delimiter} "`)) text = text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  if (errors.length > 0) {
    const row = (errors[0].row ?? 0) + 1;
    throw new InputError(`Row ${row} of the file has a quotation mark that is not closed. Close or remove it.`);
  }
  while (data.length > 0 && data[data.length - 1].every((field) => field.trim() === "")) data.pop();
  const mark = detectDecimalMark(data) ?? (delimiter === ";" ? "," : ".");
  const grid: Cell[][] = data;
  for (const row of grid) for (let at = 0; at < row.length; at++) row[at] = toCell(row[at] as string, mark);
  return grid;
}
