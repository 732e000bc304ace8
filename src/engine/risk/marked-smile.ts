/** A smile with the level, risk reversal and butterfly that a trader gives it. */
import type { VolCurve } from "../events/clean-smiles";
import { normalQuantile } from "../numerics/normal";
import { type DeltaSkew, deltaSkew } from "../smile/geometry";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { TWIST_REACH, twist } from "./twist";

/** Annualised: the volatility at the forward, and the skew at 25 delta. */
export interface MarkFigures extends DeltaSkew {
  readonly atmVol: number;
}

const DELTA = 0.25;
/** A wing that a mark would wipe out keeps this share of itself. */
const LEAST_SHARE = 0.3;

export function figuresOf(smile: Smile, tenor: number): MarkFigures {
  return { atmVol: totalVol(smile, 0) / Math.sqrt(tenor), ...deltaSkew(smile, tenor, DELTA) };
}

/** The 25-delta put's volatility, and the call's. */
export const wingVols = ({ atmVol, riskReversal, butterfly }: MarkFigures): number[] =>
  [-0.5, 0.5].map((side) => atmVol + butterfly + side * riskReversal);

type Point = readonly [x: number, y: number];

/** The natural cubic spline through three points, which goes on straight. A parabola would turn back in a wing. */
function leastBent(points: readonly Point[]): (x: number) => number {
  const [first, [middle, level], last] = points.toSorted(([a], [b]) => a - b);
  const chord = ([x, y]: Point) => (y - level) / (x - middle);
  const bend = (chord(last) - chord(first)) / (last[0] - first[0]);
  return (x) => {
    const end = x < middle ? first : last;
    const length = end[0] - middle;
    const left = 1 - (x - middle) / length;
    return level + chord(end) * (x - middle) + (bend * length * length * (Math.max(0, left) ** 3 - left)) / 2;
  };
}

/**
 * The base moved in parallel at each delta, and then twisted through the two 25-delta points, whose log-moneyness is
 * `firm`. The figures' three volatilities must be positive.
 */
export function markedCurve(base: Smile, tenor: number, figures: MarkFigures): { curve: VolCurve; firm: number[] } {
  const root = Math.sqrt(tenor);
  const [before, atm] = [totalVol(base, 0), figures.atmVol * root];
  const shifted: VolCurve = (logMoneyness) => {
    const vol = totalVol(base, (logMoneyness * before) / atm);
    return Math.max(vol + atm - before, (LEAST_SHARE * vol * atm) / before);
  };
  const vols = wingVols(figures).map((vol) => vol * root);
  const firm = vols.map((vol, i) => vol * ((i === 0 ? 1 : -1) * normalQuantile(DELTA) + vol / 2));
  // Each wing levels off in proportion to its own point: on a wide smile the put's lies close to the forward.
  const widths = firm.map((place) => TWIST_REACH * Math.abs(place / normalQuantile(DELTA)));
  const reach = (place: number) => twist(place, widths[place < 0 ? 0 : 1], 1, 0);
  const gap = leastBent([[0, 0], ...firm.map((place, i): Point => [reach(place), vols[i] - shifted(place)])]);
  const curve: VolCurve = (logMoneyness) => {
    const vol = shifted(logMoneyness);
    return Math.max(vol + gap(reach(logMoneyness)), LEAST_SHARE * vol);
  };
  return { curve, firm };
}
