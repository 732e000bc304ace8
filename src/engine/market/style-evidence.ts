/** Whether a chain's quotes hold premiums for early exercise, where nothing says what its style is. */
import { complete } from "../task";
import type { Belief } from "./carry-model";
import type { Solution } from "./carry-solve";
import { report } from "./diagnostics";
import { hasFutures } from "./exercise";
import { type Carry, carryByQuotes } from "./forwards";
import { thin } from "./medians";
import { type Pair, isWellQuoted, paritySlope, plainMiss } from "./parity";
import type { ChainQuotes, Estimate, Exercise } from "./quotes";
import { type ScreenedChain, screenChain } from "./screen";

/** The log of the odds at which the quotes overturn a ticker's style, and at which they cast doubt on a mere guess. */
const ODDS = { decisive: 4, telling: 2 };
/** A chain's spot is a little stale, in log terms, and now and then far off. */
const SPOT_GAP = { scale: 3e-4, freedom: 1 };
/** In widths. Misses smaller than this say nothing of a style. */
const LEAST_MISS = 0.04;
/** The styles are tried on this many expiries, from the first to the last. */
const TRIED = 4;
/** Early exercise all but hides the interest from plain parity: a rate below the first is likely to be its mark, and one below the second may be. */
const HIDDEN_RATE = { likely: 0.005, possible: 0.03 };

/** Minus the log of a belief's density, from its peak. */
const surprise = ({ value, scale, freedom }: Omit<Belief, "form">) =>
  freedom === undefined ? (value / scale) ** 2 / 2 : ((freedom + 1) / 2) * Math.log1p((value / scale) ** 2 / freedom);

/** How unlikely a solution's rates, yields and spot are. A false yield from a false spot can cancel the premiums. */
function carrySurprise({ problem: { chain, model, known }, vector }: Solution): number {
  const spotGap = chain.spot === undefined ? 0 : vector[model.logSpot] - Math.log(chain.spot);
  const beliefs = [...model.beliefs(vector, known.yields, false), { ...SPOT_GAP, value: spotGap }];
  return beliefs.reduce((sum, belief) => sum + surprise(belief), 0);
}

/**
 * The same for an expiry's misses, by Laplace's law at their own scale, once a forward and a rate are fitted. Premiums
 * show most in the wings, so every pair counts alike.
 */
function missSurprise(misses: readonly { miss: number; pair: Pair }[]): number {
  if (misses.length <= 2) return 0;
  const size = misses.reduce((sum, { miss, pair }) => sum + Math.abs(miss) / pair.width, 0) / misses.length;
  return (misses.length - 2) * Math.log(Math.max(size, LEAST_MISS));
}

/** The rate by plain parity at the longest expiry that shows it. */
function plainRate({ expiries }: ChainQuotes, { pairs }: ScreenedChain): Estimate | undefined {
  const at = pairs.findLastIndex((own) => own.filter(({ twoSided }) => twoSided).length >= 5);
  const slope = at < 0 ? undefined : paritySlope(pairs[at]);
  if (!slope) return undefined;
  const { tenor } = expiries[at];
  return { value: -Math.log(slope.value) / tenor, error: slope.error / slope.value / tenor };
}

/** The logs of the odds for European exercise, by the pairs and by the carry; and the rate if it is American. */
function tryStyles(chain: ChainQuotes, screening: ScreenedChain) {
  const quoted = [...screening.pairs.keys()].filter((at) => isWellQuoted(screening.pairs[at]));
  const tried = thin(quoted, TRIED);
  const [expiries, pairs] = [tried.map((at) => chain.expiries[at]), tried.map((at) => screening.pairs[at])];
  const solvedAs = (exercise: Exercise) =>
    complete(carryByQuotes({ ...chain, exercise, expiries }, { ...screening, pairs }));
  const [american, european] = [solvedAs("american"), solvedAs("european")];
  const pointOf = ({ problem, vector }: Solution, at: number) => problem.model.ownPoint(vector, at);
  const byPairs = expiries.reduce((sum, { tenor }, at) => {
    const misses = american.problem.evidence[at]!.observe(pointOf(american, at), 0);
    // Both styles answer for the same pairs.
    const { logForward, rate } = pointOf(european, at);
    const plainMisses = misses.map(({ pair }) => ({
      pair,
      miss: plainMiss(pair, Math.exp(logForward), Math.exp(-rate * tenor)),
    }));
    return sum + missSurprise(misses) - missSurprise(plainMisses);
  }, 0);
  const odds = byPairs + carrySurprise(american) - carrySurprise(european);
  return { byPairs, odds, rate: pointOf(american, tried.length - 1).rate };
}

/** Whether plain parity explains the quotes of a supposed stock far better than early exercise can. */
export function rulesOutEarlyExercise(chain: ChainQuotes): boolean {
  const screening = screenChain(chain);
  const rate = plainRate(chain, screening);
  if (!rate || rate.value - rate.error < HIDDEN_RATE.likely) return false;
  // Dividends that are wrong would bend the American solution the more.
  return (chain.dividends.length > 0 ? [chain.dividends, []] : [[]]).every((dividends) => {
    const { byPairs, odds } = tryStyles({ ...chain, dividends }, screening);
    // Beliefs may add to what the pairs say, but never overrule pairs that clearly favour early exercise.
    return byPairs > -1 && odds > ODDS.decisive;
  });
}

/** What plain parity says of the rate and the dividends of American quotes is wrong. */
const OF_PLAIN_PARITY = ["market.rate-uncertain", "market.may-be-american", "market.dividends-contradicted"];

/** Where a style was a mere guess and early exercise explains the quotes better, that is said in place of other doubts. */
export function withStyleDoubted(chain: ChainQuotes, screening: ScreenedChain, carry: Carry): Carry {
  const plain = chain.exerciseGuessed && !hasFutures(chain) ? plainRate(chain, screening) : undefined;
  if (!plain || plain.value - plain.error > HIDDEN_RATE.possible) return carry;
  // Quotes that leave the rate wide open fit either style, and a free spot lets the American follow their noise.
  if (!carry.expiries.some(({ impliedRate }) => impliedRate && impliedRate.error < HIDDEN_RATE.possible)) return carry;
  const { odds, rate } = tryStyles(chain, screening);
  if (!(odds < -ODDS.telling)) return carry;
  const kept = carry.notes.filter(({ code }) => !OF_PLAIN_PARITY.includes(code));
  return { ...carry, notes: [report.warning("market.fits-american", { rate }), ...kept] };
}
