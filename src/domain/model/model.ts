import { InputError, NoAnswerError } from "../../engine/errors";
import type { OptionType } from "../../engine/market/quotes";
import { type ExerciseTerms, exerciseTerms } from "../../engine/pricing/american";
import { AmericanPrices, type HorizonPrice, priceAtHorizon } from "../../engine/pricing/exercise-horizon";
import { logMoneynessAtDelta } from "../../engine/smile/geometry";
import { cdf, density, optionPrice, quantile, survival, totalVol } from "../../engine/smile/pricing";
import type { Smile } from "../../engine/smile/smile";
import { Surface, type TimeUnit } from "../../engine/surface/surface";
import { indexOfTenor, isLater, isSameTenor } from "../../engine/surface/tenor";
import type { DateReading } from "../time/date-reading";
import { timedDividends } from "../time/dividends";
import type { Expiry, Maturity } from "../time/expiry";
import { type WallTime, addTenor, formatTime } from "../time/wall-time";
import { Calendar, usualSettlement } from "./calendar";
import { report } from "./diagnostics";
import { type Strike, outOfTheMoney, refuseShareAsStrike } from "./strike";
import { type ModelTable, type Restriction, exerciseAt, underlyingKindOf } from "./table";
import { report as reportTime } from "../time/diagnostics";
import { timedEvents } from "../time/events";
import { clockOf } from "../time/trading-clock";
import { quarterlyForwardTenor } from "./quarterly-futures";

/** The market of one expiry, but for its smile. */
export interface ExpiryTerms {
  readonly tenor: number;
  readonly forward: number;
  readonly discount: number;
}

/** What pricing needs of one expiry. */
export interface ModelSlice extends ExpiryTerms {
  readonly smile: Smile;
}

const RECENT_EXPIRIES = 256;

/**
 * A checked model table, and its pricer, at any strike and expiry. Only a model of one expiry lets that be omitted.
 * Prices are discounted, and in the units of the quotes.
 */
export class Model {
  readonly surface: Surface;
  /** What stock is marked at. The surface starts from it too, unless the table has a basis. */
  readonly spot: number;
  /** When an unlisted date settles, in minutes after midnight. */
  readonly settlement: number;
  /** The listed tenors, rising; for a pack made for one expiry, only that. */
  readonly tenors: readonly number[];
  private readonly rowTenors: readonly number[];
  private readonly calendar?: Calendar;
  private american?: AmericanPrices;
  // A broadcast call asks for a few expiries many times over, with the same objects.
  private readonly recent = new Map<Expiry | undefined, ModelSlice>();

  constructor(
    readonly table: ModelTable,
    readonly restriction?: Restriction,
  ) {
    const { rows, spot = rows[0]?.forward, basis = 0, interpolation, asOf, exercise } = table;
    const dated = rows.flatMap((row) => row.dividends ?? []);
    const dividends = asOf === undefined || exercise === "futures" ? [] : timedDividends(dated, asOf);
    this.spot = spot;
    this.surface = new Surface({
      pillars: rows,
      spot: spot * (1 + basis),
      interpolation,
      dividends,
      // Tables that state no clock were stored with plain paths across their ex-dates.
      netOfDividends: table.clock !== undefined,
      clock: clockOf(table),
      events: asOf === undefined ? [] : timedEvents(table.events ?? [], asOf),
      underlyingKind: underlyingKindOf(table),
      forwardTenor: quarterlyForwardTenor(table),
    });
    this.settlement = restriction?.settlement ?? usualSettlement(rows);
    this.rowTenors = rows.map((row) => row.tenor);
    this.tenors = restriction ? [restriction.tenor] : this.rowTenors;
    if (asOf !== undefined) this.calendar = new Calendar(asOf, table, this.settlement);
  }

  /** For the table's exercise style. Without a type, the option that is out of the money. */
  price(strike: Strike, expiry?: Expiry, type?: OptionType): number {
    const slice = this.at(expiry);
    const level = this.strikeAt(slice.tenor, strike);
    return this.priceOn(slice, level, type ?? outOfTheMoney(slice.forward, level));
  }

  /** Black's volatility of the European option, per calendar year. */
  vol(strike: Strike, expiry?: Expiry): number {
    const slice = this.at(expiry);
    const level = this.strikeAt(slice.tenor, strike);
    refuseShareAsStrike(level, slice.forward);
    return totalVol(slice.smile, Math.log(level / slice.forward)) / Math.sqrt(slice.tenor);
  }

  forward(expiry?: Expiry): number {
    return this.surface.forward(this.tenor(expiry));
  }

  /** Dupire's, by default per calendar year. At a listed expiry, the value just before it. */
  localVol(level: Strike, expiry: Expiry, time?: TimeUnit): number {
    const tenor = this.tenor(expiry);
    const price = this.strikeAt(tenor, level);
    refuseShareAsStrike(price, this.surface.forward(tenor), "level");
    return this.surface.localVol(tenor, price, time);
  }

  /** The risk-neutral probability of ending below a level, or with all its digits that of ending above. */
  probability(level: Strike, expiry?: Expiry, side: "below" | "above" = "below"): number {
    const slice = this.at(expiry);
    return (side === "above" ? survival : cdf)(
      slice.smile,
      Math.log(this.strikeAt(slice.tenor, level) / slice.forward),
    );
  }

  /** Per unit of the underlying's price. */
  density(level: Strike, expiry?: Expiry): number {
    const slice = this.at(expiry);
    const price = this.strikeAt(slice.tenor, level);
    return density(slice.smile, Math.log(price / slice.forward)) / price;
  }

  /** The level below which the underlying ends with a probability. */
  quantile(probability: number, expiry?: Expiry): number {
    const { forward, smile } = this.at(expiry);
    return forward * Math.exp(quantile(smile, probability));
  }

  /** A strike as a price of the underlying. */
  strikeAt(tenor: number, strike: Strike): number {
    if (typeof strike === "number") return strike;
    const { surface } = this;
    if (strike.kind === "spot") return strike.share * this.spot;
    const share =
      strike.kind === "delta" ? Math.exp(logMoneynessAtDelta(surface.smile(tenor), strike.delta)) : strike.share;
    return share * surface.forward(tenor);
  }

  /** The price on a slice, under this model's exercise style. The slice's smile and the earlier ones are `smiles`'. */
  priceOn(slice: ModelSlice, strike: number, type: OptionType, smiles = this.surface): number {
    return this.valueOn(slice, strike, type, smiles).price;
  }

  /** The tenor whose volatility and carry give an option its price: for an American one, perhaps not its own. */
  horizonOf(tenor: number, strike: number, type: OptionType): number {
    return this.table.exercise === "american"
      ? this.valueOn(this.slice(tenor), strike, type, this.surface).tenor
      : tenor;
  }

  private valueOn(slice: ModelSlice, strike: number, type: OptionType, smiles: Surface): HorizonPrice {
    const { tenor, forward, discount, smile } = slice;
    const terms = this.exerciseTerms(slice);
    if (!terms) return { tenor, price: discount * forward * optionPrice(smile, Math.log(strike / forward), type) };
    // An earlier option on futures is one on another future.
    if (this.table.exercise !== "american") return { tenor, price: priceAtHorizon({ terms, smile }, strike, type) };
    return (this.american ??= new AmericanPrices(this.surface)).price({ terms, smile }, strike, type, smiles);
  }

  /** What early exercise turns on at one expiry; undefined for a European model. */
  exerciseTerms(terms: ExpiryTerms): ExerciseTerms | undefined {
    const { table } = this;
    const exercise = table.earlyExercise ? exerciseAt(table, this.timeOf(terms.tenor)) : table.exercise;
    if (exercise === "european") return undefined;
    return exerciseTerms({ exercise, spot: this.surface.spot, dividends: this.surface.dividends }, terms);
  }

  /** The tenor of a live expiry that this model may answer for. */
  tenor(expiry: Expiry | undefined): number {
    if (!expiry) {
      if (this.tenors.length === 1) return this.tenors[0];
      throw new InputError(report.error("model.expiry-missing", { expiries: this.tenors.length }));
    }
    const tenor = this.yearsTo(expiry);
    if (tenor <= 0) {
      throw new NoAnswerError(report.error("model.expired", { expiry: this.label(tenor), asOf: this.label(0) }));
    }
    if (!this.restriction) return tenor;
    if (isSameTenor(tenor, this.restriction.tenor)) return this.restriction.tenor;
    const packed = this.label(this.restriction.tenor);
    throw new InputError(report.error("model.packed-for-another", { expiry: this.label(tenor), packed }));
  }

  maturity(tenor: number): Maturity {
    return { settlement: this.timeOf(tenor), tenor, varianceTime: this.surface.clock.time(tenor) };
  }

  at(expiry: Expiry | undefined): ModelSlice {
    let slice = this.recent.get(expiry);
    if (!slice) {
      if (this.recent.size === RECENT_EXPIRIES) this.recent.clear();
      this.recent.set(expiry, (slice = this.slice(this.tenor(expiry))));
    }
    return slice;
  }

  slice(tenor: number): ModelSlice {
    const { surface } = this;
    return { tenor, forward: surface.forward(tenor), discount: surface.discount(tenor), smile: surface.smile(tenor) };
  }

  /** Years from the quote time to an expiry, negative if it is past, whatever a pack was made for. */
  yearsTo(expiry: Expiry): number {
    if (expiry.kind === "date") return this.calendarFor(expiry.date).tenor(expiry.date);
    if (expiry.kind === "close" || expiry.kind === "month") {
      if (!this.calendar) throw new InputError(reportTime.error("clock.needs-dates", {}));
      return this.calendar.tenor(
        expiry.kind === "close" ? this.calendar.closeAfter(expiry) : this.calendar.standard(expiry),
      );
    }
    const { years } = expiry;
    const longest = this.rowTenors[this.rowTenors.length - 1];
    if (expiry.kind === "number" && Number.isInteger(years) && years > 1 && isLater(years, longest)) {
      throw new InputError(report.error("model.days-for-years", { years, longest }));
    }
    return this.rowTenors[indexOfTenor(this.rowTenors, years)] ?? years;
  }

  /** Whether an expiry is a bare date on which two listed expiries settle. */
  isAmbiguous(expiry: Expiry): boolean {
    return expiry.kind === "date" && this.calendarFor(expiry.date).isAmbiguous(expiry.date);
  }

  /** The settlement of a tenor, where the model has dates. */
  timeOf(tenor: number): WallTime | undefined {
    const { asOf, rows } = this.table;
    return rows[indexOfTenor(this.rowTenors, tenor)]?.expiry ?? (asOf === undefined ? asOf : addTenor(asOf, tenor));
  }

  /** What names an expiry in a result: its settlement, or without dates its tenor. */
  label(tenor: number): string {
    const time = this.timeOf(tenor);
    return time === undefined ? `${Number(tenor.toPrecision(6))} years` : formatTime(time);
  }

  /** Refuses a pack made for one expiry, on behalf of work that needs the whole surface. */
  requireWhole(): void {
    if (!this.restriction) return;
    throw new InputError(report.error("model.packed-for-one", { packed: this.label(this.restriction.tenor) }));
  }

  private calendarFor(date: DateReading): Calendar {
    if (this.calendar) return this.calendar;
    throw new InputError(report.error("model.undated", { day: date.day }));
  }
}
