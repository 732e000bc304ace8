import { complete } from "../task";
import { americanForwards, nearTheMoney } from "./american-forwards";
import { impliedDiscount, impliedForward, pairsOf } from "./parity";
import type { ChainQuotes } from "./quotes";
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
  // A future stands for a stock that yields as much as money, which a chain with no spot cannot show otherwise.
  return (["american", "futures"] as const).every((exercise) => {
    const { parity } = complete(americanForwards({ ...chain, exercise }, pairs)).expiries[at];
    return european !== undefined && parity !== undefined && parity.error > 2 * european.error;
  });
}
