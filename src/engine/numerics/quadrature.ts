/** The most points of a Chebyshev panel. Sixteen reach rounding on an exponential that grows by e⁴ across it. */
export const PANEL_POINTS = 16;

const series = new Float64Array(PANEL_POINTS + 2);

/** Integration through an even number of Chebyshev points. */
export class PanelRule {
  /** Where it samples its integrand, on [−1, 1]. */
  readonly nodes: Float64Array;
  /** The cosine transform on the first half of the nodes. The second half mirrors it, with the sign of the term's parity. */
  private readonly transform: Float64Array;
  private readonly halfInverses: Float64Array;

  constructor(readonly points: number) {
    const half = points / 2;
    this.nodes = Float64Array.from({ length: points }, (_, j) => -Math.cos((Math.PI * (j + 0.5)) / points));
    this.transform = Float64Array.from(
      { length: points * half },
      (_, i) => Math.cos(Math.floor(i / half) * Math.acos(this.nodes[i % half])) / half,
    );
    this.halfInverses = this.nodes.map((_, k) => 0.5 / (k + 1));
  }

  /**
   * From samples at the nodes, which it spoils, writes the `points` + 1 Chebyshev coefficients of ∫ from x to 1 at
   * `offset`. Returns the size of the last terms against the largest sample, which estimates the relative error.
   */
  integrate(samples: Float64Array, coefficients: Float64Array, offset: number): number {
    const { points, transform, halfInverses } = this;
    const half = points >> 1;
    let largest = 0;
    for (let j = 0; j < half; j++) {
      const first = samples[j];
      const second = samples[points - 1 - j];
      samples[j] = first + second;
      samples[points - 1 - j] = first - second;
      if (Math.abs(first) > largest) largest = Math.abs(first);
      if (Math.abs(second) > largest) largest = Math.abs(second);
    }
    for (let k = 0, at = 0; k < points; k += 2, at += points) {
      let even = 0;
      let odd = 0;
      for (let j = 0; j < half; j++) {
        even += transform[at + j] * samples[j];
        odd += transform[at + half + j] * samples[points - 1 - j];
      }
      series[k] = even;
      series[k + 1] = odd;
    }
    series[points] = series[points + 1] = 0;
    let atOne = 0;
    for (let k = 0; k < points; k++)
      atOne += coefficients[offset + k + 1] = (series[k + 2] - series[k]) * halfInverses[k];
    coefficients[offset] = -atOne;
    return largest === 0 ? 0 : (Math.abs(series[points - 1]) + Math.abs(series[points - 2])) / largest;
  }
}

export const FULL_RULE = new PanelRule(PANEL_POINTS);

/**
 * The integral from x to 1, from the coefficients that a rule of so many `points` wrote. Clenshaw's recurrence, on
 * the even and the odd terms side by side, which halves the wait.
 */
export function panelRemainder(coefficients: Float64Array, offset: number, points: number, x: number): number {
  const twice = 4 * x * x - 2;
  let even = 0;
  let odd = 0;
  let evenAfter = 0;
  let oddAfter = 0;
  for (let k = offset + points; k > offset; k -= 2) {
    const nextEven = coefficients[k] - evenAfter + twice * even;
    const nextOdd = coefficients[k - 1] - oddAfter + twice * odd;
    evenAfter = even;
    oddAfter = odd;
    even = nextEven;
    odd = nextOdd;
  }
  return coefficients[offset] - evenAfter + (twice / 2) * even + x * (odd - oddAfter);
}

/** ∫ f over consecutive panels. Put an edge on each kink, and keep f within about e⁴ across a panel. */
export function integrate(f: (x: number) => number, edges: readonly number[]): number {
  const samples = new Float64Array(PANEL_POINTS);
  const coefficients = new Float64Array(PANEL_POINTS + 1);
  let sum = 0;
  for (let i = 1; i < edges.length; i++) {
    const half = (edges[i] - edges[i - 1]) / 2;
    for (let j = 0; j < PANEL_POINTS; j++) samples[j] = f(edges[i - 1] + half * (1 + FULL_RULE.nodes[j]));
    FULL_RULE.integrate(samples, coefficients, 0);
    sum += half * panelRemainder(coefficients, 0, PANEL_POINTS, -1);
  }
  return sum;
}
