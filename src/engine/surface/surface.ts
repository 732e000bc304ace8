import { LRUCache } from "lru-cache";
import type { Interpolation } from "../calibration/settings";
import { InputError, NoAnswerError } from "../errors";
import type { VolCurve } from "../events/clean-smiles";
import type { TimedEvent } from "../events/move";
import type { CashDividend } from "../market/quotes";
import type { SmileParameters } from "../smile/parameters";
import type { Smile } from "../smile/smile";
import { CALENDAR_CLOCK, type VarianceClock } from "./clock";
import { DayMean } from "./day-mean";
import { report } from "./diagnostics";
import { Discounts } from "./discounts";
import { Forwards, type UnderlyingKind } from "./forwards";
import { cleanVols, rolledVols } from "./roll";
import { type Slice, localVarianceAt } from "./slice";
import { type SmileBuilder, Smiles } from "./smiles";
import { SAME_TENOR, isLater } from "./tenor";
import { Timeline } from "./timeline";
import { buildSmile } from "../smile/build";

/** A listed expiry. One without parameters gives its forward and discount, and takes its smile from its neighbours. */
export interface Pillar {
  readonly tenor: number;
  readonly forward: number;
  readonly discount: number;
  readonly parameters?: SmileParameters;
}

export interface SurfaceDefinition {
  /** By rising tenor. */
  readonly pillars: readonly Pillar[];
  /** The forward at a tenor of zero; by default the first forward. */
  readonly spot?: number;
  readonly interpolation?: Interpolation;
  /** Between two pillars, the forward drops by each of these as it goes ex. */
  readonly dividends?: readonly CashDividend[];
  /** Whether the smiles between pillars allow for them too. */
  readonly netOfDividends?: boolean;
  /** By default, variance accrues with calendar time. */
  readonly clock?: VarianceClock;
  /** By rising tenor. The listed smiles hold the events before them already; this says when they fall. */
  readonly events?: readonly TimedEvent[];
  readonly underlyingKind?: UnderlyingKind;
  /** Where several expiries share a future: the tenor whose forward a tenor takes. By default, its own. */
  readonly forwardTenor?: (tenor: number) => number;
}

/** Local variance per calendar year, or per year of the clock and without events. */
export type TimeUnit = "calendar" | "trading";

const KEPT_DAYS = 512;
const A_DAY = 1 / 365.25;

/** Forwards, discounts and smiles joined, and the local volatility that they give. Every tenor is a calendar one. */
export class Surface {
  readonly pillars: readonly Pillar[];
  readonly spot: number;
  readonly interpolation: Interpolation;
  readonly dividends: readonly CashDividend[];
  readonly netOfDividends: boolean;
  readonly clock: VarianceClock;
  readonly events: readonly TimedEvent[];
  readonly underlyingKind: UnderlyingKind;
  readonly forwardTenor?: (tenor: number) => number;
  /** The tenors that have a smile of their own. Local volatility may jump at each. */
  readonly smileTenors: readonly number[];
  private readonly discounts: Discounts;
  private readonly forwards: Forwards;
  private readonly smiles: Smiles;
  private days?: LRUCache<number, DayMean>;

  constructor(
    {
      pillars,
      spot,
      interpolation = "quantile",
      dividends = [],
      netOfDividends = false,
      clock = CALENDAR_CLOCK,
      events = [],
      underlyingKind = "spot",
      forwardTenor,
    }: SurfaceDefinition,
    build: SmileBuilder = buildSmile,
  ) {
    pillars.forEach(checkPillar);
    events.forEach(checkEvent);
    const fitted = pillars.flatMap(({ tenor, parameters }) => (parameters ? [{ tenor, parameters }] : []));
    const exDates = (from: number, to: number) => (netOfDividends ? this.forwards.exDates(from, to) : []);
    this.smiles = new Smiles(fitted, interpolation, clock, events, build, exDates);
    this.smileTenors = this.smiles.tenors;
    this.pillars = pillars;
    this.spot = spot ?? pillars[0].forward;
    this.interpolation = interpolation;
    this.dividends = dividends;
    this.netOfDividends = netOfDividends;
    this.clock = clock;
    this.events = events;
    this.underlyingKind = underlyingKind;
    this.forwardTenor = forwardTenor;
    this.discounts = new Discounts(pillars);
    this.forwards = new Forwards(this.spot, pillars, dividends, this.discounts, underlyingKind);
  }

  get onFutures(): boolean {
    return this.underlyingKind !== "spot";
  }

  forward(tenor: number): number {
    return this.forwards.at(this.forwardTenor && tenor > 0 ? this.forwardTenor(tenor) : tenor);
  }

  discount(tenor: number): number {
    return this.discounts.at(tenor);
  }

  smile(tenor: number): Smile {
    return this.smiles.at(tenor);
  }

  slice(tenor: number): Slice {
    return this.smiles.slice(tenor);
  }

  /** Total volatilities by log-moneyness once `roll` years have passed, for a tenor that outlives them. */
  rolledVols(tenor: number, roll: number, eventsThrough = roll): VolCurve {
    return rolledVols(this.smiles, tenor, roll, eventsThrough);
  }

  /** Total volatilities by log-moneyness without the events. */
  cleanVols(tenor: number): VolCurve {
    return cleanVols(this.smiles, tenor);
  }

  timeline(horizon: number): Timeline {
    return new Timeline(this.smiles, horizon);
  }

  /**
   * Dupire's σ²; at a listed expiry, the value just before it. Negative where the table has calendar arbitrage. Under a
   * trading clock, and on the day of an event or an ex-date, that per calendar year is the mean over the day.
   */
  localVariance(tenor: number, logMoneyness: number, unit: TimeUnit = "calendar"): number {
    const day = unit === "calendar" ? this.dayMean(tenor) : undefined;
    return day ? day.localVariance(logMoneyness) : localVarianceAt(this.slice(tenor), logMoneyness);
  }

  /** Local volatility at a level of the underlying, or an error that says where the table has arbitrage. */
  localVol(tenor: number, level: number, unit?: TimeUnit): number {
    return this.checkedLocalVol(this.localVariance(tenor, Math.log(level / this.forward(tenor)), unit), tenor, level);
  }

  /** The root of a local variance that was found at a tenor and a level. */
  checkedLocalVol(variance: number, tenor: number, level: number): number {
    if (variance >= 0 && variance < Infinity) return Math.sqrt(variance);
    if (!(variance < 0)) throw new NoAnswerError(report.error("surface.local-vol-overflow", { tenor, level }));
    if (this.onFutures) throw new NoAnswerError(report.error("surface.futures-out-of-order", { tenor, level }));
    throw new NoAnswerError(report.error("surface.negative-local-variance", { tenor, level, variance }));
  }

  private dayMean(tenor: number): DayMean | undefined {
    const { clock, smiles } = this;
    const gap = smiles.gap(smiles.gapIndex(tenor));
    const whole = Math.max(1, Math.ceil((tenor - SAME_TENOR) / A_DAY));
    const [opens, closes] = clock.day?.(tenor) ?? [(whole - 1) * A_DAY, whole * A_DAY];
    const [from, to] = [isLater(opens, gap.start) ? opens : gap.start, isLater(gap.end, closes) ? closes : gap.end];
    if (!clock.day && !gap.bursts.some((burst) => isLater(burst, from) && !isLater(burst, to))) return undefined;
    this.days ??= new LRUCache({ max: KEPT_DAYS });
    let mean = this.days.get(from);
    if (!mean) this.days.set(from, (mean = new DayMean(smiles, from, to)));
    return mean;
  }
}

function checkEvent({ tenor, move }: TimedEvent, index: number, events: readonly TimedEvent[]): void {
  const shares = Object.values(move.shape ?? {});
  const isValid = move.size > 0 && move.size < Infinity && shares.every((share) => share > 0 && share < 1);
  if (isValid && tenor < Infinity && isLater(tenor, events[index - 1]?.tenor ?? 0)) return;
  throw new InputError(report.error("surface.bad-event", { position: index + 1 }));
}

function checkPillar(pillar: Pillar, index: number, pillars: readonly Pillar[]): void {
  const position = index + 1;
  for (const field of ["tenor", "forward", "discount"] as const) {
    if (pillar[field] > 0 && pillar[field] < Infinity) continue;
    throw new InputError(report.error("surface.bad-pillar", { position, field, value: pillar[field] }));
  }
  if (index > 0 && pillar.tenor <= pillars[index - 1].tenor) {
    throw new InputError(report.error("surface.tenors-not-rising", { position, tenor: pillar.tenor }));
  }
}
