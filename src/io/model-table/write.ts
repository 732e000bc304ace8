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
type Fields<Value = Field> = Record<string, Value | undefined>;

/** The model table as cells: a header, then a row for each expiry, or two for a hybrid. */
export function writeModel(table: ModelTable, voice: Voice = CELL_VOICE): Cell[][] {
  return modelCells(table).map((row) => row.map((cell) => (isNotes(cell) ? describeAll(cell, voice) : cell)));
}

const isNotes = (cell: Field): cell is readonly Diagnostic[] => Array.isArray(cell);

/** The same, with each `Note` left for a worksheet function's runner to word. */
export function modelCells(table: ModelTable): Field[][] {
  const settings = Object.fromEntries(SETTINGS.map(({ column, write }) => [column, write(table)]));
  const header = [...COLUMNS];
  // The two sides take turns, so that each further column too has one place however many there are.
  const segments = Math.max(...table.rows.map((row) => segmentsOf(row.parameters)));
  for (let m = USUAL_SEGMENTS; m < segments; m++) header.push(...segmentColumns("L", m), ...segmentColumns("R", m));
  const lines = table.rows.flatMap((row) => linesOf(row, table));
  return [
    header,
    ...lines.map(([own, smile]) => header.map((name) => smile[name] ?? own[name] ?? settings[name] ?? "")),
  ];
}

/** The most that any side has. */
function segmentsOf(parameters: SmileParameters | undefined): number {
  if (parameters?.kind === "hybrid") return Math.max(segmentsOf(parameters.first), segmentsOf(parameters.second));
  return parameters?.kind === "splice" ? Math.max(parameters.left.shapes.length, parameters.right.shapes.length) : 0;
}

/** For each line, the row's own cells and those of its smile. To merge them would take most of the time. */
function linesOf(row: ModelRow, table: ModelTable): [Fields, Fields][] {
  const { model, statistics, notes } = row.report ?? {};
  const shared: Fields = {
    Expiry: row.expiry && toSerial(row.expiry),
    AsOf: table.asOf && toSerial(table.asOf),
    Underlying: table.underlying,
    Tenor: row.tenor,
    Forward: row.forward,
    Discount: row.discount,
    Spot: table.spot,
    Exercise: EXERCISE_NAMES[exerciseAt(table, row.expiry)],
    Interpolation: table.interpolation,
    Model: familyCell(model, segmentsOf(row.parameters)),
  };
  const once: Fields = {
    Dividends: writeDividends(row.dividends ?? []),
    ATMVol: statistics?.atmVol,
    Quotes: statistics?.quotes,
    Inside: statistics?.inside,
    RMSE: statistics?.rmse,
    HalfSpread: statistics?.halfSpread,
    Note: notes,
    LowStrike: row.quoted?.low,
    HighStrike: row.quoted?.high,
  };
  return weightedFields(row.parameters).map((fields, part) => [
    part === 0 ? Object.assign(once, shared) : shared,
    fields,
  ]);
}

/** The parameter cells by column: one set, or two for a hybrid. */
export function weightedFields(parameters: SmileParameters | undefined): Fields<number>[] {
  if (!parameters) return [{}];
  if (parameters.kind !== "hybrid") return [parameterFields(parameters, 1)];
  return [
    parameterFields(parameters.first, parameters.weight),
    parameterFields(parameters.second, 1 - parameters.weight),
  ];
}

function parameterFields(parameters: SimpleParameters, weight: number): Fields<number> {
  const scales = (left: number, right: number) => ({
    Weight: weight,
    Scale: left,
    ScaleR: right === left ? undefined : right,
  });
  if (parameters.kind === "betalogistic") {
    return { ...scales(parameters.leftScale, parameters.rightScale), Alpha: parameters.alpha, Beta: parameters.beta };
  }
  const { left, right } = parameters;
  const fields: Fields<number> = scales(left.scale, right.scale);
  addSide(fields, "L", left);
  addSide(fields, "R", right);
  return fields;
}

function addSide(fields: Fields<number>, letter: "L" | "R", { shapes, knots }: SpliceSide): void {
  shapes.forEach((shape, m) => (fields[segmentColumns(letter, m)[1]] = shape));
  knots.forEach((knot, m) => (fields[segmentColumns(letter, m + 1)[0]] = knot));
}
