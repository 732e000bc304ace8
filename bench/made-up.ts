import type { Curve, CurveQuote } from "../src/engine/market/curve";
import { blackOtm, impliedTotalVol } from "../src/engine/pricing/black";
import { seededRandom } from "../src/engine/numerics/random";

export interface Recipe {
  readonly tenor: number;
  readonly quotes?: number;
  /** At the money. */
  readonly vol?: number;
  /** SSVI's ρ. */
  readonly skew?: number;
  /** The strikes' range, in standard deviations. */
  readonly range?: readonly [number, number];
  /** As a share of the volatility. */
  readonly halfSpread?: number;
  /** The standard deviation of the mids, in half spreads. */
  readonly noise?: number;
  readonly seed?: number;
}

/** The volatility behind a made-up curve: Gatheral and Jacquier's SSVI, so the truth is not of our own family. */
export function madeUpVol({ tenor, vol = 0.2, skew = -0.6 }: Recipe, logMoneyness: number): number {
  const variance = vol * vol * tenor;
  const x = logMoneyness / Math.sqrt(variance * (1 + variance));
  return vol * Math.sqrt((1 + skew * x + Math.sqrt((x + skew) ** 2 + 1 - skew * skew)) / 2);
}

/** The quote around a volatility, both given in volatility. */
export function quoteAround(logMoneyness: number, tenor: number, vol: number, halfSpread: number): CurveQuote {
  const root = Math.sqrt(tenor);
  const [bidVol, askVol] = [vol - halfSpread, vol + halfSpread];
  const [bid, ask] = [blackOtm(logMoneyness, bidVol * root), blackOtm(logMoneyness, askVol * root)];
  const mid = (bid + ask) / 2;
  return { logMoneyness, bid, mid, ask, bidVol, midVol: impliedTotalVol(logMoneyness, mid) / root, askVol, volume: 10 };
}

/** The quote with a bid and an ask, as normalised prices. */
export function quoteBetween(logMoneyness: number, tenor: number, bid: number, ask: number): CurveQuote {
  const mid = (bid + ask) / 2;
  const vol = (price: number) => impliedTotalVol(logMoneyness, price) / Math.sqrt(tenor);
  return { logMoneyness, bid, mid, ask, bidVol: vol(bid), midVol: vol(mid), askVol: vol(ask) };
}

export function madeUpCurve(recipe: Recipe): Curve {
  const { tenor, quotes = 60, vol = 0.2, range = [-5, 2.5], halfSpread = 0.01, noise = 0.2, seed = 0 } = recipe;
  const random = seededRandom(seed);
  const quote = (_: unknown, i: number): CurveQuote => {
    const logMoneyness = vol * Math.sqrt(tenor) * (range[0] + ((range[1] - range[0]) * i) / (quotes - 1));
    const fair = madeUpVol(recipe, logMoneyness);
    return quoteAround(logMoneyness, tenor, fair * (1 + halfSpread * noise * random.normal()), fair * halfSpread);
  };
  return { label: `${tenor} years`, tenor, quotes: Array.from({ length: quotes }, quote), hasSpreads: true, tick: 0 };
}

/** One outcome of a mixture of lognormals: its chance, its factor on the forward and its total volatility. */
export type Outcome = readonly [chance: number, factor: number, totalVol: number];

/** The normalised out-of-the-money price under a mixture whose mean is 1. */
export function mixturePrice(outcomes: readonly Outcome[], logMoneyness: number): number {
  return outcomes.reduce((sum, [chance, factor, totalVol]) => {
    const intrinsic = Math.max(0, (logMoneyness > 0 ? 1 : -1) * (factor - Math.exp(logMoneyness)));
    return sum + chance * (factor * blackOtm(logMoneyness - Math.log(factor), totalVol) + intrinsic);
  }, 0);
}

/**
 * A week before news: two outcomes from 8% to 2.7 times apart, each from a fifteenth to a third as wide as that. Strikes
 * are even, and each half spread is 1% of the price, or 0.03% of the forward.
 */
export function twoPeaks(seed: number): Curve {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low * (high / low) ** random.uniform();
  const [tenor, chance, gap] = [0.02, 0.1 + 0.8 * random.uniform(), between(0.08, 1)];
  const low = 1 / (chance + (1 - chance) * Math.exp(gap));
  const outcomes = [chance, 1 - chance].map((own, i): Outcome => [
    own,
    low * Math.exp(i * gap),
    gap * between(1 / 15, 1 / 3),
  ]);
  const [from, to] = outcomes.map(([, factor, width], i) => factor * Math.exp((4 * i - 2) * width));
  const count = Math.round(between(25, 60));
  const quotes = Array.from({ length: count }, (_, i): CurveQuote => {
    const logMoneyness = Math.log(from + ((to - from) * i) / (count - 1));
    const mid = mixturePrice(outcomes, logMoneyness);
    const half = Math.max(0.01 * mid, 3e-4);
    return quoteBetween(logMoneyness, tenor, mid - half, mid + half);
  });
  return { label: `law ${seed}`, tenor, quotes: quotes.filter(({ bid }) => bid > 0), hasSpreads: true, tick: 0 };
}

/**
 * Harder: a stock at 100 with two outcomes 5 to 60 apart, each from a thirtieth to a third as wide as that, quoted in
 * cents at strikes 0.5 to 2.5 apart. Spreads are two to ten cents, so a gap must be all but empty.
 */
export function narrowPeaks(seed: number): Curve {
  const random = seededRandom(seed);
  const between = (low: number, high: number) => low * (high / low) ** random.uniform();
  const [tenor, chance, gap, cent] = [0.02, 0.1 + 0.8 * random.uniform(), between(0.05, 0.6), 1e-4];
  const outcomes: Outcome[] = [
    [chance, 1 - gap * (1 - chance), gap * between(1 / 30, 1 / 3)],
    [1 - chance, 1 + gap * chance, gap * between(1 / 30, 1 / 3)],
  ];
  const [step, half] = [between(0.005, 0.025), between(0.5, 4.5)];
  const quotes: CurveQuote[] = [];
  for (let strike = 0.3; strike < 2; strike += step) {
    const cents = mixturePrice(outcomes, Math.log(strike)) / cent;
    const [bid, ask] = [Math.floor(cents - half), Math.ceil(cents + half)];
    if (bid > 0) quotes.push(quoteBetween(Math.log(strike), tenor, cent * bid, cent * ask));
  }
  return { label: `law ${seed}`, tenor, quotes, hasSpreads: true, tick: cent };
}
