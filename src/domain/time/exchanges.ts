/** Exchanges: their zones, sessions and holidays. Times of day are minutes after midnight, and days are serials. */
import type { DateReading } from "./date-reading";
import {
  EUREX_HOLIDAYS,
  FRIDAY,
  type Holidays,
  JAPAN_HOLIDAYS,
  NSE_HOLIDAYS,
  SATURDAY,
  SUNDAY,
  THURSDAY,
  TUESDAY,
  US_HOLIDAYS,
  nthWeekday,
} from "./holidays";
import { type WallTime, civilDate, serialDay, wallTime, weekday } from "./wall-time";
import { utcOffsetOn } from "./zones";

/** `other` stands for any exchange that trades on weekdays, and is not covered. */
export const EXCHANGE_NAMES = ["US", "CME", "Eurex", "Osaka", "NSE", "crypto", "other"] as const;
export type ExchangeName = (typeof EXCHANGE_NAMES)[number];

export const at = (hour: number, minute = 0): number => hour * 60 + minute;

/** A figure that changed: each entry holds from its day on, and the last that has begun counts. */
export type Dated<Value> = readonly (readonly [from: number, value: Value])[];
export const valueOn = <Value>(dated: Dated<Value>, day: number): Value | undefined =>
  dated.findLast((entry) => entry[0] <= day)?.[1];
export const ALWAYS = -Infinity;

/** A month's standard expiry, before holidays: a weekday, and which of them in the month, with −1 for the last. */
export type MonthlyRule = readonly [weekday: number, count: number];

interface ExchangeTerms {
  /** Without one, a time from east of Greenwich is taken as local, and any other is moved to New York's clock. */
  readonly zone?: string;
  readonly open: number;
  /** The close, which is also when afternoon series settle. */
  readonly close: Dated<number>;
  readonly earlyClose?: number;
  readonly holidays?: Holidays;
  /** It has no weekends and no nights. Its "close" is the daily settlement. */
  readonly continuous?: boolean;
  readonly monthly?: Dated<MonthlyRule>;
}

const NEW_YORK = "America/New_York";
const NEW_YORK_HOURS = { open: at(9, 30), close: [[ALWAYS, at(16)]] } as const;
const THIRD_FRIDAY: Dated<MonthlyRule> = [[ALWAYS, [FRIDAY, 3]]];
const US = { ...NEW_YORK_HOURS, zone: NEW_YORK, earlyClose: at(13), holidays: US_HOLIDAYS, monthly: THIRD_FRIDAY };

const TERMS: Readonly<Record<ExchangeName, ExchangeTerms>> = {
  US,
  // Equity futures trade nearly round the clock, but move and settle with New York's stock market.
  CME: US,
  Eurex: {
    zone: "Europe/Berlin",
    open: at(9),
    close: [[ALWAYS, at(17, 30)]],
    holidays: EUREX_HOLIDAYS,
    monthly: THIRD_FRIDAY,
  },
  Osaka: {
    zone: "Asia/Tokyo",
    open: at(9),
    close: [
      [ALWAYS, at(15, 15)],
      [serialDay(2024, 11, 5), at(15, 45)],
    ],
    holidays: JAPAN_HOLIDAYS,
    monthly: [[ALWAYS, [FRIDAY, 2]]],
  },
  NSE: {
    zone: "Asia/Kolkata",
    open: at(9, 15),
    close: [
      [ALWAYS, at(15, 30)],
      [serialDay(2026, 8, 3), at(15, 40)],
    ],
    holidays: NSE_HOLIDAYS,
    monthly: [
      [ALWAYS, [THURSDAY, -1]],
      [serialDay(2025, 9, 1), [TUESDAY, -1]],
    ],
  },
  crypto: { zone: "UTC", open: 0, close: [[ALWAYS, at(8)]], continuous: true, monthly: [[ALWAYS, [FRIDAY, -1]]] },
  other: NEW_YORK_HOURS,
};

/** A year's first day, the next year's, and its days without a session or with half of one. */
interface Year {
  readonly from: number;
  readonly to: number;
  readonly closed: ReadonlySet<number>;
  readonly early: ReadonlySet<number>;
}

export class Exchange {
  readonly open: number;
  readonly continuous: boolean;
  private readonly years = new Map<number, Year>();
  /** Days are mostly asked for in turn. */
  private lastYear?: Year;

  /** Without a name, nothing told which exchange it is. */
  constructor(
    readonly name: ExchangeName | undefined,
    private readonly terms: ExchangeTerms,
  ) {
    this.open = terms.open;
    this.continuous = terms.continuous ?? false;
  }

  /** Minutes east of Greenwich; `written` is the offset of the time that is being converted. */
  utcOffset(day: number, written: number): number {
    const { zone } = this.terms;
    if (zone === "UTC") return 0;
    return !zone && written > 0 ? written : utcOffsetOn(zone ?? NEW_YORK, day);
  }

  trades(day: number): boolean {
    if (this.continuous) return true;
    return weekday(day) !== SATURDAY && weekday(day) !== SUNDAY && !this.yearOf(day).closed.has(day);
  }

  /** The close of a full session. */
  usualClose(day: number): number {
    return valueOn(this.terms.close, day)!;
  }

  close(day: number): number {
    const { earlyClose } = this.terms;
    return earlyClose && this.yearOf(day).early.has(day) ? earlyClose : this.usualClose(day);
  }

  /** Whether its holidays of a year are all known, but for closures that nobody foresaw. */
  coversYear(year: number): boolean {
    const { from = -Infinity, to = Infinity } = this.terms.holidays?.known ?? {};
    return year >= from && year <= to;
  }

  /** The day of a month's standard expiry; undefined where there is no rule. A holiday brings it forward. */
  monthlyExpiry(year: number, month: number): number | undefined {
    const rule = this.terms.monthly && valueOn(this.terms.monthly, serialDay(year, month, 1));
    return rule && tradingDayBy(nthWeekday(year, month, ...rule), this);
  }

  private yearOf(day: number): Year {
    if (this.lastYear && day >= this.lastYear.from && day < this.lastYear.to) return this.lastYear;
    const { year } = civilDate(day);
    const { holidays } = this.terms;
    this.lastYear = this.years.get(year) ?? {
      from: serialDay(year, 1, 1),
      to: serialDay(year + 1, 1, 1),
      closed: new Set(holidays?.closed(year)),
      early: new Set(holidays?.closingEarly?.(year)),
    };
    this.years.set(year, this.lastYear);
    return this.lastYear;
  }
}

const EXCHANGES = new Map<ExchangeName | undefined, Exchange>([
  ...EXCHANGE_NAMES.map((name) => [name, new Exchange(name, TERMS[name])] as const),
  // Most chains that do not say are American, but a half day is too much to assume.
  [undefined, new Exchange(undefined, { ...NEW_YORK_HOURS, holidays: US_HOLIDAYS, monthly: THIRD_FRIDAY })],
]);

export const exchangeNamed = (name: ExchangeName | undefined): Exchange => EXCHANGES.get(name)!;

/** A date as a moment on the exchange's clock; one with no time of day means the close. */
export function localTime({ day, minute, utcOffset }: DateReading, exchange: Exchange): WallTime {
  if (minute === undefined) return wallTime(day, exchange.close(day));
  return wallTime(day, minute) + (utcOffset === undefined ? 0 : exchange.utcOffset(day, utcOffset) - utcOffset);
}

/** The last trading day on or before a day. */
export function tradingDayBy(day: number, exchange: Exchange): number {
  return exchange.trades(day) ? day : tradingDayBy(day - 1, exchange);
}

/** The first trading day on or after a day. */
export function tradingDayFrom(day: number, exchange: Exchange): number {
  return exchange.trades(day) ? day : tradingDayFrom(day + 1, exchange);
}

export function isMonthlyExpiry(day: number, exchange: Exchange): boolean {
  const { year, month } = civilDate(day);
  return day === exchange.monthlyExpiry(year, month);
}
