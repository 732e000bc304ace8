import { brief } from "../../engine/errors";

export interface Axis {
  readonly range: readonly [number, number];
  /** `root` spreads out short tenors, and unlike `log` has a place for 0. */
  readonly scale?: "linear" | "log" | "root";
  readonly label?: string;
  readonly format?: (value: number) => string;
}

const TRANSFORMS = { linear: (value: number) => value, log: Math.log, root: Math.sqrt };

/** How far along the axis a value lies, from 0 to 1. */
export function shareOf({ range: [from, to], scale = "linear" }: Axis, value: number): number {
  const transform = TRANSFORMS[scale];
  return (transform(value) - transform(from)) / (transform(to) - transform(from));
}

/** The range of some values with a little room at each end. It is never empty. */
export function rangeOf(values: readonly number[], scale: "linear" | "log" = "linear"): [number, number] {
  const placed = values.map(TRANSFORMS[scale]).filter(Number.isFinite);
  const [least, most] = [Math.min, Math.max].map((pick) => placed.reduce((a, b) => pick(a, b), placed[0] ?? 0));
  const room = Math.max(0.05 * (most - least), 1e-3 * Math.abs(most)) || 0.1;
  return scale === "log" ? [Math.exp(least - room), Math.exp(most + room)] : [least - room, most + room];
}

function evenTicks([from, to]: Axis["range"], most: number): number[] {
  const power = 10 ** Math.floor(Math.log10((to - from) / most));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= (to - from) / most)!;
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Round values, at most about `most` of them, with their labels. */
export function ticksOf(axis: Axis, most: number): { value: number; label: string }[] {
  const { range, scale = "linear", format = (value) => brief(value, 6) } = axis;
  const values: number[] = [];
  if (scale === "linear" || range[1] < 4 * range[0]) values.push(...evenTicks(range, most));
  else {
    const top = Math.ceil(Math.log10(range[1]));
    const powers = Array.from({ length: 40 }, (_, i) => 10 ** (top - i));
    // Powers of ten come first, and the others fill the gaps that they leave.
    for (const value of [1, 5, 2].flatMap((factor) => powers.map((power) => factor * power))) {
      const share = shareOf(axis, value);
      const isClear = values.every((other) => Math.abs(shareOf(axis, other) - share) > 0.7 / most);
      if (share >= 0 && share <= 1 && isClear) values.push(value);
    }
  }
  return values.map((value) => ({ value, label: format(value) }));
}
