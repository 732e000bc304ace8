import { median } from "../numerics/statistics";
import { pairSlopes, thin } from "./medians";
import type { CashDividend } from "./quotes";

export interface ForwardPoint {
  readonly tenor: number;
  readonly forward: number;
  readonly rate: number;
}

/** What the dividends that go ex by a tenor have grown to by then. */
export function dividendsBy(dividends: readonly CashDividend[], tenor: number, rate: number): number {
  return dividends.reduce(
    (sum, paid) =>
      sum + (paid.tenor > 0 && paid.tenor <= tenor ? paid.amount * Math.exp(rate * (tenor - paid.tenor)) : 0),
    0,
  );
}

/** The log of the forward with its dividends put back, which is close to linear in time. */
const grossLog = (point: ForwardPoint, dividends: readonly CashDividend[]) =>
  Math.log(point.forward + dividendsBy(dividends, point.tenor, point.rate));

/** Whether a forward is of the first month, or among the first four. */
export const isFront = (point: ForwardPoint, at: number): boolean => at < 4 || point.tenor <= 1 / 12;

export interface ImpliedSpot {
  readonly spot: number;
  /** How far, in log terms, another spot may lie from it and still agree with the forwards. */
  readonly tolerance: number;
  /** Whether it is merely the first forward, discounted. */
  readonly guessed?: boolean;
}

/**
 * The forwards of the first month (or the first four) taken back to today by a robust line. For American options the
 * line goes through the first forward: exercise turns on the carry up to it, and a dividend may follow it.
 */
export function impliedSpot(
  points: readonly ForwardPoint[],
  dividends: readonly CashDividend[],
  american: boolean,
): ImpliedSpot {
  const front = thin(points.filter(isFront), 40);
  const tenors = front.map((point) => point.tenor);
  const logs = front.map((point) => grossLog(point, dividends));
  const [first] = tenors;
  // A slope over a short span, taken back over a long one, is noise.
  if (tenors[tenors.length - 1] - first < first / 4) {
    return { spot: Math.exp(logs[0] - front[0].rate * first), tolerance: 0.002 + 0.1 * first, guessed: true };
  }
  const slopes = pairSlopes(tenors, logs);
  const carry = median(slopes);
  const doubt = Math.min(0.05, median(slopes.map((slope) => Math.abs(slope - carry))));
  const levels = logs.map((log, at) => log - carry * tenors[at]);
  if (american) return { spot: Math.exp(levels[0]), tolerance: 1e-4 + (0.01 + 2 * doubt) * first };
  return { spot: Math.exp(median(levels)), tolerance: 1e-3 + (0.02 + 2 * doubt) * first };
}

/** The forward at a tenor that has none of its own: log-linear from the spot through the others, then at their carry. */
export function borrowedForward(
  tenor: number,
  rate: number,
  spot: number,
  points: readonly ForwardPoint[],
  dividends: readonly CashDividend[],
): number {
  const origin = { tenor: 0, forward: spot, rate };
  const after = points.find((point) => point.tenor > tenor);
  const near = (after && points.findLast((point) => point.tenor < tenor)) ?? origin;
  const far = after ?? points.at(-1);
  const start = grossLog(near, dividends);
  const carry = far ? (grossLog(far, dividends) - start) / (far.tenor - near.tenor) : rate;
  return Math.exp(start + carry * (tenor - near.tenor)) - dividendsBy(dividends, tenor, rate);
}
