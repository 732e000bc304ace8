import { InputError, MissingFactError, brief } from "../../engine/errors";
import { median } from "../../engine/numerics/statistics";
import { type WallTime, dayOf, formatDay, formatTime, wallTime } from "../dates";
import { readDividends, timedDividends } from "../dividends";
import { checkLimit } from "../limits";
import type { Chain, ChainExpiry, DroppedQuote } from "./chain";
import { EXCLUDED, type Entry, cellOf } from "./entries";
import { isEmpty } from "./layout";
import type { DatedDividend } from "./options";
import { type QuoteTime, quoteTime } from "./quote-time";
import { type Snapshot, groupBy } from "./snapshots";
import type { Source } from "./source";
import { readStyle } from "./style";
import { type Term, labelOf, pickTerms, readTerms } from "./terms";
import { type Unit, settleUnits } from "./units";

export const EXPIRED = "expired";

const TYPE_ORDER = { call: 0, put: 1, none: 2 };
/** One order for any order of rows. */
const byContract = (first: Entry, second: Entry) =>
  first.strike! - second.strike! ||
  TYPE_ORDER[first.type ?? "none"] - TYPE_ORDER[second.type ?? "none"] ||
  first.bid - second.bid ||
  first.ask - second.ask;

/** The middle value of a column or a title, among the rows that have one other than 0. */
function typical(entries: readonly Entry[], role: "spot" | "forward" | "rate" | "discount", { values }: Source) {
  const numbers: number[] = [];
  let last: Entry | undefined;
  let listed = false;
  for (const entry of entries) {
    // Most chains have no such column, and then all the rows under one title say the same.
    if (entry.facts === last?.facts && entry.side.block === last.side.block && !listed) continue;
    listed = entry.side.at[role] !== undefined;
    last = entry;
    const number = values.number(cellOf(entry, role)) || (role === "discount" ? undefined : entry.facts[role]);
    if (number && (number > 0 || role === "rate")) numbers.push(number);
  }
  return numbers.length > 0 ? median(numbers) : undefined;
}

function discountOf(entries: readonly Entry[], tenor: number, source: Source, notes: Set<string>): number | undefined {
  const { options, anywhere } = source;
  if (options.rate !== undefined) return Math.exp(-options.rate * tenor);
  const [rate, discount] = [typical(entries, "rate", source) ?? anywhere.rate, typical(entries, "discount", source)];
  if (discount !== undefined) {
    if (Math.abs(Math.log(discount)) > 0.01 + tenor) {
      throw new InputError(
        `The chain's Discount is ${brief(discount)} at ${brief(tenor)} years. Write it as a factor, such as 0.98.`,
      );
    }
    if (rate !== undefined && Math.abs(Math.log(discount) / tenor + rate) > 2e-3)
      notes.add("Rate and Discount disagree: Discount is used.");
    return discount;
  }
  if (rate !== undefined && Math.abs(rate) > 1 && Math.abs(rate) < 100 && entries[0].side.at.rate === undefined) {
    notes.add(`The rate above the table is read as ${brief(rate)}%.`);
    return Math.exp((-rate / 100) * tenor);
  }
  if (rate !== undefined && Math.abs(rate) > 1) {
    throw new InputError(
      `The chain's Rate is ${brief(rate)}. If that is a percentage, write ${brief(rate / 100)}, or give the option rate.`,
    );
  }
  return rate === undefined ? undefined : Math.exp(-rate * tenor);
}

/** In coin, call − put = 1 − strike / forward. The pairs nearest the money have the tightest quotes. */
function coinForward(entries: readonly Entry[]): number | undefined {
  const live = entries.filter(({ bid, ask }) => bid > 0 && ask >= bid);
  const pairs = live.flatMap((put, at) => {
    const call = live[at - 1];
    if (call?.strike !== put.strike || call.type !== "call" || put.type !== "put") return [];
    const width = call.ask - call.bid + put.ask - put.bid;
    return [{ width, forward: put.strike! / (1 - (call.bid + call.ask - put.bid - put.ask) / 2) }];
  });
  const tightest = pairs
    .filter(({ forward }) => forward > 0 && forward < Infinity)
    .sort((first, second) => first.width - second.width);
  return median(tightest.slice(0, 7).map(({ forward }) => forward)) || undefined;
}

interface Setting {
  readonly source: Source;
  readonly unit: Unit;
  readonly spot?: number;
  readonly notes: Set<string>;
}

/** What a strike of 1 stands for, where strikes are shares of the spot or the forward. */
function strikeBase({ side }: Entry, forward: number | undefined, spot: number | undefined): number {
  const index =
    side.at.strike === undefined && side.at.symbol === undefined
      ? (side.at.moneyness ?? side.at.logMoneyness)
      : undefined;
  if (index === undefined) return 1;
  const { header } = side.block.columns[index];
  const ofForward = /forward|fwd|log/i.test(header);
  const base = ofForward ? (forward ?? spot) : (spot ?? forward);
  if (base !== undefined) return base;
  throw new MissingFactError("spot", `The strikes are relative (${header}), but to no price. Give the option spot.`);
}

function assembleExpiry(term: Term, label: string, entries: readonly Entry[], setting: Setting): ChainExpiry {
  const { source, unit, spot, notes } = setting;
  const { values, options } = source;
  const rough = unit === "coin" ? coinForward(entries) : undefined;
  // Deribit's "underlying price" is that of each expiry's future.
  const future = unit === "coin" && !rough ? typical(entries, "spot", source) : undefined;
  const forward = options.forward ?? typical(entries, "forward", source) ?? future;
  const perCoin = unit === "coin" ? (forward ?? rough ?? spot ?? 0) : 1;
  const base = strikeBase(entries[0], forward, spot);
  const quotes = entries.map((entry) => {
    const volume = values.number(cellOf(entry, "volume"));
    return {
      row: source.rowOf(entry),
      strike: entry.strike! * base,
      type: entry.type,
      bid: entry.bid * perCoin,
      ask: entry.ask * perCoin,
      volume: volume && volume > 0 ? volume : undefined,
    };
  });
  // What an earlier reading assumed no longer holds once an option changes it.
  const untouched = Object.values(options).every((value) => value === undefined);
  const noted = untouched
    ? entries.find((entry) => entry.side.at.assumed !== undefined && !isEmpty(cellOf(entry, "assumed")))
    : undefined;
  const assumed = noted && cellOf(noted, "assumed");
  const discount = discountOf(entries, term.tenor, source, notes) ?? (unit === "coin" ? 1 : undefined);
  return { ...term, label, quotes, forward, discount, assumed: typeof assumed === "string" ? assumed : undefined };
}

function dividendsOf({ entries }: Snapshot, { options }: Source, asOf: WallTime | undefined): readonly DatedDividend[] {
  const listing = entries.filter(({ side }) => side.at.dividends !== undefined);
  const cells = new Set(listing.map((entry) => cellOf(entry, "dividends")));
  const written = [...cells].flatMap((cell) =>
    typeof cell === "string" && cell.includes(":") ? readDividends(cell, "Dividends") : [],
  );
  const dividends = options.dividends ?? [...new Map(written.map((one) => [one.day, one])).values()];
  checkLimit("expiries", dividends.length);
  if (dividends.length > 0 && asOf === undefined) {
    throw new MissingFactError(
      "asOf",
      "dividends have dates, but the chain does not say when it was quoted. Give asOf too.",
    );
  }
  return dividends
    .filter(({ day, amount }) => amount > 0 && wallTime(day, 0) > asOf!)
    .sort((first, second) => first.day - second.day);
}

/** With only a date for asOf, an expiry of that day may be alive or not, and that changes everything about it. */
function checkSameDay(entries: readonly Entry[], terms: readonly (Term | undefined)[], { time }: QuoteTime): void {
  const day = dayOf(time);
  if (!entries.some((entry, at) => terms[at]?.expiry === time && entry.bid > 0 && !entry.reason)) return;
  throw new MissingFactError(
    "asOf",
    `asOf is ${formatDay(day)}, and options that expire that day are still quoted. Add the time, as in "${formatTime(time)}".`,
  );
}

function noLiveRows(dropped: readonly DroppedQuote[], asOf: WallTime | undefined): InputError {
  if (asOf !== undefined && dropped.some(({ reason }) => reason === EXPIRED)) {
    return new MissingFactError("asOf", `Every option had expired by the quote time, ${formatTime(asOf)}. Check asOf.`);
  }
  return new InputError(`chain has no row that can be used. In row ${dropped[0].row}: ${dropped[0].reason}.`);
}

/** A chain from the rows of one underlying at one time. */
export function assembleChain(snapshot: Snapshot, source: Source): Chain {
  const { entries } = snapshot;
  const { options, layout, anywhere } = source;
  const time = quoteTime(snapshot, source);
  const asOf = time?.time;
  const notes = new Set([...(time?.note ? [time.note] : []), ...layout.notes]);
  const terms = readTerms(snapshot, source, asOf, notes);
  if (options.asOf && time?.timed === false) checkSameDay(entries, terms, time);

  const byTerm = groupBy([...entries.keys()], (at) => terms[at]);
  const alive = [...byTerm.keys()].filter((term): term is Term => term !== undefined && term.tenor > 0);
  alive.sort((first, second) => first.tenor - second.tenor);
  const wanted =
    options.expiry === undefined || alive.length === 0 ? alive : pickTerms(alive, options.expiry, snapshot);
  const usable = (term: Term) =>
    byTerm
      .get(term)!
      .map((at) => entries[at])
      .filter(({ reason }) => !reason)
      .sort(byContract);
  const read = wanted.map(usable);
  const unit = read.some((group) => group.length > 0) ? settleUnits(read, source, notes) : "price";
  const groups = wanted
    .map((term, at) => ({ term, rows: read[at].filter(({ reason }) => !reason).sort(byContract) }))
    .filter(({ rows }) => rows.length > 0);

  const dropped: DroppedQuote[] = [];
  entries.forEach((entry, at) => {
    const { strike, type, bid, ask } = entry;
    const term = terms[at];
    const reason = entry.reason ?? (term!.tenor > 0 ? undefined : EXPIRED);
    if (reason) dropped.push({ row: source.rowOf(entry), reason, ...term, strike, type, bid, ask });
  });
  if (groups.length === 0) throw noLiveRows(dropped, asOf);
  if (options.forward !== undefined && groups.length > 1) {
    throw new InputError(
      `forward is one price, but the chain has ${groups.length} expiries. Give spot and rate, or pick an expiry.`,
    );
  }
  const faulty = new Set(
    dropped.filter(({ reason }) => reason !== EXPIRED && reason !== EXCLUDED).map(({ row }) => row),
  ).size;
  if (faulty > 0)
    notes.add(`${faulty === 1 ? "1 row" : `${faulty} rows`} of the chain could not be used: CHAIN says why.`);
  if (unit === "coin")
    notes.add("Prices in coin are converted at each forward: divide a price by the forward for coin.");

  const spot = options.spot ?? typical(entries, "spot", source) ?? anywhere.spot;
  const kept = groups.map(({ term }) => term);
  const datedDividends = dividendsOf(snapshot, source, asOf);
  const expiries = groups.map(({ term, rows }) =>
    assembleExpiry(term, labelOf(term, kept), rows, { source, unit, spot, notes }),
  );
  const dividends = timedDividends(datedDividends, asOf!);
  const quotes = { unit: unit === "vol" ? unit : ("price" as const), spot, dividends, expiries };
  const exercise = readStyle(snapshot, source, quotes, notes);
  return {
    ...quotes,
    underlying: snapshot.underlying,
    asOf,
    exercise,
    datedDividends,
    dropped,
    notes: [...notes],
    layout,
  };
}
