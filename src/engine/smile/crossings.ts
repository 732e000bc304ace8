import { NoAnswerError } from "../errors";
import { findRoot } from "../numerics/roots";
import { farLogit, logDensity, resolvingLevels } from "./pair";
import { totalVol } from "./pricing";
import type { Smile } from "./smile";

/** A smile in its market: what it takes to compare it with another at one strike. */
export interface PlacedSmile {
  readonly smile: Smile;
  readonly tenor: number;
  readonly forward: number;
}

/** Where two laws cross, as rising log-moneynesses against the first one's forward. */
export interface Crossings {
  readonly smiles: readonly number[];
  readonly distributions: readonly number[];
  readonly densities: readonly number[];
}

/** The search ends at this logit, where probabilities underflow. */
const REACH = 700;
/** Logs that differ by less than this differ by rounding, and have no order. */
const ROUNDING = 1e-9;

/** The strikes at which two annualised volatilities, distributions and densities change their order. */
export function crossings(first: PlacedSmile, second: PlacedSmile): Crossings {
  const shift = Math.log(first.forward / second.forward);
  const levels = [
    ...resolvingLevels([first.smile], REACH, 0.05),
    ...resolvingLevels([second.smile], REACH, 0.05).map((level) => level - shift),
  ].sort((a, b) => a - b);
  const signChanges = (measure: (placed: PlacedSmile, level: number) => number) =>
    roots((level) => measure(first, level) - measure(second, level + shift), levels);
  return {
    smiles: signChanges(logVol),
    distributions: signChanges(({ smile }, level) => farLogit(smile, level)),
    densities: signChanges(({ smile }, level) => logDensity(smile, level)),
  };
}

/** NaN where the price is too close to a bound to have a volatility. */
function logVol({ smile, tenor }: PlacedSmile, level: number): number {
  try {
    return Math.log(totalVol(smile, level) / Math.sqrt(tenor));
  } catch (error) {
    if (error instanceof NoAnswerError) return NaN;
    throw error;
  }
}

function roots(difference: (level: number) => number, levels: readonly number[]): number[] {
  const found: number[] = [];
  let last: { level: number; sign: number } | undefined;
  for (const level of levels) {
    const value = difference(level);
    if (!(Math.abs(value) > ROUNDING)) continue;
    if (last && last.sign !== Math.sign(value)) found.push(findRoot(difference, last.level, level, 1e-15));
    last = { level, sign: Math.sign(value) };
  }
  return found.filter(Number.isFinite);
}
