import type { Estimate } from "./parity";

/** What one expiry says of its continuously compounded rate. */
export interface RateEvidence extends Estimate {
  readonly tenor: number;
}

/** What is believed of rates before any quote is seen. It matters only where the quotes say next to nothing. */
export const USUAL_RATE: Estimate = { value: 0.03, error: 0.05 };

/** How far a curve of zero rates wanders from its level, and over what distance in √tenor. */
const WANDER = 0.01;
const REACH = 1.5;
/** The degrees of freedom of the Student law by which an expiry that disagrees with the rest loses its weight. */
const FREEDOM = 4;

/** Matérn's kernel of order 3/2: smooth enough that two settlements on one day have all but the same rate. */
function covariance(first: number, second: number, prior: Estimate): number {
  const distance = (Math.sqrt(3) * Math.abs(Math.sqrt(first) - Math.sqrt(second))) / REACH;
  return prior.error ** 2 + WANDER ** 2 * (1 + distance) * Math.exp(-distance);
}

/** Solves a positive definite system by elimination, which needs no pivoting. Both arguments are overwritten. */
function solve(matrix: number[][], right: number[]): number[] {
  const size = right.length;
  for (let pivot = 0; pivot < size; pivot++) {
    const upper = matrix[pivot];
    for (let row = pivot + 1; row < size; row++) {
      const lower = matrix[row];
      const factor = upper[row] / upper[pivot];
      for (let column = row; column < size; column++) lower[column] -= factor * upper[column];
      right[row] -= factor * right[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column < size; column++) right[row] -= matrix[row][column] * right[column];
    right[row] /= matrix[row][row];
  }
  return right;
}

/** Mids share their maker's errors, so a regression overstates its precision: by this much in rate, and in discount. */
const RATE_FLOOR = 2e-4;
const DISCOUNT_FLOOR = 3e-5;

/**
 * A smooth curve of zero rates through the evidence of all expiries, by Gaussian process regression. A short expiry,
 * which says little of its own rate, so borrows that of the longer ones.
 */
export function rateCurve(evidence: readonly RateEvidence[], prior = USUAL_RATE): (tenor: number) => number {
  const variances = evidence.map(({ tenor, error }) => error ** 2 + RATE_FLOOR ** 2 + (DISCOUNT_FLOOR / tenor) ** 2);
  // No curve explains a rate this far from the prior, however precise it claims to be.
  let noise = evidence.map(({ value }, at) => variances[at] + Math.max(0, Math.abs(value - prior.value) - 0.5) ** 2);
  let loadings: number[] = [];
  const covariances = evidence.map((row) => evidence.map(({ tenor }) => covariance(row.tenor, tenor, prior)));
  for (let pass = 0; pass < 5; pass++) {
    const matrix = covariances.map((row) => row.slice());
    matrix.forEach((row, at) => (row[at] += noise[at]));
    loadings = solve(
      matrix,
      evidence.map(({ value }) => value - prior.value),
    );
    noise = variances.map((variance, at) => (FREEDOM * variance + (noise[at] * loadings[at]) ** 2) / (FREEDOM + 1));
  }
  return (tenor) =>
    evidence.reduce((rate, point, at) => rate + loadings[at] * covariance(tenor, point.tenor, prior), prior.value);
}

/** A discount as evidence of a rate. */
export const asRate = (discount: Estimate, tenor: number): RateEvidence => ({
  tenor,
  value: -Math.log(discount.value) / tenor,
  error: discount.error / discount.value / tenor,
});
