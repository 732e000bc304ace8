/** An option's sensitivities: Black's at a fixed volatility, and through the smile as the dynamics move it. */
import { type ExerciseTerms, americanPrice, earlyExercisePremium, premiumsNear } from "../pricing/american";
import type { OptionType } from "../market/quotes";
import { blackOtm } from "../pricing/black";
import { normalCdf, normalDensity } from "../numerics/normal";
import { smileGeometry } from "../smile/geometry";
import type { Smile } from "../smile/smile";

/**
 * In desk units: delta and gamma per unit of the spot; vega, and the change in delta (vanna) and in vega (volga), per
 * volatility point; rho per point of the rate; theta over the next calendar day.
 */
export const GREEK_NAMES = ["delta", "gamma", "vega", "theta", "rho", "vanna", "volga"] as const;
export type Greeks = Readonly<Record<(typeof GREEK_NAMES)[number], number>>;
export const NO_GREEKS: Greeks = { delta: 0, gamma: 0, vega: 0, theta: 0, rho: 0, vanna: 0, volga: 0 };

const POINT = 0.01;

export interface Contract {
  readonly type: OptionType;
  readonly strike: number;
}

export interface Terms {
  readonly tenor: number;
  readonly forward: number;
  readonly discount: number;
  /** Absent for European options. */
  readonly exercise?: ExerciseTerms;
}

/** One expiry, and how the shocks of a scenario would move it. */
export interface MovingTerms {
  readonly today: Terms;
  /** Absent if it has expired by then. */
  readonly tomorrow?: Terms;
  /** The level at which it would expire, with no shock but time. */
  readonly settlement: number;
  /** ∂ log F / ∂S and ∂ log F / ∂r. */
  readonly spotGearing: number;
  readonly rateGearing: number;
}

export function payoff({ type, strike }: Contract, level: number): number {
  return Math.max(0, type === "call" ? level - strike : strike - level);
}

/** Those of a future, whose price is the forward. */
export function forwardGreeks({ settlement, today, tomorrow, spotGearing, rateGearing }: MovingTerms): Greeks {
  const { forward } = today;
  const theta = (tomorrow?.forward ?? settlement) - forward;
  return { ...NO_GREEKS, delta: forward * spotGearing, theta, rho: forward * rateGearing * POINT };
}

export interface OptionRisk {
  readonly vol: number;
  readonly black: Greeks;
  /** With the volatility sliding along the smile, at the skew-stickiness ratio given. */
  readonly smile: Greeks;
}

/** `nextVols` gives tomorrow's volatility by log-moneyness, unless the option has expired by then. */
export function optionRisk(
  terms: MovingTerms,
  smile: Smile,
  contract: Contract,
  stickiness: number,
  nextVols?: (logMoneyness: number) => number,
): OptionRisk {
  const { today, tomorrow, spotGearing, rateGearing } = terms;
  const root = Math.sqrt(today.tenor);
  const logMoneyness = Math.log(contract.strike / today.forward);
  const geometry = smileGeometry(smile, logMoneyness);
  const vol = geometry.totalVol / root;
  const partials = today.exercise
    ? bumpedPartials(terms, today.exercise, contract, vol)
    : blackPartials(terms, contract, vol);

  // The option's volatility is σ(κ + lag · Δ log F), and the forward is linear in the spot.
  const lag = stickiness - 1;
  const byForward = (lag * geometry.slope) / root;
  const bend = ((lag * lag * geometry.curvature) / root - byForward) * spotGearing ** 2;
  const slide = tomorrow ? lag * Math.log(tomorrow.forward / today.forward) : 0;
  const nextVol = nextVols?.(logMoneyness + slide) ?? vol;

  const theta = (atVol: number) =>
    (tomorrow ? priceAt(tomorrow, contract, atVol) : payoff(contract, terms.settlement)) - partials.price;
  return {
    vol,
    black: {
      ...chained(partials, 0, 0, 0),
      // It takes one more price, which a book never asks for.
      get theta() {
        return theta(vol);
      },
    },
    smile: { ...chained(partials, byForward * spotGearing, bend, byForward * rateGearing), theta: theta(nextVol) },
  };
}

/** The price, and its derivatives in the spot, the volatility and the rate, per unit of each. */
type Partials = Omit<Greeks, "theta"> & { readonly price: number };

/** The chain rule, given the volatility's first two derivatives in the spot and its first in the rate. */
function chained(partials: Partials, slope: number, bend: number, byRate: number): Omit<Greeks, "theta"> {
  const { delta, gamma, vega, rho, vanna, volga } = partials;
  return {
    delta: delta + vega * slope,
    gamma: gamma + slope * (2 * vanna + volga * slope) + vega * bend,
    vega: vega * POINT,
    rho: (rho + vega * byRate) * POINT,
    vanna: (vanna + volga * slope) * POINT,
    volga: volga * POINT ** 2,
  };
}

/** Black's price, with the premium for early exercise where the terms have one. */
export function priceAt({ tenor, forward, discount, exercise }: Terms, contract: Contract, vol: number): number {
  const timeValue = forward * blackOtm(Math.log(contract.strike / forward), vol * Math.sqrt(tenor));
  const premium = exercise ? earlyExercisePremium(exercise, { ...contract, vol }) : 0;
  return discount * (timeValue + payoff(contract, forward)) + premium;
}

function blackPartials({ today, spotGearing, rateGearing }: MovingTerms, contract: Contract, vol: number): Partials {
  const { tenor, forward, discount } = today;
  const total = vol * Math.sqrt(tenor);
  const d1 = Math.log(forward / contract.strike) / total + total / 2;
  const d2 = d1 - total;
  const exposure = discount * forward * (contract.type === "call" ? normalCdf(d1) : -normalCdf(-d1));
  const density = discount * forward * normalDensity(d1);
  const vega = density * Math.sqrt(tenor);
  const price = priceAt(today, contract, vol);
  return {
    price,
    delta: exposure * spotGearing,
    gamma: (density * spotGearing ** 2) / total,
    vega,
    rho: exposure * rateGearing - tenor * price,
    vanna: (-density * d2 * spotGearing) / vol,
    volga: (vega * d1 * d2) / vol,
  };
}

/** Bumps as shares of a standard deviation and of the volatility: wide enough to step over a solver's noise. */
const SPOT_BUMP = 0.02;
const VOL_BUMP = 0.03;
const RATE_BUMP = 1e-4;

function bumpedPartials(terms: MovingTerms, exercise: ExerciseTerms, contract: Contract, vol: number): Partials {
  const { today, spotGearing, rateGearing } = terms;
  const { tenor, forward, discount } = today;
  const share = SPOT_BUMP * Math.min(1, vol * Math.sqrt(tenor));
  const [ds, dv, moves] = [share / spotGearing, VOL_BUMP * vol, [-share, 0, share]];
  const [low, own, high] = [vol - dv, vol, vol + dv].map((atVol) => {
    const [down, price, up] = premiumsNear(exercise, { ...contract, vol: atVol }, moves).map(
      (premium, at) => premium + priceAt({ tenor, forward: forward * (1 + moves[at]), discount }, contract, atVol),
    );
    return { price, delta: (up - down) / (2 * ds), gamma: (up - 2 * price + down) / ds ** 2 };
  });
  const atRate = (rate: number) => {
    const moved = { forward: forward * Math.exp(rateGearing * rate), discount: discount * Math.exp(-tenor * rate) };
    // Both sides share their errors, so a coarser solve gives the difference.
    return americanPrice({ ...exercise, ...moved }, { ...contract, vol }, "fine");
  };
  return {
    ...own,
    vega: (high.price - low.price) / (2 * dv),
    rho: (atRate(RATE_BUMP) - atRate(-RATE_BUMP)) / (2 * RATE_BUMP),
    vanna: (high.delta - low.delta) / (2 * dv),
    volga: (high.price - 2 * own.price + low.price) / dv ** 2,
  };
}
