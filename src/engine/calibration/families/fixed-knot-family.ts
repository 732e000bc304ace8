import { copyOf, doubles } from "../../numerics/doubles";
import type { NormalEquations } from "../../numerics/normal-equations";
import { blackOtm } from "../../pricing/black";
import type { SpliceParameters } from "../../smile/parameters";
import type { QuantileFunction } from "../../smile/smile";
import { FAR, type FixedKnots, STANDARD, fixedKnotsOf } from "../../smile/splice/fixed-knots";
import { type Solved, type Strikes, solved } from "./family";
import { TERMS } from "./half";
import { HalfSpline } from "./half-spline";
import { SUMS, SpliceFamily, pair } from "./splice-family";

/** A smile's own vector if it has these knots, and otherwise one close to it. */
export function vectorOn(knots: FixedKnots, law: Solved | Pick<QuantileFunction, "quantileSlope">): Float64Array {
  if ("quantileSlope" in law) return knots.vectorAlong(law);
  const { parameters } = law;
  const isOwn = parameters.kind === "splice" && fixedKnotsOf(parameters)?.equals(knots);
  return isOwn ? knots.vectorOf(parameters) : knots.vectorAlong(law.smile);
}

/** The standard knots, or the far ones if any of the smiles still bends beyond those. */
export function knotsAround(smiles: readonly Solved[]): FixedKnots {
  const parts = smiles.flatMap(({ parameters }) =>
    parameters.kind === "hybrid" ? [parameters.first, parameters.second] : [parameters],
  );
  const sides = parts.flatMap((part) => (part.kind === "splice" ? [part.left, part.right] : []));
  return sides.some(({ knots, shapes }) => shapes[0] !== 1 || knots[0] < STANDARD.sides[0].at(-1)!) ? FAR : STANDARD;
}

/** The splice on fixed knots: see `smile/splice/fixed-knots.ts` for its vector. */
export class FixedKnotFamily extends SpliceFamily<HalfSpline> {
  /** What `addPrices` gathers of the products of ∂p/∂μ with each unknown's derivative, with itself and with the slopes. */
  private readonly withShift: Float64Array;
  private isLoaded = false;

  constructor(readonly knots: FixedKnots) {
    const { size, positions, starts } = knots;
    const [left, right] = starts;
    super(size, new HalfSpline(-1, positions[0], left, right), new HalfSpline(1, positions[1], right, left));
    this.withShift = doubles(size + 2);
  }

  /** A search often starts from the vector that was tried last. Only `load` writes to `vector`. */
  override load(vector: Float64Array): boolean {
    for (let i = 0; i < vector.length; i++) this.isLoaded &&= vector[i] === this.vector[i];
    return (this.isLoaded ||= super.load(vector));
  }

  protected prepare(): boolean {
    return this.left.load(this.vector) && this.right.load(this.vector) && this.neutralise();
  }

  differentiate(): void {
    this.shiftGradient.fill(0);
    for (const half of [this.left, this.right]) {
      half.differentiate();
      half.termsAt(0);
      half.addGradient(-half.sign * this.growth, this.shiftGradient);
    }
  }

  parameters(): SpliceParameters {
    return this.knots.parameters(this.vector);
  }

  /** The solver leaves many answers that nobody reads, so even the parameters wait until they are asked for. */
  override solved(): Solved {
    const vector = copyOf(this.vector);
    return solved(() => this.knots.parameters(vector));
  }

  /** A vector's shape at about a volatility at the money. This loads it. */
  widenedTo(vector: Float64Array, atmTotalVol: number): Float64Array {
    return this.load(vector) ? this.knots.widened(vector, blackOtm(0, atmTotalVol) / this.price(0)) : vector;
  }

  logDistance(logit: number, gradient?: Float64Array): number {
    const half = logit > 0 ? this.right : this.left;
    if (!Number.isFinite(logit)) {
      const tail = half.own + half.knots;
      gradient?.fill(0).fill(1, tail, tail + 1);
      return this.vector[tail];
    }
    if (Math.abs(logit) < half.nodes.logits[half.last]) return this.logDistanceAt(half, Math.abs(logit), gradient);
    const distance = half.tailMeanAt(half.reachAt(Math.abs(logit))) + half.sign * this.shift;
    if (gradient) this.fillGradient(half, 1 / distance, gradient);
    return Math.log(distance);
  }

  /** Most rungs are nodes, where nothing need be interpolated. */
  override logDistances(ladder: Float64Array, into: Float64Array, at: number): void {
    for (let k = 0; k < ladder.length; k++) {
      const half = ladder[k] > 0 ? this.right : this.left;
      const { sign, nodes, reaches, prices, weights } = half;
      const distance = Math.abs(ladder[k]);
      const i = half.nodeAt(distance);
      into[at + k] =
        nodes.logits[i] === distance
          ? Math.log(reaches[i] + sign * (this.shift + Math.log1p((sign * prices[i]) / weights[i])))
          : this.logDistance(ladder[k]);
    }
  }

  protected fillGradient(half: HalfSpline, weight: number, gradient: Float64Array): void {
    const byShift = weight * half.sign * half.terms[1];
    for (let i = 0; i < this.size; i++) gradient[i] = byShift * this.shiftGradient[i];
    half.addGradient(weight, gradient);
  }

  override addPrices(
    strikes: Strikes,
    slopes: Float64Array,
    curvatures: Float64Array,
    equations: NormalEquations,
    start: number,
  ): void {
    const { left, right, size, withShift, shiftGradient } = this;
    const all = this.sumProducts(strikes, slopes, curvatures, right.own, size);
    withShift.fill(0);
    this.addHalf(left, all, equations, start);
    this.addHalf(right, all, equations, start);

    const { matrix, bases, gradient } = equations;
    for (let i = 0; i < size; i++) {
      const change = shiftGradient[i];
      const product = (withShift[i] += (withShift[size] * change) / 2);
      const base = bases[start + i] + start;
      gradient[start + i] += withShift[size + 1] * change;
      for (let j = 0; j <= i; j++) matrix[base + j] += product * shiftGradient[j] + change * withShift[j];
    }
  }

  /**
   * A strike in segment m has the derivative `beyond[k]` × term 1 in a knot k before m, terms 2 and 3 in the segment's
   * own knots, and `before[k]` in later ones. So each entry of the matrix is a few sums over runs of segments.
   */
  private addHalf(half: HalfSpline, all: Float64Array, equations: NormalEquations, start: number): void {
    const { matrix, bases, gradient } = equations;
    const { knots, beyond, before, sign, own } = half;
    const { withShift, size } = this;
    const first = start + own + 1;
    const level = start + half.other + 1;
    const shape = level - 1;
    for (let m = knots - 2; m >= 0; m--) {
      // Term 1 is only ever wanted over all the segments from one outwards, and term 0 over those up to one.
      const outer = SUMS * (own + m);
      const inner = SUMS * (own + knots - 1 - m);
      for (let t = 0; t < RUNNING.length; t += 2) {
        all[outer + RUNNING[t]] += all[outer + SUMS + RUNNING[t]];
        all[inner + RUNNING[t + 1]] += all[inner - SUMS + RUNNING[t + 1]];
      }
    }
    for (let k = 0; k < knots; k++) {
      const at = SUMS * (own + k);
      const previous = at - SUMS;
      const next = at + SUMS;
      const earlier = previous - SUMS;
      const hasNext = k + 1 < knots;
      const a = beyond[k];
      const b = before[k];
      // The sums of this knot's derivative times terms 4 and 5 and the slope.
      for (let t = 4; t <= TERMS; t++) {
        const row = t * TERMS;
        let sum = all[at + row + 2];
        if (hasNext) sum += a * all[next + row + 1];
        if (k > 0) sum += all[previous + row + 3];
        if (k > 1) sum += b * all[earlier + row];
        const index = t === 4 ? level : shape;
        if (t === TERMS) gradient[first + k] += sum;
        else if (index < first) matrix[bases[first + k] + index] += sum;
        else matrix[bases[index] + first + k] += sum;
      }
      const base = bases[first + k] + first;
      // The same times term 1, over the segments from m outwards, as m falls.
      let withMean = hasNext ? a * all[next + pair(1, 1)] : 0;
      let diagonal = a * withMean + all[at + pair(2, 2)];
      withMean += all[at + pair(2, 1)];
      if (k > 0) {
        diagonal += all[previous + pair(3, 3)];
        const near = k > 1 ? b * all[earlier + pair(3, 0)] : 0;
        const far = k > 2 ? b * before[k - 1] * all[earlier - SUMS] : 0;
        matrix[base + k - 1] += beyond[k - 1] * withMean + all[previous + pair(3, 2)] + near + far;
        withMean += all[previous + pair(3, 1)];
      }
      if (k > 1) diagonal += b * b * all[earlier];
      for (let j = k - 2, cell = earlier; j >= 0; j--, cell -= SUMS) {
        let sum = all[cell + pair(2, 0)];
        if (j > 0) sum += all[cell - SUMS + pair(3, 0)];
        if (j > 1) sum += before[j] * all[cell - 2 * SUMS];
        matrix[base + j] += beyond[j] * withMean + b * sum;
        withMean += b * all[cell + pair(1, 0)];
      }
      matrix[base + k] += diagonal;
      withShift[own + 1 + k] += sign * withMean;
      matrix[bases[level] + level] += all[at + pair(4, 4)];
      matrix[bases[level] + shape] += all[at + pair(5, 4)];
      matrix[bases[shape] + shape] += all[at + pair(5, 5)];
      gradient[level] += all[at + pair(TERMS, 4)];
      gradient[shape] += all[at + pair(TERMS, 5)];
    }
    const whole = SUMS * own;
    withShift[half.other + 1] += sign * all[whole + pair(4, 1)];
    withShift[half.other] += sign * all[whole + pair(5, 1)];
    withShift[size] += all[whole + pair(1, 1)];
    withShift[size + 1] += sign * all[whole + pair(TERMS, 1)];
  }
}

/** The sums that run outwards and those that run inwards, in turn. */
const RUNNING = Int32Array.of(pair(1, 1), pair(0, 0), ...[4, 5, TERMS].flatMap((t) => [pair(t, 1), pair(t, 0)]));
