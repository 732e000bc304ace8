import { lastAtMost } from "./roots";

/**
 * The shape-preserving cubic of Fritsch and Butland (1984): smooth, and between two points never outside their values.
 * A value or slope is a weighted sum of the four nearest data; the weights are also its derivatives in those data.
 */
export class MonotoneCubic {
  /** The first of the data that the weights speak of. It may be −1, where the weight is 0. */
  first = 0;
  readonly valueWeights = new Float64Array(4);
  readonly slopeWeights = new Float64Array(4);
  value = 0;
  slope = 0;

  /** At least two, rising. */
  constructor(private readonly knots: readonly number[]) {}

  /** The gap that holds x, named by its lower knot. */
  gapAt(x: number): number {
    return Math.max(0, Math.min(lastAtMost(this.knots, x), this.knots.length - 2));
  }

  evaluate(x: number, datum: (index: number) => number): void {
    const { knots, valueWeights, slopeWeights } = this;
    const gap = this.gapAt(x);
    const width = knots[gap + 1] - knots[gap];
    const a = (x - knots[gap]) / width;
    const b = 1 - a;
    this.first = gap - 1;
    valueWeights[0] = valueWeights[3] = slopeWeights[0] = slopeWeights[3] = 0;
    valueWeights[2] = a * a * (3 - 2 * a);
    valueWeights[1] = 1 - valueWeights[2];
    slopeWeights[2] = (6 * a * b) / width;
    slopeWeights[1] = -slopeWeights[2];
    this.addTangent(gap, width * a * b * b, b * (b - 2 * a), datum);
    this.addTangent(gap + 1, -width * a * a * b, a * (a - 2 * b), datum);
    // The weights of a value sum to 1 and those of a slope to 0; differences keep constant data exactly constant.
    this.value = datum(gap);
    this.slope = 0;
    for (let k = Math.max(0, -this.first); k < 4 && this.first + k < knots.length; k++) {
      const difference = datum(this.first + k) - datum(gap);
      this.value += valueWeights[k] * difference;
      this.slope += slopeWeights[k] * difference;
    }
  }

  /** The tangent is a harmonic mean of the two secants, zero if they differ in sign, and the one secant at an end. */
  private addTangent(knot: number, inValue: number, inSlope: number, datum: (index: number) => number): void {
    const { knots } = this;
    if (knot === 0 || knot === knots.length - 1) return this.addSecant(Math.max(0, knot - 1), inValue, inSlope);
    const [before, after] = [knots[knot] - knots[knot - 1], knots[knot + 1] - knots[knot]];
    const left = (datum(knot) - datum(knot - 1)) / before;
    const right = (datum(knot + 1) - datum(knot)) / after;
    if (left * right <= 0) return;
    const share = (before + 2 * after) / (3 * (before + after));
    const tangent = 1 / (share / left + (1 - share) / right);
    const [byLeft, byRight] = [share * (tangent / left) ** 2, (1 - share) * (tangent / right) ** 2];
    this.addSecant(knot - 1, byLeft * inValue, byLeft * inSlope);
    this.addSecant(knot, byRight * inValue, byRight * inSlope);
  }

  private addSecant(gap: number, inValue: number, inSlope: number): void {
    const width = this.knots[gap + 1] - this.knots[gap];
    const k = gap - this.first;
    this.valueWeights[k] -= inValue / width;
    this.valueWeights[k + 1] += inValue / width;
    this.slopeWeights[k] -= inSlope / width;
    this.slopeWeights[k + 1] += inSlope / width;
  }
}
