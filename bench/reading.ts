import { readFileSync } from "node:fs";
import path from "node:path";
import { DEFAULT_SETTINGS } from "../src/engine/calibration/settings";
import { prepareMarket } from "../src/engine/market/prepare";
import { complete } from "../src/engine/task";
import { calibrateChain } from "../src/tables/chain/calibrate";
import { readChain } from "../src/tables/chain/read";
import { readText } from "../src/tables/files/read-file";
import { CHAINS } from "./data";
import { REAL_FILES, nameOf, realChain } from "./reading-files";
import { milliseconds, percent, printTable, printTarget, timedWarm } from "./report";

async function benchFiles(): Promise<void> {
  const rows = [["File", "Given", "Expiries fitted", "Quotes", "Inside", "Forward off by"]];
  const misses: number[] = [];
  for (const file of REAL_FILES) {
    const given = [file.asOf && "asOf", file.options].filter(Boolean).join("; ");
    try {
      const { fits, market } = complete(calibrateChain(await realChain(file), DEFAULT_SETTINGS));
      const scores = fits.flatMap((fit) => (fit.fitted ? [fit.statistics] : []));
      const quotes = scores.reduce((sum, score) => sum + score.quotes, 0);
      const inside = scores.reduce((sum, score) => sum + score.quotes * (score.inside ?? 0), 0);
      const miss = file.forward && Math.abs(market.expiries[0].forward / file.forward - 1);
      if (miss !== undefined) misses.push(miss);
      const counts = [`${scores.length} of ${fits.length}`, String(quotes), percent(inside / quotes, 1)];
      rows.push([file.path, given, ...counts, miss === undefined ? "" : percent(miss, 4)]);
    } catch (error) {
      console.log(`${nameOf(file)}: ${(error as Error).message}`);
    }
  }
  printTable(rows);
  const worst = Math.max(...misses);
  printTarget(`worst of ${misses.length} listed forwards`, percent(worst, 4), "0.02%", worst <= 2e-4);
}

function heapMegabytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed / 1e6;
}

function readingCost(text: string) {
  const read = () => {
    const grid = readText(text);
    return { grid, chain: readChain(grid) };
  };
  const { ms, firstMs } = timedWarm(() => read().chain.expiries.length, 7);
  const before = heapMegabytes();
  const { grid, chain } = read();
  const memory = heapMegabytes() - before;
  return { rows: grid.length, chain, ms, firstMs, memory };
}

/** From the text of the largest SPX file to its quotes, and the same with its rows ten times over. */
function benchSpeed(): void {
  const text = readFileSync(path.join(CHAINS, "spx/2026-08-03.csv"), "utf8");
  const body = text.slice(text.indexOf("\n", text.indexOf("Expiration Date")) + 1);
  const [one, ten] = [text, `${text.trimEnd()}\n${`${body.trimEnd()}\n`.repeat(9)}`].map(readingCost);
  printTable([
    ["Rows", "Time", "First run", "Memory"],
    ...[one, ten].map(({ rows, ms, firstMs, memory }) => [
      rows,
      milliseconds(ms),
      milliseconds(firstMs),
      `${memory.toFixed(1)} MB`,
    ]),
  ]);
  printTarget(`reading ${one.rows} rows`, milliseconds(one.ms), "150 ms", one.ms < 150);
  const [time, memory] = [ten.ms / one.ms, ten.memory / one.memory];
  const ratios = `${time.toFixed(1)} times the time, ${memory.toFixed(1)} times the memory`;
  printTarget("ten times the rows", ratios, "about 10, under 15", Math.max(time, memory) < 15);
  const prepared = timedWarm(() => complete(prepareMarket(one.chain)), 7);
  console.log(`        forwards and volatilities of those rows: ${milliseconds(prepared.ms)}\n`);
}

/** How fast a chain is read, and how each real layout calibrates. */
export async function benchReading(): Promise<void> {
  benchSpeed();
  await benchFiles();
}
