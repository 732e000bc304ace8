/** A model beside a chain, quote by quote. */
import { uncertaintyOf } from "../../engine/calibration/error-bars";
import { solved } from "../../engine/calibration/families/family";
import { checkWeights } from "../../engine/calibration/screening";
import type { Weights } from "../../engine/calibration/settings";
import { typicalHalfSpread } from "../../engine/calibration/targets";
import type { Diagnostic } from "../../engine/diagnostic";
import { SeqsError, causeOf } from "../../engine/errors";
import { type CurveSetting, buildCurve, normalise, otmType } from "../../engine/market/build-curve";
import type { OptionType } from "../../engine/market/quotes";
import { type ScreenedChain, screenChain } from "../../engine/market/screen";
import { earlyExercisePremium } from "../../engine/pricing/american";
import { totalVol } from "../../engine/smile/pricing";
import { isSameTenor } from "../../engine/surface/tenor";
import type { Task } from "../../engine/task";
import type { Model, ModelSlice } from "../model/model";
import { type WallTime, dayOf, minuteOf } from "../time/wall-time";
import type { Chain, ChainExpiry, DroppedQuote } from "./chain";
import { screenedOut } from "./diagnostics";

/** One option of the chain. Volatilities are those of European options, at the model's forward. */
export interface QuoteComparison {
  /** In the chain's file or range, counted from 1. */
  readonly row: number;
  readonly expiry?: WallTime;
  readonly tenor?: number;
  readonly strike?: number;
  readonly type?: OptionType;
  readonly bid?: number;
  readonly ask?: number;
  /** The model's, under its own exercise style. */
  readonly price?: number;
  readonly bidVol?: number;
  readonly askVol?: number;
  readonly modelVol?: number;
  /** Given for the quotes that a fit is scored on, outliers included. */
  readonly inside?: boolean;
  /** One standard deviation of the model's volatility, as far as this expiry's quotes determine it. */
  readonly errorBar?: number;
  /** The mid's volatility less that of a fit without this quote. Given where `inside` is. */
  readonly edge?: number;
  /** Why a fit leaves the quote out. */
  readonly reason?: Diagnostic;
}

/** Far enough out a price underflows, and has no error in volatility. */
const finite = (value?: number) => (Number.isFinite(value) ? value : undefined);

/** The model at an expiry of the chain: by date where both have dates. */
function sliceFor(model: Model, { expiry, tenor }: ChainExpiry): ModelSlice {
  if (expiry === undefined || model.table.asOf === undefined) return model.at({ kind: "period", years: tenor });
  return model.at({ kind: "date", date: { day: dayOf(expiry), minute: minuteOf(expiry) } });
}

/** An expiry's quotes as a curve, at the model's forward. */
function placed(model: Model, chain: Chain, at: number, screening: ScreenedChain) {
  const listed = chain.expiries[at];
  const slice = sliceFor(model, listed);
  const { tenor, forward, discount } = slice;
  const { twoSided, tick } = screening;
  const terms = model.exerciseTerms(slice);
  const setting: CurveSetting = { forward, discount, unit: chain.unit, twoSided, tick, terms };
  return { listed, slice, setting, ...buildCurve({ ...listed, tenor }, screening.screened[at], setting) };
}

function compareExpiry(
  model: Model,
  expiry: ReturnType<typeof placed>,
  weights: Weights,
  halfSpread: number,
): QuoteComparison[] {
  const { listed, slice, setting, curve, sources, reasons } = expiry;
  const { tenor, forward, discount, smile } = slice;
  const { unit, twoSided, terms } = setting;
  const fitted = model.table.rows.flatMap(({ tenor, parameters }) => (parameters ? { tenor, parameters } : []));
  const own = fitted.find((row) => isSameTenor(row.tenor, tenor));
  const uncertainty = own && uncertaintyOf(curve, solved(own.parameters), weights, halfSpread, fitted);
  const edges = new Map(sources.map((index, position) => [index, uncertainty?.edges[position]]));

  return listed.quotes.map((quote, index) => {
    const { row, strike, type = otmType(strike, forward) } = quote;
    const normalised = normalise(quote, tenor, setting);
    const { logMoneyness, bidVol, askVol } = normalised;
    const intrinsic = type === otmType(strike, forward) ? 0 : Math.abs(strike - forward);
    const asPrice = (timeValue: number, vol: number) =>
      discount * (forward * timeValue + intrinsic) +
      (terms && vol > 0 ? earlyExercisePremium(terms, { type, strike, vol }) : 0);
    const asQuoted = unit === "price" && (twoSided || !(normalised.bid > 0));
    const [bid, ask] = asQuoted
      ? [quote.bid, quote.ask]
      : [quote.bid && asPrice(normalised.bid, bidVol), quote.ask && asPrice(normalised.ask, askVol)];
    const price = model.priceOn(slice, strike, type);
    const reason = reasons[index];
    return {
      ...{ row, expiry: listed.expiry, tenor, strike, type, bid, ask, price },
      ...{ bidVol: bidVol || undefined, askVol: askVol || undefined },
      modelVol: totalVol(smile, logMoneyness) / Math.sqrt(tenor),
      ...{ errorBar: finite(uncertainty?.errorBar(logMoneyness)), edge: finite(edges.get(index)) },
      inside: edges.has(index) && curve.hasSpreads ? bid <= price && price <= ask : undefined,
      reason: reason && screenedOut(reason),
    };
  });
}

/** Every row of the chain, those that it dropped last. An expiry that the model cannot price keeps its rows too. */
export function* compareQuotes(model: Model, chain: Chain, weights: Weights = "spread"): Task<QuoteComparison[]> {
  const screening = screenChain(chain);
  const unpriced = ({ row, expiry, tenor, strike, type, bid, ask, reason }: DroppedQuote): QuoteComparison => ({
    ...{ row, expiry, tenor, strike, type, reason },
    ...(chain.unit === "vol" ? { bidVol: bid, askVol: ask } : { bid, ask }),
  });
  const attempt = <Result>(work: () => Result): Result | Diagnostic => {
    try {
      return work();
    } catch (error) {
      if (error instanceof SeqsError) return causeOf(error);
      throw error;
    }
  };
  const total = chain.expiries.length;
  const expiries = [];
  for (let at = 0; at < total; at++) {
    expiries.push(attempt(() => placed(model, chain, at, screening)));
    yield { stage: "Placing quotes", done: at + 1, total };
  }
  const curves = expiries.flatMap((each) => ("curve" in each ? each.curve : []));
  checkWeights(curves, weights);
  const halfSpread = typicalHalfSpread(curves);
  const parts: QuoteComparison[][] = [];
  for (const [at, each] of expiries.entries()) {
    const { expiry, tenor, quotes } = chain.expiries[at];
    const found = "curve" in each ? attempt(() => compareExpiry(model, each, weights, halfSpread)) : each;
    parts.push("code" in found ? quotes.map((quote) => unpriced({ ...quote, expiry, tenor, reason: found })) : found);
    yield { stage: "Pricing quotes", done: at + 1, total };
  }
  return [...parts.flat(), ...chain.dropped.map(unpriced)];
}
