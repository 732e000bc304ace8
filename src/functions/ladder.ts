import { InputError } from "../engine/errors";
import { shockSurface } from "../engine/risk/scenario";
import type { Shocks } from "../engine/risk/shocks";
import type { Surface } from "../engine/surface/surface";
import type { Task } from "../engine/task";
import { type Cell, type Grid, isBlank } from "../tables/cells";
import type { Model } from "../tables/model/model";
import { choiceOption } from "../tables/options/options";
import { readRate } from "../tables/quantities";
import { movedModel, underlyingOf } from "../tables/risk/scenario";
import { BACKGROUND_SHOCKS, readSpotShock, shocksFor } from "../tables/risk/shocks";
import { type WholeParameter, longTableFunction } from "./declaration";
import { type Holding, POSITIONS, costOf, holdingOf, onRow, unitPrice } from "./holdings";
import { MODEL, optionsParameter } from "./parameters";
import { errorCell } from "./results";

const MOST_SHOCKS = 201;
const MOST_PRICES = 20_000_000;
const PRICES_BETWEEN_PAUSES = 50;

function axis(name: string, description: string, read: (cell: Cell, name: string) => number): WholeParameter<number[]> {
  return {
    name,
    description,
    read(grid: Grid) {
      const cells = grid.flat().filter((cell) => !isBlank(cell));
      if (cells.length > 0 && cells.length <= MOST_SHOCKS) return cells.map((cell) => read(cell, name));
      throw new InputError(`${name} holds ${cells.length} shocks. Give from 1 to ${MOST_SHOCKS}.`);
    },
  };
}

const CORNERS = { change: "P&L from today", pnl: "P&L from cost", value: "Value" };

const OPTIONS = {
  show: choiceOption(
    ["change", "pnl", "value"],
    "`change`, the default, is the P&L from today's value; `pnl` is that from `Cost`; `value` is the book's value.",
  ),
  ...BACKGROUND_SHOCKS,
};

function* totalOf(holdings: readonly Holding[], price: (holding: Holding) => number): Task<number> {
  let total = 0;
  for (let done = 0; done < holdings.length; done++) {
    if (done % PRICES_BETWEEN_PAUSES === 0) yield { stage: "Valuing positions", done, total: holdings.length };
    const holding = holdings[done];
    total += holding.quantity * holding.multiplier * onRow(holding.row, () => price(holding));
  }
  return total;
}

/** The book's value at each spot shock, for one set of the other shocks. */
function* columnOf(model: Model, holdings: readonly Holding[], others: Shocks, spots: readonly number[]): Task<Cell[]> {
  const cells: Cell[] = [];
  let smiles: Surface | undefined;
  for (const spot of spots) {
    try {
      const shocks = { ...others, spot };
      const moved = movedModel(model, shocks);
      // Under sticky moneyness the smiles do not depend on the spot.
      if (!smiles || shocks.stickiness !== 0) {
        smiles = (yield* shockSurface(model.surface, underlyingOf(model), shocks)).surface;
      }
      cells.push(yield* totalOf(holdings, (holding) => unitPrice(moved, holding, smiles)));
    } catch (error) {
      cells.push(errorCell(error));
    }
  }
  return cells;
}

function checkAgeing({ instrument }: Holding): void {
  if (instrument.type === "underlying" || (instrument.expiry?.kind ?? "date") === "date") return;
  throw new InputError("Expiry is a period, which would not shorten as the days roll. Give a date, or leave out days.");
}

export const LADDER = longTableFunction({
  name: "LADDER",
  description: "A book's P&L over spot shocks by volatility shocks, fully repriced.",
  details:
    "Spot shocks run down the first column and volatility shocks along the first row. Each cell is the total of " +
    "`BOOK` on that `SCENARIO`, less today's. Any other shock among the options applies to every cell. See " +
    "[What-if analysis](what-if.md#ladders).",
  parameters: [
    MODEL,
    POSITIONS,
    axis("spotShocks", "Relative moves of the spot, such as -5%, 0 and 5%, in a row or a column.", readSpotShock),
    axis("volShocks", "Changes in volatility, such as -2%, 0 and 2% for two points, in a row or a column.", readRate),
    optionsParameter(OPTIONS, "dynamics=sticky strike; days=1"),
  ],
  examples: [
    { about: "Three by two", arguments: [{ range: "Model" }, { range: "Positions" }, [[-0.05, 0, 0.05]], [[0, 0.03]]] },
  ],
  *compute(model, { rows }, spots, vols, options) {
    const { show = "change", ...written } = options ?? {};
    model.requireWhole("LADDER");
    if (rows.length * spots.length * vols.length > MOST_PRICES) {
      throw new InputError(
        `${rows.length} positions in ${spots.length * vols.length} scenarios is more than the limit of ` +
          `${MOST_PRICES} prices. Give fewer shocks, or split the book.`,
      );
    }
    const background = shocksFor(model, written);
    const placed = (on: Model) => rows.map((position) => onRow(position.row, () => holdingOf(on, position)));
    const today = placed(model);
    if (background.roll > 0) for (const holding of today) onRow(holding.row, () => checkAgeing(holding));
    const holdings = placed(movedModel(model, background));
    const value = yield* totalOf(today, (holding) => unitPrice(model, holding));
    const zero = show === "pnl" ? yield* totalOf(today, costOf) : show === "change" ? value : 0;

    const columns: Cell[][] = [];
    for (const vol of vols) {
      const column = yield* asOneStep(
        columnOf(model, holdings, { ...background, vol }, spots),
        columns.length,
        vols.length,
      );
      columns.push(column.map((cell) => (typeof cell === "number" ? cell - zero : cell)));
    }
    const corner = `${CORNERS[show]}: spot \\ vol`;
    return [[corner, ...vols], ...spots.map((spot, row) => [spot, ...columns.map((column) => column[row])])];
  },
});

/** Pauses wherever the task does, but reports the progress of the whole ladder. */
function* asOneStep<Result>(task: Task<Result>, done: number, total: number): Task<Result> {
  for (let step = task.next(); ; step = task.next()) {
    if (step.done) return step.value;
    yield { stage: "Repricing the book", done, total };
  }
}
