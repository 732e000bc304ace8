import { exp } from "../numerics/exponential";

/**
 * What a smile needs of a logit's distance from the median, whatever its parameters. Smiles are integrated and checked
 * at much the same logits, and these figures are most of their logarithms, so they are kept.
 */

/** The figures of a distance lie side by side, from its slot on. */
export const SLOT = 8;
const SLOTS = 1024;
/** Distances further apart than the inverse of this share no slot, until the table wraps round. */
const SLOTS_PER_LOGIT = 87;
const recent = new Float64Array(SLOT * SLOTS).fill(NaN);

/** The slot of a distance's figures, which holds until the next call. */
export function oddsAt(distance: number): number {
  const slot = SLOT * ((distance * SLOTS_PER_LOGIT) & (SLOTS - 1));
  if (recent[slot] !== distance) {
    recent[slot] = distance;
    fill(recent, slot, slot + SLOT);
  }
  return slot;
}

/** The figures of a run of distances, slot after slot. */
export function oddsAlong(
  distances: ArrayLike<number>,
  count = distances.length,
  run: Float64Array = new Float64Array(SLOT * count),
): Float64Array {
  for (let i = 0; i < count; i++) run[SLOT * i] = distances[i];
  fill(run, 0, SLOT * count);
  return run;
}

const KEPT_PANELS = 256;
const panels = new Array<{ from: number; to: number; nodes: Float64Array; run: Float64Array } | undefined>(KEPT_PANELS);

/** The run at some nodes on [−1, 1], laid across a panel. Like smiles have the same panels. */
export function oddsAcross(from: number, to: number, nodes: Float64Array): Float64Array {
  const at = ((from + to) * 7) & (KEPT_PANELS - 1);
  const kept = panels[at];
  if (kept?.from === from && kept.to === to && kept.nodes === nodes) return kept.run;
  const run = kept && kept.run.length >= SLOT * nodes.length ? kept.run : new Float64Array(SLOT * nodes.length);
  for (let j = 0; j < nodes.length; j++) run[SLOT * j] = from + ((to - from) / 2) * (1 + nodes[j]);
  fill(run, 0, SLOT * nodes.length);
  panels[at] = { from, to, nodes, run };
  return run;
}

export const distanceOf = (slot: number, run: Float64Array): number => run[slot];
export const tailProbability = (slot: number, run: Float64Array = recent): number => run[slot + 6];
/** l, which is minus its log. */
export const ownL = (slot: number, run: Float64Array = recent): number => run[slot + 1];
/** y = log l, on the logit's own side and on the other. */
export const ownY = (slot: number, run: Float64Array = recent): number => run[slot + 2];
export const otherY = (slot: number, run: Float64Array = recent): number => run[slot + 3];
/** How fast the first rises with the distance, and the second falls. */
export const ownRate = (slot: number, run: Float64Array = recent): number => run[slot + 4];
export const otherRate = (slot: number, run: Float64Array = recent): number => run[slot + 5];

/** Past this distance the other side's l equals the odds to rounding, and would later underflow. */
const FAR = 37;

/** In passes, whose steps do not wait for one another. */
function fill(run: Float64Array, from: number, to: number): void {
  for (let slot = from; slot < to; slot += SLOT) run[slot + 6] = exp(-run[slot]);
  for (let slot = from; slot < to; slot += SLOT) run[slot + 7] = Math.log1p(run[slot + 6]);
  for (let slot = from; slot < to; slot += SLOT) {
    const distance = run[slot];
    const odds = run[slot + 6];
    const otherL = run[slot + 7];
    const l = distance + otherL;
    run[slot + 1] = l;
    run[slot + 2] = Math.log(l);
    run[slot + 3] = distance > FAR ? -distance : Math.log(otherL);
    run[slot + 4] = 1 / (l * (1 + odds));
    run[slot + 5] = distance > FAR ? 1 : odds / (otherL * (1 + odds));
    run[slot + 6] = odds / (1 + odds);
  }
}
