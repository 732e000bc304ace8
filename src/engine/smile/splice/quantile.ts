import { logitOf } from "../../numerics/logistic";
import { parameterError } from "../diagnostics";
import { SLOT, oddsAt, otherRate, otherY, ownRate, ownY } from "../odds";
import { Branch } from "./branch";
import type { Side, SpliceParameters, SpliceSide } from "../parameters";
import type { QuantileFunction, Samples, Tail } from "../smile";

/** Outside this range a segment is a step or a wall, and its prices lose their digits. */
const END_SHAPES = { lowest: 0.001, highest: 1000 };
/** Between the centre and the tail a shape may have either sign. The largest stands for h = a + b·log l. */
export const INNER_SHAPES = { lowest: 0.001, highest: 100_000 };

/** The splice before its mean shift: ς(h⁺(l⁺) − h⁻(l⁻)). */
export class SpliceQuantile implements QuantileFunction {
  readonly leftTail: Tail;
  readonly rightTail: Tail;
  readonly kinks: readonly number[];
  private readonly left: Branch;
  private readonly right: Branch;
  // Callers ask for the value and the slope at one logit, so the last pair is kept.
  private lastLogit = NaN;
  private value = NaN;
  private slope = NaN;

  constructor({ left, right }: SpliceParameters) {
    this.left = checkedBranch(left, "left");
    this.right = checkedBranch(right, "right");
    this.leftTail = this.left.tail;
    this.rightTail = this.right.tail;
    checkFiniteMean(this.rightTail);
    const kinks: number[] = [];
    for (let i = 0; i < left.knots.length; i++) kinks.push(logitOf(left.knots[i]));
    for (let i = right.knots.length - 1; i >= 0; i--) kinks.push(-logitOf(right.knots[i]));
    // A knot may lie past the median, and so among the other side's.
    this.kinks = kinks[left.knots.length - 1] > kinks[left.knots.length] ? kinks.sort((a, b) => a - b) : kinks;
  }

  quantile(logit: number): number {
    if (logit !== this.lastLogit) this.evaluate(logit);
    return this.value;
  }

  quantileSlope(logit: number): number {
    if (logit !== this.lastLogit) this.evaluate(logit);
    return this.slope;
  }

  /**
   * In an exponential tail of slope b, the other side's term g fades as the power p of the tail probability v. The mean
   * payoff is then a series in g and v, whose first terms reach rounding soon after a knot of 10⁻⁵.
   */
  farPayoff(logit: number): number {
    const side = logit > 0 ? 1 : -1;
    const own = logit > 0 ? this.right : this.left;
    const other = logit > 0 ? this.left : this.right;
    const { shape, slope } = logit > 0 ? this.rightTail : this.leftTail;
    const odds = oddsAt(side * logit);
    if (shape !== 1 || ownY(odds) < own.tailStart || otherY(odds) > other.ends[0]) return NaN;
    const power = other.powers[0];
    const term = other.term(0, otherY(odds));
    const decay = 1 - side * slope;
    // What is left out is of the order of g·(g + v), and v is about twice what the rate lacks of 1.
    if (!(term * (1 + power) * (term + 2 * (1 - otherRate(odds))) < 1e-13 * slope * decay)) return NaN;
    return (slope + (term * power) / (decay + power)) / decay;
  }

  quantilesAlong(side: -1 | 1, run: Float64Array, count: number, { quantiles, slopes }: Samples): void {
    const own = side > 0 ? this.right : this.left;
    const other = side > 0 ? this.left : this.right;
    for (let i = 0, slot = 0; i < count; i++, slot += SLOT) {
      const m = own.segmentAt(ownY(slot, run));
      const n = other.segmentAt(otherY(slot, run));
      const ownTerm = own.term(m, ownY(slot, run));
      const otherTerm = other.term(n, otherY(slot, run));
      quantiles[i] = side * (own.offsets[m] + ownTerm - (other.offsets[n] + otherTerm));
      slopes[i] = own.powers[m] * ownTerm * ownRate(slot, run) + other.powers[n] * otherTerm * otherRate(slot, run);
    }
  }

  private evaluate(logit: number): void {
    const own = logit > 0 ? this.right : this.left;
    const other = logit > 0 ? this.left : this.right;
    const odds = oddsAt(Math.abs(logit));
    const m = own.segmentAt(ownY(odds));
    const n = other.segmentAt(otherY(odds));
    const ownTerm = own.term(m, ownY(odds));
    const otherTerm = other.term(n, otherY(odds));
    const outwards = own.offsets[m] + ownTerm - (other.offsets[n] + otherTerm);
    this.lastLogit = logit;
    this.value = logit > 0 ? outwards : -outwards;
    this.slope = own.powers[m] * ownTerm * ownRate(odds) + other.powers[n] * otherTerm * otherRate(odds);
  }
}

function checkedBranch(parameters: SpliceSide, side: Side): Branch {
  const { scale, shapes, knots } = parameters;
  const shapeAt = (index: number) => ({ kind: "shape", side, index }) as const;
  const knotAt = (index: number) => ({ kind: "knot", side, index }) as const;
  if (!(scale > 0 && scale < Infinity)) {
    throw parameterError("smile.not-positive", { parameter: { kind: "scale", side }, value: scale });
  }
  if (shapes.length !== knots.length + 1) {
    const parameter = shapes.length > knots.length ? knotAt(knots.length + 1) : shapeAt(shapes.length);
    throw parameterError("smile.missing-parameter", { parameter });
  }
  for (let m = 0; m < shapes.length; m++) {
    const value = shapes[m];
    const isInner = m > 0 && m < knots.length;
    const size = isInner ? Math.abs(value) : value;
    const range = isInner ? INNER_SHAPES : END_SHAPES;
    if (size >= range.lowest && size <= range.highest) continue;
    const code = isInner ? "smile.inner-shape-out-of-range" : "smile.out-of-range";
    throw parameterError(code, { parameter: shapeAt(m), value, ...range });
  }
  for (let i = 0; i < knots.length; i++) {
    const value = knots[i];
    if (!(value > 0 && value < 1))
      throw parameterError("smile.knot-not-probability", { parameter: knotAt(i + 1), value });
    if (i === 0 || value >= knots[i - 1]) continue;
    throw parameterError("smile.knots-out-of-order", {
      parameter: knotAt(i + 1),
      value,
      before: knotAt(i),
      beforeValue: knots[i - 1],
    });
  }
  const branch = new Branch(parameters);
  if (!(branch.tail.slope > 1e-300 && branch.tail.slope < 1e300 && Number.isFinite(branch.offsets[knots.length]))) {
    const sizes = shapes.map(Math.abs);
    throw parameterError("smile.slope-overflow", { parameter: shapeAt(sizes.indexOf(Math.min(...sizes))) });
  }
  return branch;
}

function checkFiniteMean({ shape, slope }: Tail): void {
  const parameter = { kind: "shape", side: "right", index: 0 } as const;
  if (shape < 1) throw parameterError("smile.tail-shape-too-low", { parameter, value: shape });
  if (shape === 1 && slope >= 1) throw parameterError("smile.tail-too-steep", { parameter, slope });
}
