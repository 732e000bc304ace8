import { copyOf } from "../../numerics/doubles";
import type { NormalEquations } from "../../numerics/normal-equations";
import type { FixedKnotFamily } from "../families/fixed-knot-family";
import type { Penalty } from "../problem";

/** The cost, in half spreads, of a slope that is e times its limit. */
const WEIGHT = { left: 10, right: 30 };
/** The left limit holds beyond this l at the nearest, a tail probability of 5%. */
const LEFT_FROM = 3;

const STEP_WEIGHT = 100;
/** A centre of a higher power fades within one segment of the other side, where the family no longer prices it. */
const CENTRE_POWER = 30;

/**
 * Limits on the slopes ς·dh/dl of a splice on fixed knots. On the right the mean is infinite at 1. On the left, one dear
 * put is met most cheaply by a mass at a price of next to nothing, which no option sees but a variance swap pays for.
 */
export class TailWalls implements Penalty {
  private readonly walls: { index: number; limit: number; weight: number }[];

  /** `largestStep` limits the change in y across any one segment, and with it the centres are limited too. */
  constructor(
    private readonly family: FixedKnotFamily,
    steepest: { readonly left: number; readonly right: number; readonly leftFrom?: number },
    private readonly largestStep = Infinity,
  ) {
    const { knots } = family;
    this.walls = [{ index: knots.tailIndex(1), limit: Math.log(steepest.right), weight: WEIGHT.right }];
    if (largestStep < Infinity)
      for (const index of knots.starts) this.walls.push({ index, limit: Math.log(CENTRE_POWER), weight: STEP_WEIGHT });
    const [from, limit] = [Math.log(Math.max(LEFT_FROM, steepest.leftFrom ?? 0)), Math.log(steepest.left)];
    const [x] = knots.positions;
    for (let k = 0; k < x.length; k++) if (x[k] > from) this.walls.push({ index: k + 1, limit, weight: WEIGHT.left });
  }

  /** A vector brought within the walls, as a start. */
  within(vector: Float64Array): Float64Array {
    const inside = copyOf(vector);
    for (const { index, limit } of this.walls) inside[index] = Math.min(inside[index], limit);
    return inside;
  }

  evaluate(equations?: NormalEquations, start = 0): number {
    let sum = 0;
    for (const { index, limit, weight } of this.walls) {
      const room = limit - this.family.vector[index];
      if (room < 0) sum += (weight * room) ** 2;
      // Few steps are longer than this, so a wall further off needs no row.
      if (equations && room < 1) equations.addHinge(weight * room, start + index, 1)[0] = -weight;
    }
    const { vector, knots } = this.family;
    for (let i = 2; i < vector.length; i++) {
      const step = vector[i] - vector[i - 1];
      const room = this.largestStep - Math.abs(step);
      if (room > 1 || i === knots.starts[1] || i === knots.starts[1] + 1) continue;
      if (room < 0) sum += (STEP_WEIGHT * room) ** 2;
      const row = equations?.addHinge(STEP_WEIGHT * room, start + i - 1, 2);
      if (row) row[1] = -(row[0] = STEP_WEIGHT * Math.sign(step));
    }
    return sum;
  }
}
