/** One weight for each pair of a chain: by its width, by the scatter of its expiry, and by Tukey's biweight. */
import { median } from "../numerics/statistics";
import { weightedMedian } from "./medians";
import { MAD_TO_DEVIATION } from "./parity";
import type { ParityEvidence } from "./parity-evidence";

/** The biweight gives nothing to a miss past this many standard deviations, unless it is about within the spreads. */
const CUT_OFF = 4.685;
const LEAST_CUT_OFF = 1.2;
/** The scatter of mids, in widths, that is expected before any is seen; and how many pairs a belief is worth. */
const USUAL_SCATTER = 0.3;
const BELIEF = { usual: 3, pooled: 4 };
/** Mids that agree better than the first do so by luck; and so do any that agree better than their rounding allows. */
const LEAST_SCATTER = { always: 0.01, ticks: 0.29 };

/**
 * Misses that run smoothly across the strikes come of the beliefs' pull, or of the model. Pairs that lost their say by
 * them would be pulled further, and miss the more. So a step counts only their noise, down to this.
 */
const TRUSTED_NOISE = 0.15;

/** A median of few misses may be small by luck, so errors widen as Student's law does: by √2 for this many pairs. */
const FEW_PAIRS = 14;

function sizesOf({ observations }: ParityEvidence): number[] {
  const sizes: number[] = [];
  for (const { miss, width } of observations) sizes.push(Math.abs(miss) / width);
  return sizes;
}

/** A level and a tilt are fitted to each expiry. */
const freedomOf = ({ observations }: ParityEvidence): number => Math.max(0, observations.length - 2);

function scatterOf(own: ParityEvidence): number {
  if (freedomOf(own) === 0) return 0;
  const emphases: number[] = [];
  for (const { emphasis } of own.observations) emphases.push(emphasis);
  return MAD_TO_DEVIATION * weightedMedian(sizesOf(own), emphases) * Math.sqrt(emphases.length / freedomOf(own));
}

/** The scatter that is seen from strike to strike, by a mean, so that a stale pair counts. */
function noiseOf({ observations }: ParityEvidence): number {
  let sum = 0;
  for (let at = 1; at + 1 < observations.length; at++) {
    const low = observations[at - 1];
    const { pair, miss, width } = observations[at];
    const high = observations[at + 1];
    const share = (pair.strike - low.pair.strike) / (high.pair.strike - low.pair.strike);
    sum += Math.abs(miss - low.miss - share * (high.miss - low.miss)) / width;
  }
  return observations.length > 3 ? sum / (observations.length - 2) : Infinity;
}

/**
 * Gives each expiry its scatter, and each pair its weight: for a step, or else for the errors of a solution. A handful
 * of pairs take the chain's scatter.
 */
export function weighPairs(expiries: readonly ParityEvidence[], rounding: number, isStep: boolean): void {
  const [scatters, freedoms]: number[][] = [[], []];
  let total = 0;
  for (const own of expiries) {
    scatters.push(scatterOf(own));
    freedoms.push(freedomOf(own));
    total += freedomOf(own);
  }
  const seen = Math.max(LEAST_SCATTER.always / 2, weightedMedian(scatters.slice(), freedoms) || 0);
  const pooled = USUAL_SCATTER * (seen / USUAL_SCATTER) ** (total / (total + BELIEF.usual));
  for (let at = 0; at < expiries.length; at++) {
    const own = expiries[at];
    const count = freedomOf(own);
    const blend = Math.sqrt((count * scatters[at] ** 2 + BELIEF.pooled * pooled ** 2) / (count + BELIEF.pooled));
    const scatter = Math.max(LEAST_SCATTER.always, (LEAST_SCATTER.ticks * rounding) / own.leastWidth, blend);
    const noise = isStep && scatter > TRUSTED_NOISE ? Math.max(TRUSTED_NOISE, noiseOf(own)) : scatter;
    own.scatter = isStep ? Math.min(scatter, noise) : scatter * Math.sqrt(1 + FEW_PAIRS / (total + BELIEF.usual));
    const cutOff = Math.max(CUT_OFF * scatter, LEAST_CUT_OFF);
    for (const one of own.observations) {
      const root = Math.max(0, 1 - (one.miss / one.width / cutOff) ** 2) / (own.scatter * one.width);
      one.weight = one.emphasis * root * root;
    }
  }
}

/**
 * Weights for the way to a solution, by Cauchy's law. Far from it, misses are not noise: their scatter would leave the
 * pairs no say, and those that are exercised at once, and so fit any rate, would pass for the sound ones.
 */
export function weighPairsAfar(expiries: readonly ParityEvidence[]): void {
  for (const own of expiries) {
    const reach = Math.max(1, median(sizesOf(own)) || 0);
    own.scatter = USUAL_SCATTER;
    for (const one of own.observations)
      one.weight = Math.sqrt(one.emphasis) / USUAL_SCATTER ** 2 / (one.width ** 2 + (one.miss / reach) ** 2);
  }
}
