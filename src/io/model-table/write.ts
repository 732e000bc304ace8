import type { SimpleParameters, SmileParameters, SpliceSide } from "../../engine/smile/parameters";
import type { Cell } from "../cells";
import { EXERCISE_NAMES } from "../chain/options";
import { toSerial } from "../../domain/time/wall-time";
import { writeDividends } from "../values/dividends";
import { type ModelRow, type ModelTable, exerciseAt } from "../../domain/model/table";
import type { Diagnostic } from "../../engine/diagnostic";
import { describeAll } from "../messages/describe";
import { CELL_VOICE, type Voice } from "../messages/voice";
import { USUAL_SEGMENTS, familyCell } from "./segments";
import { SETTINGS } from "./settings";

/** Kept, as a name that is made anew is slow to look up. */
const named: Record<"L" | "R", (readonly [knot: string, shape: string])[]> = { L: [], R: [] };
const segmentColumns = (letter: "L" | "R", m: number) =>
  (named[letter][m] ??= [`Knot${letter}${m}`, `Shape${letter}${m}`]);

/** The tail has no knot of its own. */
const sideColumns = (letter: "L" | "R"): string[] =>
  Array.from({ length: USUAL_SEGMENTS }, (_, m) => segmentColumns(letter, m))
    .flat()
    .slice(1);

/** Every table has these, so a refit never moves a column under a formula. */
const COLUMNS = [
  ...["Expiry", "AsOf", "Underlying", "Tenor", "Forward", "Discount", "Spot", "Exercise", "Interpolation", "Dividends"],
  ...["Model", "ATMVol", "Quotes", "Inside", "RMSE", "HalfSpread", "Note", "Weight", "Scale", "ScaleR"],
  ...[...sideColumns("L"), ...sideColumns("R"), "Alpha", "Beta"],
  ...["LowStrike", "HighStrike", ...SETTINGS.map(({ column }) => column)],
];

type Field = Cell | readonly Diagnostic[];
/** Writes a value under a column's name. */
type Put<Value = Field> = (column: string, value: Value | undefined) => void;

/** The model table as cells: a header, then a row for each expiry, or two for a hybrid. */
export function writeModel(table: ModelTable, voice: Voice = CELL_VOICE): Cell[][] {
  return modelCells(table).map((row) => row.map((cell) => (isNotes(cell) ? describeAll(cell, voice) : cell)));
}

const isNotes = (cell: Field): cell is readonly Diagnostic[] => Array.isArray(cell);

/** The same, with each `Note` left for a worksheet function's runner to word. */
export function modelCells(table: ModelTable): Field[][] {
  const header = [...COLUMNS];
  // The two sides take turns, so that each further column too has one place however many there are.
  const segments = Math.max(...table.rows.map((row) => segmentsOf(row.parameters)));
  for (let m = USUAL_SEGMENTS; m < segments; m++) header.push(...segmentColumns("L", m), ...segmentColumns("R", m));
  const places = new Map(header.map((name, at) => [name, at]));
  const blank: Field[] = header.map((name) => SETTINGS.find(({ column }) => column === name)?.write(table) ?? "");
  const lines: Field[][] = [header];
  const put: Put = (name, value) => (lines[lines.length - 1][places.get(name)!] = value ?? "");
  for (const row of table.rows) {
    for (const [part, { parameters, weight }] of partsOf(row.parameters).entries()) {
      lines.push(blank.slice());
      putTerms(row, table, put);
      if (part === 0) putOnce(row, put);
      if (parameters) putParameters(parameters, weight, put);
    }
  }
  return lines;
}

/** The most that any side has. */
function segmentsOf(parameters: SmileParameters | undefined): number {
  if (parameters?.kind === "hybrid") return Math.max(segmentsOf(parameters.first), segmentsOf(parameters.second));
  return parameters?.kind === "splice" ? Math.max(parameters.left.shapes.length, parameters.right.shapes.length) : 0;
}

function putTerms(
  { expiry, tenor, forward, discount, parameters, report }: ModelRow,
  table: ModelTable,
  put: Put,
): void {
  put("Expiry", expiry && toSerial(expiry));
  put("AsOf", table.asOf && toSerial(table.asOf));
  put("Underlying", table.underlying);
  put("Tenor", tenor);
  put("Forward", forward);
  put("Discount", discount);
  put("Spot", table.spot);
  put("Exercise", EXERCISE_NAMES[exerciseAt(table, expiry)]);
  put("Interpolation", table.interpolation);
  put("Model", familyCell(report?.model, segmentsOf(parameters)));
}

/** What a hybrid's second line does not repeat. */
function putOnce({ dividends = [], report, quoted }: ModelRow, put: Put): void {
  put("Dividends", writeDividends(dividends));
  put("ATMVol", report?.statistics?.atmVol);
  put("Quotes", report?.statistics?.quotes);
  put("Inside", report?.statistics?.inside);
  put("RMSE", report?.statistics?.rmse);
  put("HalfSpread", report?.statistics?.halfSpread);
  put("Note", report?.notes);
  put("LowStrike", quoted?.low);
  put("HighStrike", quoted?.high);
}

/** One for each of a row's lines. */
function partsOf(parameters: SmileParameters | undefined): { parameters?: SimpleParameters; weight: number }[] {
  if (parameters?.kind !== "hybrid") return [{ parameters, weight: 1 }];
  return [
    { parameters: parameters.first, weight: parameters.weight },
    { parameters: parameters.second, weight: 1 - parameters.weight },
  ];
}

/** The parameter cells by column: one set, or two for a hybrid. */
export function weightedFields(smile: SmileParameters | undefined): Record<string, number | undefined>[] {
  return partsOf(smile).map(({ parameters, weight }) => {
    const fields: Record<string, number | undefined> = {};
    if (parameters) putParameters(parameters, weight, (name, value) => (fields[name] = value));
    return fields;
  });
}

function putParameters(parameters: SimpleParameters, weight: number, put: Put<number>): void {
  const isSplice = parameters.kind === "splice";
  const left = isSplice ? parameters.left.scale : parameters.leftScale;
  const right = isSplice ? parameters.right.scale : parameters.rightScale;
  put("Weight", weight);
  put("Scale", left);
  put("ScaleR", right === left ? undefined : right);
  if (isSplice) {
    putSide("L", parameters.left, put);
    putSide("R", parameters.right, put);
  } else {
    put("Alpha", parameters.alpha);
    put("Beta", parameters.beta);
  }
}

function putSide(letter: "L" | "R", { shapes, knots }: SpliceSide, put: Put<number>): void {
  for (let m = 0; m < shapes.length; m++) put(segmentColumns(letter, m)[1], shapes[m]);
  for (let m = 0; m < knots.length; m++) put(segmentColumns(letter, m + 1)[0], knots[m]);
}
