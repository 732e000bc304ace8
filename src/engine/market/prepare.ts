import { InputError, brief } from "../errors";
import { median } from "../numerics/statistics";
import type { Task } from "../task";
import { exerciseTerms } from "./american";
import { americanForwards } from "./american-forwards";
import { ASSUMED_HALF_SPREAD, buildCurve } from "./build-curve";
import { type ExpiryForward, FORWARDS_STAGE, type Forwards, discountsOf, forwardsOf } from "./forwards";
import { type Pair, impliedDiscount, pairsOf } from "./parity";
import type { ChainQuotes, Market, MarketExpiry } from "./quotes";
import { asRate } from "./rates";
import { REASONS, type Screened, screenChain } from "./screen";
import { currentPairs } from "./stale";
import { dividendNotes } from "./unlisted-dividends";

function* europeanForwards(chain: ChainQuotes, pairs: readonly (readonly Pair[])[]): Task<Forwards> {
  const evidence = [];
  for (const [at, { tenor, discount }] of chain.expiries.entries()) {
    const estimate = discount === undefined ? impliedDiscount(pairs[at]) : undefined;
    evidence.push(estimate && asRate(estimate, tenor));
    yield { stage: FORWARDS_STAGE, done: at, total: pairs.length };
  }
  return forwardsOf(chain, pairs, discountsOf(chain, evidence, undefined));
}

function forwardNotes({ forward, source, parity }: ExpiryForward, pairs: readonly Pair[], alone: boolean): string[] {
  if (source === "borrowed")
    return alone ? [] : ["Too few strikes have both a call and a put: the forward is that of the neighbours."];
  if (source === "parity" || !parity || pairs.length < 3) return [];
  const doubt = 3 * parity.error + median(pairs.map((pair) => pair.width));
  if (Math.abs(parity.value - forward) <= doubt) return [];
  return [`The forward given is ${brief(forward, 6)}, but the calls and puts imply ${brief(parity.value, 6)}.`];
}

/** Warns of a rate that the longest well-quoted expiry belies, as when 0.5 was meant as a percentage. */
function rateNotes(chain: ChainQuotes, pairs: readonly (readonly Pair[])[], { expiries }: Forwards): string[] {
  const at = pairs.findLastIndex((own) => own.length >= 10);
  const estimate = at < 0 ? undefined : impliedDiscount(pairs[at]);
  if (!estimate) return [];
  const { tenor, rate } = expiries[at];
  const { value, error } = asRate(estimate, tenor);
  // Early exercise hides the rate from plain parity.
  if (Math.abs(value - rate) < 5 * error + (chain.exercise === "european" ? 0.02 : 0.25)) return [];
  const percent = (share: number) => `${brief(100 * share, 2)}%`;
  const { label } = chain.expiries[at];
  return [
    `The rate is ${percent(rate)}, but parity at ${label} gives ${percent(value)}: check the rate and the exercise style.`,
  ];
}

function staleNotes(reasons: MarketExpiry["reasons"]): string[] {
  const count = reasons.filter((reason) => reason === REASONS.stale).length;
  return count > 0 ? [`${count} stale quotes left out, far dearer than strikes nearer the money; see FIT.`] : [];
}

/** Refuses a chain with nothing to fit, and warns of one that is mostly empty. */
function livenessNotes(screened: readonly Screened[]): string[] {
  const count = (test: (reason: string | undefined) => boolean) =>
    screened.reduce((sum, { reasons }) => sum + reasons.filter(test).length, 0);
  const total = screened.reduce((sum, { reasons }) => sum + reasons.length, 0);
  const share = (reason: string) => count((other) => other === reason) / total;
  if (!screened.some(({ reasons }) => reasons.includes(undefined))) {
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
  const pairs = currentPairs(
    chain,
    live.map((quotes) => (unit === "price" ? pairsOf(quotes, tick) : [])),
  );
  const isEuropean = chain.exercise === "european";
  const forwards = yield* (isEuropean ? europeanForwards : americanForwards)(chain, pairs);
  const dividends = chain.exercise === "american" ? dividendNotes(chain, pairs, forwards) : [];

  notes.push(...rateNotes(chain, pairs, forwards));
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
    const terms = isEuropean ? undefined : exerciseTerms({ ...chain, spot: forwards.spot }, forwards.expiries[at]);
    const built = buildCurve(expiry, screened[at], { forward, discount, unit, twoSided, tick, terms });
    const own = [
      ...forwardNotes(forwards.expiries[at], pairs[at], fromSpot),
      ...staleNotes(built.reasons),
      ...(dividends[at] ? [dividends[at]] : []),
    ];
    expiries.push({ forward, discount, ...built, problem, notes: problem ? [] : own });
    yield { stage: "Preparing quotes", done: at + 1, total: pairs.length };
  }
  return { spot: forwards.spot, expiries, notes };
}
