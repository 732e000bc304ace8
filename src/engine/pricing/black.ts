/**
 * Black's formula and its inverse, on normalised out-of-the-money prices: the put for κ ≤ 0, else the call.
 *
 * With x = |κ|, h = x/ω and t = ω/2, the price over e^(κ/2) is ν·(Y(t − h) − Y(−t − h)), where Y is the Mills ratio and
 * ν = φ(h)·e^(−t²/2) its vega. The form and the use of a high-order step follow Jäckel, "Let's Be Rational" (2015).
 */
import { exp } from "../numerics/exponential";
import { LOG_SQRT_TWO_PI, millsRatio } from "../numerics/normal";
import { findRoot } from "../numerics/roots";

export function blackOtm(logMoneyness: number, totalVol: number): number {
  if (totalVol === 0) return 0;
  const h = Math.abs(logMoneyness) / totalVol;
  const t = totalVol / 2;
  const vega = blackVega(logMoneyness, totalVol);
  if (t - h > 1) return Math.min(1, exp(logMoneyness)) - vega * headroomOverVega(h, t);
  return vega === 0 ? 0 : vega * priceOverVega(h, t);
}

/** The derivative of the normalised price in total volatility. */
export function blackVega(logMoneyness: number, totalVol: number): number {
  const z = logMoneyness / totalVol - totalVol / 2;
  return exp(-0.5 * z * z - LOG_SQRT_TWO_PI);
}

/** The total volatility of a normalised out-of-the-money price; NaN if the price is outside its bounds. */
export function impliedTotalVol(logMoneyness: number, otmPrice: number): number {
  return otmPrice === 0 ? 0 : impliedTotalVolOfLog(logMoneyness, Math.log(otmPrice));
}

/** The same from the log of the price, which may lie far below the smallest double. */
export function impliedTotalVolOfLog(logMoneyness: number, logOtmPrice: number): number {
  return invert(logMoneyness, logOtmPrice, NaN, LAST_STEP.exact);
}

/** A step of this share of the volatility leaves an error at rounding; or, for a quote, in the tenth digit. */
const LAST_STEP = { exact: 1e-4, quote: 6e-3 };

/** The total volatilities of a bid, a mid and an ask. The mid's search all but gives the other two. */
export function impliedSpread(logMoneyness: number, bid: number, mid: number, ask: number): [number, number, number] {
  const vol = mid === 0 ? 0 : invert(logMoneyness, Math.log(mid), NaN, LAST_STEP.quote);
  const slope = logSlope(logMoneyness, mid, vol);
  return [volBeside(logMoneyness, bid, mid, vol, slope), vol, volBeside(logMoneyness, ask, mid, vol, slope)];
}

/** The total volatility of a price, to a quote's precision, from a `known` price at that strike and its own. */
export function impliedBeside(logMoneyness: number, price: number, known: number, vol: number): number {
  return volBeside(logMoneyness, price, known, vol, logSlope(logMoneyness, known, vol));
}

/** The derivative of a price's log in its volatility; NaN where the search does not go by that log. */
const logSlope = (logMoneyness: number, price: number, vol: number): number =>
  vol < 1 ? blackVega(logMoneyness, vol) / price : NaN;

function volBeside(logMoneyness: number, price: number, known: number, vol: number, slope: number): number {
  const newton = Math.log(price / known) / slope;
  const next = vol + householderStep(logMoneyness / vol, vol, slope, newton);
  if (Math.abs(newton) < LAST_STEP.quote * vol) return next;
  return price === 0
    ? 0
    : invert(logMoneyness, Math.log(price), Math.abs(newton) < vol / 4 ? next : NaN, LAST_STEP.quote);
}

/** Of fourth order, from Newton's step on a log whose derivative in the volatility is `slope`. */
function householderStep(h: number, vol: number, slope: number, newton: number): number {
  const bend = (h * h) / vol - vol / 4;
  const second = bend - slope;
  const third = bend * bend - (3 * h * h) / (vol * vol) - 0.25 - 3 * bend * slope + 2 * slope * slope;
  return (newton * (1 + 0.5 * second * newton)) / (1 + newton * (second + (third * newton) / 6));
}

/** `guess` is NaN where there is none. */
function invert(logMoneyness: number, logOtmPrice: number, guess: number, lastStep: number): number {
  const logShare = logOtmPrice - Math.min(logMoneyness, 0);
  if (!(logShare < 0 && logShare > -Infinity)) return NaN;
  const x = Math.abs(logMoneyness);
  // Near its ceiling the price is flat in ω, and the room left below the ceiling is what still moves.
  const high = logShare > -Math.LN2;
  const logPart = high ? Math.log(-Math.expm1(logShare)) : logShare;
  const target = logPart - x / 2;
  let vol = guess > 0 ? guess : high ? highGuess(x, logPart) : lowGuess(x, target);
  let below = 0;
  let above = Infinity;
  for (let iteration = 0; iteration < 200; iteration++) {
    const h = x / vol;
    const t = vol / 2;
    const ratio = high ? headroomOverVega(h, t) : priceOverVega(h, t);
    const miss = target - (Math.log(ratio) - 0.5 * (h * h + t * t) - LOG_SQRT_TWO_PI);
    const slope = (high ? -1 : 1) / ratio;
    const newton = miss / slope;
    if (miss > 0 === high) above = vol;
    else below = vol;
    const next = vol + householderStep(h, vol, slope, newton);
    if (Math.abs(newton) < lastStep * Math.min(vol, 1) || above - below < 1e-15 * vol) return next;
    if (next > below && next < above) vol = next;
    else vol = above === Infinity ? 2 * vol : (below + above) / 2;
  }
  return NaN;
}

function priceOverVega(h: number, t: number): number {
  // Three terms of Y's expansion at infinity are exact to rounding here, where the other forms cancel.
  if (h - t > 1000) {
    const product = (h - t) * (h + t);
    const squares = 3 * h * h + t * t;
    return ((2 * t) / product) * (1 - squares / product ** 2 + 15 / product ** 2);
  }
  if (t > 0.25 || h * t > 1) return millsRatio(t - h) - millsRatio(-t - h);
  // The difference cancels for small t: sum its odd Taylor terms, with Y⁽ⁿ⁺¹⁾(z) = z·Y⁽ⁿ⁾ + n·Y⁽ⁿ⁻¹⁾.
  let even = millsRatio(-h);
  let odd = 1 - h * even;
  let factor = 2 * t;
  let sum = factor * odd;
  for (let n = 1; n < 24; n += 2) {
    even = n * even - h * odd;
    odd = (n + 1) * odd - h * even;
    factor *= (t * t) / ((n + 1) * (n + 2));
    sum += factor * odd;
    if (Math.abs(factor * odd) < 1e-16 * sum) break;
  }
  return sum;
}

function headroomOverVega(h: number, t: number): number {
  return millsRatio(h - t) + millsRatio(-h - t);
}

function highGuess(x: number, logHeadroom: number): number {
  const z = Math.sqrt(-2 * logHeadroom) - 0.6;
  return z + Math.sqrt(z * z + 2 * x);
}

/**
 * For small ω the price over x depends on h alone, as in Bachelier's model. This tabulates that inverse:
 * h / w² against w = √log(1 + x / price), which is smooth from the money to the far wing.
 */
const GUESS_STEPS = 32;
const GUESS_END = 8;
/** Filled on first use, to keep it out of the add-in's start. */
let guesses: Float64Array | undefined;

function guessAt(_: unknown, i: number): number {
  const square = (i / GUESS_STEPS) ** 2;
  const miss = (h: number): number =>
    Math.log(h / (1 - h * millsRatio(-h)) / Math.expm1(square)) + 0.5 * h * h + LOG_SQRT_TWO_PI;
  return i === 0 ? exp(-LOG_SQRT_TWO_PI) : findRoot(miss, square / 8, square, 1e-6 * square) / square;
}

/** Black's price is about Bachelier's at a volatility lower by ω²/24, times sinh(x/2)/(x/2) (Hagan and others, 2002). */
function lowGuess(x: number, logPrice: number): number {
  const normal = bachelierGuess(x, logPrice - (x * x) / (24 + (x * x) / 5));
  const square = Math.min(normal * normal, 4);
  return normal * (1 + square * (1 / 24 + (7 / 1920) * square));
}

function bachelierGuess(x: number, logPrice: number): number {
  const table = (guesses ??= Float64Array.from({ length: GUESS_STEPS * GUESS_END + 1 }, guessAt));
  const price = exp(logPrice);
  if (x <= 1e-8 * price) return price / table[0];
  const square = price > 1e-30 * x ? Math.log1p(x / price) : Math.log(x) - logPrice;
  const position = Math.sqrt(square) * GUESS_STEPS;
  if (position >= table.length - 1) return x / Math.sqrt(2 * (square - LOG_SQRT_TWO_PI) - 3 * Math.log(2 * square));
  const i = Math.floor(position);
  return x / (square * (table[i] + (position - i) * (table[i + 1] - table[i])));
}
