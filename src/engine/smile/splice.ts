import { ParameterError, brief } from "../errors";
import { logitOf } from "../numerics/logistic";
import { Branch } from "./branch";
import type { SpliceParameters, SpliceSide } from "./parameters";
import type { QuantileFunction, Tail } from "./smile";

/** Outside this range a segment is a step or a wall, and its prices lose their digits. */
const SHAPE_RANGE = [0.001, 1000] as const;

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
    this.left = checkedBranch(left, "L");
    this.right = checkedBranch(right, "R");
    this.leftTail = this.left.tail;
    this.rightTail = this.right.tail;
    checkFiniteMean(this.rightTail);
    this.kinks = [...left.knots.map(logitOf), ...right.knots.map((knot) => -logitOf(knot))].sort((a, b) => a - b);
  }

  quantile(logit: number): number {
    if (logit !== this.lastLogit) this.evaluate(logit);
    return this.value;
  }

  quantileSlope(logit: number): number {
    if (logit !== this.lastLogit) this.evaluate(logit);
    return this.slope;
  }

  private evaluate(logit: number): void {
    const own = logit > 0 ? this.right : this.left;
    const other = logit > 0 ? this.left : this.right;
    const distance = Math.abs(logit);
    const odds = Math.exp(-distance);
    // Past 37 the other side's l equals the odds to rounding, and would later underflow.
    const far = distance > 37;
    const otherL = far ? odds : Math.log1p(odds);
    const ownL = distance + otherL;
    const ownY = Math.log(ownL);
    const otherY = far ? -distance : Math.log(otherL);
    const m = own.segmentAt(ownY);
    const n = other.segmentAt(otherY);
    const ownTerm = own.term(m, ownY);
    const otherTerm = other.term(n, otherY);
    const outwards = own.offsets[m] + ownTerm - (other.offsets[n] + otherTerm);
    this.lastLogit = logit;
    this.value = logit > 0 ? outwards : -outwards;
    this.slope =
      ((own.powers[m] * ownTerm) / ownL + other.powers[n] * otherTerm * (far ? 1 : odds / otherL)) / (1 + odds);
  }
}

function checkedBranch(side: SpliceSide, letter: "L" | "R"): Branch {
  const { scale, shapes, knots } = side;
  if (!(scale > 0 && scale < Infinity)) {
    const name = letter === "L" ? "Scale" : "ScaleR";
    throw new ParameterError(name, `${name} is ${scale}; it must be a positive number.`);
  }
  if (shapes.length !== knots.length + 1) {
    const name = shapes.length > knots.length ? `Knot${letter}${knots.length + 1}` : `Shape${letter}${shapes.length}`;
    throw new ParameterError(name, `${name} is missing: a side has one more shape than knots.`);
  }
  shapes.forEach((shape, m) => {
    if (shape >= SHAPE_RANGE[0] && shape <= SHAPE_RANGE[1]) return;
    const name = `Shape${letter}${m}`;
    throw new ParameterError(name, `${name} is ${shape}; it must lie between ${SHAPE_RANGE.join(" and ")}.`);
  });
  knots.forEach((knot, i) => {
    const name = `Knot${letter}${i + 1}`;
    if (!(knot > 0 && knot < 1)) {
      throw new ParameterError(name, `${name} is ${knot}; it must be a tail probability, between 0 and 1.`);
    }
    if (i > 0 && knot < knots[i - 1]) {
      const before = `Knot${letter}${i} (${brief(knots[i - 1])})`;
      throw new ParameterError(name, `${name} is ${brief(knot)}, below ${before}; knots must rise from the tail.`);
    }
  });
  const branch = new Branch(side);
  if (!(branch.tail.slope > 1e-300 && branch.tail.slope < 1e300 && branch.offsets.every(Number.isFinite))) {
    const name = `Shape${letter}${shapes.indexOf(Math.min(...shapes))}`;
    throw new ParameterError(name, `${name} makes the tail's slope overflow; raise it, or move the knots inwards.`);
  }
  return branch;
}

function checkFiniteMean({ shape, slope }: Tail): void {
  if (shape < 1) {
    throw new ParameterError("ShapeR0", `ShapeR0 is ${brief(shape)}, so the mean is infinite; it must be at least 1.`);
  }
  if (shape === 1 && slope >= 1) {
    throw new ParameterError(
      "ShapeR0",
      `The right tail's slope is ${brief(slope)}, so the mean is infinite; it must be below 1. ` +
        "Raise KnotR1 or the right shapes, or lower the scale.",
    );
  }
}
