import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { CHAINS, ROOT, spxDays } from "./data";
import { printTable, printTarget } from "./report";

const PAPER_CURVES = 25_770;
/** The peak moves by about this much from run to run, with the timing of the garbage collector. */
const MEMORY_SLACK = 1.15;
/** Every thread runs this at its exit, and the main thread last. */
const REPORT_USAGE =
  "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

/** The built command from a cold start, on the SPX days so many times over. */
function study(times: number): { files: number; curves: number; seconds: number; busy: number; megabytes: number } {
  const out = mkdtempSync(path.join(os.tmpdir(), "seqs-study-"));
  const folders = new Array<string>(times).fill(path.join(CHAINS, "spx"));
  const command = [path.join(ROOT, "dist/lib/cli.js"), "evaluate", ...folders, "--out", out];
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_USAGE, ...command, "--preset", "paper", "--workers", "2"],
    { encoding: "utf8" },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const curves = readFileSync(path.join(out, "curve-wise.csv"), "utf8").match(/,seqs3,/g)!.length;
  rmSync(out, { recursive: true });
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split("\n").at(-1)!);
  const busy = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { files: times * spxDays().length, curves, seconds, busy, megabytes: usage.maxRSS / 1000 };
}

/** `seqs evaluate` on two threads: reading, fitting, the refits and the report. */
export async function benchStudy(): Promise<void> {
  const [few, many] = [study(1), study(10)];
  printTable([
    ["Files", "Curves", "Time", "Processor time", "Peak memory"],
    ...[few, many].map(({ files, curves, seconds, busy, megabytes }) => [
      ...[files, curves, `${seconds.toFixed(1)} s`, `${busy.toFixed(1)} s`, `${megabytes.toFixed(0)} MB`],
    ]),
  ]);
  // Starting up, the refits and the report are paid once, so the rate is that of the added files.
  const perCurve = (many.seconds - few.seconds) / (many.curves - few.curves);
  const whole = many.seconds + perCurve * (PAPER_CURVES - many.curves);
  const rate = `${whole.toFixed(0)} s, at ${(1 / perCurve).toFixed(0)} curves a second`;
  printTarget("the paper's 25,770 curves", rate, "120 s", whole < 120);
  const growth = many.megabytes / few.megabytes;
  printTarget(
    "memory with ten times the files",
    `${growth.toFixed(2)} times`,
    `${MEMORY_SLACK}`,
    growth < MEMORY_SLACK,
  );
}
