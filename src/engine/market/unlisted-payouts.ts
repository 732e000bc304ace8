/**
 * What a stock's forwards pay beyond the dividends that were given. That is implied whatever it is; but a dividend
 * falls on one day, and calls are exercised for it, while the cost of borrowing accrues evenly.
 */
import { InputError } from "../errors";
import { median } from "../numerics/statistics";
import { STALE_OFFSET, dividendsBy } from "./carry-model";
import type { ExpiryForward, Solution } from "./carry-solve";
import { type MarketDiagnostic, report } from "./diagnostics";
import { hasFutures } from "./exercise";
import { type Pair, isWellQuoted, levelOf, nearness, spotByCalls } from "./parity";
import type { ChainQuotes, Estimate } from "./quotes";

/** Smaller dividends, as a share of the spot, change no exercise that matters. */
const LEAST_DIVIDEND = 0.001;
/** A yield of this size is the ordinary cost of borrowing, or of funding. */
const ORDINARY_YIELD = 0.005;
/** A steady yield above the first is a dear borrow; and so is any above the second, which few dividends reach. */
const HARD_TO_BORROW = { steady: 0.02, any: 0.1 };
/** No calibration survives dividends that are overstated by this share of the spot: as solved, or at the very least. */
const RUINOUS = { solved: 0.3, least: 0.03 };
const HIGHEST_RATE = 0.15;
/** Not every gap shorter than this can hold a quarterly dividend. */
const SHORT_GAP = 0.2;
/** A dividend is paid up to this long after it goes ex. */
const PAY_LAG = 0.13;
/** A forward may seem to outgrow money by this much a year, as the rate may be wrong. */
const RATE_LEEWAY = 0.03;

/** Calls deep in the money that are worth more than parity and than exercise today await a dividend. */
function excessOfCalls(pairs: readonly Pair[], spot: number, { forward, discount }: ExpiryForward): number {
  const shares = nearness(pairs);
  const deep = pairs.filter(({ strike }, at) => strike < forward && shares[at] < 0.15);
  const excesses = deep.map(
    ({ strike, call, put }) => call - Math.max(spot - strike, put + discount * (forward - strike)),
  );
  const clear = excesses.filter((excess, at) => excess > deep[at].width);
  return deep.length >= 4 && clear.length > 0.75 * deep.length ? median(excesses) : 0;
}

/** What the stock has paid by an expiry, unlisted, as a share of the spot. `at` is −1 for today. */
interface Paid {
  readonly at: number;
  readonly tenor: number;
  readonly paid: number;
  /** The present value of the dividends that were given, likewise. */
  readonly listed: number;
  readonly doubt: number;
}

function gapsOf(points: readonly Paid[]) {
  return points.slice(1).map((to, before) => {
    const from = points[before];
    return {
      from,
      to,
      years: to.tenor - from.tenor,
      fall: to.paid - from.paid,
      listed: to.listed - from.listed,
      doubt: Math.hypot(from.doubt, to.doubt),
    };
  });
}

type Gap = ReturnType<typeof gapsOf>[number];

/** Dividends reach few of the short gaps, so a steady yield is no more than the leaner of them allow. */
function steadyYield(short: readonly Gap[]): Estimate | undefined {
  if (short.length < 2) return undefined;
  const span = short.reduce((sum, { years }) => sum + years, 0);
  const mean = short.reduce((sum, { fall }) => sum + fall, 0) / span;
  const allowed = short
    .map(({ fall, doubt, years }) => (fall + doubt / 2) / years)
    .sort((first, second) => first - second);
  const value = Math.min(mean, allowed[(short.length - 1) >> 2]);
  return { value, error: median(short.map(({ doubt }) => doubt)) / span };
}

/** What the long gaps yield beyond the short ones. A dear borrow eases with time, so dividends may hide in it. */
function yieldOfLongGaps(gaps: readonly Gap[]): Estimate | undefined {
  const [short, long] = [true, false].map((isShort) => {
    const own = gaps.filter(({ years }) => years < SHORT_GAP === isShort);
    const sum = (key: "years" | "fall") => own.reduce((total, gap) => total + gap[key], 0);
    return { value: sum("fall") / sum("years"), error: median(own.map(({ doubt }) => doubt)) / sum("years") };
  });
  const value = long.value - short.value;
  return value > 0 ? { value, error: Math.hypot(short.error, long.error) } : undefined;
}

/** No forward outgrows money. Where one does, the end of the gap that lies further off the path is stale. */
function staleExpiries(gaps: readonly Gap[], expiries: readonly ExpiryForward[]): number[] {
  const offsetOf = ({ at }: Paid) => Math.abs(expiries[at]?.offset ?? 0);
  return gaps
    .filter(
      ({ fall, doubt, years, listed }) => listed < LEAST_DIVIDEND && -fall > doubt + STALE_OFFSET + RATE_LEEWAY * years,
    )
    .map(({ from, to }) => (offsetOf(from) > offsetOf(to) ? from : to))
    .flatMap((point) => (offsetOf(point) > STALE_OFFSET ? point.at : []));
}

/**
 * Refuses dividends that no carry can pay, before a solve bends everything else to them. A put is worth at least its
 * strike and the dividends, less the stock.
 */
export function checkDividends(chain: ChainQuotes, pairs: readonly (readonly Pair[])[]): void {
  const { spot, dividends, expiries } = chain;
  if (hasFutures(chain) || dividends.length === 0) return;
  if (spot !== undefined && dividendsBy(dividends, Math.min(1, expiries.at(-1)?.tenor ?? 0), 0) >= spot)
    throw new InputError(report.error("market.dividends-exceed-spot", { spot }));
  const first = pairs.find(isWellQuoted);
  const stock = Math.max(spot ?? 0, first && chain.exercise === "american" ? spotByCalls(first) : 0);
  expiries.forEach(({ label, tenor }, at) => {
    if (stock === 0 || !isWellQuoted(pairs[at])) return;
    const discount = Math.exp(-HIGHEST_RATE * tenor);
    const most = median(pairs[at].slice(-3).map(({ put, slack, strike }) => put + slack - discount * strike + stock));
    if (dividendsBy(dividends, tenor, HIGHEST_RATE) - Math.max(0, most) < RUINOUS.least * stock) return;
    const level = median(pairs[at].map(levelOf));
    const figures = { given: dividendsBy(dividends, tenor, 0), implied: Math.max(0, (spot ?? level) - level) };
    throw new InputError(report.error("market.dividends-contradicted", figures, { expiry: label, tenor }));
  });
}

export interface Payouts {
  readonly notes: readonly MarketDiagnostic[];
  /** The yield that may be paid as cash dividends, and the tenor of the first expiry that is seen to await one. */
  readonly cashYield: number;
  readonly dividendFrom?: number;
}

export function findPayouts(
  { problem, errors }: Solution,
  { spot, expiries }: { spot: number; expiries: readonly ExpiryForward[] },
): Payouts {
  const { chain, model, known } = problem;
  const quoted = expiries.flatMap(({ tenor, forward, discount, evidence }, at): Paid[] => {
    if (hasFutures(chain) || !evidence || evidence.used.length < 3) return [];
    const net = spot - dividendsBy(chain.dividends, tenor, -Math.log(discount) / tenor);
    // Mids share their maker's lean, so the forward is in doubt by a spread however many pairs agree.
    const doubt = evidence.leastWidth / spot;
    return [
      {
        at,
        tenor,
        doubt,
        listed: Math.log(spot / net),
        paid: Math.log(net / (discount * forward)) - (known.yields?.[at] ?? 0) * tenor,
      },
    ];
  });
  const today = { at: -1, tenor: 0, paid: 0, listed: 0, doubt: 2 * errors.of(model.logSpot).error };
  const placeOf = (at: number) => ({ expiry: chain.expiries[at].label, tenor: chain.expiries[at].tenor });
  const stale = new Set(staleExpiries(gapsOf([today, ...quoted]), expiries));
  const notes: MarketDiagnostic[] = [...stale].map((at) =>
    report.warning("market.stale-expiry", { offset: expiries[at].offset }, placeOf(at)),
  );
  const points = quoted.filter(({ at }) => !stale.has(at));
  if (points.length === 0) return { notes, cashYield: 0 };

  const gaps = gapsOf([today, ...points]);
  const overstatedBy = (leeway: number) =>
    gaps.filter(
      ({ listed, fall, doubt, years }) =>
        listed > LEAST_DIVIDEND && -fall > Math.max(listed / 4, doubt + leeway * years),
    );
  const contradiction = (overstated: readonly Gap[]) =>
    overstated.slice(0, 1).map(({ from, to, listed, fall }) => {
      const given = dividendsBy(chain.dividends, to.tenor, 0) - dividendsBy(chain.dividends, from.tenor, 0);
      const figures = { given, implied: Math.max(0, -spot * Math.expm1(-listed - fall)) };
      if (-fall > RUINOUS.solved)
        throw new InputError(report.error("market.dividends-contradicted", figures, placeOf(to.at)));
      return report.warning("market.dividends-contradicted", figures, placeOf(to.at));
    });
  // Without early exercise, what is paid unlisted is in the forwards, and changes nothing else.
  if (chain.exercise !== "american")
    return { notes: [...notes, ...contradiction(overstatedBy(ORDINARY_YIELD))], cashYield: 0 };

  const [first, last] = [points[0], points[points.length - 1]];
  const rateError = errors.of(model.index(last.at, "rate")).error;
  const least = ({ value, error }: Estimate) => value - Math.hypot(error, 2 * rateError);
  const overall = { value: last.paid / last.tenor, error: Math.hypot(last.doubt, today.doubt) / last.tenor };
  const steady = steadyYield(
    gaps.filter(({ years, from }) => years < SHORT_GAP && (from.at >= 0 || spot === chain.spot)),
  );
  const isDear = steady
    ? Math.min(least(steady), least(overall)) > HARD_TO_BORROW.steady
    : least(overall) > HARD_TO_BORROW.any;
  const cost = (steady ?? overall).value;
  if (isDear) notes.push(report.notice("market.hard-to-borrow", { cost }));

  const accrued = isDear ? cost : Math.max(0, Math.min(cost, overall.value));
  // A dear borrow varies from gap to gap by as much as itself.
  const leeway = ORDINARY_YIELD + (isDear ? cost : 0) + (steady ? rateError : 0);
  const dividends = gaps
    .filter(({ years, fall, doubt }) => fall - accrued * years > Math.max(doubt + leeway * years, LEAST_DIVIDEND))
    .map(({ from, to, years, fall }) => ({ from, to, share: fall - (isDear ? cost : 0) * years }));
  if (!isDear && dividends[0]?.to !== first && dividendsBy(chain.dividends, first.tenor, 0) === 0) {
    const share = excessOfCalls(expiries[first.at].evidence!.pairs, spot, expiries[first.at]) / spot;
    if (share > LEAST_DIVIDEND) dividends.unshift({ from: today, to: first, share });
  }
  for (const [at, { from, to, share }] of dividends.entries()) {
    // Calls that await a dividend hold up the first forward after it, so the rest of it shows in the next gap.
    if (dividends[at - 1]?.to === from && to.tenor - dividends[at - 1].from.tenor < SHORT_GAP) continue;
    const isLate =
      to.listed === from.listed && chain.dividends.some(({ tenor }) => tenor > to.tenor && tenor < to.tenor + PAY_LAG);
    const figures = { amount: share * spot, since: chain.expiries[from.at]?.label, isLate };
    notes.push(report.warning("market.missing-dividend", figures, placeOf(to.at)));
  }
  const overstated = overstatedBy(leeway);
  notes.push(...contradiction(overstated));
  const beyond = isDear ? yieldOfLongGaps(gaps) : steady ? undefined : overall;
  const unexplained = beyond && dividends.length === 0 && least(beyond) > ORDINARY_YIELD ? beyond.value : undefined;
  if (unexplained) notes.push(report.warning("market.unexplained-yield", { yield: unexplained }));
  const shares = [...dividends.map(({ share }) => share), ...overstated.map(({ listed }) => listed)];
  const seen = shares.reduce((sum, share) => sum + share, 0) / last.tenor;
  const tenors = [...dividends, ...overstated].map(({ to }) => to.tenor);
  return { notes, cashYield: unexplained ?? seen, dividendFrom: Math.min(...tenors) };
}
