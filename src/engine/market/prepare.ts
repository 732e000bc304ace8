import { InputError, brief } from "../errors";
import type { Task } from "../task";
import { ASSUMED_HALF_SPREAD, buildCurve } from "./build-curve";
import { type ExpiryForward, type Forwards, discountsOf, forwardsOf } from "./forwards";
import { median } from "../numerics/statistics";
import { type Pair, impliedDiscount, pairsOf } from "./parity";
import type { ChainQuotes, Market, MarketExpiry } from "./quotes";
import { asRate } from "./rates";
import { REASONS, type Screened, screenChain } from "./screen";

const STAGE = "Finding forwards";

function* europeanForwards(chain: ChainQuotes, pairs: readonly Pair[][]): Task<Forwards> {
  const evidence = [];
  for (const [at, { tenor, discount }] of chain.expiries.entries()) {
    const estimate = discount === undefined ? impliedDiscount(pairs[at]) : undefined;
    evidence.push(estimate && asRate(estimate, tenor));
    yield { stage: STAGE, done: at, total: pairs.length };
  }
  return forwardsOf(chain, pairs, discountsOf(chain, evidence, undefined));
}

function forwardNotes({ forward, source, parity }: ExpiryForward, pairs: readonly Pair[], alone: boolean): string[] {
  if (source === "borrowed")
    return alone ? [] : ["Too few strikes have both a call and a put: the forward is that of the neighbours."];
  if (source === "parity" || !parity) return [];
  const doubt = 3 * parity.error + median(pairs.map((pair) => pair.width));
  if (Math.abs(parity.value - forward) <= doubt) return [];
  return [`The forward given is ${brief(forward, 6)}, but the calls and puts imply ${brief(parity.value, 6)}.`];
}

/** Refuses a chain with nothing to fit, and warns of one that is mostly empty. */
function livenessNotes(screened: readonly Screened[]): string[] {
  const reasons = screened.flatMap((expiry) => expiry.reasons);
  const share = (reason: string) => reasons.filter((other) => other === reason).length / reasons.length;
  if (!reasons.includes(undefined)) {
    const mixed = screened.find((expiry) => expiry.reasons.includes(REASONS.conflicting))?.problem;
    const remedy = share(REASONS.crossed) > 0.5 ? "Are bid and ask swapped?" : "Download it while the market is open.";
    throw new InputError(mixed ?? `The chain has no live quotes: no option has 0 < bid ≤ ask. ${remedy}`);
  }
  const percent = (reason: string) => `${Math.floor(100 * share(reason))}% of the options have`;
  return [
    ...(share(REASONS.noQuote) > 0.3 ? [`${percent(REASONS.noQuote)} no quote (0/0): was the market closed?`] : []),
    ...(share(REASONS.crossed) > 0.1 ? [`${percent(REASONS.crossed)} a bid above the ask: check the columns.`] : []),
  ];
}

/** From quotes to curves ready to fit: forwards and discounts by parity, and a reason for each quote left out. */
export function* prepareMarket(chain: ChainQuotes): Task<Market> {
  const { unit } = chain;
  const { screened, live, twoSided, tick } = screenChain(chain);
  const notes = livenessNotes(screened);
  const pairs = live.map((quotes) => (unit === "price" ? pairsOf(quotes, tick) : []));
  const forwards = yield* europeanForwards(chain, pairs);

  if (!twoSided && unit === "price") {
    notes.push(
      `The chain has one price an option: a spread of ±${100 * ASSUMED_HALF_SPREAD}% of its volatility is assumed.`,
    );
  }
  const fromSpot = forwards.expiries.every(({ source }) => source === "borrowed");
  const rateless = forwards.expiries.every(({ discount }, at) => discount === 1 && !chain.expiries[at].discount);
  if (fromSpot) notes.push("The forwards are the spot, grown at the rate.");
  if (rateless && (fromSpot || unit === "price")) notes.push("The rate is taken as 0; the option rate gives another.");

  const expiries: MarketExpiry[] = [];
  for (const [at, expiry] of chain.expiries.entries()) {
    const { forward, discount } = forwards.expiries[at];
    const { problem } = screened[at];
    expiries.push({
      forward,
      discount,
      ...buildCurve(expiry, screened[at], { forward, discount, unit, twoSided, tick }),
      problem,
      notes: problem ? [] : forwardNotes(forwards.expiries[at], pairs[at], fromSpot),
    });
    yield { stage: "Preparing quotes", done: at + 1, total: pairs.length };
  }
  return { spot: forwards.spot, expiries, notes };
}
