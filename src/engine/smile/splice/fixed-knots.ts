/**
 * The splice on fixed knots. On each segment y = log(ς·dh/dl) is linear in x = log l, with slope p − 1 where p = 1/γ,
 * so a side is a linear spline, and any values at its knots give a rising quantile. Past the last knot p = 1.
 *
 * A vector holds the left side and then the right: the log of the centre's power, then y at each knot outwards.
 */
import { copyOf, doubles } from "../../numerics/doubles";
import { exp, meanOfExp, momentOfExp } from "../../numerics/exponential";
import { logitOf } from "../../numerics/logistic";
import { lastAtMost } from "../../numerics/roots";
import type { SmileParameters, SpliceParameters, SpliceSide } from "../parameters";
import type { QuantileFunction } from "../smile";
import { Branch, knotPosition } from "./branch";
import { positionAt } from "./free-splice";
import { INNER_SHAPES } from "./quantile";

/** Tail probabilities, from the median outwards: a third of a logit apart at first, and two at the end. */
export const STANDARD_KNOTS: readonly number[] = [
  0.5, 0.41, 0.33, 0.26, 0.2, 0.14, 0.095, 0.06, 0.036, 0.019, 0.009, 0.0037, 0.0012, 3.4e-4, 6.8e-5, 1e-5,
];
/** The same, on to where the paper starts its tails. */
export const FAR_KNOTS: readonly number[] = [...STANDARD_KNOTS, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12];

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** No price feels the ninth digit, and a pack holds eight in little more than half the room. */
function toEightDigits(value: number): number {
  const factor = POWERS_OF_TEN[7 - Math.floor(Math.log10(Math.abs(value)))] ?? NaN;
  return Math.round(value * factor) / factor || value;
}

/** The most that a centre gives of the slope on the other side of the median. */
const CENTRE_SHARE = 0.75;

export class FixedKnots {
  readonly size: number;
  /** Where each side starts in the vector. */
  readonly starts: readonly [number, number];
  /** x at each knot of each side. */
  readonly positions: readonly Float64Array[];

  /** At each knot of each side: its logit, and the log of the other side's l over that at the median. */
  private readonly places: readonly Record<"logits" | "fades", Float64Array>[];

  /** Each side's tail probabilities fall from ½. */
  constructor(readonly sides: readonly [left: readonly number[], right: readonly number[]]) {
    this.starts = [0, sides[0].length + 1];
    this.size = sides[0].length + sides[1].length + 2;
    this.positions = sides.map((knots) => Float64Array.from(knots, knotPosition));
    this.places = sides.map((knots, side) => ({
      logits: Float64Array.from(knots, (knot) => (side === 0 ? 1 : -1) * logitOf(knot)),
      fades: Float64Array.from(knots, (knot) => Math.log(-Math.log1p(-knot) / Math.LN2)),
    }));
  }

  /** False where knots have been added for one smile's sake. */
  get isStandard(): boolean {
    return this === STANDARD || this === FAR;
  }

  equals({ sides }: Pick<FixedKnots, "sides">): boolean {
    return this.sides.every((own, at) => own.length === sides[at].length && own.every((k, i) => k === sides[at][i]));
  }

  /** Where y of a side's tail stands in the vector. */
  tailIndex(side: number): number {
    return this.starts[side] + this.sides[side].length;
  }

  /** As a table holds them, unless `rounded` is given otherwise. */
  parameters(vector: Float64Array, rounded = toEightDigits): SpliceParameters {
    return { kind: "splice", left: this.sideOf(0, vector, rounded), right: this.sideOf(1, vector, rounded) };
  }

  private sideOf(side: number, vector: Float64Array, rounded: (value: number) => number): SpliceSide {
    const x = this.positions[side];
    const first = this.starts[side] + 1;
    const centre = Math.exp(vector[first - 1]);
    const shapes = [1];
    for (let k = x.length - 2; k >= 0; k--) {
      const shape = 1 / (1 + (vector[first + k + 1] - vector[first + k]) / (x[k + 1] - x[k]));
      shapes.push(rounded(Math.max(-INNER_SHAPES.highest, Math.min(shape, INNER_SHAPES.highest))));
    }
    shapes.push(rounded(1 / centre));
    const scale = rounded(Math.exp(vector[first] - (centre - 1) * x[0]) / centre);
    return { scale, shapes, knots: this.sides[side].toReversed() };
  }

  /** Of a splice whose knots are among these. */
  vectorOf({ left, right }: SpliceParameters): Float64Array {
    const vector = doubles(this.size);
    for (const side of [0, 1]) {
      const branch = new Branch(side === 0 ? left : right);
      const x = this.positions[side];
      vector[this.starts[side]] = Math.log(branch.powers[0]);
      for (let k = 0; k < x.length; k++)
        vector[this.starts[side] + 1 + k] = branch.logSlope(branch.segmentAt(x[k]), x[k]);
    }
    return vector;
  }

  /**
   * The vector whose quantile has a given slope in the logit at every knot. A centre is straight, unless it would then
   * give the other side most of its slope, as it would from a gap between two peaks.
   */
  vectorAlong(law: Pick<QuantileFunction, "quantileSlope">): Float64Array {
    const vector = doubles(this.size);
    const atMedian = law.quantileSlope(0);
    for (const side of [0, 1]) {
      const knots = this.sides[side];
      const { logits, fades } = this.places[side];
      const slopes = vector.subarray(this.starts[side] + 1);
      let bend = 0;
      for (let k = 0; k < knots.length; k++) {
        slopes[k] = law.quantileSlope(logits[k]);
        const share = (CENTRE_SHARE * slopes[k]) / (atMedian * knots[k]);
        if (k > 0 && !(share >= 1)) bend = Math.max(bend, Math.log(share) / fades[k]);
      }
      vector[this.starts[1 - side]] = Math.log1p(bend);
      for (let k = 0; k < knots.length; k++)
        slopes[k] = Math.log((slopes[k] - atMedian * knots[k] * exp(bend * fades[k])) / (1 - knots[k]));
    }
    return vector;
  }

  /** The same spline as a vector on other knots, read at these. */
  vectorNear(other: FixedKnots, vector: Float64Array): Float64Array {
    const sides = this.positions.map((positions, side) => {
      const [x, first] = [other.positions[side], other.starts[side] + 1];
      const at = (position: number) => {
        const k = Math.min(lastAtMost(x, position), x.length - 2);
        const share = Math.min(1, (position - x[k]) / (x[k + 1] - x[k]));
        return (1 - share) * vector[first + k] + share * vector[first + k + 1];
      };
      return [vector[first - 1], ...positions.map(at)];
    });
    return Float64Array.from(sides.flat());
  }

  /** The speed of the quantile at each logit, up to a constant, where the vector moves at a velocity. */
  quantileSpeed(vector: Float64Array, velocity: Float64Array): (logit: number) => number {
    const [left, right] = this.positions.map((x, side) => {
      const first = this.starts[side] + 1;
      /** What a stretch of segment k adds. The tail goes on as the last knot leaves it. */
      const along = (k: number, stretch: number) => {
        const tilt = (y: Float64Array) =>
          k + 1 < x.length ? (y[first + k + 1] - y[first + k]) / (x[k + 1] - x[k]) : 0;
        const z = (1 + tilt(vector)) * stretch;
        const change = velocity[first + k] * meanOfExp(z) + tilt(velocity) * stretch * momentOfExp(z);
        return Math.exp(vector[first + k] + x[k]) * stretch * change;
      };
      const power = Math.exp(vector[first - 1]);
      const centre = (inwards: number) =>
        (Math.exp(vector[first] + x[0] + power * inwards) / power) *
        (velocity[first] + velocity[first - 1] * (power * inwards - 1));
      const atKnots = [centre(0)];
      for (let k = 1; k < x.length; k++) atKnots.push(atKnots[k - 1] + along(k - 1, x[k] - x[k - 1]));
      return (position: number) => {
        const k = lastAtMost(x, position);
        return k < 0 ? centre(position - x[0]) : atKnots[k] + along(k, position - x[k]);
      };
    });
    return (logit) => right(positionAt(logit)) - left(positionAt(-logit));
  }

  /** The same shape, wider by a factor. */
  widened(vector: Float64Array, factor: number): Float64Array {
    const shift = Math.log(factor);
    const wider = copyOf(vector);
    for (let i = 1; i < wider.length; i++) if (i !== this.starts[1]) wider[i] += shift;
    return wider;
  }
}

export const STANDARD = new FixedKnots([STANDARD_KNOTS, STANDARD_KNOTS]);
export const FAR = new FixedKnots([FAR_KNOTS, FAR_KNOTS]);

/** The knots of a splice of this kind: as many as the standard or more, from the median, with exponential tails. */
export function fixedKnotsOf(parameters: SmileParameters): FixedKnots | undefined {
  if (parameters.kind !== "splice") return undefined;
  const isFixed = ({ shapes, knots }: SpliceSide) =>
    knots.length >= STANDARD_KNOTS.length &&
    knots.at(-1) === 0.5 &&
    shapes[0] === 1 &&
    knots.every((knot, i) => !(knot <= knots[i - 1]));
  if (!isFixed(parameters.left) || !isFixed(parameters.right)) return undefined;
  const sides = [parameters.left.knots.toReversed(), parameters.right.knots.toReversed()] as const;
  return [STANDARD, FAR].find((known) => known.equals({ sides })) ?? new FixedKnots(sides);
}
