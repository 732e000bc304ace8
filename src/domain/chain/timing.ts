/** The clock and the events of a calibration: what the fit needs of them before, and what it says of them after. */
import type { Diagnostic } from "../../engine/diagnostic";
import { InputError, MissingFactError } from "../../engine/errors";
import type { ListedSmile, ListedVariance } from "../../engine/events/clean-problem";
import type { Move } from "../../engine/events/move";
import { canImplySizes, gapsOf, implyMoves, largestSize } from "../../engine/events/sizes";
import { eventTimes, findUnlisted } from "../../engine/events/unlisted";
import type { Curve } from "../../engine/market/curve";
import { solved } from "../../engine/calibration/families/family";
import type { VarianceClock } from "../../engine/surface/clock";
import { type ModelRow, isOnFutures } from "../model/table";
import { report } from "../time/diagnostics";
import { type GivenEvent, type ModelEvent, eventTime, eventsAfter, storedMove } from "../time/events";
import { type ExchangeName, exchangeNamed } from "../time/exchanges";
import { familyOf } from "../time/products";
import { type ClockName, clockOf } from "../time/trading-clock";
import { type WallTime, civilDate, dayOf } from "../time/wall-time";
import type { Chain } from "./chain";
import type { Interpolation } from "../../engine/calibration/settings";
import { totalVol } from "../../engine/smile/pricing";
import { midVolAtTheMoney } from "../../engine/calibration/targets";
import { eventNotes } from "../model/events";

export interface TimingSettings {
  /** By default `trading`, where the exchange is known. */
  readonly clock?: ClockName;
  readonly events?: readonly GivenEvent[];
}

interface PlacedEvent {
  readonly time: WallTime;
  /** Where it was given. */
  readonly move?: Move;
}

export interface FoundEvents {
  readonly events: readonly ModelEvent[];
  /** For each row. */
  readonly notes: readonly (readonly Diagnostic[])[];
}

export class ChainTiming {
  readonly exchange?: ExchangeName;
  readonly clockName: ClockName;
  /** What was assumed, for the first row. */
  private readonly assumed: Diagnostic[] = [];
  private readonly clock: VarianceClock;
  private readonly events: readonly PlacedEvent[];

  constructor(
    private readonly chain: Chain,
    { clock, events = [] }: TimingSettings,
  ) {
    const { asOf, expiries } = chain;
    const isDated = asOf !== undefined && expiries.every(({ expiry }) => expiry !== undefined);
    if (!isDated && clock === "trading") throw new InputError(report.error("clock.undated", {}));
    if (!isDated && events.length > 0) throw new InputError(report.error("event.undated", {}));
    this.exchange = chain.exchange ?? (clock === "trading" ? "other" : undefined);
    const exchange = exchangeNamed(this.exchange);
    const canTrade = isDated && this.exchange !== undefined && !exchange.continuous;
    this.clockName = canTrade ? (clock ?? "trading") : "calendar";
    this.clock = clockOf({ clock: this.clockName, exchange: this.exchange, asOf });

    const placed = events.map((event) => ({
      time: eventTime(event, exchange),
      // A size copied from a table was implied by other quotes.
      move: event.isImplied ? undefined : event.move,
    }));
    placed.sort((first, second) => first.time - second.time);
    const repeated = placed.find(({ time }, at) => time === placed[at - 1]?.time);
    if (repeated) throw new InputError(report.error("event.repeated", { time: repeated.time }));
    this.events = isDated ? eventsAfter(placed, asOf) : [];
    if (!isDated) return;
    for (const { time } of placed) if (time <= asOf) this.assumed.push(report.notice("event.passed", { time }));
    this.assumed.push(...this.exchangeNotes(asOf, clock, events.length > 0));
  }

  /**
   * The chain's curves, with what the fit's calendar terms need. A path of parameters is drawn on the clock alone, so
   * it must be fitted on that.
   */
  timed(curves: readonly Curve[], interpolation: Interpolation): Curve[] {
    const { expiries } = this.chain;
    const all: ListedVariance[] = [];
    for (const [at, { tenor, quotes }] of curves.entries()) {
      const variance = quotes.length > 1 ? tenor * midVolAtTheMoney(quotes) ** 2 : NaN;
      all.push({ time: this.clock.time(tenor), variance, events: this.countBy(expiries[at].expiry) });
    }
    const isCounted = interpolation === "quantile" && !isOnFutures(this.chain);
    const quoted = all.filter(({ variance }) => isCounted && variance > 0);
    const added = eventTimes(quoted);
    const addedBy = all.map((own) => added[quoted.findLastIndex(({ time }) => time <= own.time)] ?? 0);
    return curves.map((curve, at) => ({
      ...curve,
      varianceTime: all[at].time + addedBy[at],
      eventShare: addedBy[at] / (all[at].time + addedBy[at]),
      afterEvent: all[at].events > (all[at - 1]?.events ?? 0) || addedBy[at] > (addedBy[at - 1] ?? 0),
    }));
  }

  /** The events with their sizes, and what there is to say of them and of those that were not given. */
  find(rows: readonly ModelRow[]): FoundEvents {
    const { chain } = this;
    const notes = rows.map((_, at): Diagnostic[] => (at === 0 ? [...this.assumed] : []));
    const fitted = rows.flatMap((row, at) => (row.parameters && row.expiry !== undefined ? [at] : []));
    if (fitted.length === 0) return { events: [], notes };
    const listed = fitted.map((at): ListedSmile => {
      const { tenor, expiry, parameters } = rows[at];
      const { smile } = solved(parameters!);
      return { time: this.clock.time(tenor), smile, variance: totalVol(smile, 0) ** 2, events: this.countBy(expiry) };
    });
    const label = (index: number) => chain.expiries[fitted[index]]?.label;
    const moves = this.movesOf(listed, label);
    const events = this.events.map(({ time, move }, e) => ({ time, move: storedMove(moves[e]), isImplied: !move }));
    const gaps = gapsOf(listed);
    events.forEach((_, e) => {
      const index = listed.findIndex((expiry) => e < expiry.events);
      notes[fitted.at(index)!].push(...eventNotes(events, e, gaps[index]));
    });
    // Between two futures, a jump in variance need be no event.
    for (const { index, size } of isOnFutures(chain) ? [] : findUnlisted(listed, moves)) {
      const figures = { size, after: label(index - 1), before: label(index) };
      notes[fitted[index]].push(report.notice("event.unlisted", figures, { expiry: label(index) }));
    }
    return { events, notes };
  }

  private countBy(expiry: WallTime | undefined): number {
    return expiry === undefined ? 0 : this.events.length - eventsAfter(this.events, expiry).length;
  }

  private movesOf(listed: readonly ListedSmile[], label: (index: number) => string): Move[] {
    const { events } = this;
    const within = listed[listed.length - 1].events;
    const given = events.slice(0, within).map(({ move }) => move);
    const later = events.slice(within).map(({ time, move }) => {
      if (move) return move;
      throw new MissingFactError(
        "events",
        report.error("event.after-last-expiry", { time, last: label(listed.length - 1) }),
      );
    });
    if (within === 0) return later;
    if (!canImplySizes(listed, given)) {
      const { time } = events[given.indexOf(undefined)];
      throw new MissingFactError("events", report.error("event.too-few-expiries", { time }));
    }
    given.forEach((move, e) => {
      const index = listed.findIndex((expiry) => e < expiry.events);
      const most = move && largestSize(listed, given, e);
      if (!move || move.size <= most!) return;
      const figures = { time: events[e].time, size: move.size, most: most!, expiry: label(index) };
      throw new InputError(report.error("event.too-large", figures));
    });
    return [...implyMoves(listed, given), ...later];
  }

  private exchangeNotes(asOf: WallTime, asked: ClockName | undefined, hasEvents: boolean): Diagnostic[] {
    const { exchange, underlying, expiries } = this.chain;
    const isTrading = this.clockName === "trading";
    if (exchange === undefined || exchange === "other") {
      const isStock = this.chain.exercise === "american" && expiries.length > 1;
      // Within a week of an expiry, a few hours are a hundredth of its volatility.
      const hoursCount = familyOf(underlying) !== undefined || (underlying !== undefined && expiries[0].tenor < 0.02);
      const matters = isTrading || (asked === undefined && (hasEvents || isStock || hoursCount));
      return matters ? [report.notice("clock.exchange-unknown", { isTrading })] : [];
    }
    const [first, last] = [asOf, expiries[expiries.length - 1].expiry!].map((time) => civilDate(dayOf(time)).year);
    const years = Array.from({ length: last - first + 1 }, (_, at) => first + at).filter(
      (year) => !exchangeNamed(exchange).coversYear(year),
    );
    return isTrading && years.length > 0 ? [report.notice("clock.holidays-unknown", { exchange, years })] : [];
  }
}
