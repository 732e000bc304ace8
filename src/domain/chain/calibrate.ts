import { calibrate } from "../../engine/calibration/calibrate";
import type { CurveFit } from "../../engine/calibration/result";
import type { CalibrationSettings } from "../../engine/calibration/settings";
import type { Diagnostic } from "../../engine/diagnostic";
import { NoAnswerError } from "../../engine/errors";
import type { CurveQuote } from "../../engine/market/curve";
import type { MarketExpiry } from "../../engine/market/quotes";
import type { Task } from "../../engine/task";
import { type ModelRow, type ModelTable, isOnFutures, underlyingKindOf } from "../model/table";
import type { Chain } from "./chain";
import { report } from "./diagnostics";
import { type PreparedChain, assumptions, prepareChain } from "./prepare";
import { previousSmiles } from "./previous";
import { report as reportTime } from "../time/diagnostics";
import { ChainTiming, type TimingSettings } from "./timing";
import { withForwardSuspected } from "./untested-forward";

export interface ModelSettings extends CalibrationSettings, TimingSettings {
  /** The calendar order was asked for, and so holds even where each expiry has its own future. */
  readonly ordersFutures?: boolean;
}

/** A chain with everything that came of it. `fits` and `table.rows` follow `chain.expiries`. */
export interface Calibration extends PreparedChain {
  readonly fits: readonly CurveFit[];
  readonly table: ModelTable;
}

/** What a fit has to say; for an expiry without one, why. */
function fitNotes(fit: CurveFit, { problem }: MarketExpiry): Diagnostic[] {
  return fit.fitted ? [...fit.notes] : [problem ?? fit.reason, ...fit.notes];
}

function rowOf(prepared: PreparedChain, fit: CurveFit, at: number): ModelRow {
  const { chain, market } = prepared;
  const { tenor, expiry } = chain.expiries[at];
  const { forward, discount, curve } = market.expiries[at];
  const since = chain.expiries[at - 1]?.tenor ?? 0;
  const dividends = chain.datedDividends.filter((_, index) => {
    const paid = chain.dividends[index].tenor;
    return paid > since && paid <= tenor;
  });
  const ofFit = withForwardSuspected(fitNotes(fit, market.expiries[at]), prepared, at);
  const notes = [...ofFit, ...assumptions(chain, market, at)];
  const row = { tenor, expiry, forward, discount, dividends };
  if (!fit.fitted) return { ...row, report: { statistics: { quotes: curve.quotes.length }, notes } };
  const isKept = (_: CurveQuote, index: number) => !fit.outliers.includes(index);
  // The listed strike, less the rounding of its logarithm.
  const strikeOf = ({ logMoneyness }: CurveQuote) => Number((forward * Math.exp(logMoneyness)).toPrecision(12));
  return {
    ...row,
    quoted: { low: strikeOf(curve.quotes.find(isKept)!), high: strikeOf(curve.quotes.findLast(isKept)!) },
    parameters: fit.parameters,
    report: { model: fit.model, statistics: fit.statistics, notes },
  };
}

/** The model table of a chain's fits, one for each expiry. */
function modelTable(
  prepared: PreparedChain,
  fits: readonly CurveFit[],
  { interpolation }: CalibrationSettings,
  timing: ChainTiming,
  remarks: readonly Diagnostic[],
): ModelTable {
  const { asOf, underlying, exercise, earlyExercise } = prepared.chain;
  const fitted = fits.map((fit, at) => rowOf(prepared, fit, at));
  const { events, notes } = timing.find(fitted);
  const rows = fitted.map((row, at) => ({
    ...row,
    report: { ...row.report, notes: [...(row.report?.notes ?? []), ...notes[at], ...(at === 0 ? remarks : [])] },
  }));
  const underlyingKind = underlyingKindOf(prepared.chain);
  const { exchange, clockName: clock } = timing;
  const origin = prepared.market.spot;
  const spot = (prepared.chain.spotGiven && prepared.chain.spot) || origin;
  return {
    asOf,
    underlying,
    spot,
    basis: origin / spot - 1 || undefined,
    exercise,
    earlyExercise,
    interpolation,
    underlyingKind,
    exchange,
    clock,
    events,
    rows,
  };
}

/**
 * From a chain to its model table. An expiry that cannot be fitted keeps its row, with the reason.
 * A `previous` model is the start, and the prior where the quotes say nothing.
 */
export function* calibrateChain(given: Chain, settings: ModelSettings, previous?: ModelTable): Task<Calibration> {
  const timing = new ChainTiming(given, settings);
  const prepared = yield* prepareChain(given);
  const { chain, market } = prepared;
  const needsOrder = settings.ordersFutures || settings.interpolation === "parameters";
  const isFreed = settings.calendar && !needsOrder && isOnFutures(chain) && chain.expiries.length > 1;
  const remarks = isFreed ? [reportTime.notice("futures.unordered", {})] : [];
  const fits = yield* calibrate(
    timing.timed(
      market.expiries.map(({ curve }) => curve),
      settings.interpolation,
    ),
    { ...settings, calendar: settings.calendar && !isFreed },
    previous && previousSmiles(chain, previous),
  );
  if (!fits.some(({ fitted }) => fitted)) {
    const sizes = market.expiries.map(({ curve }) => curve.quotes.length);
    const at = sizes.indexOf(Math.max(...sizes));
    const [reason] = fitNotes(fits[at], market.expiries[at]);
    throw new NoAnswerError(report.error("chain.none-fitted", { fullest: chain.expiries[at].label, reason }));
  }
  return { ...prepared, fits, table: modelTable(prepared, fits, settings, timing, remarks) };
}
