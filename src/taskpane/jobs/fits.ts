import { calibrate } from "../../engine/calibration/calibrate";
import type { OtherExpiry } from "../../engine/calibration/neighbours";
import { polish } from "../../engine/calibration/polish";
import type { CalibrationSettings } from "../../engine/calibration/settings";
import type { Diagnostic } from "../../engine/diagnostic";
import { InputError } from "../../engine/errors";
import type { Curve } from "../../engine/market/curve";
import type { SmileParameters } from "../../engine/smile/parameters";
import { type Watch, pace } from "../../excel/pace";
import { type ModelSettings, calibrateChain } from "../../domain/chain/calibrate";
import type { Grid } from "../../io/cells";
import { loadModel } from "../../io/model-table/load";
import { nearestIndex } from "../charts/layers";
import { curveQuotes } from "./chain-view";
import { chainOf, marketOf } from "./reading";
import type { ChainRequest, Fit } from "./types";

export interface FitRequest {
  readonly source: ChainRequest;
  readonly settings: ModelSettings;
  /** An earlier model, as cells. */
  readonly previous?: Grid;
}

/** Fewer quotes than this make a poor first look. */
const WELL_QUOTED = 8;

/** The well-quoted expiry nearest a tenor, fitted alone: something to look at while the whole chain is fitted. */
export async function previewFit(
  { source, settings, tenor }: FitRequest & { tenor: number },
  watch: Watch,
): Promise<Fit | undefined> {
  const chain = await chainOf(source);
  const market = await marketOf(chain, watch);
  const enough = Math.min(WELL_QUOTED, Math.max(...market.expiries.map(({ curve }) => curve.quotes.length)));
  const at = nearestIndex(
    market.expiries.map(({ curve }) => (curve.quotes.length >= enough ? curve.tenor : Infinity)),
    tenor,
  );
  const { forward, discount, curve } = market.expiries[at];
  const [fit] = await pace(calibrate([curve], { ...settings, calendar: false, interpolation: "quantile" }), watch);
  if (!fit.fitted) return undefined;
  const { asOf, underlying, exercise } = chain;
  const row = {
    tenor: curve.tenor,
    expiry: chain.expiries[at].expiry,
    forward,
    discount,
    parameters: fit.parameters,
    report: { model: fit.model, statistics: fit.statistics },
  };
  const table = { asOf, underlying, exercise, spot: market.spot, interpolation: "quantile", rows: [row] } as const;
  return { table, outliers: new Set(), preview: true };
}

export async function wholeFit({ source, settings, previous }: FitRequest, watch: Watch): Promise<Fit> {
  const start = previous && loadModel(previous).table;
  const { chain, market, fits, table } = await pace(calibrateChain(await chainOf(source), settings, start), watch);
  const outliers = fits.flatMap((fit, at) => {
    const quotes = fit.fitted && fit.outliers.length > 0 ? curveQuotes(chain, market, at) : [];
    return fit.fitted ? fit.outliers.map((index) => quotes[index].key) : [];
  });
  return { table, outliers: new Set(outliers) };
}

export interface PolishRequest {
  readonly curve: Curve;
  readonly parameters: SmileParameters;
  readonly settings: CalibrationSettings;
  /** The model's other expiries, with which the answer must be in calendar order. */
  readonly others: readonly OtherExpiry[];
}

export async function polishFit({
  curve,
  parameters,
  settings,
  others,
}: PolishRequest): Promise<{ parameters: SmileParameters; notes: readonly Diagnostic[] }> {
  const fit = polish(curve, parameters, settings, settings.calendar ? others : []);
  if (!fit.fitted) throw new InputError(fit.reason);
  return { parameters: fit.parameters, notes: fit.notes };
}
