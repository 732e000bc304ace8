import { median } from "../src/engine/numerics/statistics";

export const percent = (share: number, digits = 2): string => `${(100 * share).toFixed(digits)}%`;
export const basisPoints = (vol: number, digits = 1): string => `${(1e4 * vol).toFixed(digits)} bp`;
export const milliseconds = (ms: number): string => `${ms < 100 ? ms.toPrecision(3) : ms.toFixed(0)} ms`;

/** Prints rows in aligned columns; the first is the header. */
export function printTable(rows: readonly (readonly (string | number)[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column] ?? "").length)));
  for (const row of rows)
    console.log(
      row
        .map((cell, i) => String(cell).padEnd(widths[i]))
        .join("  ")
        .trimEnd(),
    );
  console.log();
}

/** Prints a figure beside its target. */
export function printTarget(name: string, figure: string, target: string, met: boolean): void {
  console.log(`${met ? "met   " : "MISSED"}  ${name}: ${figure} (target: ${target})`);
}

/** The work's result, and the processor time of every thread in milliseconds, garbage collection included. */
export function timed<Result>(work: () => Result): { result: Result; ms: number } {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return { result, ms: (user + system) / 1000 };
}

/** The median time of some runs after a first, which lets the compiler warm up and is given as `firstMs`. */
export function timedWarm<Result>(work: () => Result, runs = 3): { result: Result; ms: number; firstMs: number } {
  const first = timed(work);
  return { result: first.result, firstMs: first.ms, ms: median(Array.from({ length: runs }, () => timed(work).ms)) };
}

/**
 * For work that is done again and again: each job's median time over 21 rounds through them all, after three. The
 * compiler's own threads work through the first dozens of calls, so the very first is given apart. Each round
 * starts one job later, or a full garbage collection, which comes every so many calls, could always fall on the same.
 */
export function timedInRounds(jobs: readonly (() => unknown)[]): { firstMs: number; ms: number[] } {
  const rounds = Array.from({ length: 24 }, (_, round) => {
    const times: number[] = [];
    for (let i = round; i < round + jobs.length; i++) times[i % jobs.length] = timed(jobs[i % jobs.length]).ms;
    return times;
  });
  return { firstMs: rounds[0][0], ms: jobs.map((_, i) => median(rounds.slice(3).map((times) => times[i]))) };
}
