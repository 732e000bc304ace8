/** e to each whole power from −700 to 700, and to each 256th. */
const WHOLES = Float64Array.from({ length: 1401 }, (_, i) => Math.exp(i - 700));
const PARTS = Float64Array.from({ length: 256 }, (_, i) => Math.exp(i / 256));

/**
 * e^x within four units of the last place, for the inner loops. V8's own is a call with branches that no processor
 * foresees, and takes up to four times as long. The literals keep this short enough to be inlined.
 */
export function exp(x: number): number {
  if (!(Math.abs(x) < 699)) return Math.exp(x);
  const steps = (256 * x + 179_200.5) | 0;
  const rest = x - (steps - 179_200) / 256;
  const near = WHOLES[steps >> 8] * PARTS[steps & 255];
  return near + near * rest * (1 + rest * (0.5 + rest * (1 / 6 + rest * (1 / 24))));
}

/** ∫₀¹ e^(zt) dt. A caller that knows e^z gives it. */
export function meanOfExp(z: number, power = exp(z)): number {
  return Math.abs(z) < 0.01 ? 1 + z * (1 / 2 + z * (1 / 6 + z * (1 / 24 + z / 120))) : (power - 1) / z;
}

/** ∫₀¹ t·e^(zt) dt. */
export function momentOfExp(z: number, power = exp(z)): number {
  return Math.abs(z) < 0.01
    ? 1 / 2 + z * (1 / 3 + z * (1 / 8 + z * (1 / 30 + z / 144)))
    : (power * (z - 1) + 1) / (z * z);
}
