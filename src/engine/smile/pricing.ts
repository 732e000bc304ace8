/** What follows from a smile at a log-moneyness κ. Prices are normalised: undiscounted and divided by the forward. */
import { NoAnswerError } from "../errors";
import { doubles } from "../numerics/doubles";
import { exp } from "../numerics/exponential";
import { lastAtMost } from "../numerics/roots";
import { impliedTotalVolOfLog } from "../pricing/black";
import { logistic, logitOf } from "../numerics/logistic";
import { report } from "./diagnostics";
import { SLOT, oddsAlong, oddsAt, ownL, tailProbability } from "./odds";
import { type Smile, samplesFor } from "./smile";

/** The log of `otmPrice`, finite however far the strike. A caller that has the strike's logit gives it. */
export function logOtmPrice(smile: Smile, logMoneyness: number, known?: number): number {
  const logit = known ?? smile.nearLogit?.(logMoneyness) ?? smile.logit(logMoneyness);
  const odds = oddsAt(Math.abs(logit));
  const probability = tailProbability(odds);
  const logProbability = -ownL(odds);
  let payoff = smile.tailPayoff(logit);
  if (smile.nearLogit && probability > 0) {
    const miss = logMoneyness - smile.quantile(logit);
    payoff = payoffBeside(logit > 0 ? 1 : -1, payoff, miss, smile.quantileSlope(logit), probability);
  }
  const logPrice = logMoneyness + logProbability + Math.log(payoff);
  if (logit > 0 === logMoneyness > 0) return logPrice;
  // Between the median and the forward, the option that points away from the median is in the money.
  return Math.log(exp(logPrice) - Math.abs(Math.expm1(logMoneyness)));
}

/** The price is a maximum over where exercise starts, so two terms in the quantile's miss leave an error of its cube. */
const payoffBeside = (side: number, payoff: number, miss: number, slope: number, probability: number): number =>
  payoff + miss * ((payoff + side) * (miss / 2 - 1) + (miss * (1 - probability)) / (2 * slope));

/** A rough logit is near enough within this, in the logit and in the quantile. */
const ROUGH = 1e-3;
// Scratch for so many strikes at a time.
const BATCH = 64;
const distances = new Float64Array(BATCH);
const samples = samplesFor(BATCH);
const run = new Float64Array(SLOT * BATCH);

/** `otmPrice` at rising log-moneynesses, to about nine digits: for scoring a fit. */
export function otmPrices(smile: Smile, places: Float64Array): Float64Array {
  const prices = doubles(places.length);
  const firstRight = lastAtMost(places, smile.quantile(0)) + 1;
  for (let from = firstRight - 1; from >= 0; from -= BATCH) priceBatch(smile, -1, places, from, prices);
  for (let from = firstRight; from < places.length; from += BATCH) priceBatch(smile, 1, places, from, prices);
  for (let i = 0; i < places.length; i++) prices[i] ||= otmPrice(smile, places[i]);
  return prices;
}

/** From one strike outwards, those prices for which a rough logit is near enough. */
function priceBatch(smile: Smile, side: -1 | 1, places: Float64Array, from: number, prices: Float64Array): void {
  if (!smile.roughLogit || !smile.tailsAlong) return;
  const most = Math.min(BATCH, side < 0 ? from + 1 : places.length - from);
  for (let k = 0; k < most; k++) distances[k] = Math.abs(smile.roughLogit(places[from + side * k]));
  const count = smile.tailsAlong(side, oddsAlong(distances, most, run), most, samples);
  const { quantiles, slopes, payoffs } = samples;
  for (let k = 0, i = from; k < count; k++, i += side) {
    const miss = places[i] - quantiles[k];
    if (!(Math.abs(miss) < ROUGH * Math.min(1, slopes[k]) && side > 0 === places[i] > 0)) continue;
    const probability = tailProbability(SLOT * k, run);
    prices[i] = exp(places[i]) * probability * payoffBeside(side, payoffs[k], miss, slopes[k], probability);
  }
}

/** The put for κ ≤ 0, else the call. */
export function otmPrice(smile: Smile, logMoneyness: number): number {
  return exp(logOtmPrice(smile, logMoneyness));
}

export function optionPrice(smile: Smile, logMoneyness: number, type: "call" | "put"): number {
  const putIntrinsic = Math.expm1(logMoneyness);
  return otmPrice(smile, logMoneyness) + Math.max(0, type === "put" ? putIntrinsic : -putIntrinsic);
}

/** ω = σ√τ */
export function totalVol(smile: Smile, logMoneyness: number, logit?: number): number {
  const logPrice = logOtmPrice(smile, logMoneyness, logit);
  // A log price within 1e-10 of its ceiling holds too few digits of the room below it.
  const vol = logPrice < Math.min(logMoneyness, 0) - 1e-10 ? impliedTotalVolOfLog(logMoneyness, logPrice) : NaN;
  if (vol > 0) return vol;
  throw new NoAnswerError(report.error("smile.no-volatility", { logMoneyness }));
}

export function cdf(smile: Smile, logMoneyness: number): number {
  return logistic(smile.logit(logMoneyness));
}

export function survival(smile: Smile, logMoneyness: number): number {
  return logistic(-smile.logit(logMoneyness));
}

/** The log-moneyness below which X falls with a probability. */
export function quantile(smile: Smile, probability: number): number {
  return smile.quantile(logitOf(probability));
}

/** The density of X. */
export function density(smile: Smile, logMoneyness: number): number {
  const logit = smile.logit(logMoneyness);
  return (logistic(logit) * logistic(-logit)) / smile.quantileSlope(logit);
}

/**
 * log E[S/F | S lies beyond Q(t), away from the median]. Times the tail probability, the mean itself is the partial
 * mean L(u) on the left and 1 − L(u) on the right.
 */
export function logTailMean(smile: Smile, logit: number): number {
  const payoff = smile.tailPayoff(logit);
  return smile.quantile(logit) + Math.log1p(logit > 0 ? payoff : -payoff);
}
