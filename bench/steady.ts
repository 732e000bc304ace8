/** Whether the default fit can be trusted between and beyond its quotes. */
import { calibrateChain } from "../src/domain/chain/calibrate";
import type { Chain } from "../src/domain/chain/chain";
import { Model } from "../src/domain/model/model";
import type { ModelTable } from "../src/domain/model/table";
import { varianceSwap } from "../src/domain/model/variance-swap";
import { DEFAULT_SETTINGS } from "../src/engine/calibration/settings";
import { logistic, logitOf } from "../src/engine/numerics/logistic";
import { seededRandom } from "../src/engine/numerics/random";
import { density, totalVol } from "../src/engine/smile/pricing";
import type { Smile } from "../src/engine/smile/smile";
import { complete } from "../src/engine/task";
import { readChain } from "../src/io/chain/read";
import { chainGrid, spxDays } from "./data";
import { realChain } from "./reading-files";
import { basisPoints, percent, printTable, printTarget } from "./report";
import { insideShare } from "./scores";

const WEEK = 7 / 365.25;
/** Draws of the ticks, for each day. */
const SEEDS = 4;

/** Logits, evenly from a probability to its mirror. */
const logitsWithin = (probability: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => logitOf(probability) * (1 - (2 * i) / (count - 1)));

const fitted = (chain: Chain, previous?: ModelTable) => complete(calibrateChain(chain, DEFAULT_SETTINGS, previous));

/** Whether the density falls anywhere and then rises again, however little, between the 5% and 95% quantiles. */
export function hasSecondPeak(smile: Smile): boolean {
  const heights = logitsWithin(0.05, 600).map(
    (logit) => (logistic(logit) * logistic(-logit)) / smile.quantileSlope(logit),
  );
  const firstFall = heights.findIndex((height, i) => height < heights[i - 1]);
  return firstFall > 0 && heights.some((height, i) => i > firstFall && height > heights[i - 1]);
}

/** One side of a fifth of the quotes moves up or down by SPX's tick: 0.05, or 0.10 above a price of 3. */
export function ticked(chain: Chain, seed: number): Chain {
  const random = seededRandom(seed);
  const expiries = chain.expiries.map((expiry) => ({
    ...expiry,
    quotes: expiry.quotes.map((quote) => {
      if (random.uniform() >= 0.2 || quote.bid === 0) return quote;
      const side = random.uniform() < 0.5 ? "bid" : "ask";
      const step = (quote[side] > 3 ? 0.1 : 0.05) * (random.uniform() < 0.5 ? -1 : 1);
      const price = Number((quote[side] + step).toFixed(2));
      const [bid, ask] = side === "bid" ? [price, quote.ask] : [quote.bid, price];
      // As the reader writes it: a spread would give these quotes a hidden class of their own, as no real chain's have.
      const { row, strike, type, volume } = quote;
      return bid > 0 && bid < ask ? { row, strike, type, bid, ask, volume } : quote;
    }),
  }));
  return { ...chain, expiries };
}

/** For each expiry, the largest moves at fixed strikes between the 5% and 95% quantiles. */
function moves(before: ModelTable, after: ModelTable) {
  const [first, second] = [before, after].map((table) => new Model(table));
  return first.surface.smileTenors.map((tenor) => {
    const [a, b] = [first, second].map(({ surface }) => surface.smile(tenor));
    const shift = Math.log(first.surface.forward(tenor) / second.surface.forward(tenor));
    const levels = logitsWithin(0.05, 61).map((logit) => a.quantile(logit));
    const most = (change: (level: number) => number) => Math.max(...levels.map((level) => Math.abs(change(level))));
    return {
      tenor,
      density: most((level) => density(b, level + shift) / density(a, level) - 1),
      vol: most((level) => totalVol(b, level + shift) - totalVol(a, level)) / Math.sqrt(tenor),
      swap: Math.abs(varianceSwap(second, tenor) - varianceSwap(first, tenor)),
    };
  });
}

function printLargest(name: string, values: readonly number[], limit: number, format: (value: number) => string): void {
  const over = values.filter((value) => value > limit).length;
  const figure = `${format(Math.max(...values))}${over > 0 ? `, and over on ${over} of ${values.length} expiries` : ""}`;
  printTarget(name, figure, format(limit), over === 0);
}

function benchTicks(chains: readonly Chain[], tables: readonly ModelTable[]): void {
  const all = Array.from({ length: SEEDS * chains.length }, (_, seed) => {
    const day = seed % chains.length;
    return moves(tables[day], fitted(ticked(chains[day], seed)).table);
  }).flat();
  const later = all.filter(({ tenor }) => tenor >= WEEK);
  const column = (rows: typeof all, name: "density" | "vol" | "swap") => rows.map((row) => row[name]);
  printLargest("a tick on a fifth of the quotes moves a density by", column(all, "density"), 0.05, (share) =>
    percent(share, 1),
  );
  printLargest("a volatility, from a week on", column(later, "vol"), 5e-4, basisPoints);
  printLargest("a variance swap, from a week on", column(later, "swap"), 5e-4, basisPoints);
}

function benchFarPut(chain: Chain, table: ModelTable): void {
  const expiries = chain.expiries.map((expiry) => ({
    ...expiry,
    quotes: expiry.quotes.filter(
      ({ strike, type }) => !(expiry.label.startsWith("2024-12") && strike === 200 && type === "put"),
    ),
  }));
  const swaps = moves(table, fitted({ ...chain, expiries }).table).map(({ swap }) => swap);
  printLargest("without the December 2024 200 put of 2022-06-10, a variance swap", swaps, 20e-4, basisPoints);
}

/** For each expiry, how far volatility less that at the money has moved, beyond the quotes and out to the 1% quantiles. */
function wingMoves(before: ModelTable, after: ModelTable): number[] {
  const [first, second] = [before, after].map((table) => new Model(table).surface);
  return after.rows.flatMap(({ expiry, tenor, forward, quoted }) => {
    const earlier = before.rows.find((row) => row.expiry === expiry)?.tenor;
    if (!earlier || !quoted) return [];
    const [a, b] = [first.smile(earlier), second.smile(tenor)];
    const wing = (smile: Smile, years: number, level: number) =>
      (totalVol(smile, level) - totalVol(smile, 0)) / Math.sqrt(years);
    const levels = logitsWithin(0.01, 41)
      .map((logit) => a.quantile(logit))
      .filter((level) => level < Math.log(quoted.low / forward) || level > Math.log(quoted.high / forward));
    return Math.max(0, ...levels.map((level) => Math.abs(wing(b, tenor, level) - wing(a, earlier, level))));
  });
}

async function benchPrevious(chains: readonly Chain[], days: readonly ReturnType<typeof fitted>[]): Promise<void> {
  const [early, late] = await Promise.all(
    ["09:46", "10:09"].map((time) =>
      realChain({ path: `hard/spx-2023-05-12-${time.replace(":", "")}.csv`, asOf: `2023-05-12 ${time}` }),
    ),
  );
  const first = fitted(early).table;
  console.log(
    `        the second snapshot's unquoted wings, without previous: ${basisPoints(Math.max(...wingMoves(first, fitted(late).table)))}`,
  );
  printLargest("with previous", wingMoves(first, fitted(late, first).table), 30e-4, basisPoints);
  // The sell-off day guides each of the others, and the tightest day guides it.
  const shares = chains.map((chain, day) =>
    [days[day], fitted(chain, days[day === 0 ? 4 : 0].table)].map(({ fits }) => insideShare(fits)),
  );
  const [alone, guided] = [0, 1].map((at) => shares.reduce((sum, day) => sum + day[at], 0) / shares.length);
  printTarget(
    "inside, with another year's previous",
    percent(guided, 3),
    `${percent(alone, 3)}, as without, to 0.01 points`,
    guided > alone - 1e-4,
  );
}

export async function benchSteady(): Promise<void> {
  const names = spxDays();
  const chains = names.map((day) => readChain(chainGrid(`spx/${day}`)));
  const days = chains.map((chain) => fitted(chain));
  const tables = days.map(({ table }) => table);
  const peaks = tables.map((table) => {
    const { surface } = new Model(table);
    return surface.smileTenors.map((tenor) => hasSecondPeak(surface.smile(tenor)));
  });
  printTable([
    ["Day", "Expiries", "With a second peak"],
    ...peaks.map((day, i) => [names[i], day.length, day.filter(Boolean).length]),
  ]);
  const share = peaks.flat().filter(Boolean).length / peaks.flat().length;
  printTarget("expiries with a second peak", percent(share, 1), "3%", share <= 0.03);
  benchTicks(chains, tables);
  benchFarPut(chains[names.indexOf("2022-06-10")], tables[names.indexOf("2022-06-10")]);
  await benchPrevious(chains, days);
}
