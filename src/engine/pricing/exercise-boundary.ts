/**
 * The early-exercise premium of a put under a continuous yield, from the integral equation of its exercise boundary:
 * Andersen, Lake and Offengelden, "High-performance American option pricing" (2016), with their fixed point B.
 */
import { exp } from "../numerics/exponential";
import { gaussLegendre } from "../numerics/gauss-legendre";
import { tabledCdf } from "./tabled-normal";

/** A quadrature of ∫ f(u) du from 0 to τ, where u is the time then left, and the boundary's value at each point. */
interface Integral {
  /** (τ − u) / tenor, its root, and du / tenor. */
  readonly ahead: Float64Array;
  readonly rootAhead: Float64Array;
  readonly weights: Float64Array;
  /** For each point, the share of each node in the interpolant there. */
  readonly shares: Float64Array;
}

export interface BoundaryScheme {
  /** √(τ / tenor) at Chebyshev's points, rising to 1. The node at 0, where the boundary is known, is left out. */
  readonly roots: Float64Array;
  readonly atNodes: readonly Integral[];
  readonly premium: Integral;
  readonly iterations: number;
}

function integral(roots: Float64Array, root: number, points: number): Integral {
  const rule = gaussLegendre(points);
  // With u = τ·cos²θ the integrand is smooth in θ, although it goes as a square root at both ends.
  const angles = rule.nodes.map((node) => (node * Math.PI) / 2);
  const shares = new Float64Array(points * roots.length);
  angles.forEach((angle, point) => {
    const z = root * Math.cos(angle);
    roots.forEach((node, own) => {
      const share = roots.reduce(
        (product, other) => (other === node ? product : (product * (z - other)) / (node - other)),
        z / node,
      );
      shares[point * roots.length + own] = share;
    });
  });
  const rootAhead = angles.map((angle) => root * Math.sin(angle));
  const weights = angles.map((angle, point) => (Math.PI / 2) * rule.weights[point] * root * root * Math.sin(2 * angle));
  return { ahead: rootAhead.map((value) => value * value), rootAhead, weights, shares };
}

export function boundaryScheme(
  nodes: number,
  points: number,
  iterations: number,
  premiumPoints: number,
): BoundaryScheme {
  if (nodes > MOST_NODES || points > MOST_POINTS) throw new RangeError("The scheme is larger than its scratch.");
  const roots = Float64Array.from({ length: nodes }, (_, node) => (1 - Math.cos((Math.PI * (node + 1)) / nodes)) / 2);
  const atNodes = Array.from(roots, (root) => integral(roots, root, points));
  return { roots, atNodes, premium: integral(roots, 1, premiumPoints), iterations };
}

// Scratch, which holds nothing between calls: a calibration asks for thousands of boundaries.
const [MOST_NODES, MOST_POINTS] = [16, 16];
/** How far, in log terms, the boundary lies below its limit at expiry. Its square is what interpolates well. */
const depths = new Float64Array(MOST_NODES);
const squares = new Float64Array(MOST_NODES);
/** For each node, the weights of its points in the interest and in the yield, and then those of its own term. */
const earned = new Float64Array(MOST_NODES * (MOST_POINTS + 1));
const forgone = new Float64Array(MOST_NODES * (MOST_POINTS + 1));

function depthAt(shares: Float64Array, point: number, nodes: number): number {
  let square = 0;
  for (let node = 0; node < nodes; node++) square += shares[point * nodes + node] * squares[node];
  return square > 0 ? Math.sqrt(square) : 0;
}

/**
 * The premiums at some spots, for a strike of 1. `interest` and `payout` are the rate and the yield times the tenor; the interest
 * must be positive, or 0 with a negative payout. Where the put is exercised at once it gives 0: the caller knows better.
 */
export function boundaryPremiums(
  logSpots: readonly number[],
  interest: number,
  payout: number,
  totalVol: number,
  scheme: BoundaryScheme,
): number[] {
  const { roots, atNodes, premium, iterations } = scheme;
  const logLimit = payout > interest ? Math.log(interest / payout) : 0;
  const drift = interest - payout - (totalVol * totalVol) / 2;
  // The start goes from the limit towards the perpetual option's boundary, as in Bjerksund and Stensland.
  const power = (drift + Math.sqrt(drift * drift + 2 * interest * totalVol * totalVol)) / (totalVol * totalVol);
  const deepest = Math.min(30, Math.max(1e-12, logLimit + Math.log1p(1 / power)));
  // A jump in the start where the yield passes the rate would leave one in the premium, after few iterations.
  const pace = 0.7 + 1.3 * exp(Math.min(0, (5 * (interest - payout)) / totalVol));
  const nodes = roots.length;
  const points = atNodes[0].ahead.length;
  for (let node = 0, at = 0; node < nodes; node++, at++) {
    const { ahead, weights } = atNodes[node];
    depths[node] = -deepest * Math.expm1((-pace * totalVol * roots[node]) / deepest);
    squares[node] = depths[node] * depths[node];
    for (let point = 0; point < points; point++, at++) {
      earned[at] = interest * weights[point] * exp(-interest * ahead[point]);
      forgone[at] = payout * weights[point] * exp(-payout * ahead[point]);
    }
    earned[at] = exp(-interest * roots[node] * roots[node]);
    forgone[at] = exp(-payout * roots[node] * roots[node]);
  }
  for (let iteration = 0; iteration < iterations; iteration++) {
    for (let node = 0; node < nodes; node++) {
      const ratio = cashOverStock(atNodes[node], node, nodes, roots[node], logLimit, drift, totalVol);
      if (ratio > 0) depths[node] = Math.min(deepest, Math.max(0, logLimit - Math.log(ratio)));
    }
    for (let node = 0; node < nodes; node++) squares[node] = depths[node] * depths[node];
  }

  const premiums: number[] = [];
  const { ahead, rootAhead, weights, shares } = premium;
  for (const logSpot of logSpots) {
    const spot = exp(logSpot);
    const isExercised = logSpot <= logLimit - depths[nodes - 1];
    let sum = 0;
    for (let point = 0; point < ahead.length && !isExercised; point++) {
      const spread = totalVol * rootAhead[point];
      const d = (logSpot - logLimit + depthAt(shares, point, nodes) + drift * ahead[point]) / spread;
      const gain = interest * exp(-interest * ahead[point]) * tabledCdf(-d);
      sum += weights[point] * (gain - payout * spot * exp(-payout * ahead[point]) * tabledCdf(-d - spread));
    }
    premiums.push(sum);
  }
  return premiums;
}

/** The boundary that the fixed point gives at a node; NaN unless both of its sums are positive. */
function cashOverStock(
  { ahead, rootAhead, shares }: Integral,
  node: number,
  nodes: number,
  root: number,
  logLimit: number,
  drift: number,
  totalVol: number,
): number {
  const points = ahead.length;
  const first = node * (points + 1);
  const lower = (logLimit - depths[node] + drift * root * root) / (totalVol * root);
  let cash = earned[first + points] * tabledCdf(lower);
  let stock = forgone[first + points] * tabledCdf(lower + totalVol * root);
  for (let point = 0; point < points; point++) {
    const spread = totalVol * rootAhead[point];
    const d = (depthAt(shares, point, nodes) - depths[node] + drift * ahead[point]) / spread;
    cash += earned[first + point] * tabledCdf(d);
    stock += forgone[first + point] * tabledCdf(d + spread);
  }
  return cash > 0 && stock > 0 ? cash / stock : NaN;
}
