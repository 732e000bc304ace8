import { doubles } from "../../numerics/doubles";
import type { FixedKnots } from "../../smile/splice/fixed-knots";
import { nodesAt } from "../families/half-spline";
import type { Member, Problem } from "../problem";

/**
 * The growth of the tail distance from each expiry to the next (see `surface/order.ts`), on a ladder of logits that
 * several penalties share. A gap is named by its near expiry.
 */
export class Growth {
  /** The gradient that `differentiate` found last, in the gap's two expiries. */
  row = doubles(0);
  private version = -1;
  /** Each member's log tail distances, end to end. */
  private distances = doubles(0);
  private readonly parts: Record<"near" | "far", Float64Array>[] = [];

  constructor(readonly ladder: Float64Array) {}

  /** Call this before anything else, for each vector that the problem costs. */
  update({ members, version, equations }: Problem): void {
    if (version === this.version) return;
    const { ladder } = this;
    if (this.distances.length === 0) this.layOut(members);
    for (let j = 0; j < members.length; j++) {
      const { family } = members[j];
      // A member without unknowns is read once.
      if (!equations.moving[j] || (family.size === 0 && this.version > 0)) continue;
      family.logDistances(ladder, this.distances, j * ladder.length);
    }
    this.version = version;
  }

  private layOut(members: readonly Member[]): void {
    this.distances = doubles(members.length * this.ladder.length);
    const row = (this.row = doubles(2 * members.reduce((most, { family }) => Math.max(most, family.size), 0)));
    for (let j = 1; j < members.length; j++) {
      const near = members[j - 1].family.size;
      this.parts.push({ near: row.subarray(0, near), far: row.subarray(near, near + members[j].family.size) });
    }
  }

  /** The log of the tail distance's ratio at a rung. Over the gap's `width` it is the growth. */
  rise(near: number, rung: number): number {
    const at = near * this.ladder.length + rung;
    return this.distances[at + this.ladder.length] - this.distances[at];
  }

  /** The rise at any logit, whose gradient it leaves in `row`. */
  differentiate({ members }: Problem, near: number, logit: number): number {
    const { near: nearPart, far: farPart } = this.parts[near];
    const rise =
      members[near + 1].family.logDistance(logit, farPart) - members[near].family.logDistance(logit, nearPart);
    for (let i = 0; i < nearPart.length; i++) nearPart[i] = -nearPart[i];
    return rise;
  }
}

/** The log of the ratio of the roots of a gap's two times. */
export const gapWidth = ({ widths }: Problem, near: number): number => widths[near];

/** Rising logits, from their distances on each side of the median. */
export function mirrored(distances: readonly number[]): Float64Array {
  return Float64Array.from([...distances.map((distance) => -distance).reverse(), 0, ...distances]);
}

/** Beyond this logit the knots are a logit apart or more, and the order can fail between them. */
const WIDE_SEGMENTS = 5.5;
const ladders = new WeakMap<Float64Array, Float64Array>();

/** The logits of some fixed knots, and the tails' limits. */
export function knotLadder({ positions: [left] }: FixedKnots): Float64Array {
  if (!ladders.has(left)) {
    const rungs = nodesAt(left).logits.filter((logit, i) => i > 0 && (i % 2 === 0 || logit > WIDE_SEGMENTS));
    ladders.set(left, mirrored([...rungs, Infinity]));
  }
  return ladders.get(left)!;
}
