import { InputError } from "../errors";
import { report } from "../market/diagnostics";
import { blackOtm } from "./black";
import { type BoundaryScheme, boundaryPremiums, boundaryScheme } from "./exercise-boundary";
import { type GridScheme, gridPremiums } from "./exercise-grid";
import type { CashDividend, Exercise, OptionType } from "../market/quotes";

/** What the options of one expiry share. The carry is whatever takes the spot, less its dividends, to the forward. */
export interface ExerciseTerms {
  readonly tenor: number;
  readonly forward: number;
  readonly discount: number;
  /** For an option on a future, the forward. */
  readonly spot: number;
  /** By rising tenor, all within (0, tenor]. */
  readonly dividends: readonly CashDividend[];
}

export interface ExerciseSetting {
  readonly exercise: Exercise;
  readonly spot: number;
  readonly dividends: readonly CashDividend[];
}

/** The terms of one expiry. A future is its own spot, and pays nothing. */
export function exerciseTerms(
  { exercise, spot, dividends }: ExerciseSetting,
  { tenor, forward, discount }: Pick<ExerciseTerms, "tenor" | "forward" | "discount">,
): ExerciseTerms {
  if (exercise === "futures") return { tenor, forward, discount, spot: forward, dividends: [] };
  const due = dividends.filter((paid) => paid.amount > 0 && paid.tenor > 0 && paid.tenor <= tenor);
  return { tenor, forward, discount, spot, dividends: due.sort((first, second) => first.tenor - second.tenor) };
}

export interface AmericanOption {
  readonly type: OptionType;
  readonly strike: number;
  /** Black's volatility of the European twin. */
  readonly vol: number;
}

/** `full` is for a price. The others are for the many prices of a calibration, and `rough` for their slopes. */
export type Precision = "rough" | "quick" | "fair" | "fine" | "full";

/** Each scheme with the share of a premium that it seldom misses by. */
const GRIDS: Readonly<Record<Precision, GridScheme & { error: number }>> = {
  rough: { points: 14, steps: 8, leastSteps: 2, error: 0.15 },
  quick: { points: 24, steps: 16, leastSteps: 3, error: 0.04 },
  fair: { points: 24, steps: 16, leastSteps: 4, extrapolated: true, error: 0.004 },
  fine: { points: 36, steps: 28, leastSteps: 6, extrapolated: true, error: 0.002 },
  full: { points: 50, steps: 44, leastSteps: 10, extrapolated: true, error: 0 },
};
const BOUNDARIES: Readonly<Record<Precision, { sizes: Parameters<typeof boundaryScheme>; error: number }>> = {
  rough: { sizes: [3, 3, 2, 8], error: 0.03 },
  quick: { sizes: [4, 4, 4, 12], error: 0.003 },
  fair: { sizes: [6, 6, 6, 20], error: 3e-4 },
  fine: { sizes: [8, 10, 8, 32], error: 3e-5 },
  full: { sizes: [10, 14, 10, 48], error: 0 },
};
const built: Partial<Record<Precision, BoundaryScheme>> = {};
const boundaryFor = (precision: Precision) => (built[precision] ??= boundaryScheme(...BOUNDARIES[precision].sizes));

/** The cheapest precision that gives a premium of about this size to within a tolerance. */
export function precisionFor(
  { dividends, discount }: ExerciseTerms,
  type: OptionType,
  premium: number,
  tolerance: number,
): Precision {
  const schemes = dividends.length > 0 || discount > 1 ? GRIDS : BOUNDARIES;
  // A coarse grid may all but miss the small premium that many dividends add up to for a call.
  const size = type === "put" ? premium : dividends.reduce((sum, { amount }) => sum + amount / 30, premium);
  return (["quick", "fair", "fine"] as const).find((one) => schemes[one].error * size <= tolerance) ?? "full";
}

/** Black's price, discounted. */
export function europeanPrice(
  { tenor, forward, discount }: ExerciseTerms,
  { type, strike, vol }: AmericanOption,
): number {
  const intrinsic = Math.max(0, type === "call" ? forward - strike : strike - forward);
  return discount * (forward * blackOtm(Math.log(strike / forward), vol * Math.sqrt(tenor)) + intrinsic);
}

/** Below this the diffusion is lost in rounding, and changes no price by more than rounding either. */
const LEAST_TOTAL_VOL = 1e-6;
/** Interest or a payout this small is the rounding of a forward. */
const NOTHING = 1e-13;

/** A boundary this many standard deviations away adds nothing at each precision. */
const OUT_OF_REACH: Readonly<Record<Precision, number>> = { rough: 3, quick: 4, fair: 5, fine: 6, full: Infinity };

/** The spot less the present value of the dividends. */
function netSpotOf({ tenor, discount, spot, dividends }: ExerciseTerms): number {
  const netSpot = dividends.reduce((net, paid) => net - paid.amount * discount ** (paid.tenor / tenor), spot);
  if (netSpot > 0) return netSpot;
  throw new InputError(report.error("market.dividends-exceed-spot", { spot }));
}

/** Undefined where the option is never exercised early. */
function solvedPremiums(
  terms: ExerciseTerms,
  { type, strike, vol }: AmericanOption,
  netSpot: number,
  moves: readonly number[],
  precision: Precision,
): number[] | undefined {
  const { tenor, forward, discount, spot, dividends } = terms;
  const totalVol = Math.max(LEAST_TOTAL_VOL, vol * Math.sqrt(tenor));
  const interest = -Math.log(discount);
  // A call is a put with spot and strike, and rate and yield, exchanged.
  const payout = interest - Math.log(forward / netSpot);
  const isPut = type === "put";
  const sign = isPut ? -1 : 1;
  const earned = isPut ? interest : payout;
  const forgone = isPut ? payout : interest;
  if (earned <= NOTHING && forgone >= earned - NOTHING && (isPut || dividends.length === 0)) return undefined;
  if (earned < 0 || dividends.length > 0) {
    const option = { sign, strike, tenor, totalVol, rate: interest / tenor, forward, netSpot, dividends };
    return gridPremiums(option, GRIDS[precision], moves);
  }
  const logSpots: number[] = [];
  for (const move of moves) logSpots.push(sign * Math.log(strike / (spot * (1 + move))));
  // The boundary is never nearer than where the yield forgone equals the interest earned.
  const distance = logSpots[0] - Math.min(0, Math.log(earned / Math.max(forgone, earned))) - Math.abs(earned - forgone);
  if (distance > totalVol * (OUT_OF_REACH[precision] + totalVol / 2)) return undefined;
  const premiums = boundaryPremiums(logSpots, earned, forgone, totalVol, boundaryFor(precision));
  for (let at = 0; at < moves.length; at++) premiums[at] *= isPut ? strike : spot * (1 + moves[at]);
  return premiums;
}

/** From one solve, the premiums with the forward and the spot net of dividends both moved by some small shares. */
export function premiumsNear(
  terms: ExerciseTerms,
  option: AmericanOption,
  moves: readonly number[],
  precision: Precision = "full",
): number[] {
  const netSpot = netSpotOf(terms);
  const solved = solvedPremiums(terms, option, netSpot, moves, precision);
  const premiums: number[] = [];
  for (let at = 0; at < moves.length; at++) {
    const immediate = (option.type === "call" ? 1 : -1) * (terms.spot + netSpot * moves[at] - option.strike);
    const moved = moves[at] === 0 ? terms : { ...terms, forward: terms.forward * (1 + moves[at]) };
    premiums.push(Math.max(0, solved?.[at] ?? 0, immediate > 0 ? immediate - europeanPrice(moved, option) : 0));
  }
  return premiums;
}

const UNMOVED = [0];

/** What the right to exercise early adds to the European price, in the units of the price. Never negative. */
export function earlyExercisePremium(terms: ExerciseTerms, option: AmericanOption, precision?: Precision): number {
  return premiumsNear(terms, option, UNMOVED, precision)[0];
}

/** The American price at the volatility of the European twin, discounted. */
export function americanPrice(terms: ExerciseTerms, option: AmericanOption, precision: Precision = "full"): number {
  return europeanPrice(terms, option) + earlyExercisePremium(terms, option, precision);
}
