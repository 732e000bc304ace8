import { doubles } from "../../numerics/doubles";
import type { NormalEquations } from "../../numerics/normal-equations";
import { breachesBetween, tailDistance } from "../../surface/order";
import type { Task } from "../../task";
import type { Solved } from "../families/family";
import type { Constraint, Problem } from "../problem";
import { type Growth, gapWidth } from "./growth";

/** A calibration asks for this much growth everywhere, which keeps local volatility off zero. */
export const GROWTH_MARGIN = 0.1;
/** It asks for less where the quotes show less at the median, as after news that the clock does not know; but this share. */
const LEAST_SHOWN = 0.1;
/** The exact smiles must show this share of the margin. */
export const KEPT_MARGIN = 0.2;
/** The cost, in half spreads, of growth that is 1 below the margin, and its rise each time that a gap fails. */
const STIFFNESS = 100;
const STIFFENING = 2;
/** Expiries hours apart start softer, or their walls would be far stiffer than any quote. */
const NARROW_GAP = 0.003;
/** A step is not told of a wall that is further off than this, in growth and in the log of the tail distance. */
const IN_REACH = { growth: 0.4, rise: 0.005 };
/** Between two rungs whose growth is this low, a trough is looked for at so many points. */
const TROUGH = { growth: 0.6, points: 4 };

/** The logits at which a gap is held: the ladder's rungs, and then the places between and beyond them that have failed. */
class Gap {
  /** Each wall's multiplier, as so much more margin. */
  lifts: Float64Array;
  /** By how much the families' own prices overstate the rise there, once the exact smiles have shown it. */
  errors: Float64Array;

  constructor(
    readonly near: number,
    public walls: Float64Array,
    readonly margin: number,
    public stiffness: number,
  ) {
    this.lifts = doubles(walls.length);
    this.errors = doubles(walls.length);
  }

  addWall(logit: number): void {
    this.walls = Float64Array.of(...this.walls, logit);
    this.lifts = Float64Array.of(...this.lifts, 0);
    this.errors = Float64Array.of(...this.errors, 0);
  }
}

export interface OrderOptions {
  readonly margin?: number;
  readonly stiffness?: number;
  /** Logits beyond the ladder that are held from the start. */
  readonly beyond?: readonly number[];
}

/**
 * The calendar constraint, by an augmented Lagrangian: Σ min(0, stiffness·(growth − margin − lift))² over the walls of
 * each gap. One instance serves one problem.
 */
export class CalendarOrder implements Constraint {
  private gaps?: Gap[];

  constructor(
    private readonly growth: Growth,
    private readonly options: OrderOptions = {},
  ) {}

  evaluate(problem: Problem, equations?: NormalEquations): number {
    const { growth } = this;
    let sum = 0;
    for (const gap of this.gapsOf(problem)) {
      const { near, walls, lifts, margin, stiffness } = gap;
      const width = gapWidth(problem, near);
      const reach = IN_REACH.growth + IN_REACH.rise / width;
      const isMoving = problem.equations.moving[near] || problem.equations.moving[near + 1];
      for (let k = 0; k < walls.length; k++) {
        const room = this.rise(problem, gap, k) / width - margin - lifts[k];
        if (!(room >= 0)) sum += (stiffness * room) ** 2;
        if (!equations || !isMoving || room > reach) continue;
        growth.differentiate(problem, near, walls[k]);
        const start = equations.starts[near];
        const length = equations.starts[near + 2] - start;
        const row = equations.addHinge(stiffness * room, start, length);
        for (let i = 0; i < length; i++) row[i] = (stiffness / width) * growth.row[i];
      }
    }
    return sum;
  }

  tighten(problem: Problem): boolean {
    let fails = false;
    for (const gap of this.gapsOf(problem)) {
      const least = 2 * KEPT_MARGIN * gap.margin * gapWidth(problem, gap.near);
      let isHeld = true;
      for (let k = 0; k < gap.walls.length; k++) isHeld &&= this.rise(problem, gap, k) >= least;
      const troughs = this.troughs(problem, gap, least);
      if (!isHeld) this.press(problem, gap);
      for (const logit of troughs) gap.addWall(logit);
      fails ||= !isHeld || troughs.length > 0;
    }
    return fails;
  }

  *verify(problem: Problem, smiles: readonly Solved[]): Task<boolean> {
    let fails = false;
    for (const gap of this.gapsOf(problem)) {
      const { near } = gap;
      yield { stage: "Checking the order", done: near, total: smiles.length };
      const logRatio = 2 * gapWidth(problem, near);
      const breaches = breachesBetween(smiles[near].smile, smiles[near + 1].smile, logRatio, KEPT_MARGIN * gap.margin);
      if (breaches.length === 0) continue;
      fails = true;
      this.press(problem, gap);
      for (const { worst } of breaches) {
        // The families' own prices thought better of this place. Past their range they go by the quantile, which
        // can hold where the tail's mean fails, for a fault further out.
        let logit = worst;
        while (gap.walls.includes(logit) && Math.abs(logit) > 1 && Number.isFinite(logit)) logit *= 1.3;
        if (!gap.walls.includes(logit)) gap.addWall(logit);
        const distance = (j: number) => (Number.isFinite(worst) ? tailDistance(smiles[j].smile, worst) : NaN);
        const exact = Math.log(distance(near + 1) / distance(near));
        const k = gap.walls.indexOf(worst);
        gap.lifts[k] += gap.margin;
        gap.errors[k] = Math.max(0, riseAt(problem, near, worst) - exact) || 0;
      }
    }
    return fails;
  }

  private gapsOf(problem: Problem): Gap[] {
    this.growth.update(problem);
    return (this.gaps ??= this.firstGaps(problem));
  }

  private firstGaps(problem: Problem): Gap[] {
    const { members } = problem;
    const { margin, stiffness = STIFFNESS, beyond = [] } = this.options;
    const walls = beyond.length > 0 ? Float64Array.of(...this.growth.ladder, ...beyond) : this.growth.ladder;
    const gaps: Gap[] = [];
    for (let near = 0; near + 1 < members.length; near++) {
      if (members[near].family.size + members[near + 1].family.size === 0) continue;
      const width = gapWidth(problem, near);
      const asked = margin ?? GROWTH_MARGIN * Math.max(LEAST_SHOWN, Math.min(riseAt(problem, near, 0) / width, 1));
      gaps.push(new Gap(near, walls, asked, (stiffness * width) / (width + NARROW_GAP)));
    }
    return gaps;
  }

  private rise(problem: Problem, { near, walls, errors }: Gap, k: number): number {
    return (k < this.growth.ladder.length ? this.growth.rise(near, k) : riseAt(problem, near, walls[k])) - errors[k];
  }

  /** Each multiplier takes up the force that its wall now bears, and the walls stiffen. */
  private press(problem: Problem, gap: Gap): void {
    const width = gapWidth(problem, gap.near);
    gap.stiffness *= STIFFENING;
    const { lifts, margin } = gap;
    for (let k = 0; k < lifts.length; k++)
      lifts[k] = Math.max(0, lifts[k] + margin - this.rise(problem, gap, k) / width) / STIFFENING ** 2;
  }

  /** Between each two rungs, the logit where the rise is lowest, if it is below `least` and below theirs. */
  private troughs(problem: Problem, { near, walls }: Gap, least: number): number[] {
    const { ladder } = this.growth;
    const found: number[] = [];
    for (let k = 1; k < ladder.length; k++) {
      const lower = Math.min(this.growth.rise(near, k - 1), this.growth.rise(near, k));
      const step = (ladder[k] - ladder[k - 1]) / TROUGH.points;
      if (lower > TROUGH.growth * gapWidth(problem, near) || !Number.isFinite(step)) continue;
      let lowest = { logit: NaN, rise: Math.min(least, lower) };
      for (let i = 1; i < TROUGH.points; i++) {
        const logit = ladder[k - 1] + i * step;
        const rise = riseAt(problem, near, logit);
        if (rise < lowest.rise) lowest = { logit, rise };
      }
      if (!Number.isNaN(lowest.logit) && !walls.includes(lowest.logit)) found.push(lowest.logit);
    }
    return found;
  }
}

function riseAt({ members }: Problem, near: number, logit: number): number {
  return members[near + 1].family.logDistance(logit) - members[near].family.logDistance(logit);
}
