/** Points of a Chebyshev panel. Sixteen reach rounding on an exponential that grows by e⁴ across it. */
export const PANEL_POINTS = 16;
const N = PANEL_POINTS;

/** Where a panel samples its integrand, on [−1, 1]. */
export const PANEL_NODES = Float64Array.from({ length: N }, (_, j) => -Math.cos((Math.PI * (j + 0.5)) / N));

const TRANSFORM = Float64Array.from(
  { length: N * N },
  (_, i) => (2 / N) * Math.cos(Math.floor(i / N) * Math.acos(PANEL_NODES[i % N])),
);
const series = new Float64Array(N + 2);

/**
 * From samples at `PANEL_NODES`, writes the N + 1 Chebyshev coefficients of ∫ from x to 1 at `offset`.
 * Returns the size of the last terms against the largest sample, which estimates the relative error.
 */
export function integratePanel(samples: Float64Array, coefficients: number[], offset: number): number {
  let largest = 0;
  for (let k = 0; k < N; k++) {
    let sum = 0;
    for (let j = 0; j < N; j++) sum += TRANSFORM[k * N + j] * samples[j];
    series[k] = sum;
    largest = Math.max(largest, Math.abs(samples[k]));
  }
  let atOne = 0;
  coefficients[offset] = 0;
  for (let k = 1; k <= N; k++) {
    const term = (series[k + 1] - series[k - 1]) / (2 * k);
    coefficients[offset + k] = term;
    atOne += term;
  }
  coefficients[offset] = -atOne;
  return largest === 0 ? 0 : (Math.abs(series[N - 1]) + Math.abs(series[N - 2])) / largest;
}

/** The integral from x to 1, from the coefficients that `integratePanel` wrote. Clenshaw's recurrence. */
export function panelRemainder(coefficients: readonly number[], offset: number, x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let k = N; k >= 1; k--) {
    const current = coefficients[offset + k] + 2 * x * next - afterNext;
    afterNext = next;
    next = current;
  }
  return coefficients[offset] + x * next - afterNext;
}

/** ∫ f over consecutive panels. Put an edge on each kink, and keep f within about e⁴ across a panel. */
export function integrate(f: (x: number) => number, edges: readonly number[]): number {
  const samples = new Float64Array(N);
  const coefficients: number[] = [];
  let sum = 0;
  for (let i = 1; i < edges.length; i++) {
    const half = (edges[i] - edges[i - 1]) / 2;
    for (let j = 0; j < N; j++) samples[j] = f(edges[i - 1] + half * (1 + PANEL_NODES[j]));
    integratePanel(samples, coefficients, 0);
    sum += half * panelRemainder(coefficients, 0, -1);
  }
  return sum;
}
