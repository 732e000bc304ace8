import { listOf } from "../numerics/lists";
import { blackOtm, blackVega, impliedSpread, impliedTotalVol } from "../pricing/black";
import type { ExerciseTerms } from "../pricing/american";
import type { CurveOffer, CurveQuote } from "./curve";
import { MOSTLY_EUROPEAN, type Twin, twinTimeValues, twinsAlong } from "../pricing/european-twin";
import type { ExpiryQuotes, MarketExpiry, OptionQuote, OptionType, QuoteReason } from "./quotes";
import type { ScreenedExpiry } from "./screen";
import { UNWEIGHED, weigh } from "./weights";

/** The half spread that a single price is given, as a share of its volatility; never less than half a tick. */
export const ASSUMED_HALF_SPREAD = 0.01;

export interface CurveSetting {
  readonly forward: number;
  readonly discount: number;
  readonly unit: "price" | "vol";
  /** False where every quote of the chain is a single number. */
  readonly twoSided: boolean;
  readonly tick: number;
  /** Present where the prices hold an early-exercise premium. */
  readonly terms?: ExerciseTerms;
}

export const otmType = (strike: number, forward: number): OptionType => (strike <= forward ? "put" : "call");

/** A quote in prices from one in volatilities. */
function fromVols({ strike, bid, ask, volume }: OptionQuote, tenor: number, forward: number): CurveQuote {
  const logMoneyness = Math.log(strike / forward);
  const root = Math.sqrt(tenor);
  const [low, high] = [blackOtm(logMoneyness, bid * root), blackOtm(logMoneyness, ask * root)];
  const mid = (low + high) / 2;
  const midVol = bid === ask ? bid : impliedTotalVol(logMoneyness, mid) / root;
  return { logMoneyness, bid: low, mid, ask: high, bidVol: bid, midVol, askVol: ask, volume, weight: UNWEIGHED };
}

/** The out-of-the-money European quote that a price stands for; an in-the-money one gives it by parity. */
function fromPrices(quote: OptionQuote, tenor: number, setting: CurveSetting, twin?: Twin): CurveQuote {
  const { forward, discount, tick, terms } = setting;
  const logMoneyness = Math.log(quote.strike / forward);
  const root = Math.sqrt(tenor);
  const type = quote.type ?? otmType(quote.strike, forward);
  const intrinsic = type === otmType(quote.strike, forward) ? 0 : Math.abs(quote.strike - forward);
  const twins = terms && twinTimeValues(terms, type, quote, twin);
  let bid = (twins ? twins[0] / discount : quote.bid / discount - intrinsic) / forward;
  let ask = (twins ? twins[1] / discount : quote.ask / discount - intrinsic) / forward;
  const mid = (bid + ask) / 2;
  if (!setting.twoSided) {
    const totalVol = impliedTotalVol(logMoneyness, mid);
    const half = Math.max(ASSUMED_HALF_SPREAD * totalVol * blackVega(logMoneyness, totalVol), tick / forward / 2);
    [bid, ask] = [Math.max(mid - half, mid / 2), mid + half];
  }
  const vols = impliedSpread(logMoneyness, bid, mid, ask);
  const { volume } = quote;
  return {
    logMoneyness,
    bid,
    mid,
    ask,
    bidVol: vols[0] / root,
    midVol: vols[1] / root,
    askVol: vols[2] / root,
    volume,
    weight: UNWEIGHED,
  };
}

/** Any quote as a point of a curve. A volatility is NaN where no volatility gives the price. */
export function normalise(quote: OptionQuote, tenor: number, setting: CurveSetting, twin?: Twin): CurveQuote {
  return setting.unit === "vol" ? fromVols(quote, tenor, setting.forward) : fromPrices(quote, tenor, setting, twin);
}

/** An American offer bounds its European twin too, so no premium need be taken out. */
function offerOf({ strike, ask }: OptionQuote, tenor: number, { forward, discount, unit }: CurveSetting): CurveOffer {
  const logMoneyness = Math.log(strike / forward);
  return {
    logMoneyness,
    ask: unit === "vol" ? blackOtm(logMoneyness, ask * Math.sqrt(tenor)) : ask / discount / forward,
  };
}

const isSound = ({ bid, bidVol, midVol, askVol }: CurveQuote) =>
  bid > 0 && bidVol > 0 && midVol > 0 && Number.isFinite(askVol + midVol);

const isOtm = ({ strike, type }: OptionQuote, forward: number) =>
  type === undefined || type === otmType(strike, forward);

/** For the live out-of-the-money quotes of an American expiry, the twins of their mids. */
function twinsOf(quotes: readonly OptionQuote[], { reasons }: ScreenedExpiry, terms: ExerciseTerms) {
  const twins = listOf(quotes, (): Twin | undefined => undefined);
  const sides: Record<OptionType, number[]> = { put: [], call: [] };
  quotes.forEach((quote, at) => {
    if (!reasons[at] && isOtm(quote, terms.forward)) sides[otmType(quote.strike, terms.forward)].push(at);
  });
  for (const type of ["put", "call"] as const) {
    const side = listOf(sides[type], (at) => quotes[at]);
    twinsAlong(terms, type, side).forEach((twin, index) => (twins[sides[type][index]] = twin));
  }
  return twins;
}

/**
 * Between the spot and the forward, an American option is out of the money by one and in it by the other. Where it is
 * all but exercised, its partner takes its place among the `points`, if that tells the volatility better.
 */
function preferOutOfTheMoneyNow(
  { quotes, tenor }: ExpiryQuotes,
  setting: CurveSetting,
  points: (CurveQuote | undefined)[],
  reasons: (QuoteReason | undefined)[],
): void {
  const { forward, discount, spot } = setting.terms!;
  quotes.forEach((quote, index) => {
    if (reasons[index] !== "in-the-money" || quote.type !== otmType(quote.strike, spot)) return;
    const partner = index + (quote.type === "call" ? 1 : -1);
    if (quotes[partner]?.strike !== quote.strike || quotes[partner].type === quote.type) return;
    const own = points[partner];
    const isExercised = own
      ? own.ask * discount * forward < MOSTLY_EUROPEAN * quotes[partner].ask
      : reasons[partner] === "out-of-bounds";
    const point = isExercised && normalise(quote, tenor, setting);
    if (!point || !isSound(point) || (own && own.askVol - own.bidVol < point.askVol - point.bidVol)) return;
    [points[index], points[partner]] = [point, undefined];
    [reasons[index], reasons[partner]] = [undefined, "in-the-money"];
  });
}

/**
 * The curve of one expiry: its out-of-the-money quotes. In-the-money ones stand in only on a side of the forward where
 * the other type is not quoted at all, as in a chain of calls alone.
 */
export function buildCurve(
  expiry: ExpiryQuotes,
  screened: ScreenedExpiry,
  setting: CurveSetting,
): Pick<MarketExpiry, "curve" | "sources" | "reasons"> {
  const { forward, discount, unit, terms } = setting;
  const { label, tenor, varianceTime, quotes: listed } = expiry;
  const hasPuts = listed.some((quote) => quote.ask > 0 && quote.strike <= forward && quote.type !== "call");
  const hasCalls = listed.findLast((quote) => quote.ask > 0 && quote.strike > forward && quote.type !== "put");
  const twins = terms && unit === "price" ? twinsOf(listed, screened, terms) : undefined;
  const reasons = screened.reasons.slice();
  const offers: CurveOffer[] = [];
  const points: (CurveQuote | undefined)[] = [];
  for (let at = 0; at < listed.length; at++) {
    const quote = listed[at];
    const isOut = isOtm(quote, forward);
    if (isOut && reasons[at] === "no-bid") offers.push(offerOf(quote, tenor, setting));
    if (!isOut && (quote.strike <= forward ? hasPuts : hasCalls)) reasons[at] ??= "in-the-money";
    const point = reasons[at] ? undefined : normalise(quote, tenor, setting, twins?.[at]);
    if (point && !isSound(point)) reasons[at] = isOut ? "out-of-bounds" : "no-time-value";
    points.push(reasons[at] ? undefined : point);
  }
  if (terms) preferOutOfTheMoneyNow(expiry, setting, points, reasons);
  const sources: number[] = [];
  for (let at = 0; at < points.length; at++) if (points[at]) sources.push(at);
  const quotes = listOf(sources, (at) => points[at]!);
  const hasSpreads = setting.twoSided || unit === "price";
  const curve = { label, tenor, varianceTime, quotes, offers, hasSpreads, tick: setting.tick / discount / forward };
  for (const at of weigh(quotes, curve)) reasons[sources[at]] = "outlier";
  return { curve, sources, reasons };
}
