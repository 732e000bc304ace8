/**
 * The half of a splice on fixed knots: good to about six digits, from three nodes a segment that never move. Its regions
 * are its segments, and it works against x = log l. The root drops out of a price's gradient, ∂P/∂θ = ∫ S·v·l·∂R/∂θ dx.
 * The terms are 1; the partial mean; the gradients in y at the segment's two knots; those in the other centre's y and power.
 */
import { exp, meanOfExp, momentOfExp } from "../../numerics/exponential";
import { lastAtMostFrom } from "../../numerics/roots";
import { oddsAt, otherY, ownL, ownY } from "../../smile/odds";
import { Half, STRIDE } from "./half";

/** A power beyond this is no longer a valid shape. */
const LARGEST_POWER = 900;

/** What depends on the knots alone. Node 2k is knot k, and the odd nodes lie midway in x. */
class Nodes {
  readonly x: Float64Array;
  readonly l: Float64Array;
  readonly v: Float64Array;
  readonly logits: Float64Array;
  /** The other side's l over its value at the median, as a log; how fast that falls in x; and how fast this grows. */
  readonly otherLogs: Float64Array;
  readonly otherRates: Float64Array;
  readonly otherBends: Float64Array;
  readonly segments: Uint8Array;

  constructor(positions: Float64Array) {
    this.x = Float64Array.from({ length: 2 * positions.length - 1 }, (_, i) => {
      return (positions[i >> 1] + positions[(i + 1) >> 1]) / 2;
    });
    const l = (this.l = this.x.map(Math.exp));
    const v = (this.v = l.map((each) => exp(-each)));
    const other = v.map((each) => -Math.log1p(-each));
    this.logits = l.map((each, i) => (i === 0 ? 0 : each - other[i]));
    this.otherLogs = other.map((each, i) => (i === 0 ? 0 : Math.log(each / Math.LN2)));
    this.otherRates = other.map((each, i) => (v[i] * l[i]) / ((1 - v[i]) * each));
    this.otherBends = this.otherRates.map((rate, i) => 1 - l[i] / (1 - v[i]) + rate);
    this.segments = Uint8Array.from(this.x, (_, i) => i >> 1);
  }
}

const knownNodes = new WeakMap<Float64Array, Nodes>();

export function nodesAt(positions: Float64Array): Nodes {
  if (!knownNodes.has(positions)) knownNodes.set(positions, new Nodes(positions));
  return knownNodes.get(positions)!;
}

/** The integral over the nearer of two steps `h`, of the quintic with these values and outward slopes at three nodes. */
const nearHalf = (h: number, f0: number, f1: number, f2: number, d0: number, d1: number, d2: number): number =>
  (h / 240) * (101 * f0 + 128 * f1 + 11 * f2 + h * (13 * d0 - 40 * d1 - 3 * d2));

// Holds nothing between calls.
const scratch = new Float64Array(24);

export class HalfSpline extends Half {
  readonly nodes: Nodes;
  /** Segment `knots − 1` is the tail. */
  readonly knots: number;
  /** For each knot: ∂R/∂y beyond its two segments, and ∂P/∂y before them. */
  readonly beyond = this.perNode();
  readonly before = this.perNode();
  private readonly powers = this.perNode();
  /** e^(p·Δx) over half a segment. */
  private readonly factors = this.perNode();
  /** dR/dx of this side's term, of the other side's, and the other side's term over its limit. */
  private readonly rises = this.perNode();
  private readonly otherRises = this.perNode();
  private readonly fades = this.perNode();
  private lastNode = 0;
  private readonly state = { otherPower: 0.5, otherLimit: 0.5, tailSlope: 0.5 };

  /** `own` and `other` are where the two sides start in the vector. */
  constructor(
    sign: -1 | 1,
    positions: Float64Array,
    readonly own: number,
    readonly other: number,
  ) {
    super(sign, nodesAt(positions).segments, positions.length);
    this.nodes = nodesAt(positions);
    this.knots = positions.length;
    this.last = 2 * this.knots - 2;
  }

  /** False if the vector cannot be priced. */
  load(vector: Float64Array): boolean {
    const { sign, last, reaches, weights, prices, rises, otherRises, fades, bends, powers, factors, state } = this;
    const { x, l, v, otherLogs, otherRates, otherBends } = this.nodes;
    const first = this.own + 1;
    const otherPower = (state.otherPower = exp(vector[this.other]));
    const otherScale = exp(vector[this.other + 1]) * Math.LN2;
    const otherLimit = (state.otherLimit = otherScale / otherPower);
    const tailSlope = (state.tailSlope = exp(vector[first + this.knots - 1]));
    if (!(sign * tailSlope < 1 && otherPower < LARGEST_POWER)) return false;

    let height = 0;
    rises[0] = exp(vector[first]) * Math.LN2;
    for (let m = 0, i = 0; i < last; m++, i += 2) {
      const h = x[i + 1] - x[i];
      const z = h + (vector[first + m + 1] - vector[first + m]) / 2;
      const factor = (factors[m] = exp(z));
      const step = h * meanOfExp(z, factor);
      if (!(Math.abs((powers[m] = z / h)) < LARGEST_POWER)) return false;
      reaches[i + 1] = height += step * rises[i];
      rises[i + 1] = factor * rises[i];
      reaches[i + 2] = height += step * rises[i + 1];
      rises[i + 2] = factor * rises[i + 1];
    }
    for (let i = 0; i <= last; i++) {
      const fade = (fades[i] = exp(otherPower * otherLogs[i]));
      otherRises[i] = otherScale * fade * otherRates[i];
      reaches[i] = i === 0 ? 0 : reaches[i] + otherLimit * (1 - fade);
      weights[i] = exp(sign * reaches[i]) * v[i];
      bends[i] = weights[i] * (l[i] / (rises[i] + otherRises[i]) - sign);
    }

    prices[last] = (weights[last] * tailSlope) / (1 - sign * tailSlope);
    for (let m = this.knots - 2, i = last - 2; m >= 0; m--, i -= 2) {
      for (let n = 0, j = i; n < 3; n++, j++) {
        const slope = rises[j] + otherRises[j];
        const bend = powers[m] * rises[j] + otherRises[j] * (otherBends[j] - otherPower * otherRates[j]);
        scratch[n] = weights[j] * slope;
        scratch[n + 3] = weights[j] * (bend + slope * (sign * slope - l[j]));
      }
      const h = x[i + 1] - x[i];
      prices[i + 1] =
        prices[i + 2] + nearHalf(h, scratch[2], scratch[1], scratch[0], -scratch[5], -scratch[4], -scratch[3]);
      prices[i] = prices[i + 1] + nearHalf(h, scratch[0], scratch[1], scratch[2], scratch[3], scratch[4], scratch[5]);
      if (!(prices[i + 1] > 0 && prices[i] > 0)) return false;
    }
    return prices[0] < Infinity;
  }

  /** Fills the terms at the nodes, from the tail inwards. */
  differentiate(): void {
    const { sign, last, weights, prices, rises, otherRises, fades, factors, powers, table, beyond } = this;
    const { x, l, otherLogs } = this.nodes;
    const { otherPower, otherLimit } = this.state;
    beyond[0] = 0;
    for (let m = 0, i = 0; i < last; m++, i += 2) {
      const width = x[i + 2] - x[i];
      const outer = width * rises[i] * momentOfExp(powers[m] * width, factors[m] * factors[m]);
      beyond[m] += width * rises[i] * meanOfExp(powers[m] * width, factors[m] * factors[m]) - outer;
      beyond[m + 1] = outer;
    }

    this.tailTerms(0);
    let outerKnot = this.terms[2];
    let otherLevel = this.terms[4];
    let otherShape = this.terms[5];
    for (let m = this.knots - 2, i = last - 2; m >= 0; m--, i -= 2) {
      const h = x[i + 1] - x[i];
      const z = powers[m] * h;
      const mean = h * meanOfExp(z, factors[m]);
      const moment = (h * momentOfExp(z, factors[m])) / 2;
      const wholeRise = mean * (rises[i] + rises[i + 1]);
      const wholeOuter = moment * (rises[i] + rises[i + 1]) + (mean * rises[i + 1]) / 2;
      const at = 3 * STRIDE * m;
      // The integrands and their slopes: for each of four terms, three values and then three slopes.
      for (let n = 0, j = i; n < 3; n++, j++) {
        const slope = rises[j] + otherRises[j];
        const mass = weights[j] * l[j];
        const growth = sign * slope - l[j] + 1;
        const outer = n === 0 ? 0 : n === 1 ? moment * rises[i] : wholeOuter;
        const rise = n === 0 ? 0 : n === 1 ? mean * rises[i] : wholeRise;
        const inner = beyond[m] - (wholeRise - wholeOuter) + rise - outer;
        const level = otherLimit * (1 - fades[j]);
        const shape = -level - otherLimit * otherPower * fades[j] * otherLogs[j];
        scratch[n] = mass * inner;
        scratch[n + 3] = mass * (growth * inner + rises[j] * (1 - n / 2));
        scratch[n + 6] = mass * outer;
        scratch[n + 9] = mass * (growth * outer + (rises[j] * n) / 2);
        scratch[n + 12] = mass * level;
        scratch[n + 15] = mass * (growth * level + otherRises[j]);
        scratch[n + 18] = mass * shape;
        scratch[n + 21] = mass * (growth * shape + otherPower * otherRises[j] * otherLogs[j]);
        const row = at + n * STRIDE;
        table[row] = weights[j] + sign * prices[j];
        table[row + 1] = -mass / slope;
        for (let k = 0; k < 4; k++) table[row + 3 + 2 * k] = -scratch[n + 6 * k] / slope;
      }
      const end = at + 2 * STRIDE;
      table[end + 2] = beyond[m] * table[end];
      table[end + 4] = outerKnot;
      table[end + 6] = otherLevel;
      table[end + 8] = otherShape;
      for (let k = 0, s = 0, cell = at + 2; k < 4; k++, s += 6, cell += 2) {
        const f0 = scratch[s];
        const f1 = scratch[s + 1];
        const f2 = scratch[s + 2];
        table[cell + STRIDE] =
          table[cell + 2 * STRIDE] + nearHalf(h, f2, f1, f0, -scratch[s + 5], -scratch[s + 4], -scratch[s + 3]);
        table[cell] = table[cell + STRIDE] + nearHalf(h, f0, f1, f2, scratch[s + 3], scratch[s + 4], scratch[s + 5]);
      }
      outerKnot = table[at + 2];
      this.before[m + 1] = table[at + 4];
      otherLevel = table[at + 6];
      otherShape = table[at + 8];
    }
  }

  /** The last node within a logit's distance. Rising or falling runs are quickest. */
  nodeAt(distance: number): number {
    return (this.lastNode = lastAtMostFrom(this.nodes.logits, distance, this.lastNode, this.last + 1));
  }

  reachAt(distance: number): number {
    const { nodes, state } = this;
    const i = this.nodeAt(distance);
    let reach = this.reaches[i];
    this.weight = this.weights[i];
    if (distance === nodes.logits[i]) return reach;
    const odds = oddsAt(distance);
    if (i === this.last) reach += state.tailSlope * (ownL(odds) - nodes.l[i]);
    else {
      const step = ownY(odds) - nodes.x[i];
      const fade = exp(state.otherPower * (otherY(odds) - nodes.x[0]));
      reach += this.rises[i] * step * meanOfExp(this.powers[i >> 1] * step) + state.otherLimit * (this.fades[i] - fade);
    }
    this.weight = exp(this.sign * reach - ownL(odds));
    return reach;
  }

  /**
   * The log of the mean of S beyond a reach in the tail, measured outwards, however far the price has underflowed. It
   * leaves the terms over the partial mean, which are this log's own.
   */
  tailMeanAt(reach: number): number {
    this.termsOfMean(reach - this.reaches[this.last], 1);
    return reach - this.sign * Math.log1p(-this.sign * this.state.tailSlope);
  }

  protected tailPrice(extraReach: number): number {
    return this.prices[this.last] * exp(extraReach * (this.sign - 1 / this.state.tailSlope));
  }

  protected tailTerms(extraReach: number): void {
    this.termsOfMean(extraReach, this.tailPrice(extraReach) / this.state.tailSlope);
  }

  /** In the exponential tail, where the other side's term has reached its limit, from the partial mean there. */
  private termsOfMean(extraReach: number, mean: number): void {
    const { terms, last } = this;
    const { tailSlope, otherLimit, otherPower } = this.state;
    const decay = 1 - this.sign * tailSlope;
    const level = otherLimit * (1 - this.fades[last]);
    this.region = this.knots - 1;
    terms[1] = mean;
    terms[2] = mean * (this.beyond[this.region] + extraReach + tailSlope / decay);
    terms[3] = 0;
    terms[4] = mean * level;
    terms[5] = -mean * (level + otherLimit * otherPower * this.fades[last] * this.nodes.otherLogs[last]);
  }

  /** Adds `weight` times the gradient that the terms stand for, as if the mean shift were fixed. */
  addGradient(weight: number, gradient: Float64Array): void {
    const { terms, region: segment, knots, beyond, before } = this;
    const first = this.own + 1;
    for (let k = 0; k < segment; k++) gradient[first + k] += weight * terms[1] * beyond[k];
    gradient[first + segment] += weight * terms[2];
    if (segment + 1 < knots) gradient[first + segment + 1] += weight * terms[3];
    for (let k = segment + 2; k < knots; k++) gradient[first + k] += weight * before[k];
    gradient[this.other + 1] += weight * terms[4];
    gradient[this.other] += weight * terms[5];
  }
}
