import { exp } from "../../numerics/exponential";
import { softplusInverse } from "../../numerics/logistic";
import { lastAtMost } from "../../numerics/roots";
import { oddsAt, otherRate, otherY, ownRate, ownY, tailProbability } from "../../smile/odds";
import type { FreeBranch } from "../../smile/splice/free-splice";
import { Half, STRIDE } from "./half";

const MAX_NODES = 200;
const MAX_REGIONS = 16;
/** The grid ends once the weight has fallen by this factor past the last logit that is asked for. */
const FADED = 1e-3;
const MEDIAN_Y = Math.log(Math.LN2);

/**
 * The half of a splice whose knots are free: good to about five digits, from nodes that are placed anew for each vector.
 * Its terms after the first are ∫ S·b du out to the end of the region, where b is 1, then w and w·y of this side and of
 * the other. Steps are powers of two in the logit, so that most nodes recur.
 */
export class HalfGrid extends Half {
  regions = 0;
  readonly distances = this.perNode();
  readonly ownSegment = new Uint8Array(MAX_REGIONS);
  readonly otherSegment = new Uint8Array(MAX_REGIONS);
  private readonly firstNode = new Uint8Array(MAX_REGIONS);
  // For each node, dQ/ds, S·v·dQ/ds, its derivative, and the rate that limits the next step.
  private readonly slopes = this.perNode();
  private readonly flows = this.perNode();
  private readonly flowSlopes = this.perNode();
  private readonly rates = this.perNode();

  /** The steps stay fine for `range` logits from the median. A lower `coarseness` gives more digits. */
  constructor(
    sign: -1 | 1,
    readonly own: FreeBranch,
    readonly other: FreeBranch,
    readonly range: number,
    private readonly coarseness: number,
  ) {
    super(sign, new Uint8Array(MAX_NODES), MAX_REGIONS);
  }

  /** A term where a region starts. */
  wholeTerm(region: number, term: number): number {
    return this.table[STRIDE * (this.firstNode[region] + region) + 2 * (term - 1)];
  }

  /** False if the splice is too wild for the grid. */
  tabulate(): boolean {
    const { own, other, sign, weights, slopes } = this;
    let m = own.segmentAt(MEDIAN_Y);
    let n = other.segmentAt(MEDIAN_Y);
    let distance = 0;
    let node = 0;
    let floor = 0;
    const lastRise = sign > 0 ? this.lastRise() : 0;
    for (let region = 0; region < MAX_REGIONS; region++) {
      const ownKink = softplusInverse(exp(own.ends[m]));
      const otherKink = n === 0 ? Infinity : -softplusInverse(exp(other.ends[n - 1]));
      const kink = Math.min(ownKink, otherKink);
      this.firstNode[region] = node;
      this.ownSegment[region] = m;
      this.otherSegment[region] = n;
      this.sample(node, distance, region);
      while (distance < kink) {
        if (floor === 0 && distance >= this.range) floor = FADED * this.coarseness ** 4 * weights[node];
        const faded = weights[node] < Math.max(floor, 1e-25 * weights[0]);
        const exponential = floor > 0 && kink === Infinity && this.rates[node] < 1e-5 * this.coarseness ** 4;
        if ((faded || exponential) && distance >= lastRise && sign * slopes[node] < 1) return this.close(node, region);
        if (node + 4 > MAX_NODES || distance > 600) return false;
        distance = this.step(node++, kink, region);
      }
      if (ownKink <= otherKink) m++;
      else n--;
    }
    return false;
  }

  /** The distance must lie within the grid. */
  reachAt(distance: number): number {
    const node = lastAtMost(this.distances, distance, this.last + 1);
    if (this.distances[node] === distance) {
      this.weight = this.weights[node];
      return this.reaches[node];
    }
    const { own, other } = this;
    const odds = oddsAt(distance);
    const m = this.ownSegment[this.regionOf[node]];
    const n = this.otherSegment[this.regionOf[node]];
    const reach = own.offsets[m] + own.term(m, ownY(odds)) - other.offsets[n] - other.term(n, otherY(odds));
    this.weight = exp(this.sign * reach) * tailProbability(odds);
    return reach;
  }

  /** The distance up to which a knot with a slope of 1 or more could lift the right side's weight again. */
  private lastRise(): number {
    const { own } = this;
    for (let m = own.segments - 2; m >= 0; m--) if (own.logSlope(m, own.ends[m]) >= 0) return exp(own.ends[m]);
    return 0;
  }

  private step(node: number, kink: number, region: number): number {
    const { flows, flowSlopes, slopes, table } = this;
    const from = this.distances[node];
    const allowed = this.coarseness * (from >= this.range ? 3.5 : 1.1 + from / 8);
    const rate = 1 + this.slopes[node] + 2 * this.rates[node];
    let width = 2;
    while (width * rate > allowed && width > 1 / 256) width /= 2;
    const to = Math.min(kink, (Math.floor(from / width) + 1) * width);
    const h = to - from;
    const next = node + 1;
    const middle = node + 2;
    this.sample(middle, from + h / 2, region);
    this.sample(next, to, region);
    // Simpson's rule; with the end slopes it is of sixth order.
    this.prices[node] =
      (h / 30) * (7 * (flows[node] + flows[next]) + 16 * flows[middle]) +
      ((h * h) / 60) * (flowSlopes[node] - flowSlopes[next]);
    for (let i = STRIDE * (node + region), end = i + STRIDE; i < end; i += 2) {
      const ends = slopes[node] * table[i + 1] + slopes[next] * table[i + 1 + STRIDE];
      table[i] = (-h / 6) * (ends + 4 * slopes[middle] * table[i + 1 + 2 * STRIDE]);
    }
    return to;
  }

  private sample(node: number, distance: number, region: number): void {
    const { own, other, sign, table } = this;
    const m = this.ownSegment[region];
    const n = this.otherSegment[region];
    const odds = oddsAt(distance);
    const v = tailProbability(odds);
    const ownTerm = own.term(m, ownY(odds));
    const otherTerm = other.term(n, otherY(odds));
    const ownSlope = own.powers[m] * ownTerm * ownRate(odds);
    const otherSlope = other.powers[n] * otherTerm * otherRate(odds);
    const ownGrowth = (own.powers[m] - 1) * ownRate(odds);
    const otherDecay = (other.powers[n] - 1) * otherRate(odds);
    const slope = ownSlope + otherSlope;
    const reach = own.offsets[m] + ownTerm - other.offsets[n] - otherTerm;
    const weight = exp(sign * reach) * v;
    const fall = (-weight * (1 - v)) / slope;
    const curvature = ownSlope * (ownGrowth + v) - otherSlope * (otherDecay + 1 - v);
    this.distances[node] = distance;
    this.regionOf[node] = region;
    this.reaches[node] = reach;
    this.slopes[node] = slope;
    this.weights[node] = weight;
    this.bends[node] = -fall - sign * weight;
    this.flows[node] = weight * slope;
    this.flowSlopes[node] = weight * (curvature + slope * (sign * slope - 1 + v));
    this.rates[node] = Math.abs(ownGrowth) + ((0.25 + Math.abs(otherDecay)) * otherSlope) / slope;
    const row = STRIDE * (node + region);
    table[row + 1] = fall;
    table[row + 3] = fall * ownTerm;
    table[row + 5] = fall * ownTerm * ownY(odds);
    table[row + 7] = fall * otherTerm;
    table[row + 9] = fall * otherTerm * otherY(odds);
  }

  /** Ends the grid with an exponential tail, and turns the steps' integrals into sums from the outside in. */
  private close(last: number, lastRegion: number): boolean {
    const { prices, table, terms, firstNode } = this;
    this.last = last;
    this.regions = lastRegion + 1;
    prices[last] = this.tailPrice(0);
    this.tailTerms(0);
    for (let node = last - 1; node >= 0; node--) prices[node] += prices[node + 1];
    for (let region = lastRegion, end = last; region >= 0; end = firstNode[region--]) {
      const endRow = STRIDE * (end + region);
      for (let k = 0; k < STRIDE; k += 2) table[endRow + k] = region === lastRegion ? terms[1 + (k >> 1)] : 0;
      for (let i = endRow - 2; i >= STRIDE * (firstNode[region] + region); i -= 2) table[i] += table[i + STRIDE];
    }
    return prices[0] > 0 && prices[0] < Infinity;
  }

  protected tailPrice(extraReach: number): number {
    const slope = this.slopes[this.last];
    const decay = 1 - this.sign * slope;
    return (slope * this.weights[this.last] * exp((-decay * extraReach) / slope)) / decay;
  }

  protected tailTerms(extraReach: number): void {
    const { terms } = this;
    const slope = this.slopes[this.last];
    const y = Math.log(this.distances[this.last] + extraReach / slope + 1 / (1 - this.sign * slope));
    this.region = this.regions - 1;
    terms[1] = this.tailPrice(extraReach) / slope;
    terms[2] = terms[1] === 0 ? 0 : terms[1] * this.own.term(this.ownSegment[this.region], y);
    terms[3] = terms[2] * y;
    terms[4] = terms[5] = 0;
  }
}
