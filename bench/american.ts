import { readFileSync } from "node:fs";
import path from "node:path";
import { DEFAULT_SETTINGS } from "../src/engine/calibration/settings";
import { americanPrice, exerciseTerms } from "../src/engine/pricing/american";
import type { OptionType } from "../src/engine/market/quotes";
import { complete } from "../src/engine/task";
import { calibrateChain } from "../src/domain/chain/calibrate";
import { overlapShare } from "./american-overlap";
import { ROOT } from "./data";
import { REAL_FILES, nameOf, realChain } from "./reading-files";
import { milliseconds, percent, printTable, printTarget, timed, timedWarm } from "./report";

type Case = [OptionType, number, number, number, number, number, [number, number][], number];

/** Against prices that scripts/american-reference.py took from QuantLib, for a spot of 100. */
function benchAccuracy(): void {
  const reference = readFileSync(path.join(ROOT, "test/fixtures/american/quantlib.json"), "utf8");
  const { rows } = JSON.parse(reference) as { rows: Case[] };
  const { result, ms } = timedWarm(() =>
    rows.map(([type, strike, days, vol, rate, payout, paid, expected]) => {
      const tenor = days / 365;
      const dividends = paid.map(([day, amount]) => ({ tenor: day / 365, amount }));
      const net = dividends.reduce((rest, one) => rest - one.amount * Math.exp(-rate * one.tenor), 100);
      const expiry = { tenor, forward: net * Math.exp((rate - payout) * tenor), discount: Math.exp(-rate * tenor) };
      const terms = exerciseTerms({ exercise: "american", spot: 100, dividends }, expiry);
      return Math.abs(americanPrice(terms, { type, strike, vol }) - expected) / 100;
    }),
  );
  const worst = Math.max(...result);
  const figure = `${worst.toExponential(1)} of spot, at ${milliseconds(ms / rows.length)} a price`;
  printTarget(`worst of ${rows.length} American prices against QuantLib`, figure, "2e-5", worst < 2e-5);
}

const filesLike = (pattern: RegExp) => REAL_FILES.filter((file) => pattern.test(nameOf(file)));

async function benchQuotes(): Promise<void> {
  for (const file of filesLike(/-spy/)) {
    const { share, strikes } = overlapShare(await realChain(file));
    const name = `call and put spreads that overlap, ${strikes} strikes of ${file.path}`;
    printTarget(name, percent(share, 1), "90%", share >= 0.9);
  }
  let [quotes, inside] = [0, 0];
  for (const file of filesLike(/^earnings/)) {
    const [first] = complete(calibrateChain(await realChain(file), DEFAULT_SETTINGS)).fits;
    if (!first.fitted) throw new Error(`${file.path}: ${first.reason.code}`);
    quotes += first.statistics.quotes;
    inside += first.statistics.quotes * first.statistics.inside!;
  }
  printTarget(
    `inside bid-ask, ${quotes} quotes of first expiries at earnings`,
    percent(inside / quotes, 1),
    "90%",
    inside >= 0.9 * quotes,
  );
}

/** Each chain calibrated as it is and as if it were European, in turns, so that both meet the same machine. */
async function benchTime(): Promise<void> {
  const rows = [["File", "American", "As European", "Ratio"]];
  const ratios: number[] = [];
  for (const file of filesLike(/-spy|SPY|TSLA|thinkorswim|wti|^earnings/)) {
    const chain = await realChain(file);
    const runs: number[][] = [];
    // The compiler's own threads are busy through the first dozens of runs, and for longer on a small chain.
    while (runs.length < 30 || runs.flat().reduce((sum, ms) => sum + ms) < 2000) {
      runs.push(
        [chain.exercise, "european" as const].map(
          (exercise) => timed(() => complete(calibrateChain({ ...chain, exercise }, DEFAULT_SETTINGS))).ms,
        ),
      );
    }
    const [american, european] = [0, 1].map((style) => Math.min(...runs.map((run) => run[style])));
    ratios.push(american / european);
    rows.push([nameOf(file), milliseconds(american), milliseconds(european), (american / european).toFixed(2)]);
  }
  console.log();
  printTable(rows);
  const worst = Math.max(...ratios);
  printTarget("American time over European, at worst", worst.toFixed(2), "2", worst <= 2);
}

/** American prices, and the chains that they are taken out of. */
export async function benchAmerican(): Promise<void> {
  benchAccuracy();
  await benchQuotes();
  await benchTime();
}
