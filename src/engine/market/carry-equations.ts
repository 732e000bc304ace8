/** The normal equations of a chain's carry: the weighted misses of all its pairs, and the beliefs of `carry-model.ts`. */
import { BorderedEquations, type LinearForm } from "../numerics/bordered-equations";
import type { Belief, CarryModel } from "./carry-model";
import { weighPairs, weighPairsAfar } from "./pair-weights";
import type { Observation, ParityEvidence } from "./parity-evidence";
import type { ChainQuotes } from "./quotes";

/** What the solve takes as certain. The lists follow the expiries. */
export interface KnownCarry {
  readonly spot?: number;
  readonly forwards: readonly (number | undefined)[];
  readonly discounts: readonly (number | undefined)[];
  readonly yields?: readonly number[];
}

export interface CarryProblem {
  readonly chain: ChainQuotes;
  readonly model: CarryModel;
  /** Absent for an expiry whose pairs have no say. */
  readonly evidence: readonly (ParityEvidence | undefined)[];
  /** The step to which prices are rounded, if any. */
  readonly rounding: number;
  readonly known: KnownCarry;
  /** From this tenor on, calls may await a dividend that is not listed, which tilts parity at will. */
  readonly dividendFrom?: number;
  /** A yield that the premiums take as continuous, and that may be paid in cash. */
  readonly cashYield?: number;
  /** Whether the start is a mere guess, so that the solve need only come near, with rough premiums. */
  readonly isAfar?: boolean;
}

/** An expiry's tilt, as a multiple of its scatter. */
const TILT = { scale: 0.7, freedom: 2, awaitingDividend: 30 };
/** The tilt that all expiries may share, in widths and in scatters. The fit cannot see it, so it only adds to errors. */
const SHARED_TILT = { always: 0.02, ofScatter: 0.22 };
/** Likewise the share by which all premiums may be off together. */
const SHARED_PREMIUM_DOUBT = 0.06;
/** A model that is off leaves misses too, so these doubts fade where pairs agree better than any market's mids do. */
export const doubtShown = (scatter: number): number => Math.min(1, scatter / 0.08) ** 2;
const weightOf = ({ value, scale, freedom }: Belief) =>
  freedom === undefined ? 1 / (scale * scale) : (freedom + 1) / (freedom * scale * scale + value * value);

export const equationsFor = ({ logSpot, band, size }: CarryModel): BorderedEquations =>
  new BorderedEquations(logSpot, band, size - logSpot);

/** Brings the pairs' misses and weights up to date. */
export function weighAt(
  { model, evidence, rounding, isAfar }: CarryProblem,
  vector: Float64Array,
  isStep = false,
): void {
  for (let at = 0; at < evidence.length; at++)
    evidence[at]?.observe(model.ownPoint(vector, at), vector[model.index(at, "tilt")]);
  (isAfar ? weighPairsAfar : weighPairs)(
    evidence.filter((own) => own !== undefined),
    rounding,
    isStep,
  );
}

/** For one expiry, and by its own four unknowns: the rows of JᵀW · [J, misses, levers, premiums]. */
const COLUMN = { miss: 4, lever: 0, premium: 5 };
const WIDTH = 6;
const BLOCK = new Float64Array(4 * WIDTH);

function addRow(row: number, pull: number, one: Observation): void {
  BLOCK[WIDTH * row] += pull * one.lever;
  BLOCK[WIDTH * row + 1] += pull * one.byLogForward;
  BLOCK[WIDTH * row + 2] += pull * one.byRate;
  BLOCK[WIDTH * row + 3] += pull * one.byLogSpot;
  BLOCK[WIDTH * row + 4] += pull * one.miss;
  BLOCK[WIDTH * row + 5] += pull * one.modelledPremium;
}

/** The right sides that errors which all pairs share would add: a tilt, and a share of the premiums. */
type SharedErrors = Record<"tilt" | "premium", Float64Array>;

function addPairs(
  { observations, scatter }: ParityEvidence,
  forms: readonly LinearForm[],
  equations: BorderedEquations,
  shared?: SharedErrors,
): void {
  const size = observations[0]?.slopes ? 4 : 3;
  BLOCK.fill(0);
  for (const one of observations) {
    addRow(0, one.weight * one.lever, one);
    addRow(1, one.weight * one.byLogForward, one);
    addRow(2, one.weight * one.byRate, one);
    if (size > 3) addRow(3, one.weight * one.byLogSpot, one);
  }
  const tilt = SHARED_TILT.always * doubtShown(scatter) + SHARED_TILT.ofScatter * scatter;
  for (let row = 0; row < size; row++) {
    for (const [index, factor] of forms[row]) {
      equations.right[index] += factor * BLOCK[WIDTH * row + COLUMN.miss];
      for (let column = 0; column < size; column++)
        for (const term of forms[column])
          if (term[0] <= index) equations.addEntry(index, term[0], factor * term[1] * BLOCK[WIDTH * row + column]);
      if (!shared) continue;
      shared.tilt[index] += tilt * factor * BLOCK[WIDTH * row + COLUMN.lever];
      shared.premium[index] +=
        SHARED_PREMIUM_DOUBT * doubtShown(scatter) * factor * BLOCK[WIDTH * row + COLUMN.premium];
    }
  }
}

/** Fills and factors the normal equations of a step from `vector`. */
export function assemble(
  problem: CarryProblem,
  vector: Float64Array,
  equations: BorderedEquations,
  neutral = false,
  shared?: SharedErrors,
): void {
  const { chain, model, evidence, known, dividendFrom = Infinity } = problem;
  equations.clear();
  for (let at = 0; at < evidence.length; at++) {
    const own = evidence[at];
    const forms = model.ownForms(vector, at);
    if (own) addPairs(own, forms, equations, shared);
    const scale = (own?.scatter ?? 1) * (chain.expiries[at].tenor >= dividendFrom ? TILT.awaitingDividend : TILT.scale);
    const tilt: Belief = {
      form: forms[0],
      value: vector[model.index(at, "tilt")],
      scale,
      freedom: problem.isAfar ? undefined : TILT.freedom,
    };
    equations.add(tilt.form, -tilt.value, weightOf(tilt));
    if (known.forwards[at] !== undefined) equations.hold(model.index(at, "logForward"));
    if (known.discounts[at] !== undefined) equations.hold(model.index(at, "rate"));
  }
  if (known.spot !== undefined) equations.hold(model.logSpot);
  for (const belief of model.beliefs(vector, known.yields, neutral))
    equations.add(belief.form, -belief.value, weightOf(belief));
  equations.factor();
}
