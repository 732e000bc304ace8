import { NoAnswerError } from "../errors";
import { report } from "./diagnostics";
import type { QuantileFunction } from "./smile";

/** Logits a third apart at the centre, out to ±381. */
const RUNGS = Array.from({ length: 127 }, (_, i) => 4 * Math.sinh((i - 63) / 12));

/** A sixth of the cube of this is left in a price: see `logOtmPrice`. */
const NEAR = 1e-4;

/**
 * Inverts a quantile function. The rungs that a search visits are kept, so later strikes cost about two evaluations,
 * and no answer depends on what was asked before.
 */
export class QuantileInverse {
  private readonly values: number[] = new Array<number>(RUNGS.length).fill(NaN);
  private readonly slopes: number[] = new Array<number>(RUNGS.length).fill(NaN);
  /** The rung below the last answer, or −1: a run of strikes mostly stays above it. */
  private rung = 0;

  constructor(private readonly source: QuantileFunction) {}

  /** With `isNearEnough`, it may stop within `NEAR` of the answer, at the logit that the source saw last. */
  logit(target: number, isNearEnough = false): number {
    const guess = this.roughLogit(target);
    if (this.rung < 0) return this.beyond(target, RUNGS[0]);
    if (this.rung === RUNGS.length - 1) return this.beyond(target, RUNGS[this.rung]);
    return this.solve(target, guess, RUNGS[this.rung], RUNGS[this.rung + 1], isNearEnough ? NEAR : 0);
  }

  /** The inverse's cubic Hermite interpolant, mostly within 1e-5. NaN beyond the rungs. */
  roughLogit(target: number): number {
    const { values, slopes, source } = this;
    const isAsBefore = values[this.rung] <= target && target < values[this.rung + 1];
    let low = isAsBefore ? this.rung : -1;
    let high = isAsBefore ? low + 1 : RUNGS.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (Number.isNaN(values[middle])) {
        values[middle] = source.quantile(RUNGS[middle]);
        slopes[middle] = source.quantileSlope(RUNGS[middle]);
      }
      if (values[middle] <= target) low = middle;
      else high = middle;
    }
    this.rung = low;
    if (low < 0 || high === RUNGS.length) return NaN;
    const rise = values[high] - values[low];
    const run = RUNGS[high] - RUNGS[low];
    const x = (target - values[low]) / rise;
    const bow = (1 - x) * (rise / slopes[low] - run) - x * (rise / slopes[high] - run);
    return RUNGS[low] + x * (run + (1 - x) * bow);
  }

  private beyond(target: number, start: number): number {
    for (let inner = start; Math.abs(inner) < 1e300; inner *= 4) {
      const outer = 4 * inner;
      if ((this.source.quantile(outer) - target) * Math.sign(start) >= 0) {
        return this.solve(target, 2 * inner, Math.min(inner, outer), Math.max(inner, outer));
      }
    }
    throw new NoAnswerError(report.error("smile.beyond-tail", { logMoneyness: target }));
  }

  private solve(target: number, guess: number, low: number, high: number, near = 0): number {
    let logit = guess >= low && guess <= high ? guess : (low + high) / 2;
    let previous = high - low;
    for (let iteration = 0; iteration < 200; iteration++) {
      const miss = target - this.source.quantile(logit);
      const step = miss / this.source.quantileSlope(logit);
      if (Math.abs(step) < near && Math.abs(miss) < near) return logit;
      if (Math.abs(step) < 3e-8 + 1e-14 * Math.abs(logit)) return logit + step;
      if (miss > 0) low = logit;
      else high = logit;
      const trusted = logit + step > low && logit + step < high && Math.abs(step) < previous / 2;
      const next = trusted ? logit + step : (low + high) / 2;
      if (next === logit) break;
      previous = Math.abs(next - logit);
      logit = next;
    }
    return logit;
  }
}
