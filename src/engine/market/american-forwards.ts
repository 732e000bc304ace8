/**
 * Forwards and discounts from American quotes. Parity holds only once the early-exercise premiums are taken out, and
 * these depend on the forward and the rate, so the two are found in turn.
 */
import { impliedTotalVol } from "../numerics/black";
import { MonotoneCubic } from "../numerics/monotone-cubic";
import { median } from "../numerics/statistics";
import type { Task } from "../task";
import { type ExerciseTerms, earlyExercisePremium, exerciseTerms } from "./american";
import { FORWARDS_STAGE, type Forwards, discountsOf, forwardsOf } from "./forwards";
import { thin } from "./medians";
import { type Pair, impliedDiscount, nearness } from "./parity";
import type { ChainQuotes } from "./quotes";
import { type RateEvidence, USUAL_RATE, asRate } from "./rates";

/** Far from the money one option of a pair is exercised at once, and says nothing of the forward. */
const LEAST_NEARNESS = 0.1;
/** Premiums are solved at this many strikes, and are smooth between them. */
const NODES = 8;
const MOST_PASSES = 10;
/** The share of an error in the rate that one pass finds: the premiums take up the rest. */
const RATE_GAIN = 0.7;
/** The premiums assume one volatility a strike and no unknown dividend, which blurs the rate by about this much. */
const RATE_BLUR = 0.002;

function nearTheMoney(pairs: readonly Pair[]): readonly Pair[] {
  const shares = nearness(pairs);
  const near = pairs.filter((_, at) => shares[at] > LEAST_NEARNESS);
  return near.length >= 3 ? near : pairs;
}

/** The pairs less their premiums. Volatilities are read from `twins`, the last pass's result. */
function lessPremiums(pairs: readonly Pair[], twins: readonly Pair[], terms: ExerciseTerms): readonly Pair[] {
  const { tenor, forward, discount } = terms;
  const volAt = ({ strike, call, put }: Pair) =>
    impliedTotalVol(Math.log(strike / forward), (strike > forward ? call : put) / discount / forward) /
    Math.sqrt(tenor);
  const nodes = thin([...pairs.keys()], NODES).flatMap((at) => {
    // One wild quote must not spoil the premiums of the strikes around it.
    const vol = median(
      twins
        .slice(Math.max(0, at - 1), at + 2)
        .map(volAt)
        .filter(Boolean),
    );
    if (!(vol > 0)) return [];
    const { strike } = pairs[at];
    const call = earlyExercisePremium(terms, { type: "call", strike, vol }, "quick");
    return [{ strike, call, put: earlyExercisePremium(terms, { type: "put", strike, vol }, "quick") }];
  });
  if (nodes.length === 0) return pairs;
  const cubic = new MonotoneCubic(nodes.map(({ strike }) => strike));
  const premiumAt = (strike: number, type: "call" | "put") => {
    if (strike <= nodes[0].strike) return nodes[0][type];
    if (strike >= nodes[nodes.length - 1].strike) return nodes[nodes.length - 1][type];
    cubic.evaluate(strike, (node) => nodes[node][type]);
    return cubic.value;
  };
  return pairs.map(({ strike, call, put, width }) => ({
    strike,
    call: Math.max(0, call - premiumAt(strike, "call")),
    put: Math.max(0, put - premiumAt(strike, "put")),
    width,
  }));
}

function rateEvidence(
  twins: readonly Pair[],
  { tenor, forward, discount, spot }: ExerciseTerms,
): RateEvidence | undefined {
  const estimate = impliedDiscount(twins);
  if (!estimate) return undefined;
  const { value, error } = asRate(estimate, tenor);
  const used = -Math.log(discount) / tenor;
  const rate = used + (value - used) / RATE_GAIN;
  // No forward outgrows money. A rate that says so is bent by calls that await a dividend which was not given.
  const shortfall = Math.max(0, Math.log(forward / spot) / tenor - rate);
  return { tenor, value: rate, error: Math.hypot(error / RATE_GAIN, RATE_BLUR, 2 * shortfall) };
}

/** Whether the premiums may have moved the forward by more than a trace of its own error, or 0.3 bp of volatility. */
function hasMoved(before: ExerciseTerms, now: ExerciseTerms, error: number): boolean {
  const carry = Math.abs(Math.log((now.forward / now.spot) * (before.spot / before.forward)));
  const shift = 0.3 * carry + 0.2 * Math.abs(Math.log(now.discount / before.discount));
  return shift > Math.max((0.1 * error) / now.forward, 2e-5 * Math.sqrt(now.tenor));
}

export function* americanForwards(chain: ChainQuotes, all: readonly (readonly Pair[])[]): Task<Forwards> {
  const pairs = all.map(nearTheMoney);
  const twins = [...pairs];
  const evidence: (RateEvidence | undefined)[] = [];
  const used: (ExerciseTerms | undefined)[] = [];
  const prior = pairs.some((own) => own.length >= 3) ? USUAL_RATE : undefined;
  let forwards = forwardsOf(chain, twins, discountsOf(chain, evidence, prior));
  for (let pass = 0, moved = true; pass < MOST_PASSES && moved; pass++) {
    moved = false;
    for (const [at, expiry] of forwards.expiries.entries()) {
      const terms = exerciseTerms({ ...chain, spot: forwards.spot }, expiry);
      const before = used[at];
      if (pairs[at].length === 0 || (before && !hasMoved(before, terms, expiry.parity?.error ?? 0))) continue;
      moved = true;
      used[at] = terms;
      twins[at] = lessPremiums(pairs[at], twins[at], terms);
      if (chain.expiries[at].discount === undefined) evidence[at] = rateEvidence(twins[at], terms);
      yield { stage: FORWARDS_STAGE, done: pass, total: MOST_PASSES };
    }
    if (moved) forwards = forwardsOf(chain, twins, discountsOf(chain, evidence, prior));
  }
  return forwards;
}
