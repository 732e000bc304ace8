/**
 * What the pairs of one expiry say of its carry. A pair's miss is
 *
 *     call − put − discount · (forward − strike) − (the call's premium − the put's) − tilt · lever
 *
 * where the tilt is the lean that an expiry's mids share: a market maker's errors are not independent.
 */
import { listOf } from "../numerics/lists";
import { expiryTerms, isEuropean } from "./exercise";
import { thin, weightedMedian } from "./medians";
import { type PairPremium, type PremiumSlopes, pairPremium, slopesAlong, toleranceOf } from "./pair-premiums";
import { type Pair, nearness } from "./parity";
import type { ChainQuotes, ExpiryQuotes } from "./quotes";

/** The unknowns that one expiry's pairs depend on. */
export interface CarryPoint {
  readonly logForward: number;
  readonly rate: number;
  readonly logSpot: number;
}

/** One pair in the regression. What depends on the carry is as last observed. */
export interface Observation {
  readonly pair: Pair;
  lever: number;
  /** How much it counts beyond its width: most at the money. */
  readonly emphasis: number;
  miss: number;
  /** The derivatives of what is taken from call − put. */
  byLogForward: number;
  byRate: number;
  byLogSpot: number;
  /** The size of an ordinary miss, from the spreads and from the doubt in the premium. */
  width: number;
  modelledPremium: number;
  /** The inverse of the miss's variance; 0 for a stale pair. */
  weight: number;
  /** The premium is linear about the point at which it was last priced. */
  premium?: PairPremium;
  pricedAt?: CarryPoint;
  slopes?: PremiumSlopes;
}

const observationOf = (pair: Pair, emphasis: number): Observation => ({
  pair,
  lever: NaN,
  emphasis,
  miss: NaN,
  byLogForward: NaN,
  byRate: NaN,
  byLogSpot: NaN,
  width: pair.width,
  modelledPremium: NaN,
  weight: NaN,
  premium: undefined,
  pricedAt: undefined,
  slopes: undefined,
});

/** More pairs than these add little, as their errors are shared; and each American one costs a dozen prices. */
const ENOUGH = { european: 40, american: 12 };
const LEAST_EMPHASIS = 0.03;
/** A premium assumes one volatility for all time and levels, and is in doubt by this share of itself. */
const PREMIUM_DOUBT = 0.1;
/** How far a premium may move before it is priced again, and before its slopes are: in tolerances, for a scatter of 1. */
const LINEAR_REACH = { value: 30, rough: 100, slopes: 300 };

/** How far a pair's premium has moved since it was priced, by its slopes. */
function shiftOf({ pricedAt: from, slopes }: Observation, { logForward, rate, logSpot }: CarryPoint): number {
  if (!from || !slopes) return 0;
  return (
    slopes.byLogForward * (logForward - from.logForward) +
    slopes.byRate * (rate - from.rate) +
    slopes.byLogSpot * (logSpot - from.logSpot)
  );
}

/** The positions of at most `count` pairs: those nearest the money, and others spread over the rest. */
function choose(shares: readonly number[], count: number): number[] {
  let money = 0;
  for (let at = 1; at < shares.length; at++) if (shares[at] > shares[money]) money = at;
  const isAmong = (at: number, size: number) => {
    const from = Math.max(0, Math.min(money - (size >> 1), shares.length - size));
    return at >= from && at < from + size;
  };
  const inner: number[] = [];
  const outer: number[] = [];
  for (let at = 0; at < shares.length; at++) {
    if (isAmong(at, Math.floor(count / 3))) inner.push(at);
    else if (shares[at] > LEAST_EMPHASIS || isAmong(at, count)) outer.push(at);
  }
  return [...inner, ...thin(outer, count - inner.length)].sort((first, second) => first - second);
}

export class ParityEvidence {
  readonly tenor: number;
  /** The pairs that the regression uses. */
  readonly used: readonly Pair[];
  readonly leastWidth: number;
  private readonly rows: readonly Observation[];
  /** Those of the rows that have a premium, where there is early exercise. */
  observations: readonly Observation[];
  /** The standard deviation of the misses, in widths, as last weighed. */
  scatter = 1;
  private sloped?: CarryPoint;

  constructor(
    private readonly chain: ChainQuotes,
    private readonly expiry: ExpiryQuotes,
    readonly pairs: readonly Pair[],
  ) {
    this.tenor = expiry.tenor;
    const shares = nearness(pairs);
    const chosen = choose(shares, isEuropean(chain, expiry) ? ENOUGH.european : ENOUGH.american);
    const used: Pair[] = [];
    const rows: Observation[] = [];
    let [least, count, mass, moment, spread] = [Infinity, 0, 0, 0, 0];
    for (const at of chosen) {
      const { strike, width } = pairs[at];
      const emphasis = Math.max(LEAST_EMPHASIS, shares[at]);
      used.push(pairs[at]);
      rows.push(observationOf(pairs[at], emphasis));
      least = Math.min(least, width);
      count += emphasis;
      mass += emphasis * (1 / width ** 2);
      moment += emphasis * (strike / width ** 2);
    }
    // The lever is the distance from the central strike, scaled so that a tilt of 1 is a miss of about one width.
    const centre = moment / mass;
    for (const { pair, emphasis } of rows) spread += emphasis * ((pair.strike - centre) / pair.width) ** 2;
    const size = Math.sqrt(spread / count);
    for (const row of rows) row.lever = size > 0 && rows.length > 1 ? (row.pair.strike - centre) / size : 0;
    this.used = used;
    this.leastWidth = least;
    this.rows = this.observations = rows;
  }

  /** The forward by plain parity, as a weighted median of the pairs near the money. */
  roughForward(discount: number): number {
    const [forwards, weights]: number[][] = [[], []];
    for (const { pair, emphasis } of this.rows) {
      forwards.push(Math.max(pair.strike + (pair.call - pair.put) / discount, pair.strike / 100));
      weights.push(emphasis / pair.width);
    }
    return weightedMedian(forwards, weights);
  }

  /** Prices anew, perhaps roughly, the premiums that have moved enough to matter; and says whether any had. */
  reprice(point: CarryPoint, isRough = false): boolean {
    const { chain, expiry, tenor, used, sloped } = this;
    if (isEuropean(chain, expiry)) return false;
    const isFuture = chain.exercise === "futures";
    const level = sloped ? point.logForward - sloped.logForward : Infinity;
    const carry = isFuture || !sloped ? 0 : level - (point.logSpot - sloped.logSpot);
    // About what a premium moves by, as a share of the strike.
    const moved =
      0.3 * Math.abs(carry) + 0.2 * tenor * Math.abs(point.rate - (sloped?.rate ?? 0)) + 0.02 * Math.abs(level);
    const reachOf = (pair: Pair, tolerances: number) => tolerances * this.scatter * toleranceOf(pair);
    // Where interest begins, premiums have a kink.
    const [from, to] = [(sloped?.rate ?? 0) * tenor, point.rate * tenor];
    const kinked = Math.abs(to - from) > Math.min(Math.abs(from), Math.abs(to)) ? Math.abs(to - from) : 0;
    const isFar = used.some(
      (pair) =>
        moved * pair.strike > reachOf(pair, LINEAR_REACH.slopes) ||
        kinked * pair.strike > reachOf(pair, LINEAR_REACH.value),
    );

    const solved = { forward: Math.exp(point.logForward), discount: Math.exp(-point.rate * tenor) };
    const terms = expiryTerms(chain, expiry, Math.exp(point.logSpot), solved)!;
    const isDue = (row: Observation) =>
      Math.abs(shiftOf(row, point)) > reachOf(row.pair, LINEAR_REACH[isRough ? "rough" : "value"]) ||
      (!isRough && row.premium!.isCoarse);
    const due = isFar ? this.rows : this.observations.filter(isDue);
    for (const row of due) {
      row.premium = pairPremium(terms, row.pair, toleranceOf(row.pair), row.premium?.twin, isRough);
      row.pricedAt = point;
    }
    this.observations = this.rows.filter(({ premium }) => premium);
    if (isFar) {
      const premiums = listOf(this.observations, ({ premium }) => premium!);
      slopesAlong(terms, premiums, isFuture).forEach((slopes, at) => (this.observations[at].slopes = slopes));
      this.sloped = point;
    }
    return due.length > 0;
  }

  /** Brings the observations up to date, and returns them. */
  observe(point: CarryPoint, tilt: number): readonly Observation[] {
    const { tenor } = this;
    const forward = Math.exp(point.logForward);
    const discount = Math.exp(-point.rate * tenor);
    for (const row of this.observations) {
      const { pair, premium, slopes } = row;
      const plain = discount * (forward - pair.strike);
      row.miss = pair.call - pair.put - plain - tilt * row.lever;
      row.byLogForward = discount * forward;
      row.byRate = -tenor * plain;
      row.byLogSpot = row.modelledPremium = 0;
      if (!premium || !slopes) continue;
      const { value, modelled } = premium;
      row.miss -= value + shiftOf(row, point);
      row.byLogForward += slopes.byLogForward;
      row.byRate += slopes.byRate;
      row.byLogSpot = slopes.byLogSpot;
      row.modelledPremium = modelled;
      row.width = Math.sqrt(pair.width ** 2 + (PREMIUM_DOUBT * modelled) ** 2);
    }
    return this.observations;
  }
}
