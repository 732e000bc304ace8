/** u from its logit. */
export function logistic(logit: number): number {
  return logit > 0 ? 1 / (1 + Math.exp(-logit)) : Math.exp(logit) / (1 + Math.exp(logit));
}

/** t = log(u / (1 − u)). */
export function logitOf(probability: number): number {
  return Math.log(probability) - Math.log1p(-probability);
}

/** log(1 + eᵗ), which is −log(1 − u) at the logit t. */
export function softplus(logit: number): number {
  return Math.max(logit, 0) + Math.log1p(Math.exp(-Math.abs(logit)));
}

/** The inverse of `softplus`. */
export function softplusInverse(value: number): number {
  return value + Math.log(-Math.expm1(-value));
}
