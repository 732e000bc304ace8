import { BARRIER } from "../src/functions/declarations/barrier";
import { BOOK } from "../src/functions/declarations/book";
import { CALIBRATE } from "../src/functions/declarations/calibrate";
import type { WorksheetFunction } from "../src/functions/runtime/declaration";
import { LADDER } from "../src/functions/declarations/ladder";
import { runFunction } from "../src/functions/runtime/run";
import { SCENARIO } from "../src/functions/declarations/scenario";
import { VARSWAP } from "../src/functions/declarations/variance";
import { VIX } from "../src/functions/declarations/vix";
import { totalVol } from "../src/engine/smile/pricing";
import { type Cell, type Grid, isCellError } from "../src/io/cells";
import { toSerial } from "../src/domain/time/wall-time";
import { loadModel } from "../src/io/model-table/load";
import { chainGrid, spxDays } from "./data";
import { basisPoints, milliseconds, printTable, printTarget, timed, timedInRounds, timedWarm } from "./report";
import { printAccuracy } from "./what-if-accuracy";

const SHOCKS = ["vol=3%", "spot=-5%; vol=3%; skew=-0.1; days=1; dynamics=sticky strike"];
const SPOTS = [Array.from({ length: 21 }, (_, i) => (i - 10) / 100)];
const VOLS = [Array.from({ length: 11 }, (_, i) => (i - 5) / 100)];
const STICKY = "dynamics=sticky strike";
/** Two corners, and a rally with a fall in volatility, where the calendar order binds most. */
const CHECKED_CELLS = [[0, 10], [20, 0], [14, 0]]; // prettier-ignore
const LADDERS = ["dynamics=sticky moneyness", `${STICKY}; refit=off`];

function call(declared: WorksheetFunction, ...given: (Grid | Cell)[]): Grid {
  const result = runFunction(
    declared,
    given.map((argument) => (Array.isArray(argument) ? argument : [[argument as Cell]])),
  );
  const failed = result.flat().find(isCellError);
  if (failed) throw new Error(`${declared.name} gave ${failed.message}`);
  return result;
}

const numberOf = (grid: Grid) => grid[0][0] as number;

/** Long and short options on every listed expiry, out to two standard deviations each way. */
function madeUpBook(table: Grid, size: number): Grid {
  const { surface, table: read } = loadModel(table);
  const positions = Array.from({ length: size }, (_, i) => {
    const { tenor, forward, expiry } = read.rows[i % read.rows.length];
    const strike = forward * Math.exp(2 * Math.sin(7 * i) * totalVol(surface.smile(tenor), 0));
    return [Math.round(20 * Math.cos(3 * i)) || 1, i % 3 ? "put" : "call", Math.round(strike), toSerial(expiry!)];
  });
  return [["Quantity", "Type", "Strike", "Expiry"], ...positions];
}

function measure(day: string, model: Grid) {
  const chain = chainGrid(`spx/${day}`);
  const book = madeUpBook(model, 500);
  const { spot } = loadModel(model).surface;
  return {
    day,
    expiries: model.length - 1,
    book: timedWarm(() => call(BOOK, model, book)).ms,
    ladders: LADDERS.map((options) => timed(() => call(LADDER, model, book, SPOTS, VOLS, options)).ms),
    barrier: timed(() => call(BARRIER, model, spot, "1y", "put", 0.8 * spot, "down-and-out")).ms,
    varianceSwap: 100 * numberOf(call(VARSWAP, model, "30d")),
    vix: numberOf(call(VIX, chain)),
  };
}

/** A ladder's time under sticky strike, and the largest gap of some cells from BOOK on their SCENARIO, over the gross vega. */
function stickyLadder(model: Grid): { ms: number; gap: number } {
  const book = madeUpBook(model, 500);
  const { result: cells, ms } = timed(() => call(LADDER, model, book, SPOTS, VOLS, `${STICKY}; show=value`));
  const column = (table: Grid, name: string) => {
    const [header, ...rows] = call(BOOK, table, book);
    const index = header.findIndex((cell) => String(cell).startsWith(name));
    return rows.slice(0, book.length - 1).map((row) => row[index] as number);
  };
  const vega = column(model, "Vega").reduce((sum, perPoint) => sum + 100 * Math.abs(perPoint), 0);
  const gaps = CHECKED_CELLS.map(([row, place]) => {
    const scenario = call(SCENARIO, model, `spot=${SPOTS[0][row]}; vol=${VOLS[0][place]}; ${STICKY}`);
    return Math.abs(
      column(scenario, "Value").reduce((sum, value) => sum + value) - (cells[row + 1][place + 1] as number),
    );
  });
  return { ms, gap: Math.max(...gaps) / vega };
}

/** What-if analysis on each full SPX surface, through the worksheet functions. */
export async function benchRisk(): Promise<void> {
  const models = spxDays().map((day) => call(CALIBRATE, chainGrid(`spx/${day}`)));
  const scenarios = timedInRounds(
    models.flatMap((model) => SHOCKS.map((shocks) => () => call(SCENARIO, model, shocks))),
  );
  const days = spxDays().map((day, i) => measure(day, models[i]));
  printTable([
    [
      "Day",
      "Expiries",
      "Scenario: vol",
      "five shocks",
      "Book of 500",
      "Ladder",
      "sticky strike, no refit",
      "First barrier",
    ],
    ...days.map(({ day, expiries, book, ladders, barrier }, i) => [
      day,
      expiries,
      ...[...scenarios.ms.slice(SHOCKS.length * i, SHOCKS.length * (i + 1)), book, ...ladders, barrier].map(
        milliseconds,
      ),
    ]),
  ]);
  printTable([
    ["Day", "VARSWAP at 30 days", "VIX", "Difference"],
    ...days.map(({ day, varianceSwap, vix }) => [
      day,
      ...[varianceSwap, vix, varianceSwap - vix].map((points) => points.toFixed(2)),
    ]),
  ]);
  const slowest = (name: string, times: number[], target: number) => {
    const ms = Math.max(...times);
    printTarget(`${name}, slowest day`, milliseconds(ms), milliseconds(target), ms < target);
  };
  slowest("A scenario", scenarios.ms, 60);
  console.log(`        the first in a process, with its compilation: ${milliseconds(scenarios.firstMs)}`);
  LADDERS.forEach((options, i) =>
    slowest(
      `A 21 by 11 ladder of 500 positions, ${options}`,
      days.map(({ ladders }) => ladders[i]),
      2000,
    ),
  );
  const ladders = models.map(stickyLadder);
  slowest(
    `The same ladder, ${STICKY}`,
    ladders.map(({ ms }) => ms),
    4000,
  );
  const gap = Math.max(...ladders.map((ladder) => ladder.gap));
  printTarget("Its cells against BOOK on SCENARIO, in gross vega", basisPoints(gap, 2), "0.5 bp", gap <= 0.5e-4);
  printAccuracy(call, models);
}
