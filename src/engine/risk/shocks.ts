/** What a scenario asks for: where forwards and discounts go, and which volatilities each expiry should show. */
import { InputError, brief } from "../errors";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import type { Pillar } from "../surface/surface";

/** A one-day move, which every expiry from `tenor` on gains as variance; a negative size takes it out. */
export interface EventMove {
  readonly tenor: number;
  /** The standard deviation of the log return. */
  readonly size: number;
}

export interface Shocks {
  /** Relative. */
  readonly spot: number;
  /** Added to σ, dσ/dκ and d²σ/dκ² at the money. */
  readonly vol: number;
  readonly skew: number;
  readonly curvature: number;
  /** Past the tenor `pivot`, those three shrink as (pivot / tenor)^decay. */
  readonly decay: number;
  readonly pivot: number;
  /** Years by which the quote time moves on. */
  readonly roll: number;
  /** Added to the continuously compounded rate. */
  readonly rate: number;
  readonly events: readonly EventMove[];
  /** The skew-stickiness ratio: 0 holds the smile in moneyness, 1 in strike. */
  readonly stickiness: number;
}

export const NO_SHOCKS: Shocks = {
  spot: 0,
  vol: 0,
  skew: 0,
  curvature: 0,
  decay: 0,
  pivot: 1 / 12,
  roll: 0,
  rate: 0,
  events: [],
  stickiness: 0,
};

/** A tenor that went through a cell may miss its minute by this much. */
export const SAME_TIME = 1e-9;

/** What links the forwards to the spot. */
export interface Underlying {
  readonly spot: number;
  /** A future costs nothing to hold, so neither time nor the rate moves its forward. */
  readonly carries: boolean;
  /** Cash dividends still to come, with the discount of each one's date. */
  readonly dividends: readonly { readonly tenor: number; readonly amount: number; readonly discount: number }[];
}

/** The spot less the dividends up to a tenor, which is the part of it that the forward follows. */
export function netSpot({ spot, dividends }: Underlying, tenor: number, shocks: Shocks = NO_SHOCKS): number {
  let net = spot * (1 + shocks.spot);
  for (const dividend of dividends) {
    const left = dividend.tenor - shocks.roll;
    if (left <= 0 || dividend.tenor > tenor) continue;
    net -= dividend.amount * dividend.discount ** (left / dividend.tenor) * Math.exp(-shocks.rate * left);
  }
  if (net > 0) return net;
  throw new InputError(
    `A spot of ${brief(spot * (1 + shocks.spot), 6)} is less than the dividends up to tenor ${brief(tenor)}. ` +
      "Use a smaller spot shock, or correct Dividends.",
  );
}

/** An expiry's tenor, forward and discount after the shocks. It keeps its own rate and carry, as in Black and Scholes. */
export function movedTerms({ tenor, forward, discount }: Pillar, underlying: Underlying, shocks: Shocks): Pillar {
  const left = tenor - shocks.roll;
  const net = netSpot(underlying, tenor);
  const carry = underlying.carries ? (forward / net) ** (-shocks.roll / tenor) * Math.exp(shocks.rate * left) : 1;
  return {
    tenor: left,
    forward: forward * (netSpot(underlying, tenor, shocks) / net) * carry,
    discount: discount ** (left / tenor) * Math.exp(-shocks.rate * left),
  };
}

/** Skew and curvature shocks level off this many standard deviations out, or a wing's volatility would turn negative. */
const REACH = 2;
/** A volatility that the shocks would wipe out keeps this share of itself. */
const LEAST_SHARE = 0.1;

/** The smile that the shocks ask of one expiry, whether or not it is free of arbitrage. */
export class AskedSmile {
  /** After the roll. */
  readonly tenor: number;
  /** False if this is the smile that the expiry already has. */
  readonly differs: boolean;
  private readonly slide: number;
  /** The annualised variance that events add. */
  private readonly eventVariance: number;
  private readonly share: number;
  private readonly width: number;

  /** `forwardMove` is the log of the new forward over the old. */
  constructor(
    readonly base: Smile,
    readonly baseTenor: number,
    private readonly shocks: Shocks,
    forwardMove: number,
  ) {
    const { vol, skew, curvature, roll, events, pivot, decay, stickiness } = shocks;
    this.tenor = baseTenor - roll;
    this.slide = stickiness * forwardMove;
    // An event goes out before the roll and comes in after it, so that either way its size is the one given.
    this.eventVariance = events
      .filter(({ tenor }) => tenor <= baseTenor + SAME_TIME)
      .reduce((sum, { size }) => sum + size ** 2 / (size > 0 ? this.tenor : -baseTenor), 0);
    this.share = Math.min(1, (pivot / this.tenor) ** decay);
    this.differs = [vol, skew, curvature, roll, this.slide, this.eventVariance].some((shock) => shock !== 0);
    this.width = skew || curvature ? REACH * totalVol(base, 0) * Math.sqrt(this.tenor / baseTenor) : 1;
  }

  /** The volatility exactly as asked, which may be negative. */
  vol(logMoneyness: number): number {
    return this.shocked(logMoneyness, totalVol(this.base, logMoneyness + this.slide), 1);
  }

  /** A positive total volatility to aim at, a part `progress` of the way from the smile of today. */
  totalVol(logMoneyness: number, progress: number): number {
    const base = totalVol(this.base, logMoneyness + progress * this.slide);
    const asked = this.shocked(logMoneyness, base, progress) * Math.sqrt(this.baseTenor);
    return Math.max(asked, LEAST_SHARE * base) * (this.tenor / this.baseTenor) ** (progress / 2);
  }

  /** How far the smile has to move, in units that one fit can cross. */
  distance(): number {
    const today = totalVol(this.base, 0);
    return Math.abs(Math.log(this.totalVol(0, 1) / today)) + Math.asinh(Math.abs(this.slide) / today) / 2;
  }

  private shocked(logMoneyness: number, baseTotalVol: number, progress: number): number {
    const { vol, skew, curvature } = this.shocks;
    const variance = Math.max(0, baseTotalVol ** 2 / this.baseTenor + progress * this.eventVariance);
    const level = this.width * Math.tanh(logMoneyness / this.width);
    return Math.sqrt(variance) + progress * this.share * (vol + level * (skew + (level * curvature) / 2));
  }
}
