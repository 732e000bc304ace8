import { spawnSync } from "node:child_process";
import path from "node:path";
import { calibrate } from "../src/engine/calibration/calibrate";
import { DEFAULT_SETTINGS } from "../src/engine/calibration/settings";
import type { Curve } from "../src/engine/market/curve";
import { complete } from "../src/engine/task";
import { CHAINS, ROOT } from "./data";
import { madeUpCurve } from "./made-up";
import { milliseconds, printTable, printTarget, timedWarm } from "./report";

function surfaceOf(expiries: number, quotes: number): Curve[] {
  return Array.from({ length: expiries }, (_, j) =>
    madeUpCurve({ tenor: 0.02 * 100 ** (j / (expiries - 1)), quotes, seed: j }),
  );
}

/** The most that a calibration holds between its steps, in megabytes. */
function heldMemory(curves: readonly Curve[]): number {
  const used = (): number => {
    // Typed arrays are freed a collection after they die.
    globalThis.gc?.();
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 1e6;
  };
  let most = 0;
  complete(calibrate(curves, DEFAULT_SETTINGS), ({ done, total }) => {
    if (total - done <= 2) most = Math.max(most, used());
  });
  return most - used();
}

/** How time and memory grow with the chain. */
export async function benchScaling(): Promise<void> {
  const sizes = [
    [30, 100],
    [30, 1000],
    [300, 100],
  ];
  const costs = sizes.map(([expiries, quotes]) => {
    const curves = surfaceOf(expiries, quotes);
    return { ms: timedWarm(() => complete(calibrate(curves, DEFAULT_SETTINGS))).ms, memory: heldMemory(curves) };
  });
  printTable([
    ["Expiries", "Quotes each", "Time", "Ratio", "Memory", "Ratio"],
    ...costs.map(({ ms, memory }, i) => [
      ...sizes[i],
      milliseconds(ms),
      (ms / costs[0].ms).toFixed(1),
      `${memory.toFixed(1)} MB`,
      (memory / costs[0].memory).toFixed(1),
    ]),
  ]);

  const report = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";
  const command = [
    "--import",
    report,
    path.join(ROOT, "dist/lib/cli.js"),
    "calibrate",
    path.join(CHAINS, "spx/2026-08-03.csv"),
  ];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  const peak = Number(stderr.trim().split("\n").at(-1)) / 1000;
  const figure = `${peak.toFixed(0)} MB, in ${milliseconds(performance.now() - start)} from a cold start`;
  printTarget("peak memory of seqs calibrate on 14,456 rows", figure, "250 MB", peak < 250);
}
