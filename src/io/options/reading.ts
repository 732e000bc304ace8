import { DATE_ORDERS, EXERCISES, QUOTE_KINDS, type ReadingOptions, TENOR_UNITS } from "../chain/options";
import { readDividends } from "../values/dividends";
import { readExpiry } from "../values/expiry";
import { readLevel } from "../values/quantities";
import { readRateCurve } from "../values/rate-curve";
import { type Option, choiceOption, readExchangeChoice } from "./options";
import { readMonthlyRule } from "../values/months";
import { InputError } from "../../engine/errors";
import { report } from "../values/diagnostics";

/** The options that supply what a chain lacks, or override what it says. The quote time is an argument of its own. */
export const READING_OPTIONS: {
  readonly [Name in Exclude<keyof ReadingOptions, "asOf">]-?: Option<NonNullable<ReadingOptions[Name]>>;
} = {
  underlying: { description: "Picks one underlying or root among several, or names the only one.", read: String },
  expiry: {
    description: "The expiry of a chain that has none: a date, a period or years. Otherwise it picks one expiry.",
    read(cell, name) {
      const expiry = readExpiry(cell, name);
      if (expiry.kind === "date") return expiry.date;
      if ("years" in expiry) return expiry.years;
      throw new InputError(report.error("value.needs-model", { name, cell }));
    },
  },
  spot: { description: "The price of the underlying, at which it is marked.", read: readLevel },
  forward: { description: "The forward, for a chain of one expiry.", read: readLevel },
  rate: {
    description: "The interest rate, continuously compounded: `0.045`, `4.5%`, or a curve such as `1m:4.3%, 1y:4%`.",
    read: readRateCurve,
    zero: "0",
  },
  dividends: { description: "Cash dividends by ex-date: `2020-12-18:1.58, 2021-03-19:1.28`.", read: readDividends },
  exercise: choiceOption(EXERCISES, "`european`, `american`, or `futures` for American options on futures."),
  exchange: {
    description:
      "Whose zone, sessions and holidays apply: `US`, `CME`, `Eurex`, `Osaka`, `NSE`, `crypto`, or `other` for plain weekdays.",
    read: readExchangeChoice,
  },
  quotes: choiceOption(QUOTE_KINDS, "What the bids and asks are: `price` or `vol`."),
  dates: choiceOption(DATE_ORDERS, "The order of day and month in the chain's dates: `dmy` or `mdy`."),
  tenors: choiceOption(TENOR_UNITS, "The unit of an expiry column of plain numbers: `days`, `months` or `years`."),
  expiryDay: {
    description: "The day on which contract months such as `202404` expire: `third Friday`, `last Thursday`.",
    read: readMonthlyRule,
  },
  columns: { description: "Corrects what columns mean: `E:call bid, F:call ask, Mark:ignore`.", read: String },
  borrow: {
    description: "The cost of borrowing the underlying, beyond `dividends`: one rate or a curve, as for `rate`.",
    read: readRateCurve,
    zero: "0",
  },
};

/** The reading options among all that a function was given, with the quote time. */
export function readingOptions(options: ReadingOptions | undefined, asOf: ReadingOptions["asOf"]): ReadingOptions {
  return { ...Object.fromEntries(Object.entries(options ?? {}).filter(([name]) => name in READING_OPTIONS)), asOf };
}
