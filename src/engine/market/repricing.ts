/** A test of the carry on what no smile is fitted to: each in-the-money quote, priced at its partner's volatility. */
import { complete } from "../task";
import { type MarketDiagnostic, type MissCause, report } from "./diagnostics";
import { expiryTerms } from "./exercise";
import { type Carry, type CarryLevels, carryByQuotes, levelsOf } from "./forwards";
import { thin } from "./medians";
import { pairPremium } from "./pair-premiums";
import { plainMiss } from "./parity";
import type { ChainQuotes } from "./quotes";
import type { ScreenedChain } from "./screen";

/** Each American pair costs several prices, so an expiry is tested on a sample, and a smaller one if there are many. */
const SAMPLE = { most: 9, least: 5, inAll: 70 };
/** Every feed has a few stale quotes in the money. */
const MANY = { share: 0.1, count: 3, ofAnotherStyle: 0.25 };
/** Misses have a common cause if this share of them are of one kind. */
const MOSTLY = 0.75;
/** A cause is found if, without it, no more than this share of the misses are left. */
const CURED = 0.4;

/** How many pairs there are; and how many miss: at all, on the dear side, and in a run with the one before or after. */
type Tally = Record<"all" | "missed" | "dearCall" | "dearPut" | "inRun", number>;

const isAlike = (other: number, miss: number) => Math.abs(other / miss - 1) < MOSTLY;

function tallyOf(chain: ChainQuotes, { pairs }: ScreenedChain, { spot, expiries }: CarryLevels): Tally {
  const tally = { all: 0, missed: 0, dearCall: 0, dearPut: 0, inRun: 0 };
  const size = Math.min(SAMPLE.most, Math.max(SAMPLE.least, Math.ceil(SAMPLE.inAll / expiries.length)));
  for (const [at, expiry] of expiries.entries()) {
    const terms = expiryTerms(chain, chain.expiries[at], spot, expiry);
    const sample = terms ? thin(pairs[at], size) : pairs[at];
    const count = pairs[at].length / sample.length;
    const misses: number[] = [];
    for (const pair of sample) {
      const early = terms ? (pairPremium(terms, pair, pair.slack / 3)?.value ?? NaN) : 0;
      misses.push((plainMiss(pair, expiry.forward, expiry.discount) - early) / pair.slack);
    }
    tally.all += pairs[at].length;
    for (let index = 0; index < misses.length; index++) {
      const miss = misses[index];
      if (Math.abs(miss) <= 1) continue;
      const isCall = sample[index].call > sample[index].put;
      tally.missed += count;
      if (isCall ? miss > 0 : miss < 0) tally[isCall ? "dearCall" : "dearPut"] += count;
      if (isAlike(misses[index - 1], miss) || isAlike(misses[index + 1], miss)) tally.inRun += count;
    }
  }
  return tally;
}

/** By what is noted already, then by trying the chain without its facts or its style, and last by the misses' pattern. */
function causeOf(chain: ChainQuotes, screening: ScreenedChain, carry: Carry, tally: Tally): MissCause {
  const has = (...codes: MarketDiagnostic["code"][]) => carry.notes.some(({ code }) => codes.includes(code));
  if (has("market.fits-american")) return "exercise";
  // Plain parity holds whatever the dividends.
  if (has("market.dividends-contradicted") && chain.exercise !== "european") return "dividends";
  if (has("market.rate-contradicted")) return "rate";
  if (has("market.forward-contradicted")) return "forward";
  if (has("market.may-be-american")) return "exercise";

  const isCuredBy = (other: ChainQuotes, levels: CarryLevels) =>
    tallyOf(other, screening, levels).missed <= CURED * tally.missed;
  const hasRate = chain.expiries.some(({ discount, stated }) => discount ?? stated?.discount);
  if (hasRate && carry.byQuotes && isCuredBy(chain, carry.byQuotes())) return "rate";
  const shareOf = (kind: keyof Tally) => tally[kind] / tally.missed;
  if (chain.exercise === "european") {
    const isBent = shareOf("inRun") > MOSTLY && tally.missed > MANY.ofAnotherStyle * tally.all;
    return isBent || Math.max(shareOf("dearCall"), shareOf("dearPut")) > MOSTLY ? "exercise" : "stale";
  }
  const european = { ...chain, exercise: "european", onFutures: chain.exercise === "futures" } as const;
  if (isCuredBy(european, levelsOf(complete(carryByQuotes(european, screening))))) return "exercise";
  if (chain.exercise === "futures") return "stale";
  if (has("market.missing-dividend", "market.unexplained-yield") || shareOf("dearCall") > MOSTLY) return "dividends";
  // Stale quotes are scattered, and what a dividend does to a price it does to its neighbours' too.
  const pays =
    chain.dividends.length > 0 || has("market.hard-to-borrow") || shareOf("dearCall") + shareOf("dearPut") > MOSTLY;
  return pays && shareOf("inRun") > 0.5 ? "dividends" : "stale";
}

export function repricingNotes(chain: ChainQuotes, screening: ScreenedChain, carry: Carry): MarketDiagnostic[] {
  const tally = tallyOf(chain, screening, carry);
  const share = tally.missed / tally.all;
  if (!(share > MANY.share && tally.missed >= MANY.count)) return [];
  const cause = causeOf(chain, screening, carry, tally);
  return [report.warning("market.not-repriced", { share, cause, american: chain.exercise !== "european" })];
}
