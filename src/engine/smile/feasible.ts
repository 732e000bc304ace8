import { findMinimum } from "../numerics/roots";
import { logDensity, resolvingLevels } from "./pair";
import { type Smile, type Tail, compareTails } from "./smile";

/** The λ for which λF₁ + (1 − λ)F₂ is a distribution. It always holds [0, 1], and is the whole line for equal laws. */
export interface WeightRange {
  readonly lowest: number;
  readonly highest: number;
}

/** Far enough for equal tails to show their limit, and near enough for a log density to keep ten digits. */
const REACH = 1e5;
/** Log densities and tail slopes that differ by less than this differ by rounding. */
const ROUNDING = 1e-10;

/** 1/(1 − sup ρ) ≤ λ ≤ 1/(1 − inf ρ), where ρ = f₁/f₂, over the whole line and in both limits. */
export function feasibleWeights(first: Smile, second: Smile): WeightRange {
  const limits = [limitOfLogRatio(first.leftTail, second.leftTail), limitOfLogRatio(first.rightTail, second.rightTail)];
  const logRatio = (level: number) => logDensity(first, level) - logDensity(second, level);
  const levels = resolvingLevels([first, second], REACH, 0.15);
  const values = levels.map(logRatio);
  const extreme = (sign: 1 | -1) =>
    limits.includes(-sign * Infinity)
      ? -Infinity
      : lowest(
          (level) => sign * logRatio(level),
          levels,
          values.map((value) => sign * value),
        );
  const [logLeast, logMost] = [extreme(1), -extreme(-1)];
  return {
    lowest: logMost > ROUNDING ? 0 - 1 / Math.expm1(logMost) : -Infinity,
    highest: logLeast < -ROUNDING ? -1 / Math.expm1(logLeast) : Infinity,
  };
}

/** ±∞ where one tail ends heavier. For equal tails the scan decides, and 0 says nothing. */
function limitOfLogRatio(first: Tail, second: Tail): number {
  const isEqual = first.shape === second.shape && Math.abs(first.slope / second.slope - 1) < 1e-13;
  return isEqual ? 0 : Math.sign(compareTails(first, second)) * Infinity;
}

/** The least of a function, from its values at some levels: every dip that could hold it is searched. */
function lowest(f: (level: number) => number, levels: readonly number[], values: readonly number[]): number {
  const sampled = Math.min(...values);
  if (sampled > -ROUNDING) return sampled;
  let least = sampled;
  for (let i = 1; i < levels.length - 1; i++) {
    if (values[i] > values[i - 1] || values[i] > values[i + 1] || values[i] > sampled / 2) continue;
    if (Math.max(values[i - 1], values[i + 1]) - values[i] < ROUNDING) continue;
    // Each side on its own, since the sample between them may be a kink.
    for (const other of [levels[i - 1], levels[i + 1]]) {
      least = Math.min(least, f(findMinimum(f, levels[i], other, 1e-7 * Math.abs(other - levels[i]))));
    }
  }
  return least;
}
