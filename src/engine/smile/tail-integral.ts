import { exp } from "../numerics/exponential";
import { NoAnswerError } from "../errors";
import { doubles } from "../numerics/doubles";
import { FULL_RULE, PANEL_POINTS, PanelRule, panelRemainder } from "../numerics/quadrature";
import { lastAtMost } from "../numerics/roots";
import { report } from "./diagnostics";
import { SLOT, distanceOf, oddsAlong, oddsAt, ownL } from "./odds";
import type { QuantileFunction, Samples, Tail } from "./smile";

/** Panels run until the weight has fallen by e to this power past the last point that they serve. */
const NEGLIGIBLE = 45;
/** How far the weight falls over the table that every smile builds, and over one built on demand beyond it. */
const DEPTHS = [35, 400];
const MAX_PANELS = 5000;
const STRIDE = PANEL_POINTS + 1;
/** A panel narrower than a `width` tries that rule first, as most between the knots of a splice do. */
const RULES = [
  { width: 0.5, rule: new PanelRule(10) },
  { width: 1, rule: new PanelRule(12) },
];
const [nodes, quantiles, slopes] = [0, 1, 2].map(() => new Float64Array(PANEL_POINTS));
const samples: Samples = { quantiles, slopes, payoffs: nodes };

/** Like smiles have the same panels, so the odds at their nodes are kept. */
const KEPT_PANELS = 256;
const keptPanels = Array.from({ length: KEPT_PANELS }, () => ({
  from: NaN,
  to: NaN,
  points: 0,
  run: nodes as Float64Array,
}));

function oddsAcross(from: number, to: number, { points, nodes: places }: PanelRule): Float64Array {
  const kept = keptPanels[((from + to) * 7) & (KEPT_PANELS - 1)];
  if (kept.from === from && kept.to === to && kept.points === points) return kept.run;
  for (let j = 0; j < points; j++) nodes[j] = from + ((to - from) / 2) * (1 + places[j]);
  kept.from = from;
  kept.to = to;
  kept.points = points;
  return (kept.run = oddsAlong(nodes, PANEL_POINTS, kept.run === nodes ? undefined : kept.run));
}

interface Panels {
  /** Distances from the median, in logits. */
  readonly edges: number[];
  readonly logWeights: number[];
  /** The integral beyond each edge, over the weight at that edge. */
  readonly integrals: number[];
  /** Each panel's number of points, and its coefficients. */
  readonly points: number[];
  coefficients: Float64Array;
  /** Past this distance the cut-off at the last edge would show. */
  reach: number;
}

/**
 * I(s) = ∫ from s outwards of W(r)/W(s) · f(r) dr, along one tail: s is the logit's distance from the median, and the
 * weight W is e^Q times the tail probability. Sums run from the far end inwards and are held as ratios, so that any
 * point of the tail keeps its digits. With f = dQ/dt this is `Smile.tailPayoff`, integrated by parts.
 */
export class TailIntegral {
  private readonly kinks: Float64Array;
  private readonly tail: Tail;
  private readonly tables: Panels[] = [];

  /** `factor` is f as a function of the logit, by default dQ/dt. It must become linear where the tail becomes exponential. */
  constructor(
    private readonly source: QuantileFunction,
    private readonly side: -1 | 1,
    private readonly factor?: (logit: number) => number,
  ) {
    const { kinks } = source;
    this.kinks = doubles(kinks.length);
    for (let i = 0; i < kinks.length; i++) this.kinks[i] = side * kinks[side < 0 ? kinks.length - 1 - i : i];
    this.tail = side < 0 ? source.leftTail : source.rightTail;
  }

  at(distance: number): number {
    let start = 0;
    for (let level = 0; level < DEPTHS.length; level++) {
      const table = (this.tables[level] ??= this.tabulate(start, DEPTHS[level]));
      if (distance < table.reach) {
        const i = lastAtMost(table.edges, distance);
        return beyond(table, i, distance) * exp(table.logWeights[i + 1] - this.logWeight(distance));
      }
      const known = this.closedForm(distance);
      if (!Number.isNaN(known)) return known;
      start = table.reach;
    }
    return this.tabulate(distance, 0).integrals[0];
  }

  /** The source's values and I, as `payoffs`, along a rising run, as far as the first table serves. Returns their number. */
  along(run: Float64Array, most: number, into: Samples): number {
    const table = (this.tables[0] ??= this.tabulate(0, DEPTHS[0]));
    const { edges, logWeights, reach } = table;
    let count = 0;
    while (count < most && distanceOf(SLOT * count, run) < reach) count++;
    this.sample(run, count, into);
    const { quantiles, payoffs } = into;
    for (let k = 0, i = 0; k < count; k++) {
      const distance = distanceOf(SLOT * k, run);
      if (distance < edges[i] || distance >= edges[i + 1]) i = lastAtMost(edges, distance);
      payoffs[k] = exp(logWeights[i + 1] - quantiles[k] + ownL(SLOT * k, run)) * beyond(table, i, distance);
    }
    return count;
  }

  private sample(run: Float64Array, count: number, into: Samples): void {
    const { source, side } = this;
    if (source.quantilesAlong) return source.quantilesAlong(side, run, count, into);
    for (let k = 0; k < count; k++) {
      into.quantiles[k] = source.quantile(side * distanceOf(SLOT * k, run));
      into.slopes[k] = source.quantileSlope(side * distanceOf(SLOT * k, run));
    }
  }

  private logWeight(distance: number): number {
    return this.source.quantile(this.side * distance) - ownL(oddsAt(distance));
  }

  /** How fast the log of the weight falls, once the tail probability is small. */
  private decay(distance: number): number {
    return 1 - this.side * this.source.quantileSlope(this.side * distance);
  }

  private isPastKinks(distance: number): boolean {
    return this.kinks.length === 0 || distance >= this.kinks[this.kinks.length - 1];
  }

  private factorAt(logit: number): number {
    return this.factor ? this.factor(logit) : this.source.quantileSlope(logit);
  }

  /** I where the weight is exponential to rounding, or so steep or far that panels would do worse than that; else NaN. */
  private closedForm(distance: number): number {
    const { source, side, tail } = this;
    const payoff = (this.factor ? undefined : source.farPayoff?.(side * distance)) ?? NaN;
    if (payoff > 0) return payoff;
    const slope = source.quantileSlope(side * distance);
    const isExtreme = side < 0 ? slope > 1e8 || distance > 1e8 : slope < 1 && distance > 1e8;
    const isAtLimit = tail.shape === 1 && distance > 36 && Math.abs(slope - tail.slope) < 1e-14 * tail.slope;
    return isExtreme || (isAtLimit && this.isPastKinks(distance)) ? this.onePoint(distance) : NaN;
  }

  /** Gauss-Laguerre's one-point rule, exact for a linear factor under an exponential weight. */
  private onePoint(distance: number): number {
    const length = 1 / this.decay(distance);
    return length * this.factorAt(this.side * (distance + length));
  }

  private tabulate(start: number, depth: number): Panels {
    const edges = [start];
    const logWeights = [this.logWeight(start)];
    const integrals: number[] = [];
    const coefficients = doubles(STRIDE * (2 + (this.kinks.length >> 1)));
    const table: Panels = { edges, logWeights, integrals, points: [], coefficients, reach: start };
    let highest = logWeights[0];
    let known = NaN;
    for (let i = 0; ; i++) {
      if (!Number.isNaN((known = this.closedForm(edges[i])))) break;
      // On the right a later segment may lift the weight again.
      const settled = this.side < 0 || (this.isPastKinks(edges[i]) && this.decay(edges[i]) > 0);
      if (settled && logWeights[i] < highest - depth - NEGLIGIBLE) break;
      if (i === MAX_PANELS || !(logWeights[i] < logWeights[0] + 700)) throw tooHeavy();
      this.addPanel(table);
      highest = Math.max(highest, logWeights[i + 1]);
    }

    const last = edges.length - 1;
    for (let i = 0; i <= last; i++) integrals.push(NaN);
    const isClosed = !Number.isNaN(known);
    integrals[last] = isClosed ? known : this.onePoint(edges[last]);
    if (isClosed) table.reach = edges[last];
    for (let i = last - 1; i >= 0; i--) {
      integrals[i] = beyond(table, i, edges[i]) * exp(logWeights[i + 1] - logWeights[i]);
      if (logWeights[i] > logWeights[last] + NEGLIGIBLE) table.reach = Math.max(table.reach, edges[i]);
    }
    if (!Number.isFinite(integrals[0])) throw tooHeavy();
    return table;
  }

  /** Adds the widest panel that reaches full accuracy, relative to the weight at its outer edge. */
  private addPanel(table: Panels): void {
    const { source, side, factor, kinks } = this;
    const offset = STRIDE * table.points.length;
    if (offset === table.coefficients.length) {
      const longer = doubles(2 * offset);
      longer.set(table.coefficients);
      table.coefficients = longer;
    }
    const from = table.edges[table.points.length];
    const kink = kinks[lastAtMost(kinks, from) + 1] ?? Infinity;
    // Softplus has branch points at ±iπ, which limit the width near the median.
    const widest = Math.min(2 + from / 2, 4.4 / Math.abs(this.decay(from)));
    // Whole widths let like smiles share their nodes.
    let to = Math.min(kink, from + (Math.floor(widest) || widest));
    while (Math.abs(this.decay(to)) * (to - from) > 6) to = (from + to) / 2;
    let rule = to - from < RULES[0].width ? RULES[0].rule : to - from < RULES[1].width ? RULES[1].rule : FULL_RULE;
    for (let halvings = 0; ; rule = FULL_RULE) {
      const { points } = rule;
      const outer = this.logWeight(to);
      const run = oddsAcross(from, to, rule);
      this.sample(run, points, samples);
      if (factor) for (let j = 0; j < points; j++) slopes[j] = factor(side * distanceOf(SLOT * j, run));
      for (let j = 0; j < points; j++) slopes[j] *= exp(quantiles[j] - ownL(SLOT * j, run) - outer);
      // The estimate is that of a term already kept, and far out the weight's own rounding exceeds it.
      const tolerance = (source.precision ?? 2e-11) + 1e-14 * (Math.abs(outer) + to);
      if (rule.integrate(slopes, table.coefficients, offset) <= tolerance || halvings === 8) {
        table.edges.push(to);
        table.logWeights.push(outer);
        table.points.push(points);
        return;
      }
      if (rule !== FULL_RULE) continue;
      to = (from + to) / 2;
      halvings++;
    }
  }
}

/** The integral beyond a distance in a panel, over the weight at the panel's outer edge. */
function beyond({ edges, integrals, points, coefficients }: Panels, i: number, distance: number): number {
  const half = (edges[i + 1] - edges[i]) / 2;
  return (
    half * panelRemainder(coefficients, i * STRIDE, points[i], (distance - edges[i]) / half - 1) + integrals[i + 1]
  );
}

function tooHeavy(): NoAnswerError {
  return new NoAnswerError(report.error("smile.mean-not-computable", {}));
}
