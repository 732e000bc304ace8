/** An expiry's quotes as the optimiser sees them. */
import type { Curve, CurveQuote } from "../market/curve";
import { copyOf, doubles, severalDoubles } from "../numerics/doubles";
import { median } from "../numerics/statistics";
import { blackVega } from "../pricing/black";
import { type Solved, strikesAt } from "./families/family";
import type { PriceTargets } from "./penalties/quotes";
import type { Weights } from "./settings";

export interface QuoteTargets extends PriceTargets {
  readonly varianceTime: number;
  readonly afterEvent: boolean;
  readonly eventShare: number;
  /** An earlier smile of this expiry. */
  readonly previous?: Solved;
  readonly atmTotalVol: number;
  /** The total volatilities of the quotes on either side of the money, if those are over a standard deviation apart. */
  readonly aroundGap?: readonly number[];
  /** How far the quotes reach from the median, in logits, on the left and on the right. */
  readonly ranges: readonly [number, number];
}

/** The error assumed in a volatility that comes without a spread, as a share of it. */
const ASSUMED_ERROR = 0.002;
/** The standard deviation of a mid about the fair price, in half spreads. */
export const MID_NOISE = 0.2;
/** What rounding to the tick, and a side that flickers by one, add to that, in ticks. */
const TICK_NOISE = 0.5;
/**
 * A mid's volatility counts for itself too, to the market's usual half spread or this share of the volatility if less.
 * That is never asked to a finer price than this share of a tick, and fades below a log-moneyness where a put is a bet on
 * ruin: else one far put would set a variance swap.
 */
const VOLATILITY = { share: 0.02, ticks: 0.1, ruin: -1.5 };
/**
 * A smooth model's guard counts in each quote's own noise: a harder one would let a tick bend the density. A rigid model
 * misses many quotes by far more than their noise, and is pressed harder and from further off.
 */
const GUARD = { smooth: { weight: 3, width: 0.2 }, rigid: { weight: 8, width: 0.6 } };
const OVERRULED_WEIGHT = 1e-3;

const DIVISORS: Record<Exclude<Weights, "spread">, (vega: number, half: number, quote: CurveQuote) => number> = {
  vega2: (vega) => vega,
  vega: (vega) => Math.sqrt(vega),
  ivspread: (vega, half) => Math.sqrt(half / vega),
  // An untraded quote counts as one contract, so that no strike is lost.
  volume: (_, __, { volume = 1 }) => 1 / Math.sqrt(Math.max(1, volume)),
};

/** The market's typical half spread in volatility: about 0.003 for SPX. */
export function typicalHalfSpread(curves: readonly Curve[]): number {
  const quoted = curves.filter((curve) => curve.hasSpreads);
  const halves = doubles(quoted.reduce((count, { quotes }) => count + quotes.length, 0));
  let at = 0;
  for (const { quotes } of quoted)
    for (const { bidVol, midVol, askVol } of quotes) halves[at++] = Math.max((askVol - bidVol) / 2, 1e-4 * midVol);
  return median(halves);
}

/**
 * A smooth model's residuals are in standard deviations of the mid, which its priors are weighed against. A model of few
 * parameters, which `isRigid`, has them in half spreads, and no offers, which would bend it out of shape.
 */
export function quoteTargets(
  curve: Curve,
  weighting: Weights,
  marketHalfSpread: number,
  isRigid = false,
): QuoteTargets {
  const { quotes, hasSpreads, tenor } = curve;
  const root = Math.sqrt(tenor);
  const atmVol = midVolAtTheMoney(quotes);
  const volError = hasSpreads ? marketHalfSpread : ASSUMED_ERROR * atmVol;
  const { length } = quotes;
  const [mids, halves, vegas, weights, guards] = severalDoubles(5, length);
  const guard = GUARD[isRigid ? "rigid" : "smooth"];
  for (let i = 0; i < length; i++) {
    const quote = quotes[i];
    const vega = root * blackVega(quote.logMoneyness, quote.midVol * root);
    const usual = volError * vega;
    const half = hasSpreads ? Math.max((quote.ask - quote.bid) / 2, curve.tick / 4, 0.01 * usual) : usual;
    mids[i] = quote.mid;
    halves[i] = half;
    vegas[i] = vega;
    weights[i] = isRigid
      ? Math.sqrt(1 + (((quote.weight ?? 1) * half) / usual) ** 2) / half
      : noiseWeight(curve, quote, half, Math.min(volError, VOLATILITY.share * atmVol) * vega);
    guards[i] = guard.weight * (isRigid ? 1 / half : weights[i]);
  }
  if (weighting !== "spread") {
    const raw = quotes.map((quote, i) => (quote.weight ?? 1) / DIVISORS[weighting](vegas[i], halves[i], quote));
    const unit = median(raw.map((weight, i) => weights[i] / weight));
    weights.set(raw.map((weight) => unit * weight));
  }

  const offers = isRigid ? [] : bindingOffers(curve);
  const places = doubles(length + offers.length);
  for (let i = 0; i < length; i++) places[i] = quotes[i].logMoneyness;
  for (let k = 0; k < offers.length; k++) places[length + k] = offers[k].logMoneyness;
  const { logMoneyness, levels } = strikesAt(places);
  const atmTotalVol = atmVol * root;
  return {
    logMoneyness,
    levels,
    mids,
    halfSpreads: halves,
    weights,
    offers: copyOf(offers.map((offer) => offer.ask)),
    varianceTime: curve.varianceTime ?? tenor,
    afterEvent: curve.afterEvent ?? false,
    eventShare: curve.eventShare ?? 0,
    atmTotalVol,
    aroundGap: aroundGap(quotes, root),
    hasSpreads,
    logarithmic: !hasSpreads,
    guard: hasSpreads && weighting === "spread" ? { weights: guards, width: guard.width } : undefined,
    ranges: [quotedRange(quotes, -1, atmTotalVol), quotedRange(quotes, 1, atmTotalVol)],
  };
}

/** One over a mid's standard deviation, with its volatility known to within the price `tolerance` besides. */
function noiseWeight({ tick, hasSpreads }: Curve, quote: CurveQuote, half: number, tolerance: number): number {
  const { mid, logMoneyness, weight: trust = 1 } = quote;
  // A spread as wide as the price is not centred on it: the price is anywhere within.
  const share = half / mid;
  const variance = half * half * (MID_NOISE ** 2 + (share * share) / 3) + (TICK_NOISE * tick) ** 2;
  const fade = hasSpreads && logMoneyness < VOLATILITY.ruin / 3 ? 1 + (logMoneyness / VOLATILITY.ruin) ** 8 : 1;
  return Math.sqrt(1 / variance + (trust * trust) / (fade * (tolerance * tolerance + (VOLATILITY.ticks * tick) ** 2)));
}

/** Prices fall outwards, so an offer says nothing new unless it lies beyond the mids, and is the lowest so far there. */
function bindingOffers({ quotes, offers = [] }: Curve): NonNullable<Curve["offers"]> {
  const lowestSoFar = (outwards: typeof offers) => {
    let lowest = Infinity;
    return outwards.filter(({ ask }) => ask < lowest && (lowest = ask) > 0);
  };
  return [
    ...lowestSoFar(offers.filter((offer) => offer.logMoneyness <= Math.min(0, quotes[0].logMoneyness)).reverse()),
    ...lowestSoFar(offers.filter((offer) => offer.logMoneyness > Math.max(0, quotes.at(-1)!.logMoneyness))),
  ];
}

/** Targets with next to no say, for an expiry whose neighbours contradict it. */
export function overruled(targets: QuoteTargets): QuoteTargets {
  return roughTargets({ ...targets, weights: targets.weights.map((weight) => OVERRULED_WEIGHT * weight) }, Infinity);
}

/** At most `count` quotes, evenly spread, with log residuals and no offers: quick to fit, and safe from far away. */
export function roughTargets(targets: QuoteTargets, count: number): QuoteTargets {
  const { length } = targets.mids;
  const stride = Math.max(1, (length - 1) / (count - 1));
  const pick = (values: Float64Array, factor = 1) => {
    const picked = doubles(Math.min(count, length));
    for (let i = 0; i < picked.length; i++) picked[i] = factor * values[Math.round(i * stride)];
    return picked;
  };
  return {
    ...targets,
    logMoneyness: pick(targets.logMoneyness),
    levels: pick(targets.levels),
    mids: pick(targets.mids),
    halfSpreads: pick(targets.halfSpreads),
    weights: pick(targets.weights, Math.sqrt(stride)),
    offers: doubles(0),
    logarithmic: true,
    guard: undefined,
  };
}

function aroundGap(quotes: readonly CurveQuote[], root: number): number[] | undefined {
  const above = quotes.findIndex((quote) => quote.logMoneyness > 0);
  if (above < 1) return undefined;
  const vols = [quotes[above - 1].midVol * root, quotes[above].midVol * root];
  return quotes[above].logMoneyness - quotes[above - 1].logMoneyness > Math.min(...vols) ? vols : undefined;
}

export function midVolAtTheMoney(quotes: readonly CurveQuote[]): number {
  const below = quotes.findLastIndex((quote) => quote.logMoneyness <= 0);
  return median(quotes.slice(Math.max(0, below - 1), below + 3).map((quote) => quote.midVol));
}

/** A price is the strike times the tail probability times the mean payoff, and that payoff is about κ/4 + ω. */
function quotedRange(quotes: readonly CurveQuote[], side: -1 | 1, atmTotalVol: number): number {
  const quote = quotes[side < 0 ? 0 : quotes.length - 1];
  if (side * quote.logMoneyness <= 0) return 0;
  const payoff = Math.min(1, Math.abs(quote.logMoneyness) / 4 + atmTotalVol);
  return Math.max(0, Math.min(quote.logMoneyness + Math.log(payoff / quote.mid), 40));
}
