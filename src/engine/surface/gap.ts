import type { TimedEvent } from "../events/move";
import type { VarianceClock } from "./clock";
import { type Bend, bendsOf } from "./ex-dates";
import type { ExDate } from "./forwards";
import type { Slice } from "./slice";
import type { Stretch } from "./stretches";
import { isLater } from "./tenor";

/** An event as a span of variance time since the gap began, as long as the clean variance that it is worth. */
export interface EventSpan {
  readonly tenor: number;
  readonly from: number;
  readonly to: number;
}

/**
 * The tenors after one listed expiry and up to the next; the first gap starts at 0, and the last never ends. Variance
 * time runs with the clock, and passes through each event's span while the tenor stands still.
 */
export class Gap {
  readonly spans: readonly EventSpan[];
  readonly length: number;
  /** A gap with an event has none, since the event's smile rules its path. */
  readonly bends: readonly Bend[];
  /** The variance times within the gap at which local variance may jump, rising: at events' ends, and at bends. */
  readonly jumps: readonly number[];
  /** The tenors of those events and bends. */
  readonly bursts: readonly number[];
  readonly slice: (elapsed: number) => Slice;
  /** The clock at the gap's start. */
  readonly startTime: number;

  /** `rate` is the forward variance without events, and is needed only where there are some. */
  constructor(
    readonly start: number,
    readonly end: number,
    private readonly clock: VarianceClock,
    events: readonly TimedEvent[],
    rate: number,
    stretchOf: (gap: Pick<Gap, "spans" | "length" | "bends">) => Stretch,
    exDates: readonly ExDate[] = [],
  ) {
    this.startTime = clock.time(start);
    let added = 0;
    this.spans = events.map(({ tenor, move }) => {
      const from = clock.time(Math.min(tenor, end)) - this.startTime + added;
      added += move.size ** 2 / rate;
      return { tenor, from, to: from + move.size ** 2 / rate };
    });
    this.length = end === Infinity ? end : this.elapsed(end);
    const eves = events.length > 0 ? [] : exDates.map(({ tenor, cash }) => ({ elapsed: this.elapsed(tenor), cash }));
    this.bends = bendsOf(eves, this.length);
    const bent = this.bends.map(({ elapsed }) => elapsed);
    const ends = this.spans.flatMap(({ from, to }) => [from, to]).filter((at) => at < this.length * (1 - 1e-12));
    this.jumps = [...ends, ...bent];
    this.bursts = [...events.map(({ tenor }) => tenor), ...bent.map((elapsed) => this.tenor(elapsed))];
    this.slice = stretchOf(this);
  }

  /** The variance time from the gap's start to a tenor, with any event at that very instant. */
  elapsed(tenor: number): number {
    const passed = this.spans.filter((span) => !isLater(span.tenor, tenor));
    return passed.reduce((sum, { from, to }) => sum + to - from, this.clock.time(tenor) - this.startTime);
  }

  /** The inverse of `elapsed`. */
  tenor(elapsed: number): number {
    let time = this.startTime + elapsed;
    for (const { tenor, from, to } of this.spans) {
      if (elapsed > to) time -= to - from;
      else if (elapsed >= from) return tenor;
    }
    return Math.min(this.end, this.clock.tenor(time));
  }
}
