/** The columns that hold one value for the whole table, beyond those of the first format. */
import type { ModelTable } from "../../domain/model/table";
import { UNDERLYING_KINDS } from "../../engine/surface/forwards";
import type { Cell } from "../cells";
import { readRate } from "../values/quantities";
import { CLOCKS } from "../../domain/time/trading-clock";
import { readChoice, readExchangeChoice } from "../options/options";
import { readStoredEvents, writeEvents } from "../values/events";

export interface Setting {
  readonly column: string;
  /** Undefined where the table has none, and so prices as it would without the column. */
  write(table: ModelTable): string | number | undefined;
  read(cell: Cell, name: string): Partial<ModelTable>;
}

/** A table and a pack both store each by its column's name. In a table they stand in this order: add at the end. */
export const SETTINGS: readonly Setting[] = [
  {
    column: "SpotBasis",
    write: ({ basis }) => basis || undefined,
    read: (cell, name) => ({ basis: readRate(cell, name) }),
  },
  {
    column: "Clock",
    write: ({ clock }) => clock,
    read: (cell, name) => ({ clock: readChoice(cell, name, CLOCKS) }),
  },
  {
    column: "Events",
    write: ({ events }) => (events?.length ? writeEvents(events) : undefined),
    read: (cell, name) => ({ events: readStoredEvents(cell, name) }),
  },
  {
    column: "Exchange",
    write: ({ exchange }) => exchange,
    read: (cell, name) => ({ exchange: readExchangeChoice(cell, name) }),
  },
  {
    column: "UnderlyingKind",
    write: ({ underlyingKind }) => underlyingKind,
    read: (cell, name) => ({ underlyingKind: readChoice(cell, name, UNDERLYING_KINDS) }),
  },
  {
    column: "EarlyExercise",
    write: ({ earlyExercise }) => earlyExercise,
    read: (cell, name) => ({ earlyExercise: readChoice(cell, name, ["quarterly"] as const) }),
  },
];
