import type { FitStatistics } from "../../engine/calibration/result";
import type { Interpolation } from "../../engine/calibration/settings";
import type { Diagnostic } from "../../engine/diagnostic";
import type { Exercise } from "../../engine/market/quotes";
import type { UnderlyingKind } from "../../engine/surface/forwards";
import type { Pillar } from "../../engine/surface/surface";
import type { DatedDividend } from "../time/dividends";
import type { WallTime } from "../time/wall-time";
import type { ModelEvent } from "../time/events";
import type { ExchangeName } from "../time/exchanges";
import { isQuarterlySeries } from "../time/products";
import type { ClockName } from "../time/trading-clock";

/** What a row says about its fit. It is written for the user, and ignored on input. */
export interface RowReport {
  readonly model?: string;
  readonly statistics?: Partial<FitStatistics>;
  readonly notes?: readonly Diagnostic[];
}

/** The lowest and highest strikes that a smile was fitted to. Beyond them it is extrapolated. */
export interface QuotedRange {
  readonly low: number;
  readonly high: number;
}

/** One expiry. A hybrid is one of these, though it takes two rows of cells. */
export interface ModelRow extends Pillar {
  /** The settlement. */
  readonly expiry?: WallTime;
  /** The cash dividends since the expiry before. */
  readonly dividends?: readonly DatedDividend[];
  readonly quoted?: QuotedRange;
  readonly report?: RowReport;
}

/** A model table as plain data. After reading, `asOf` and every `expiry` are present together or not at all. */
export interface ModelTable {
  readonly asOf?: WallTime;
  readonly underlying?: string;
  /** By default, the first forward. */
  readonly spot?: number;
  /** Where the quotes contradict a spot that was given: the spot that they imply, over that one, less 1. */
  readonly basis?: number;
  readonly exercise: Exercise;
  /** Only these series have the table's exercise style, and the rest are European. */
  readonly earlyExercise?: "quarterly";
  readonly interpolation: Interpolation;
  readonly underlyingKind?: UnderlyingKind;
  readonly exchange?: ExchangeName;
  /** By default, calendar time. */
  readonly clock?: ClockName;
  /** By rising time. */
  readonly events?: readonly ModelEvent[];
  /** By rising tenor. */
  readonly rows: readonly ModelRow[];
}

/** Brokers start a future's ticker with a slash: "/CL". */
const namesFuture = (underlying = ""): boolean => /^\.?\//.test(underlying);

type NamedUnderlying = Pick<ModelTable, "exercise" | "underlying" | "underlyingKind">;

/** Where a table does not say what its underlying is, its name or its exercise may. */
export function underlyingKindOf({ exercise, underlying = "", underlyingKind }: NamedUnderlying): UnderlyingKind {
  if (underlyingKind) return underlyingKind;
  if (/^[$^._]?(?:VIXW?|V2T?X|VSTOXX|OVS2?)(?:$|[ .])/i.test(underlying)) return "volatility";
  return exercise === "futures" || namesFuture(underlying) ? "future" : "spot";
}

/** Whether the forwards are futures prices. */
export const isOnFutures = (table: NamedUnderlying): boolean => underlyingKindOf(table) !== "spot";

/** What a pack made for one expiry adds to the rows that it keeps. */
export interface Restriction {
  /** The only tenor that may be asked for. */
  readonly tenor: number;
  /** The whole table's usual settlement, in minutes after midnight, which the kept rows may not show. */
  readonly settlement: number;
}

/** Fits keep a knot's tail probability to about 0.85. From here up, it was counted from the other end. */
export const MIRRORED_KNOT = 0.9;

/** The exercise style of the series that settles at a time. */
export const exerciseAt = ({ exercise, earlyExercise }: ModelTable, settlement: WallTime | undefined): Exercise =>
  earlyExercise && settlement !== undefined && !isQuarterlySeries(settlement) ? "european" : exercise;
