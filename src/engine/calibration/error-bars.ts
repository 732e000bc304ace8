/** How well an expiry's quotes determine its smile, from the curvature of the fit's cost at the answer. */
import type { Curve } from "../market/curve";
import { blackVega } from "../pricing/black";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { fixedKnotsOf } from "../smile/splice/fixed-knots";
import { type Solved, solved } from "./families/family";
import { vectorOn } from "./families/fixed-knot-family";
import { fitSmooth, knotsFor, smoothMember } from "./models/smooth";
import { type OtherExpiry, nearestTo } from "./neighbours";
import { likeNeighbour } from "./penalties/smoothness";
import { type Penalty, Problem } from "./problem";
import { FEWEST_STRIKES, usableCurve } from "./screening";
import type { Weights } from "./settings";
import { quoteTargets } from "./targets";

/** Annualised volatilities. */
export interface Uncertainty {
  /** One standard deviation of the model's volatility. */
  errorBar(logMoneyness: number): number;
  /** For each quote of the curve: its mid's volatility less that of a fit without it. */
  readonly edges: readonly number[];
}

/** Before the quotes say otherwise, a mid has the noise that its weight assumes. This counts as so many quotes. */
const NOISE = { quotes: 4, largestSquare: 16 };
/** The priors are firm, so that the fit is steady. As a forecast of what the quotes do not show, they have this times the variance. */
const DOUBT = 6;

/**
 * With H the Gauss-Newton matrix and g a price's gradient, a quote's leverage is h = its curvature × gᵀH⁻¹g, and leaving
 * it out moves its price by its pull over 1 − h. A price's variance is gᵀH⁻¹g, once the quotes' part of H is scaled to
 * the noise that their residuals show.
 * For a leverage H has the neighbours' pull too, which alone holds a wing once its last quote is out.
 * The flexible family stands in for any other: a rigid one would claim to know what it only assumes.
 * Undefined if the curve has too few quotes.
 */
export function uncertaintyOf(
  curve: Curve,
  model: Solved,
  weights: Weights,
  marketHalfSpread: number,
  others: readonly OtherExpiry[] = [],
): Uncertainty | undefined {
  const { whole, kept, refusal } = usableCurve(curve, FEWEST_STRIKES);
  if (refusal) return undefined;
  const targets = quoteTargets(kept, weights, marketHalfSpread);
  const knots = fixedKnotsOf(model.parameters);
  const vector = knots && vectorOn(knots, model);
  const member = vector
    ? { ...smoothMember(knots, targets, vector), vector }
    : fitSmooth(knotsFor([targets], "capped"), targets);
  if (!member) return undefined;
  const problem = new Problem([member]);
  if (problem.cost(member.vector) === Infinity) return undefined;
  const { family, quotes } = member;
  const gradient = new Float64Array(family.size);
  const priceVariances = (pulls: readonly Penalty[] = []) => {
    problem.equations.clear();
    problem.linearise();
    for (const pull of pulls) pull.evaluate(problem.equations);
    const form = problem.equations.inverseForm();
    return form && ((logMoneyness: number) => (family.price(logMoneyness, gradient), form(gradient)));
  };
  const priceVariance = priceVariances(
    nearestTo(curve.tenor, others).map(({ tenor, parameters }) =>
      likeNeighbour(family, vectorOn(family.knots, solved(parameters)), Math.log(curve.tenor / tenor) / 2),
    ),
  );
  if (!priceVariance) return undefined;

  const vega = (logMoneyness: number) => vegaOf(model.smile, logMoneyness) * Math.sqrt(curve.tenor);
  let [squares, freedom] = [NOISE.quotes, NOISE.quotes];
  const shifts = new Map(
    kept.quotes.map((quote, i) => {
      const variance = priceVariance(quote.logMoneyness);
      const rest = 1 - quotes.curvatures[i] * variance;
      squares += Math.min(NOISE.largestSquare, (targets.weights[i] * (quotes.prices[i] - quote.mid)) ** 2);
      freedom += rest;
      return [quote, (quotes.slopes[i] * variance) / rest];
    }),
  );
  quotes.curvatures.forEach((curvature, i) => (quotes.curvatures[i] = (DOUBT * curvature * freedom) / squares));
  const varianceAt = priceVariances();
  if (!varianceAt) return undefined;
  return {
    errorBar: (logMoneyness) => Math.sqrt(DOUBT * varianceAt(logMoneyness)) / vega(logMoneyness),
    edges: whole.quotes.map((quote) => {
      const miss = quote.midVol - totalVol(model.smile, quote.logMoneyness) / Math.sqrt(curve.tenor);
      return miss - (shifts.get(quote) ?? 0) / vega(quote.logMoneyness);
    }),
  };
}

const vegaOf = (smile: Smile, logMoneyness: number) => blackVega(logMoneyness, totalVol(smile, logMoneyness));
