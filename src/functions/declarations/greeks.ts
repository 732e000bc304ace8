import type { Model } from "../../domain/model/model";
import type { Strike } from "../../domain/model/strike";
import { PricedOption } from "../../domain/risk/priced-option";
import type { Expiry } from "../../domain/time/expiry";
import { InputError } from "../../engine/errors";
import type { OptionType } from "../../engine/market/quotes";
import { GREEK_NAMES } from "../../engine/risk/greeks";
import type { Task } from "../../engine/task";
import type { Cell, Grid } from "../../io/cells";
import { readChoice, switchOption } from "../../io/options/options";
import { DYNAMICS } from "../../io/options/shocks";
import { report } from "../../io/values/greeks-diagnostics";
import { Broadcast, MAX_RESULT_CELLS } from "../runtime/broadcast";
import {
  type ParameterHelp,
  type ResultCell,
  type WholeParameter,
  longTableFunction,
  optional,
} from "../runtime/declaration";
import { EXPIRY, MODEL, STRIKE, TYPE_OR_OUT_OF_THE_MONEY, optionsParameter } from "../runtime/parameters";
import { attempt } from "../runtime/results";
import { GREEK_HEADERS, expiryCell } from "./portfolio-cells";

const SAMPLE = { range: "Model" };

interface Column {
  readonly header: string;
  cell(option: PricedOption): Cell;
}

const greekColumns = (prefix: string, kind: "smile" | "black") =>
  GREEK_NAMES.map((name): Column => ({ header: prefix + GREEK_HEADERS[name], cell: ({ risk }) => risk[kind][name] }));

const COLUMNS: readonly Column[] = [
  { header: "Strike", cell: ({ strike }) => strike },
  { header: "Expiry", cell: ({ model, tenor }) => expiryCell(model, tenor) },
  { header: "Type", cell: ({ type }) => type },
  { header: "Price", cell: ({ price }) => price },
  { header: "Vol", cell: ({ risk }) => risk.vol },
  ...greekColumns("", "smile"),
  ...greekColumns("Black", "black"),
];
const NAMES = COLUMNS.map(({ header }) => header.replace(/ .*/, "").toLowerCase());

function readColumns(cell: Cell, name: string): Column[] {
  const words = String(cell)
    .replace(/black\s+/gi, "black")
    .replace(/volatility/gi, "vol")
    .split(/[\s,]+/, 100);
  return words.map((word) => COLUMNS[NAMES.indexOf(readChoice(word, name, NAMES))]);
}

const OPTIONS = {
  dynamics: DYNAMICS,
  show: {
    description: "The columns to give, in order, such as `price, delta, blackdelta`. By default, all.",
    read: readColumns,
  },
  header: switchOption("`on` or `off`. By default the table has a header, and a single column comes without one."),
};

const CONTRACT = [STRIKE, optional(EXPIRY), TYPE_OR_OUT_OF_THE_MONEY] as const;

/** An argument that the function broadcasts itself, since each element gives it a row and not a cell. */
const unread = ({ name, description }: ParameterHelp): WholeParameter<Grid> => ({
  name,
  description,
  read: (grid) => grid,
});

function* rowsOf(model: Model, call: Broadcast, columns: readonly Column[], stickiness: number): Task<ResultCell[][]> {
  const rows: ResultCell[][] = [];
  const total = call.rows * call.columns;
  for (let done = 0; done < total; done++) {
    yield { stage: "GREEKS", done, total };
    let option: PricedOption | undefined;
    const instead = call.select(Math.floor(done / call.columns), done % call.columns);
    const [strike, expiry, type] = call.values as [Strike, Expiry | undefined, OptionType | undefined];
    rows.push(
      columns.map(
        ({ cell }) =>
          instead ?? attempt(() => cell((option ??= new PricedOption(model, { strike, expiry, type }, stickiness)))),
      ),
    );
  }
  return rows;
}

export const GREEKS = longTableFunction({
  name: "GREEKS",
  description: "An option's price, volatility and Greeks, both with the smile's dynamics and as Black's.",
  details:
    "A row for each option. With one column in `show`, the result instead has the shape of the arguments, as that " +
    "of `PRICE` has. `Delta` to `Volga` follow `dynamics`; `BlackDelta` to `BlackVolga` hold the option's " +
    "volatility. Delta and gamma are per unit of the spot; vega, vanna and volga per volatility point; rho per " +
    "point of the rate; and theta is the change over the next calendar day with the spot held, even through an ex-date. " +
    "Outside the fitted expiries, `SCENARIO`'s bumps may differ a little from these. See [Books and risk](books.md#greeks).",
  parameters: [
    MODEL,
    unread(STRIKE),
    optional(unread(EXPIRY)),
    optional(unread(TYPE_OR_OUT_OF_THE_MONEY)),
    optionsParameter(OPTIONS, "show=delta, vega; dynamics=1.5"),
  ],
  examples: [
    { about: "Two puts", arguments: [SAMPLE, [[4800], [5000]], "3m", "put", "show=price, delta, blackdelta, theta"] },
    { about: "A grid of vegas", arguments: [SAMPLE, [[4800], [5000]], [["1m", "1y"]], null, "show=vega"] },
  ],
  *compute(model, strike, expiry, type, options) {
    const { dynamics = 0, show = COLUMNS, header = show.length > 1 } = options ?? {};
    const call = new Broadcast(CONTRACT, [strike, expiry ?? null, type ?? null]);
    const count = call.rows * call.columns;
    if (count * show.length > MAX_RESULT_CELLS) {
      throw new InputError(
        report.error("greeks.too-large", { rows: count, columns: show.length, most: MAX_RESULT_CELLS }),
      );
    }
    const rows = yield* rowsOf(model, call, show, dynamics);
    if (count === 1 && rows[0].every((cell) => typeof cell === "object")) return [[rows[0][0]]];
    if (header) return [show.map((column) => column.header), ...rows];
    if (show.length > 1) return rows;
    return Array.from({ length: call.rows }, (_, row) =>
      rows.slice(row * call.columns, (row + 1) * call.columns).flat(),
    );
  },
});
