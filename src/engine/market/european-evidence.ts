import { complete } from "../task";
import { americanForwards, nearTheMoney } from "./american-forwards";
import type { Forwards } from "./forwards";
import { impliedDiscount, impliedForward, pairsOf } from "./parity";
import type { ChainQuotes, Exercise } from "./quotes";
import { screenChain } from "./screen";

/** Whether plain parity explains the longest expiry of a supposed stock far better than early exercise can. */
export function rulesOutEarlyExercise(chain: Omit<ChainQuotes, "exercise">): boolean {
  if (chain.unit === "vol") return false;
  const { live, tick } = screenChain(chain);
  const pairs = live.map((quotes) => nearTheMoney(pairsOf(quotes, tick)));
  const at = pairs.findLastIndex((own) => own.length >= 5);
  const discount = at < 0 ? undefined : impliedDiscount(pairs[at]);
  // Early exercise all but hides the interest from plain parity.
  if (!discount || discount.value + 3 * discount.error > Math.exp(-0.01 * chain.expiries[at].tenor)) return false;
  const european = impliedForward(pairs[at], discount.value);
  const forwardsAs = (exercise: Exercise) => complete(americanForwards({ ...chain, exercise }, pairs));
  const isWorse = ({ expiries }: Forwards) => (expiries[at].parity?.error ?? 0) > 2 * (european?.error ?? Infinity);
  const american = forwardsAs("american");
  // With no spot the stock was taken to yield nothing. A future stands for one that yields as much as money.
  return isWorse(american) && (!american.guessed || isWorse(forwardsAs("futures")));
}
