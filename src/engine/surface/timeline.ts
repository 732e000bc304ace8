import { lastAtMost } from "../numerics/roots";
import type { Smiles } from "./smiles";
import { recentSlices } from "./stretches";

/**
 * A surface up to a tenor, by variance time: the clock, with each event drawn out into a span of its own. Solvers and
 * paths step in it, since local variance has no spikes and no weekends there.
 */
export class Timeline {
  /** Where local variance may jump, rising: at each listed expiry, and at both ends of each event and ex-date. */
  readonly jumps: number[] = [];
  /** Where each event begins and ends. */
  readonly events: (readonly [from: number, to: number])[] = [];
  /** The variance time at which each gap starts. */
  private readonly starts = [0];

  constructor(
    private readonly smiles: Smiles,
    horizon: number,
  ) {
    const count = smiles.gapIndex(horizon);
    for (let index = 0; index <= count; index++) {
      const { spans, length, jumps } = smiles.gap(index);
      const start = this.starts[index];
      this.jumps.push(...[...jumps, length].filter(Number.isFinite).map((elapsed) => start + elapsed));
      this.events.push(...spans.map(({ from, to }) => [start + from, start + Math.min(to, length)] as const));
      if (index < count) this.starts.push(start + length);
    }
  }

  time(tenor: number): number {
    const index = this.smiles.gapIndex(tenor);
    const gap = this.smiles.gap(index);
    return this.starts[index] + (tenor < gap.end ? gap.elapsed(tenor) : gap.length);
  }

  tenor(time: number): number {
    const index = this.gapIndex(time);
    return this.smiles.gap(index).tenor(time - this.starts[index]);
  }

  /** Its local variance is per year of variance time; at a jump, it is the value just before. */
  readonly slice = recentSlices((time) => {
    const index = this.gapIndex(time);
    const gap = this.smiles.gap(index);
    return gap.slice(Math.min(gap.length, time - this.starts[index]));
  });

  private gapIndex(time: number): number {
    const index = lastAtMost(this.starts, time);
    return Math.max(0, this.starts[index] === time ? index - 1 : index);
  }
}
