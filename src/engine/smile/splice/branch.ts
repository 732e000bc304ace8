import { doubles } from "../../numerics/doubles";
import { exp } from "../../numerics/exponential";
import type { SpliceSide } from "../parameters";
import type { Tail } from "../smile";

/** y = log l at a tail probability. */
export const knotPosition = (tailProbability: number): number => Math.log(-Math.log(tailProbability));

/**
 * ς·h(l) of one side, against y = log l. Segment m, counted from the centre outwards, is
 * `offsets[m] ± exp(logFactors[m] + powers[m]·y)`: the paper's ς(a + b·l^(1/γ)). b has the sign of the power, so a
 * segment of negative power rises too.
 */
export class Branch {
  /** y at the knot where each segment ends; infinite for the tail. */
  readonly ends: Float64Array;
  readonly powers: Float64Array;
  readonly offsets: Float64Array;
  readonly logFactors: Float64Array;
  /** Where the next search starts: most points lie near the one before. */
  private lastSegment = 1;

  constructor({ scale, shapes, knots }: SpliceSide) {
    const count = shapes.length;
    this.ends = doubles(count).fill(Infinity);
    this.powers = doubles(count);
    this.offsets = doubles(count);
    this.logFactors = doubles(count);
    for (let m = 0; m < count; m++) {
      this.powers[m] = 1 / shapes[count - 1 - m];
      if (m + 1 < count) this.ends[m] = knotPosition(knots[count - 2 - m]);
    }
    this.connect(Math.log(scale));
  }

  /** The paper's recursion: value and slope are continuous at each knot. */
  connect(logScale: number): void {
    const { ends, powers, offsets, logFactors } = this;
    logFactors[0] = logScale;
    for (let m = 0; m + 1 < powers.length; m++) {
      const ratio = powers[m] / powers[m + 1];
      offsets[m + 1] = offsets[m] + this.term(m, ends[m]) * (1 - ratio);
      logFactors[m + 1] = logFactors[m] + Math.log(Math.abs(ratio)) + (powers[m] - powers[m + 1]) * ends[m];
    }
  }

  get tail(): Tail {
    const last = this.powers.length - 1;
    return { shape: 1 / this.powers[last], slope: exp(this.logFactors[last]) };
  }

  get tailStart(): number {
    return this.ends.length > 1 ? this.ends[this.ends.length - 2] : -Infinity;
  }

  segmentAt(y: number): number {
    const { ends } = this;
    if (!(y > ends[0])) return 0;
    let m = this.lastSegment;
    while (y <= ends[m - 1]) m--;
    while (y > ends[m]) m++;
    return (this.lastSegment = m);
  }

  /** ς·b·l^p of a segment. */
  term(segment: number, y: number): number {
    const power = this.powers[segment];
    const size = exp(this.logFactors[segment] + power * y);
    return power < 0 ? -size : size;
  }

  /** log(ς·dh/dl), which is a linear spline in y. */
  logSlope(segment: number, y: number): number {
    return this.logFactors[segment] + Math.log(Math.abs(this.powers[segment])) + (this.powers[segment] - 1) * y;
  }
}
