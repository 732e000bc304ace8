import fc from "fast-check";
import { buildSmile } from "../../../src/engine/smile/build";
import { feasibleWeights } from "../../../src/engine/smile/feasible";
import { NeutralSmile } from "../../../src/engine/smile/neutral";
import { cdf, density, logOtmPrice, otmPrice, totalVol } from "../../../src/engine/smile/pricing";
import { Surface } from "../../../src/engine/surface/surface";
import hybridReference from "../../fixtures/reference/hybrid.json";
import smiles from "../../fixtures/reference/smiles.json";
import { anySplice, between, expectRelative, logBetween, spliceOfRow } from "../../support/smiles";

const beta = (leftScale, rightScale, alpha, beta) => ({ kind: "betalogistic", leftScale, rightScale, alpha, beta });
const logistic = (leftScale, rightScale = leftScale) => beta(leftScale, rightScale, 1, 1);
const anyBeta = fc
  .tuple(logBetween(5e-4, 0.9), logBetween(5e-4, 0.9), logBetween(0.01, 500), logBetween(0.01, 500))
  .map(([left, right, a, b]) => beta(left * Math.min(a, Math.sqrt(a)), right * Math.min(b, Math.sqrt(b)), a, b));
const [WIDE, NARROW] = hybridReference.rows.map(spliceOfRow);
const LOGITS = [-900, -40, -6, -0.3, 0, 0.4, 3, 25, 800];

/** The smile's own prices are those that quadrature gets from its quantile alone, and its inverse inverts. */
function expectConsistent(smile, logits) {
  const integrated = new NeutralSmile(smile);
  expect(Math.abs(integrated.shift)).toBeLessThan(1e-9);
  for (const logit of logits) {
    expectRelative(smile.tailPayoff(logit), integrated.tailPayoff(logit), 1e-7);
    expect(Math.abs(smile.logit(smile.quantile(logit)) - logit)).toBeLessThan(1e-7 * (1 + Math.abs(logit)));
  }
}

describe("the beta logistic", () => {
  it("has the reference's mean shifts", () => {
    const rows = smiles.filter(({ parameters }) => "Alpha" in parameters);
    expect(rows).toHaveLength(4);
    for (const { parameters, mu } of rows) {
      expectRelative(
        buildSmile(beta(parameters.Scale, parameters.ScaleR, parameters.Alpha, parameters.Beta)).shift,
        mu,
        1e-12,
      );
    }
  });

  it("has closed forms that agree with quadrature, in both far tails too", () => {
    fc.assert(
      fc.property(anyBeta, (parameters) => expectConsistent(buildSmile(parameters), LOGITS)),
      { numRuns: 60 },
    );
  });

  it("with α = β = 1 is the splice of one segment", () => {
    const side = (scale) => ({ scale, shapes: [1], knots: [] });
    const [closed, spliced] = [logistic(0.16, 0.05), { kind: "splice", left: side(0.16), right: side(0.05) }].map(
      buildSmile,
    );
    for (const k of [-300, -1, 0, 0.1, 200]) expectRelative(logOtmPrice(closed, k), logOtmPrice(spliced, k), 1e-12);
  });

  it("says what to change when its mean is infinite", () => {
    expect(() => buildSmile(beta(0.1, 0.5, 1, 0.5))).toThrow(/mean is infinite. Lower the right scale below Beta/);
  });
});

describe("the hybrid", () => {
  const hybrid = (first, second, weight) => buildSmile({ kind: "hybrid", weight, first, second });

  it("prices a strike at its median, which rounding may put on either side", () => {
    const property = fc.property(anySplice, anySplice, between(0.05, 0.95), (first, second, weight) => {
      const smile = hybrid(first, second, weight);
      const median = smile.quantile(0);
      const [one, two] = [first, second].map((part) => otmPrice(buildSmile(part), median));
      const payoff = smile.tailPayoff(0);
      expectRelative(payoff, smile.tailPayoff(-1e-12), 1e-6);
      expectRelative(otmPrice(smile, median), weight * one + (1 - weight) * two, 1e-8);
    });
    fc.assert(property, { numRuns: 30 });
  });

  it("prices as the weighted sum of any two parts, at any feasible weight", () => {
    const part = fc.oneof(anySplice, anyBeta);
    const property = fc.property(part, part, between(0.001, 0.999), between(-12, 12), (first, second, share, logit) => {
      const parts = [first, second].map(buildSmile);
      const { lowest, highest } = feasibleWeights(...parts);
      const weight = Math.max(lowest, -5) + share * (Math.min(highest, 5) - Math.max(lowest, -5));
      const smile = hybrid(first, second, weight);
      const k = smile.quantile(logit);
      expect(smile.logit(k)).toBeCloseTo(logit, 6);
      for (const measure of [otmPrice, cdf, density]) {
        const [one, two] = parts.map((each) => measure(each, k));
        if (Math.abs(k) < 100) expectRelative(measure(smile, k), weight * one + (1 - weight) * two, 1e-8);
      }
    });
    fc.assert(property, { numRuns: 150 });
  });

  it.each([0.3, 1.4, 1.6])("at λ = %d has a quantile from which its prices follow", (weight) => {
    expectConsistent(hybrid(WIDE, NARROW, weight), LOGITS);
  });

  it("has a negative density just outside the feasible λ, and none inside", () => {
    const property = fc.property(between(0.3, 0.9), between(0.03, 0.1), fc.boolean(), (ratio, scale, swap) => {
      const parts = [logistic(scale), beta(0.8 * ratio * scale, ratio * scale, 1.2, 1.1)];
      const [first, second] = swap ? parts.reverse() : parts;
      const [one, two] = [first, second].map(buildSmile);
      const levels = Array.from({ length: 2001 }, (_, i) => (scale * (i - 1000)) / 400);
      const densities = levels.map((k) => [density(one, k), density(two, k)]);
      const least = (weight) => Math.min(...densities.map(([a, b]) => weight * a + (1 - weight) * b));
      const { lowest, highest } = feasibleWeights(one, two);
      const [limit, other] = swap ? [lowest, highest] : [highest, lowest];
      expect(other).toBe(swap ? 1 : 0);
      expect(least(limit * (1 - 1e-9))).toBeGreaterThan(0);
      expect(least(limit * (1 + 1e-4))).toBeLessThan(0);
      expect(totalVol(hybrid(first, second, limit), 0)).toBeGreaterThan(0);
      expect(() => hybrid(first, second, limit * (1 + 1e-9))).toThrow(/density negative. The feasible range is/);
    });
    fc.assert(property, { numRuns: 10 });
  });

  it("allows no λ above 1 if the second part ends heavier, however far out that shows", () => {
    const late = { ...NARROW, left: { scale: 0.02, shapes: [0.999, 1.3], knots: [0.05] } };
    expect(feasibleWeights(buildSmile(WIDE), buildSmile(late))).toEqual({ lowest: 0, highest: 1 });
  });

  it("finds the limit of the density ratio where the tails are equally heavy", () => {
    const [first, second] = [logistic(0.1), beta(0.2, 0.2, 2, 2)].map(buildSmile);
    const { lowest, highest } = feasibleWeights(first, second);
    const ratios = [-60, 60].map((k) => density(first, k) / density(second, k));
    expectRelative(highest, 1 / (1 - Math.min(...ratios)), 1e-8);
    expect(lowest).toBeLessThan(0);
    expect(feasibleWeights(first, first)).toEqual({ lowest: -Infinity, highest: Infinity });
  });
});

it("a surface of mixed families has the local volatility that Dupire's formula gives from its prices", () => {
  const families = [
    beta(0.01, 0.008, 0.8, 1.5),
    { kind: "hybrid", weight: 1.4, first: WIDE, second: NARROW },
    logistic(0.12),
  ];
  for (const [count, tenors] of [
    [3, [0.01, 0.1, 0.6, 1.5]],
    [2, [0.4]],
  ]) {
    const pillars = [0.02, 0.25, 1].map((tenor, i) => ({ tenor, forward: 1, discount: 1, parameters: families[i] }));
    const surface = new Surface({ pillars: pillars.slice(0, count) });
    for (const tenor of tenors) {
      for (const k of [-0.2, 0.01, 0.15].map((level) => level * Math.sqrt(tenor))) {
        const [before, after] = [-1e-6, 1e-6].map((step) => otmPrice(surface.smile(tenor + step), k));
        const dupire = (after - before) / 1e-6 / (Math.exp(k) * density(surface.smile(tenor), k));
        expectRelative(surface.localVariance(tenor, k), dupire, 1e-6);
      }
    }
  }
});
