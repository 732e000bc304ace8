/** The propositions of Lin's paper, with expected values from prices, bumps and closed forms. */
import fc from "fast-check";
import { normalCdf, normalDensity, normalQuantile } from "../../../src/engine/numerics/normal";
import { buildSmile } from "../../../src/engine/smile/build";
import { crossings } from "../../../src/engine/smile/crossings";
import { feasibleWeights } from "../../../src/engine/smile/feasible";
import { logMoneynessAtDelta, smileGeometry } from "../../../src/engine/smile/geometry";
import { cdf, density, totalVol } from "../../../src/engine/smile/pricing";
import { wings } from "../../../src/engine/smile/wings";
import { anySplice, between, expectRelative, spliceOfRow } from "../../support/smiles";

const stretched = (Scale, ShapeL0, ShapeR0) => spliceOfRow({ Scale, ShapeL0, ShapeR0 });
const twoSegments = (Scale, knot, ShapeL1, ShapeR1) =>
  spliceOfRow({ Scale, ShapeL0: 1, KnotL1: knot, ShapeL1, ShapeR0: 1, KnotR1: knot, ShapeR1 });
const BETA = { kind: "betalogistic", leftScale: 0.12, rightScale: 0.07, alpha: 0.8, beta: 2.5 };
const HYBRID = {
  kind: "hybrid",
  weight: 1.4,
  first: twoSegments(0.05, 0.05, 1.2, 1.2),
  second: twoSegments(0.02, 0.05, 1.3, 1.3),
};
const placed = (parameters) => ({ smile: buildSmile(parameters), tenor: 1, forward: 1 });

/** ω and its derivatives by central differences of implied volatilities. */
function bumped(smile, k) {
  const step = 1e-3 * totalVol(smile, 0);
  const [down, vol, up] = [k - step, k, k + step].map((level) => totalVol(smile, level));
  return { vol, slope: (up - down) / (2 * step), curvature: (up - 2 * vol + down) / step ** 2 };
}

describe("wing asymptotics", () => {
  it.each([
    ["a logistic", stretched(0.3, 1, 1)],
    ["a left slope above 1", { kind: "betalogistic", leftScale: 1.5, rightScale: 0.2, alpha: 1, beta: 1 }],
    ["a beta logistic", BETA],
    ["sublinear wings", stretched(0.3, 1.4, 2)],
    ["a left tail heavier than exponential", stretched(3, 0.3, 3)],
    ["two segments", twoSegments(0.08, 0.05, 0.8, 3)],
    ["a hybrid", HYBRID],
  ])("are approached by the volatilities of %s far out", (_, parameters) => {
    const smile = buildSmile(parameters);
    const { left, right } = wings(smile);
    for (const [side, { exponent, constant }] of [
      [-1, left],
      [1, right],
    ]) {
      const miss = (distance) =>
        Math.abs(totalVol(smile, side * distance) ** 2 / (constant * distance ** exponent) - 1);
      expect(miss(1e7)).toBeLessThan(0.01);
      expect(miss(1e7)).toBeLessThan(miss(10));
    }
  });

  it("give the critical moments of the beta logistic's moment generating function", () => {
    // B(α + pς⁻, β − pς⁺) is finite for −α/ς⁻ < p < β/ς⁺.
    const { left, right } = wings(buildSmile(BETA));
    expectRelative(left.criticalMoment, 0.8 / 0.12, 1e-14);
    expectRelative(1 + right.criticalMoment, 2.5 / 0.07, 1e-14);
  });
});

describe("the relations between a law and its smile", () => {
  const anySmile = fc.oneof(anySplice, fc.constantFrom(BETA, HYBRID)).map(buildSmile);

  it("give the distribution and the density from the smile's derivatives, and those from the density", () => {
    const property = fc.property(anySmile, between(-5, 5), (smile, logit) => {
      const k = smile.quantile(logit);
      const { vol, slope, curvature } = bumped(smile, k);
      const [plus, minus] = [k / vol + vol / 2, k / vol - vol / 2];
      const bracket = 1 + plus * minus * slope ** 2 - (plus + minus) * slope + vol * curvature;
      expect(normalCdf(plus) + normalDensity(plus) * slope).toBeCloseTo(cdf(smile, k), 3);
      expectRelative((normalDensity(plus) / vol) * bracket, density(smile, k), 5e-3);
      const exact = smileGeometry(smile, k);
      expect(exact.slope).toBeCloseTo(slope, 3);
      expect(Math.abs(exact.curvature - curvature) * vol).toBeLessThan(5e-3 * (1 + Math.abs(curvature * vol)));
    });
    fc.assert(property);
  });

  it("give one strike for each delta", () => {
    const property = fc.property(anySmile, between(0.001, 0.999), fc.boolean(), (smile, size, isCall) => {
      const k = logMoneynessAtDelta(smile, isCall ? size : -size);
      const vol = totalVol(smile, k);
      expect(normalCdf((isCall ? 1 : -1) * (vol / 2 - k / vol))).toBeCloseTo(size, 9);
    });
    fc.assert(property);
  });
});

describe("a hybrid", () => {
  const [first, second] = [twoSegments(0.06, 0.05, 0.8, 0.9), twoSegments(0.2, 0.05, 3, 2.5)];
  const parts = [first, second].map(buildSmile);
  const beyond = (1 + feasibleWeights(...parts).highest) / 2;

  it.each([0.35, beyond])("at λ = %d has the paper's level at the money", (weight) => {
    const [one, two] = parts.map((part) => normalCdf(totalVol(part, 0) / 2));
    const expected = 2 * normalQuantile(weight * one + (1 - weight) * two);
    expectRelative(totalVol(buildSmile({ kind: "hybrid", weight, first, second }), 0), expected, 1e-11);
  });

  it.each([0.35, beyond])("at λ = %d has the paper's level, slope and curvature where its parts cross", (weight) => {
    const levels = crossings(placed(first), placed(second)).smiles;
    expect([beyond > 1.1, levels.length]).toEqual([true, 2]);
    for (const k of levels) {
      const [one, two] = parts.map((part) => bumped(part, k));
      const found = smileGeometry(buildSmile({ kind: "hybrid", weight, first, second }), k);
      const pivots = (k / one.vol) ** 2 - one.vol ** 2 / 4;
      const extra = ((weight * (1 - weight) * pivots) / one.vol) * (one.slope - two.slope) ** 2;
      expectRelative(found.totalVol, two.vol, 1e-10);
      expectRelative(found.slope, weight * one.slope + (1 - weight) * two.slope, 1e-5);
      expectRelative(found.curvature, weight * one.curvature + (1 - weight) * two.curvature + extra, 1e-4);
      expect(Math.abs(extra / found.curvature)).toBeGreaterThan(1e-3);
    }
  });
});

it("two laws cross once more in distribution than in volatility, and twice more in density", () => {
  const law = fc
    .tuple(between(0.08, 0.12), between(0.01, 0.2), between(0.8, 3), between(0.8, 3))
    .map(([scale, knot, left, right]) => placed(twoSegments((scale * (left + right)) / 2, knot, left, right)));
  const counts = new Set();
  const property = fc.property(law, law, (first, second) => {
    const { smiles, distributions, densities } = crossings(first, second);
    counts.add(smiles.length);
    expect(distributions.length).toBeGreaterThanOrEqual(smiles.length + 1);
    expect(densities.length).toBeGreaterThanOrEqual(smiles.length + 2);
    for (const k of smiles.filter((level) => Math.abs(level) < 1)) {
      const slopes = smileGeometry(first.smile, k).slope - smileGeometry(second.smile, k).slope;
      expect(Math.sign(first.smile.logit(k) - second.smile.logit(k))).toBe(Math.sign(slopes));
    }
  });
  fc.assert(property, { numRuns: 60 });
  expect([...counts]).toEqual(expect.arrayContaining([0, 1, 2]));
});
