/** From a chain's pairs, and from what it was told, to its forwards, discounts and spot. */
import { InputError } from "../errors";
import { Discounts } from "../surface/discounts";
import { Forwards } from "../surface/forwards";
import type { Task } from "../task";
import type { CarryProblem, KnownCarry } from "./carry-equations";
import { CarryModel, STALE_OFFSET } from "./carry-model";
import { type ExpiryForward, type Solution, carryErrors, solveCarry } from "./carry-solve";
import { initialGuess } from "./carry-start";
import { type MarketDiagnostic, report } from "./diagnostics";
import { hasFutures } from "./exercise";
import { firstKnown, settleLevels, settleRates } from "./facts";
import { isWellQuoted } from "./parity";
import { ParityEvidence } from "./parity-evidence";
import type { ChainQuotes } from "./quotes";
import { rateDoubts } from "./rate-doubts";
import type { ScreenedChain } from "./screen";
import { checkDividends, findPayouts } from "./unlisted-payouts";

export interface CarryLevels {
  readonly spot: number;
  readonly expiries: readonly ExpiryForward[];
}

export interface Carry extends CarryLevels {
  /** What the quotes gave before any fact was held, if one was. */
  readonly byQuotes?: () => CarryLevels;
  /** A diagnostic with a tenor is of that expiry, and any other of the whole chain. */
  readonly notes: readonly MarketDiagnostic[];
}

function* solve(problem: CarryProblem, start: Float64Array): Task<Solution> {
  const vector = yield* solveCarry(problem, start);
  return { problem, vector, errors: carryErrors(problem, vector) };
}

/** A fact may lie far from the solution so far, and the pairs must not then be taken for stale. */
function* solveAround({ problem, vector }: Solution, known: KnownCarry): Task<Solution> {
  const around = { ...problem, known };
  return yield* solve(around, yield* solveCarry({ ...around, isAfar: true }, vector));
}

/** Each round of `approach` takes in the expiries up to this many years, or this many times the round before. */
const HORIZON = { first: 0.6, growth: 2.5 };

/**
 * Premiums make the problem far from linear, the more so the longer the expiry. So an American solve first comes near
 * with the short expiries, and starts each longer one from where they point.
 */
function* approach(problem: CarryProblem): Task<Float64Array> {
  const tenors = problem.evidence.flatMap((own) => own?.tenor ?? []);
  const upTo = (horizon: number): CarryProblem => ({
    ...problem,
    isAfar: true,
    evidence: problem.evidence.map((own) => (own && own.tenor <= horizon ? own : undefined)),
  });
  // A future's price says little of the next one's.
  let horizon = hasFutures(problem.chain) ? Infinity : Math.max(HORIZON.first, tenors[0] ?? 0);
  let vector = initialGuess(upTo(horizon));
  for (;;) {
    vector = yield* solveCarry(upTo(horizon), vector);
    const next = tenors.find((tenor) => tenor > horizon);
    if (next === undefined) return vector;
    horizon = Math.max(next, HORIZON.growth * horizon);
  }
}

/** The carry by the quotes, with only such facts as they cannot speak to. */
export function* carryByQuotes(chain: ChainQuotes, { pairs, rounding }: ScreenedChain): Task<Solution> {
  const evidence: (ParityEvidence | undefined)[] = [];
  for (const [at, own] of pairs.entries())
    evidence.push(own.length > 0 ? new ParityEvidence(chain, chain.expiries[at], own) : undefined);
  const { tenor } = evidence.findLast(Boolean) ?? chain.expiries[0];
  const problem = { chain, model: new CarryModel(chain, tenor), evidence, rounding, known: firstKnown(chain, pairs) };
  return yield* solve(problem, chain.exercise === "european" ? initialGuess(problem) : yield* approach(problem));
}

function forwardsOf({ problem: { chain, model, known, evidence }, vector, errors }: Solution): ExpiryForward[] {
  const forwards: ExpiryForward[] = [];
  for (const [at, { label, tenor, forward: told }] of chain.expiries.entries()) {
    const { logForward, rate, logSpot } = model.point(vector, at);
    const given = told ?? known.forwards[at];
    const forward = given ?? Math.exp(logForward);
    const discount = known.discounts[at] ?? Math.exp(-rate * tenor);
    if (!(forward > 0 && forward < Infinity && discount > 0 && discount < Infinity && Number.isFinite(logSpot))) {
      throw new InputError(
        report.error("market.unusable-forward", { spot: Math.exp(logSpot) || 0 }, { expiry: label }),
      );
    }
    const offset = model.offset(vector, at).value;
    // A pair or two may be stale, and are no surer than they agree with the neighbours.
    const doubt = evidence[at] && !isWellQuoted(evidence[at].pairs) ? offset : 0;
    const error = given ? 0 : Math.hypot(errors.of(model.index(at, "logForward")).error, doubt);
    const source = given ? "given" : evidence[at] ? "parity" : "neighbours";
    forwards.push({ tenor, forward, discount, source, error, offset, evidence: evidence[at] });
  }
  return forwards;
}

function spotOf({ problem: { chain, model, known }, vector }: Solution, forwards: readonly ExpiryForward[]): number {
  if (hasFutures(chain)) return forwards[0].forward;
  return known.spot ?? Math.exp(vector[model.logSpot]);
}

/** Between two expiries that have forwards of their own, another's is what the model would give with no row for it. */
function withGapsFilled(chain: ChainQuotes, spot: number, expiries: readonly ExpiryForward[]): ExpiryForward[] {
  const points = expiries
    .filter(({ source }) => source !== "neighbours")
    .map(({ tenor, forward, offset }) => ({
      tenor,
      forward: Math.abs(offset) > STALE_OFFSET ? forward * Math.exp(-offset) : forward,
    }));
  const longest = points.at(-1)?.tenor ?? 0;
  const forwards = new Forwards(spot, points, hasFutures(chain) ? [] : chain.dividends, new Discounts(expiries));
  return expiries.map((one) =>
    one.source === "neighbours" && one.tenor < longest ? { ...one, forward: forwards.at(one.tenor) } : one,
  );
}

export function levelsOf(solution: Solution): CarryLevels {
  const expiries = forwardsOf(solution);
  return { spot: spotOf(solution, expiries), expiries };
}

/** The quotes speak first. Each fact is then held against them, and the rest solved again around those that stand. */
export function* findCarry(chain: ChainQuotes, screening: ScreenedChain): Task<Carry> {
  checkDividends(chain, screening.pairs);
  let solution = yield* carryByQuotes(chain, screening);
  const plain = solution.errors;
  const {
    cashYield = 0,
    dividendFrom,
    notes = [],
  } = chain.exercise === "american" ? findPayouts(solution, levelsOf(solution)) : {};
  if (cashYield > 0) solution = yield* solve({ ...solution.problem, cashYield, dividendFrom }, solution.vector);

  const free = solution;
  const { errors, problem } = free;
  const impliedRates = problem.evidence.some(Boolean)
    ? chain.expiries.map((_, at) => errors.neutral(problem.model.index(at, "rate")))
    : undefined;
  const rates = settleRates(solution, impliedRates);
  if (rates.known) solution = yield* solveAround(solution, rates.known);
  const levels = settleLevels(solution, notes.length > 0);
  if (levels.known) solution = yield* solveAround(solution, levels.known);

  const solved = forwardsOf(solution).map((one, at) => ({ ...one, impliedRate: impliedRates?.[at] }));
  const spot = levels.spot ?? spotOf(solution, solved);
  const expiries = withGapsFilled(chain, spot, solved);
  const doubts = impliedRates ? rateDoubts(solution, impliedRates) : [];
  // The doubt that unlisted payouts cast on the rate must not hide them, and a wrong rate must not make up others.
  const payouts = rates.notes.some(({ code }) => code === "market.rate-contradicted")
    ? findPayouts({ ...free, errors: plain }, levelsOf(free))
    : findPayouts(cashYield > 0 ? { ...solution, errors: plain } : solution, { spot, expiries });
  const byQuotes = solution === free ? undefined : () => levelsOf(free);
  return { spot, expiries, byQuotes, notes: [...payouts.notes, ...rates.notes, ...doubts, ...levels.notes] };
}
