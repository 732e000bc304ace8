import type { NormalEquations } from "../numerics/normal-equations";
import type { MovableSplice } from "./movable-splice";

const DISTANCES = [...Array.from({ length: 26 }, (_, i) => (i + 1) / 2), 14, 15, 17, 22, 30, 60, Infinity];
/** The logits at which a fit is compared with the expiry before, ahead of the exact check. */
export const LADDER = [...DISTANCES.map((distance) => -distance).reverse(), 0, ...DISTANCES];

/** With less room than this in log spread, a floor next to one that fails is held too; with more, a step ignores it. */
const TIGHT = 0.03;

/** In the wings a smile may sag between two floors, and a little extra there costs next to nothing in price. */
const allowance = (logit: number) => 2e-5 * Math.min(logit * logit, 200);

interface Floor {
  readonly logit: number;
  /** What is wanted, and what the fit is told: a floor gives a little under load. */
  readonly wanted: number;
  held?: number;
}

/** The least log spreads (see `surface/order.ts`) that keep a smile above the one before. Few ever bear a load. */
export class Floors {
  /** The cost of falling short by 1 at the median. */
  weight = 2000;
  private readonly all: Floor[];
  private held: Floor[] = [];

  /** A smile should exceed `before` by `rise`, and a quarter of that will do. */
  constructor(
    private readonly before: (logit: number) => number,
    private readonly rise: number,
    logits: readonly number[],
  ) {
    this.all = logits.map((logit) => ({ logit, wanted: before(logit) + rise }));
  }

  /** Holds the floors that a smile breaks, and raises by at least `lift` those that it held already. False if none. */
  tighten(smile: MovableSplice, lift: number): boolean {
    const rooms = this.all.map(({ logit, wanted }) => smile.logSpread(logit) - wanted);
    const breaks = (i: number) => rooms[i] < -0.75 * this.rise;
    if (!rooms.some((_, i) => breaks(i))) return false;
    this.all.forEach((floor, i) => {
      if (floor.held !== undefined) floor.held += breaks(i) && lift > 0 ? Math.max(-rooms[i], lift) : 0;
      else if (rooms[i] < TIGHT && (breaks(i) || breaks(i - 1) || breaks(i + 1)))
        floor.held = floor.wanted + allowance(floor.logit);
    });
    this.held = this.all.filter((floor) => floor.held !== undefined);
    return true;
  }

  /** Adds a floor where the exact smile falls short of the one before, which the quick prices may not show. */
  add(smile: MovableSplice, logit: number, shortfall: number): void {
    const wanted = smile.logSpread(logit) + shortfall + this.rise;
    const floor = { logit, wanted, held: wanted + allowance(logit) };
    this.all.push(floor);
    this.held.push(floor);
  }

  /** The sum of the squared shortfalls. With `equations`, also adds their rows, using `row` as scratch. */
  cost(smile: MovableSplice, emphasis: number, row: Float64Array, equations?: NormalEquations): number {
    let sum = 0;
    for (const { logit, held } of this.held) {
      const slack = smile.logSpread(logit) - held!;
      // The points of an aim weigh less in the wings, and so do the floors.
      const scale = (this.weight * emphasis) / (1 + Math.min(logit * logit, 200) / 16);
      if (slack < 0) sum += (scale * slack) ** 2;
      if (!equations || slack > 3 * TIGHT) continue;
      smile.logSpread(logit, row);
      const hinge = equations.addHinge(scale * slack, 0, row.length);
      for (let i = 0; i < row.length; i++) hinge[i] = scale * row[i];
    }
    return sum;
  }
}
