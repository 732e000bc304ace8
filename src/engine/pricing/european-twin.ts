/** From an American price to that of its European twin: the one with the same volatility. */
import type { OptionType } from "../market/quotes";
import { exp } from "../numerics/exponential";
import { type ExerciseTerms, type Precision, earlyExercisePremium, precisionFor } from "./american";
import { impliedTotalVol } from "./black";

/** A step of this share of the time value leaves an error of about its square. */
const SMALL_STEP = 0.005;
/** A longer one will do if it is within the tolerance. */
const LONGEST_STEP = 0.1;
const MOST_STEPS = 30;
/** The error allowed in a premium, as a share of the half spread of the quote that it is taken from. */
export const PREMIUM_TOLERANCE = 0.2;

export interface Twin {
  /** The price of the European twin less its intrinsic value, discounted. */
  readonly timeValue: number;
  /** How the American price moves with it. */
  readonly slope: number;
}

export interface AmericanQuote {
  readonly type: OptionType;
  readonly strike: number;
  readonly price: number;
}

/** Black's volatility of a discounted time value. */
export const volOfTimeValue = (
  { tenor, forward, discount }: ExerciseTerms,
  strike: number,
  timeValue: number,
): number => impliedTotalVol(Math.log(strike / forward), timeValue / discount / forward) / Math.sqrt(tenor);

const intrinsicOf = ({ forward, discount }: ExerciseTerms, type: OptionType, strike: number) =>
  discount * Math.max(0, type === "call" ? forward - strike : strike - forward);

/** Solves intrinsic value + time value + premium = price, by secants within a bracket. */
function solve(
  terms: ExerciseTerms,
  quote: AmericanQuote,
  precision: Precision,
  tolerance: number,
  guess?: Twin,
): Twin | undefined {
  const { type, strike, price } = quote;
  const intrinsic = intrinsicOf(terms, type, strike);
  const excess = price - intrinsic;
  const floor = Math.max(0, (type === "call" ? terms.spot - strike : strike - terms.spot) - intrinsic);
  const ceiling = terms.discount * Math.min(terms.forward, strike);
  if (!(excess > floor && price < (type === "call" ? terms.spot : strike) / Math.min(1, terms.discount)))
    return undefined;

  let [low, high] = [0, Math.min(excess, ceiling)];
  let last = { timeValue: 0, excess: floor };
  let timeValue = guess && guess.timeValue < ceiling ? guess.timeValue : Math.min(excess, 0.9 * ceiling);
  for (let step = 0; step < MOST_STEPS; step++) {
    const vol = volOfTimeValue(terms, strike, timeValue);
    const found = timeValue + earlyExercisePremium(terms, { type, strike, vol }, precision);
    if (found > excess) high = timeValue;
    else low = timeValue;
    const slope = step === 0 && guess ? guess.slope : (found - last.excess) / (timeValue - last.timeValue);
    const next = timeValue + (excess - found) / slope;
    const isSettled =
      slope > 0 &&
      Math.abs(next - timeValue) <= Math.max(SMALL_STEP * timeValue, Math.min(tolerance, LONGEST_STEP * timeValue));
    if (isSettled) return next < ceiling ? { timeValue: next, slope } : undefined;
    if (high - low <= SMALL_STEP * SMALL_STEP * low) return high < ceiling ? { timeValue, slope: 1 } : undefined;
    last = { timeValue, excess: found };
    timeValue = next > low && next < high ? next : (low + high) / 2;
  }
  return undefined;
}

/** The twin of a price, with its premium good to a tolerance, unless `isRough`; undefined where no volatility gives the price. */
export function twinOf(
  terms: ExerciseTerms,
  quote: AmericanQuote,
  tolerance: number,
  guess?: Twin,
  isRough = false,
): Twin | undefined {
  const needed = ({ timeValue }: Twin) => {
    const premium = quote.price - intrinsicOf(terms, quote.type, quote.strike) - timeValue;
    return isRough ? "quick" : precisionFor(terms, quote.type, premium, tolerance);
  };
  const precision = guess ? needed(guess) : "quick";
  const first = solve(terms, quote, precision, tolerance, guess);
  if (!first || precision !== "quick" || needed(first) === "quick") return first;
  return solve(terms, quote, needed(first), tolerance, first);
}

/** A quote's two prices. */
interface Spread {
  readonly strike: number;
  readonly bid: number;
  readonly ask: number;
}

const toleranceOf = ({ bid, ask }: Spread) => PREMIUM_TOLERANCE * Math.max((ask - bid) / 2, 1e-3 * ask);

/** An option whose European twin is worth less than this share of it says more of exercise than of volatility. */
export const MOSTLY_EUROPEAN = 0.8;

/**
 * The twins of the mids of out-of-the-money quotes of one type, by rising strike. A twin's share of its price is smooth
 * in the strike, so each run is halved only until a line gives its middle.
 */
export function twinsAlong(terms: ExerciseTerms, type: OptionType, quotes: readonly Spread[]): (Twin | undefined)[] {
  const twins: (Twin | undefined)[] = [];
  const midAt = (at: number) => (quotes[at].bid + quotes[at].ask) / 2;
  const shareAt = (at: number) => (twins[at]?.timeValue ?? NaN) / midAt(at);
  const between = (from: number, to: number, at: number): Twin => {
    const weight = (quotes[at].strike - quotes[from].strike) / (quotes[to].strike - quotes[from].strike);
    const timeValue = midAt(at) * ((1 - weight) * shareAt(from) + weight * shareAt(to));
    return { timeValue, slope: (1 - weight) * (twins[from]?.slope ?? NaN) + weight * (twins[to]?.slope ?? NaN) };
  };
  const solveAt = (at: number, guess?: Twin) => {
    const quote = { type, strike: quotes[at].strike, price: midAt(at) };
    twins[at] = twinOf(terms, quote, toleranceOf(quotes[at]), guess?.timeValue ? guess : undefined);
  };
  const fill = (from: number, to: number): void => {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    const line = between(from, to, middle);
    solveAt(middle, line);
    const miss = Math.abs(shareAt(middle) - line.timeValue / midAt(middle));
    let isStraight = 2 * (to - from) <= quotes.length && Math.min(shareAt(from), shareAt(to)) > MOSTLY_EUROPEAN;
    for (let at = from; at <= to; at++) isStraight &&= miss * midAt(at) <= toleranceOf(quotes[at]);
    for (const [low, high] of [
      [from, middle],
      [middle, to],
    ]) {
      if (!isStraight) fill(low, high);
      else for (let at = low + 1; at < high; at++) twins[at] = between(low, high, at);
    }
  };
  for (const at of new Set([0, quotes.length - 1])) if (quotes.length > 0) solveAt(at);
  fill(0, quotes.length - 1);
  return twins;
}

/**
 * The time values, discounted, of the European twins of a bid and an ask: the prices of the out-of-the-money option at
 * their volatilities. One is 0 where the price is no more than exercise gives, and NaN where it is too high. `known`
 * is the twin of the mid, if that has been found.
 */
export function twinTimeValues(terms: ExerciseTerms, type: OptionType, quote: Spread, known?: Twin): number[] {
  const { strike, bid, ask } = quote;
  const intrinsic = intrinsicOf(terms, type, strike);
  const mid = (bid + ask) / 2;
  const tolerance = toleranceOf(quote);
  const shared = known ?? twinOf(terms, { type, strike, price: mid }, tolerance);
  // Out of the money the one price is close to a power of the other, so one solution serves both.
  if (shared && intrinsic === 0 && shared.timeValue > MOSTLY_EUROPEAN * mid) {
    const power = mid / shared.timeValue / shared.slope;
    return [shared.timeValue * exp(power * Math.log(bid / mid)), shared.timeValue * exp(power * Math.log(ask / mid))];
  }
  if (shared && bid === ask) return [shared.timeValue, shared.timeValue];
  const halfCeiling = (terms.discount * Math.min(terms.forward, strike)) / 2;
  const immediate = type === "call" ? terms.spot - strike : strike - terms.spot;
  return [bid, ask].map(
    (price) =>
      twinOf(terms, { type, strike, price }, tolerance, shared)?.timeValue ??
      (price > Math.max(intrinsic, immediate) + halfCeiling ? NaN : 0),
  );
}
