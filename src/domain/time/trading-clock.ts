/**
 * The variance clock of an exchange. A trading day runs from close to close and counts 1: 0.65 in the session and 0.35
 * before it. A day without a session counts 0.1, and a half day its share of the session.
 */
import { lastAtMost } from "../../engine/numerics/roots";
import { CALENDAR_CLOCK, type VarianceClock } from "../../engine/surface/clock";
import { SAME_TENOR } from "../../engine/surface/tenor";
import { type Exchange, type ExchangeName, exchangeNamed } from "./exchanges";
import { type WallTime, dayOf, tenorBetween, wallTime } from "./wall-time";

export const CLOCKS = ["trading", "calendar"] as const;
export type ClockName = (typeof CLOCKS)[number];

const SESSION = 0.65;
const NIGHT = 0.35;
const IDLE_DAY = 0.1;
/** A year of the clock is a usual calendar year: 252 sessions, and its other days. */
const CLOCK_DAYS_A_YEAR = 252 + IDLE_DAY * (365.25 - 252);

/** Linear between each open and close. Days are laid out as far as they are asked for. */
class TradingClock implements VarianceClock {
  /** Each open and close, as a tenor and as a variance time. */
  private readonly tenors: number[] = [];
  private readonly times: number[] = [];
  private readonly closes: number[] = [];
  private nextDay: number;
  private readonly origin: number;

  constructor(
    private readonly exchange: Exchange,
    private readonly asOf: WallTime,
  ) {
    const before = dayOf(asOf) - 1;
    this.add(before, exchange.trades(before) ? exchange.close(before) : exchange.usualClose(before), 0);
    this.closes.push(this.tenors[0]);
    this.nextDay = before + 1;
    this.origin = this.across(this.tenors, this.times, 0);
  }

  time(tenor: number): number {
    return this.across(this.tenors, this.times, tenor) - this.origin;
  }

  tenor(time: number): number {
    return this.across(this.times, this.tenors, time + this.origin);
  }

  day(tenor: number): readonly [number, number] {
    this.reach(this.closes, tenor);
    const before = lastAtMost(this.closes, tenor - SAME_TENOR);
    return [this.closes[before], this.closes[before + 1]];
  }

  private across(from: readonly number[], to: readonly number[], value: number): number {
    this.reach(from, value);
    const at = Math.max(0, lastAtMost(from, value));
    return to[at] + ((to[at + 1] - to[at]) * (value - from[at])) / (from[at + 1] - from[at]);
  }

  private reach(values: readonly number[], value: number): void {
    const { exchange, tenors } = this;
    while (values[values.length - 1] <= value) {
      const day = this.nextDay++;
      const usual = exchange.usualClose(day);
      if (exchange.trades(day)) {
        const { open } = exchange;
        const close = exchange.close(day);
        this.add(day, open, NIGHT);
        this.add(day, close, (SESSION * (close - open)) / (usual - open));
      } else this.add(day, usual, IDLE_DAY);
      this.closes.push(tenors[tenors.length - 1]);
    }
  }

  private add(day: number, minute: number, days: number): void {
    this.tenors.push(tenorBetween(this.asOf, wallTime(day, minute)));
    this.times.push((this.times.at(-1) ?? 0) + days / CLOCK_DAYS_A_YEAR);
  }
}

export interface ClockTerms {
  readonly clock?: ClockName;
  readonly exchange?: ExchangeName;
  readonly asOf?: WallTime;
}

// A ladder makes many models of one quote time.
let last: { exchange: Exchange; asOf: WallTime; clock: VarianceClock } | undefined;

/** Coins, and tables without dates, keep calendar time whatever they ask for. */
export function clockOf({ clock, exchange: name = "other", asOf }: ClockTerms): VarianceClock {
  const exchange = exchangeNamed(name);
  if (clock !== "trading" || asOf === undefined || exchange.continuous) return CALENDAR_CLOCK;
  if (last?.exchange !== exchange || last.asOf !== asOf)
    last = { exchange, asOf, clock: new TradingClock(exchange, asOf) };
  return last.clock;
}
