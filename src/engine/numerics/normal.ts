import erfcx from "@stdlib/math-base-special-erfcx";

export const LOG_SQRT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
const SQRT_HALF_PI = Math.sqrt(Math.PI / 2);

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z - LOG_SQRT_TWO_PI);
}

/** Φ(z) / φ(z). It keeps its digits for any negative z, and overflows above 37. */
export function millsRatio(z: number): number {
  return SQRT_HALF_PI * erfcx(-z * Math.SQRT1_2);
}

export function normalCdf(z: number): number {
  return z <= 0 ? normalDensity(z) * millsRatio(z) : 1 - normalDensity(z) * millsRatio(-z);
}

/** The inverse of Φ, by Newton's method on log Φ, which is concave and so converges from the left. */
export function normalQuantile(probability: number): number {
  if (probability > 0.5) return -normalQuantile(1 - probability);
  if (probability === 0) return -Infinity;
  if (probability === 0.5) return 0;
  const target = Math.log(probability);
  let z = -Math.sqrt(-2 * target);
  for (let iteration = 0; iteration < 20; iteration++) {
    const ratio = millsRatio(z);
    const step = (target - Math.log(ratio) + 0.5 * z * z + LOG_SQRT_TWO_PI) * ratio;
    z += step;
    if (Math.abs(step) < 1e-9) break;
  }
  return z;
}
