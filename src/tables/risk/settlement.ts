/** Places a position on a model: is it on this underlying, and when does it settle? */
import { InputError } from "../../engine/errors";
import { exchangeNamed, isMonthlyExpiry } from "../chain/exchanges";
import { familyOf, plainTicker, underlyingOf } from "../chain/venues";
import { type DateReading, formatDay } from "../dates";
import type { Model } from "../model/model";
import { shown } from "../wording";
import type { Position } from "./positions";

/** Years to the position's settlement: zero or less once it has expired, and undefined for the underlying. */
export function settlementTenor(model: Model, { instrument, roots }: Position): number | undefined {
  const own = model.table.underlying && underlyingOf(plainTicker(model.table.underlying));
  const foreign = own && roots.find((root) => underlyingOf(root).toUpperCase() !== own.toUpperCase());
  // A future has a ticker of its own, such as ES for SPX.
  if (foreign && instrument.type !== "future") {
    throw new InputError(`It is on ${shown(foreign)}, but the model is of ${own}. Give each underlying its own book.`);
  }
  if (instrument.type === "underlying") return undefined;
  const { expiry } = instrument;
  if (!expiry) return model.tenor(expiry);
  const isBare = expiry.kind === "date" && expiry.date.minute === undefined && !expiry.date.session;
  const settled = isBare
    ? { ...expiry, date: { ...expiry.date, session: sessionOf(roots.at(-1), expiry.date) } }
    : expiry;
  if (settled.kind === "date" && instrument.type !== "future" && model.isAmbiguous(settled)) {
    const day = formatDay(settled.date.day);
    throw new InputError(
      `Expiry ${day} has two settlements. Add a Root or Symbol column (SPX is AM, SPXW is PM), or write "${day} AM" or "${day} PM".`,
    );
  }
  const tenor = model.yearsTo(settled);
  return tenor > 0 ? model.tenor(settled) : tenor;
}

/** What a root says of the hour, where an index has morning and afternoon series. */
function sessionOf(root: string | undefined, { day }: DateReading): DateReading["session"] {
  const family = familyOf(root);
  if (family?.morning !== "monthly" || !isMonthlyExpiry(day, exchangeNamed(family.exchange))) return undefined;
  return root === family.roots[0] ? "AM" : "PM";
}
