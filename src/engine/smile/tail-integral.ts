import { NoAnswerError } from "../errors";
import { exp } from "../numerics/exponential";
import { FULL_RULE, PANEL_POINTS, PanelRule } from "../numerics/quadrature";
import { report } from "./diagnostics";
import { SLOT, distanceOf, oddsAcross, oddsAt, ownL } from "./odds";
import { Panels } from "./panels";
import { type QuantileFunction, type Samples, type Tail, sampleAlong, samplesFor } from "./smile";

/** Panels run until the weight has fallen by e to this power past the last point that they serve. */
const NEGLIGIBLE = 45;
/** How far the weight falls over the table that every smile builds, and over one built on demand beyond it. */
const DEPTH = { near: 35, far: 400 };
const MAX_PANELS = 5000;
/** A panel narrower than a `width` tries that rule first, as most between the knots of a splice do. */
const NARROW = { width: 0.5, rule: new PanelRule(10) };
const MIDDLING = { width: 1, rule: new PanelRule(12) };
const samples = samplesFor(PANEL_POINTS);
const { quantiles, slopes } = samples;

/**
 * I(s) = ∫ from s outwards of W(r)/W(s) · f(r) dr, along one tail: s is the logit's distance from the median, and the
 * weight W is e^Q times the tail probability. With f = dQ/dt this is `Smile.tailPayoff`, integrated by parts.
 */
export class TailIntegral {
  private readonly tail: Tail;
  /** The furthest kink's distance. */
  private readonly lastKink: number;
  private near?: Panels;
  private far?: Panels;

  /** `factor` is f as a function of the logit, by default dQ/dt. It must become linear where the tail becomes exponential. */
  constructor(
    private readonly source: QuantileFunction,
    private readonly side: -1 | 1,
    private readonly factor?: (logit: number) => number,
  ) {
    this.tail = side < 0 ? source.leftTail : source.rightTail;
    this.lastKink = source.kinks.length > 0 ? this.kink(source.kinks.length - 1) : -Infinity;
  }

  at(distance: number): number {
    const near = (this.near ??= this.tabulate(0, DEPTH.near));
    if (distance < near.reach) return near.ratioAt(distance, this.logWeight(distance));
    const known = this.closedForm(distance);
    if (!Number.isNaN(known)) return known;
    const far = (this.far ??= this.tabulate(near.reach, DEPTH.far));
    return distance < far.reach ? far.ratioAt(distance, this.logWeight(distance)) : this.tabulate(distance, 0).first;
  }

  /** The source's values and I, as `payoffs`, along a rising run, as far as the first table serves. Returns their number. */
  along(run: Float64Array, most: number, into: Samples): number {
    const near = (this.near ??= this.tabulate(0, DEPTH.near));
    let count = 0;
    while (count < most && distanceOf(SLOT * count, run) < near.reach) count++;
    sampleAlong(this.source, this.side, run, count, into);
    for (let k = 0; k < count; k++)
      into.payoffs[k] = near.ratioAt(distanceOf(SLOT * k, run), into.quantiles[k] - ownL(SLOT * k, run));
    return count;
  }

  /** The kinks' distances rise with the index, and are negative on the other side. */
  private kink(index: number): number {
    const { kinks } = this.source;
    return index < kinks.length ? this.side * kinks[this.side < 0 ? kinks.length - 1 - index : index] : Infinity;
  }

  private logWeight(distance: number): number {
    return this.source.quantile(this.side * distance) - ownL(oddsAt(distance));
  }

  /** How fast the log of the weight falls, once the tail probability is small. */
  private decay(distance: number): number {
    return 1 - this.side * this.source.quantileSlope(this.side * distance);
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
    return isExtreme || (isAtLimit && distance >= this.lastKink) ? this.onePoint(distance) : NaN;
  }

  /** Gauss-Laguerre's one-point rule, exact for a linear factor under an exponential weight. */
  private onePoint(distance: number): number {
    const length = 1 / this.decay(distance);
    return length * this.factorAt(this.side * (distance + length));
  }

  private tabulate(start: number, depth: number): Panels {
    const panels = new Panels(start, this.logWeight(start), 2 + (this.source.kinks.length >> 1));
    let highest = panels.logWeight(0);
    let known = NaN;
    for (let i = 0, next = 0; ; i++) {
      const edge = panels.edge(i);
      if (!Number.isNaN((known = this.closedForm(edge)))) break;
      // On the right a later segment may lift the weight again.
      const settled = this.side < 0 || (edge >= this.lastKink && this.decay(edge) > 0);
      if (settled && panels.logWeight(i) < highest - depth - NEGLIGIBLE) break;
      if (i === MAX_PANELS || !(panels.logWeight(i) < panels.logWeight(0) + 700)) throw tooHeavy();
      while (this.kink(next) <= edge) next++;
      this.addPanel(panels, this.kink(next));
      highest = Math.max(highest, panels.logWeight(i + 1));
    }

    const last = panels.count;
    panels.close(Number.isNaN(known) ? this.onePoint(panels.edge(last)) : known);
    if (!Number.isFinite(panels.first)) throw tooHeavy();
    // Without a closed form, the cut-off at the last edge would show near it.
    let served = last;
    while (Number.isNaN(known) && served > 0 && !(panels.logWeight(served) > panels.logWeight(last) + NEGLIGIBLE))
      served--;
    panels.reach = panels.edge(served);
    return panels;
  }

  /** Adds the widest panel up to a kink that reaches full accuracy. */
  private addPanel(panels: Panels, kink: number): void {
    const { source, side, factor } = this;
    const from = panels.edge(panels.count);
    // Softplus has branch points at ±iπ, which limit the width near the median.
    const widest = Math.min(2 + from / 2, 4.4 / Math.abs(this.decay(from)));
    // Whole widths let like smiles share their nodes.
    let to = Math.min(kink, from + (Math.floor(widest) || widest));
    while (Math.abs(this.decay(to)) * (to - from) > 6) to = (from + to) / 2;
    let rule = to - from < NARROW.width ? NARROW.rule : to - from < MIDDLING.width ? MIDDLING.rule : FULL_RULE;
    for (let halvings = 0; ; rule = FULL_RULE) {
      const { points } = rule;
      const outer = this.logWeight(to);
      const run = oddsAcross(from, to, rule.nodes);
      sampleAlong(source, side, run, points, samples);
      if (factor) for (let j = 0; j < points; j++) slopes[j] = factor(side * distanceOf(SLOT * j, run));
      for (let j = 0; j < points; j++) slopes[j] *= exp(quantiles[j] - ownL(SLOT * j, run) - outer);
      // The estimate is that of a term already kept, and far out the weight's own rounding exceeds it.
      const tolerance = (source.precision ?? 2e-11) + 1e-14 * (Math.abs(outer) + to);
      if (panels.attempt(rule, slopes) <= tolerance || halvings === 8) return panels.accept(to, outer);
      if (rule !== FULL_RULE) continue;
      to = (from + to) / 2;
      halvings++;
    }
  }
}

function tooHeavy(): NoAnswerError {
  return new NoAnswerError(report.error("smile.mean-not-computable", {}));
}
