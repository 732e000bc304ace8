/** A curve of volatilities, turned into what a fit can aim at. */
import { blackOtm, blackVega } from "../numerics/black";
import { logitOf } from "../numerics/logistic";
import { normalCdf, normalDensity } from "../numerics/normal";

/** Total volatility against log-moneyness. */
export type VolCurve = (logMoneyness: number) => number;

export interface AimPoint {
  readonly logMoneyness: number;
  readonly logPrice: number;
  /** Turns a miss in the log of the price into a weighted, relative miss in volatility. */
  readonly weight: number;
}

export interface Aim {
  readonly atmTotalVol: number;
  /** The forward first, then outwards on each side. */
  readonly points: readonly AimPoint[];
  /** The logit of the forward and the quantile's slope there, which with its price fix the skew and the curvature. */
  readonly atmLogit: number;
  readonly atmSlope: number;
}

/** Where the points lie, in standard deviations. */
const DISTANCES = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.8, 2.1, 2.5, 3, 3.5, 4, 4.6];
/** Past this many standard deviations, the weight fades. */
const CORE = 2;
/** A curve may ask for a probability or a density that no law has; these are the least that a fit aims at. */
const LEAST_PROBABILITY = 0.05;
const LEAST_DENSITY = 0.1;

export function aimAt(curve: VolCurve): Aim {
  const atm = curve(0);
  const points = [pointAt(0, atm), ...wing(curve, atm, -1), ...wing(curve, atm, 1)];
  const { slope, curvature } = derivatives(curve, atm);
  // The relations of `smileGeometry`, at κ = 0.
  const normal = normalDensity(atm / 2);
  const asked = normalCdf(atm / 2) + normal * slope;
  const below = Math.min(Math.max(asked, LEAST_PROBABILITY), 1 - LEAST_PROBABILITY * normalCdf(-atm / 2) * 2);
  const density = (normal / atm) * Math.max(LEAST_DENSITY, 1 - ((atm * slope) / 2) ** 2 + atm * curvature);
  return { atmTotalVol: atm, points, atmLogit: logitOf(below), atmSlope: (below * (1 - below)) / density };
}

/** A curve's first two derivatives at the money, by differences a little inside the scale `width`. */
export function derivatives(curve: VolCurve, width: number): { slope: number; curvature: number } {
  const step = 2e-4 * width;
  const [left, middle, right] = [curve(-step), curve(0), curve(step)];
  return { slope: (right - left) / (2 * step), curvature: (right - 2 * middle + left) / step ** 2 };
}

function wing(curve: VolCurve, atm: number, side: -1 | 1): AimPoint[] {
  const points: AimPoint[] = [];
  let [reach, distance, pace] = [0, 0, atm];
  for (const wanted of DISTANCES) {
    // The spacing matters little, so each step goes at the pace of the last one instead of solving for its place.
    const step = pace * Math.max(0.15, wanted - distance);
    reach += step;
    const vol = curve(side * reach);
    const reached = reach / vol - (side * vol) / 2;
    // Further out a price underflows. Nearer in, and falling, the curve has a vertical spread arbitrage.
    if (!(reached < 8 && reach < 30 && reached > distance - atm)) break;
    pace = Math.min(step / Math.max(reached - distance, 1e-9), 2 * pace);
    distance = reached;
    points.push(pointAt(side * reach, vol));
  }
  return points;
}

function pointAt(logMoneyness: number, vol: number): AimPoint {
  const price = blackOtm(logMoneyness, vol);
  const fade = 1 + 4 * Math.max(0, Math.abs(logMoneyness) / vol - CORE) ** 2;
  return { logMoneyness, logPrice: Math.log(price), weight: price / (vol * blackVega(logMoneyness, vol) * fade) };
}
