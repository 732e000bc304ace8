/** What a view does with marks. The marked model follows by itself, and is what `modelView` gives. */
import { type MarkColumn, type MarkEntry, rivalOf } from "./marks";
import { dispatch } from "./store";

/** Sets one mark, in decimals, or without a value takes it back. */
export function setMark(expiry: MarkEntry["expiry"], column: MarkColumn, value?: MarkEntry["value"]): void {
  const rival = value === undefined ? [] : [{ expiry, column: rivalOf(column) }];
  dispatch({ type: "marks entered", entries: [...rival, { expiry, column, value }] });
}

/** Gives up the entries that are on no sheet. */
export const dropMarkEntries = (): void => dispatch({ type: "mark entries dropped" });
