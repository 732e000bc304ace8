/**
 * The calendar order. A smile's tail distance at a logit is |log E[S/F | S in the tail beyond it]|, and a surface is
 * free of calendar arbitrage if and only if no tail distance ever falls with tenor. Its growth is measured against the
 * root of time: a growth of 1 is that of a smile which keeps its shape and its volatility.
 */
import { copyOf, doubles } from "../numerics/doubles";
import { logistic } from "../numerics/logistic";
import { findMinimum } from "../numerics/roots";
import { oddsAlong } from "../smile/odds";
import { logTailMean } from "../smile/pricing";
import { type Smile, type Tail, compareTails, samplesFor } from "../smile/smile";
import type { Slice } from "./slice";

/** A run of logits over which growth is too low. The ends are infinite where it runs out into a tail. */
export interface Breach {
  readonly from: number;
  readonly to: number;
  /** Where growth is lowest; infinite if only the tails' limits are out of order. */
  readonly worst: number;
}

/** No strike beyond this log-moneyness fits in a double; past it the tails' limits decide. */
const FURTHEST = 700;
const DISTANCES: number[] = [];
for (let s = 0.125; s < 1e6; s += s < 8 ? 0.125 : s < 16 ? 0.25 : s < 32 ? 1 : s / 2) DISTANCES.push(s);

/** The logits at which smiles are examined, rising. */
const LOGITS = Float64Array.of(...DISTANCES.map((distance) => -distance).reverse(), 0, ...DISTANCES);

/** The positions in `LOGITS`, first and last, between which a smile has strikes. */
function scanRange(smile: Smile): [number, number] {
  const isBeyond = (i: number) => Math.abs(i - DISTANCES.length) > 1 && Math.abs(smile.quantile(LOGITS[i])) > FURTHEST;
  let [first, last] = [0, LOGITS.length - 1];
  while (isBeyond(first)) first++;
  while (isBeyond(last)) last--;
  return [first, last];
}

/** A smile is compared with the one before it and the one after, so its tail distances are kept as they are found. */
const scans = new WeakMap<Smile, Float64Array>();

function scanOf(smile: Smile, first: number, last: number): Float64Array {
  const distances = scans.get(smile) ?? bodyScan(smile);
  scans.set(smile, distances);
  for (let i = first; i <= last; i++) distances[i] ||= tailDistance(smile, LOGITS[i]);
  return distances;
}

const RUN = oddsAlong(DISTANCES);
const samples = samplesFor(DISTANCES.length);

/** The tail distances that a smile can give at one go, and zeros for the rest. */
function bodyScan(smile: Smile): Float64Array {
  const { quantiles, payoffs } = samples;
  const distances = doubles(LOGITS.length);
  for (const side of [-1, 1] as const) {
    const count = smile.tailsAlong?.(side, RUN, DISTANCES.length, samples) ?? 0;
    for (let i = 0; i < count; i++)
      distances[DISTANCES.length + side * (i + 1)] = Math.abs(quantiles[i] + Math.log1p(side * payoffs[i]));
  }
  return distances;
}

export function tailDistance(smile: Smile, logit: number): number {
  const quantile = smile.quantile(logit);
  return Math.abs(quantile < -10 * FURTHEST ? quantile : logTailMean(smile, logit));
}

/** Where the tail distance grows by less than `least` from the near smile to the far one; `logRatio` is log(τ_far / τ_near). */
export function breachesBetween(near: Smile, far: Smile, logRatio: number, least: number): Breach[] {
  const ratio = (logit: number): number => tailDistance(far, logit) / tailDistance(near, logit);
  const [first, last] = scanRange(near);
  const nears = scanOf(near, first, last);
  const ratios = copyOf(scanOf(far, first, last).subarray(first, last + 1));
  for (let i = 0; i < ratios.length; i++) ratios[i] /= nears[first + i];
  const breaches = findBreaches(ratio, LOGITS.subarray(first, last + 1), Math.exp((least * logRatio) / 2), ratios);
  if (isHeavier(near.leftTail, far.leftTail) && breaches[0]?.from !== -Infinity)
    breaches.unshift(limitBreach(-Infinity));
  if (isHeavier(near.rightTail, far.rightTail) && breaches.at(-1)?.to !== Infinity)
    breaches.push(limitBreach(Infinity));
  return breaches;
}

/** The positions of as many smiles as can be kept in calendar order. Tenors rise. */
export function longestOrdered(smiles: readonly Smile[], tenors: readonly number[]): Set<number> {
  const chains: number[][] = [];
  smiles.forEach((smile, far) => {
    const longest = chains.find((chain) => {
      const near = chain[chain.length - 1];
      return breachesBetween(smiles[near], smile, Math.log(tenors[far] / tenors[near]), 0).length === 0;
    });
    chains.push([...(longest ?? []), far]);
    chains.sort((a, b) => b.length - a.length);
  });
  return new Set(chains[0]);
}

/** A breach along a path, at the tenor where it is deepest. */
export interface PathBreach extends Breach {
  readonly tenor: number;
}

/** Growth along a cubic path is close to a parabola in log tenor, so a few tenors locate its lowest point. */
const PATH_STEPS = 6;

/** Where growth falls below `least` at any tenor between two expiries, on a path whose slices are given. */
export function breachesAlong(
  sliceAt: (tenor: number) => Slice,
  near: number,
  far: number,
  least: number,
): PathBreach[] {
  const tenorAt = (step: number): number => near * (far / near) ** (step / PATH_STEPS);
  const slices = Array.from({ length: PATH_STEPS + 1 }, (_, step) => sliceAt(tenorAt(step)));
  const lowest = (logit: number): { growth: number; step: number } => {
    const values = slices.map((slice, step) => growthOf(slice, tenorAt(step), logit));
    const step = values.indexOf(Math.min(...values));
    const middle = Math.max(1, Math.min(step, PATH_STEPS - 1));
    const slope = (values[middle + 1] - values[middle - 1]) / 2;
    const bend = values[middle + 1] - 2 * values[middle] + values[middle - 1];
    const vertex = middle - slope / bend;
    const hidden = bend > 0 && vertex > 0 && vertex < PATH_STEPS && values[step] >= least;
    if (!hidden || values[middle] - (slope * slope) / bend >= least) return { growth: values[step], step };
    return { growth: growthOf(sliceAt(tenorAt(vertex)), tenorAt(vertex), logit), step: vertex };
  };
  const [first, last] = scanRange(slices[PATH_STEPS].smile);
  return findBreaches((logit) => lowest(logit).growth, LOGITS.subarray(first, last + 1), least).map((breach) => ({
    ...breach,
    tenor: tenorAt(lowest(breach.worst).step),
  }));
}

function growthOf({ smile, localVariance }: Slice, tenor: number, logit: number): number {
  const logMean = logTailMean(smile, logit);
  const spreading = (localVariance(logit) * logistic(Math.abs(logit))) / smile.quantileSlope(logit);
  return (tenor * spreading * Math.exp(smile.quantile(logit) - logMean)) / Math.abs(logMean);
}

const limitBreach = (end: number): Breach => ({ from: end, to: end, worst: end });

/** Tails that agree to the digits of a stored table count as equal. */
function isHeavier(first: Tail, second: Tail): boolean {
  return compareTails(first, { shape: second.shape, slope: second.slope * (1 + 1e-11) }) > 0;
}

function findBreaches(
  growth: (logit: number) => number,
  logits: Float64Array,
  least: number,
  values: Float64Array = logits.map(growth),
): Breach[] {
  const last = logits.length - 1;
  const breaches: Breach[] = [];
  for (let i = 0; i <= last; i++) {
    if (values[i] < least) {
      const first = i;
      let worst = i;
      while (i < last && values[i + 1] < least) if (values[++i] < values[worst]) worst = i;
      breaches.push({
        from: first === 0 ? -Infinity : logits[first],
        to: i === last ? Infinity : logits[i],
        worst: logits[worst],
      });
    } else if (i > 0 && i < last && values[i] <= Math.min(values[i - 1], values[i + 1])) {
      // A trough may hide between the points, but no deeper than its sides are high.
      if (2 * values[i] - Math.max(values[i - 1], values[i + 1]) >= least) continue;
      const worst = findMinimum(growth, logits[i - 1], logits[i + 1], 1e-4);
      if (growth(worst) < least) breaches.push({ from: worst, to: worst, worst });
    }
  }
  return breaches;
}
