import { doubles } from "../../numerics/doubles";
import { lastAtMostFrom } from "../../numerics/roots";

/** A price's gradient is linear in so many terms within a region. The first is 1, and the second the partial mean. */
export const TERMS = 6;
/** In a row of the table, each term but the first has a value and a derivative in the reach. */
export const STRIDE = 2 * (TERMS - 1);

/**
 * A splice's quick prices on one side of its median, before the mean shift, with the terms of their gradients. Both are
 * interpolated between nodes. A region is a run of nodes between two kinks.
 *
 * Everything is measured outwards. The reach R is the quantile times the side's sign, v the tail probability, and
 * S = e^(±R). The option that points away from the median is P = ∫ S·v dR.
 */
export abstract class Half {
  /** The last node, beyond which the tail is exponential. */
  last = 0;
  readonly reaches: Float64Array;
  /** S·v, which is minus the price's derivative in the reach. */
  readonly weights: Float64Array;
  readonly prices: Float64Array;
  /** The price's second derivative in the reach. */
  protected readonly bends: Float64Array;
  /** A kink has a row in each of its regions, so a node's row is its number plus the region's. */
  readonly table: Float64Array;
  /** What `termsAt` found last. */
  readonly terms: Float64Array;
  region = 0;
  /** S·v where `reachAt` looked last. */
  weight = NaN;
  private node = 0;

  /** `regionOf` has the region that goes outwards from each node. */
  constructor(
    readonly sign: -1 | 1,
    protected readonly regionOf: Uint8Array,
    regions: number,
  ) {
    this.reaches = this.perNode();
    this.weights = this.perNode();
    this.prices = this.perNode();
    this.bends = this.perNode();
    this.table = doubles(STRIDE * (regionOf.length + regions));
    this.terms = doubles(TERMS).fill(1);
  }

  protected perNode(): Float64Array {
    return doubles(this.regionOf.length);
  }

  /** The reach at a logit's distance from the median. It leaves S·v there in `weight`. */
  abstract reachAt(distance: number): number;

  /** The price this far past the last node. */
  protected abstract tailPrice(extraReach: number): number;

  /** Leaves `terms` and `region` this far past the last node. */
  protected abstract tailTerms(extraReach: number): void;

  /** By Hermite's quintic. Rising or falling runs are quickest. */
  priceAt(reach: number): number {
    const { reaches, prices, weights, bends } = this;
    if (reach >= reaches[this.last]) return this.tailPrice(reach - reaches[this.last]);
    const i = this.nodeBefore(reach);
    const a = reach - reaches[i];
    const b = reaches[i + 1] - reach;
    const s = a / (a + b);
    const t = 1 - s;
    return (
      t * t * t * (prices[i] * (1 + s * (3 + 6 * s)) + a * (0.5 * a * bends[i] - weights[i] * (1 + 3 * s))) +
      s * s * s * (prices[i + 1] * (1 + t * (3 + 6 * t)) + b * (0.5 * b * bends[i + 1] + weights[i + 1] * (1 + 3 * t)))
    );
  }

  /** Leaves `terms` and `region` at a reach, by Hermite's cubic. The table must have been filled. */
  termsAt(reach: number): void {
    const { reaches, table, terms } = this;
    if (reach >= reaches[this.last]) return this.tailTerms(reach - reaches[this.last]);
    const i = this.nodeBefore(reach);
    const a = reach - reaches[i];
    const b = reaches[i + 1] - reach;
    const s = a / (a + b);
    const blend = s * s * (3 - 2 * s);
    const inner = a * (1 - s) * (1 - s);
    const outer = -b * s * s;
    this.region = this.regionOf[i];
    for (let k = 1, at = STRIDE * (i + this.region); k < TERMS; k++, at += 2) {
      const value = table[at];
      terms[k] = value + blend * (table[at + STRIDE] - value) + inner * table[at + 1] + outer * table[at + STRIDE + 1];
    }
  }

  private nodeBefore(reach: number): number {
    return (this.node = lastAtMostFrom(this.reaches, reach, this.node, this.last));
  }
}
