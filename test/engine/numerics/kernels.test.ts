import fc from "fast-check";
import { BetaDistribution } from "../../../src/engine/numerics/beta";
import { normalCdf, normalQuantile } from "../../../src/engine/numerics/normal";
import { exp } from "../../../src/engine/numerics/exponential";
import { PanelRule, integrate, panelRemainder } from "../../../src/engine/numerics/quadrature";
import { seededRandom } from "../../../src/engine/numerics/random";
import { findMinimum, findRoot } from "../../../src/engine/numerics/roots";
import { between, expectRelative, logBetween } from "../../support/smiles";
import { median } from "../../../src/engine/numerics/statistics";

test("the tabled exponential is within four units of the last place, and keeps the ends", () => {
  fc.assert(
    fc.property(fc.oneof(between(-705, 705), between(-2, 2)), (x) =>
      expectRelative(exp(x), Math.exp(x), 4 * Number.EPSILON),
    ),
    { numRuns: 5000 },
  );
  expect([0, -Infinity, -800, 800, Infinity, NaN].map(exp)).toEqual([1, 0, 0, Infinity, Infinity, NaN]);
});

test.each([10, 12, 16])("a panel of %i points misses an integral by less than it estimates", (points) => {
  const rule = new PanelRule(points);
  const coefficients = new Float64Array(points + 1);
  fc.assert(
    fc.property(between(0.1, 3), between(-1, 1), (rate, x) => {
      const samples = rule.nodes.map((node) => Math.exp(rate * (node - 1)));
      const estimate = rule.integrate(samples, coefficients, 0);
      const miss = panelRemainder(coefficients, 0, points, x) + Math.expm1(rate * (x - 1)) / rate;
      expect(Math.abs(miss)).toBeLessThan(estimate / 10 + 1e-14);
    }),
  );
});

test("the normal distribution has its tabled values, and the quantile inverts it", () => {
  expectRelative(normalCdf(1.959963984540054), 0.975, 1e-15);
  expectRelative(normalCdf(-10), 7.619853024160527e-24, 1e-13);
  fc.assert(fc.property(logBetween(1e-300, 0.9999), (u) => expectRelative(normalCdf(normalQuantile(u)), u, 1e-12)));
});

test("panels integrate an exponential to rounding", () => {
  fc.assert(
    fc.property(between(0.1, 4), (rate) => {
      const integral = integrate((x) => Math.exp(rate * x), [0, 1, 2]);
      expectRelative(integral, Math.expm1(2 * rate) / rate, 1e-14);
    }),
  );
});

test("a bracketed root is found to rounding, however flat or steep the function", () => {
  fc.assert(
    fc.property(between(0.01, 9), between(0.1, 30), (root, power) => {
      const found = findRoot((x) => x ** power - root ** power, 0, 10);
      expectRelative(found, root, 1e-13);
    }),
  );
  expect(findRoot((x) => x * x + 1, -1, 1)).toBeNaN();
});

test("golden section finds the bottom of a dip", () => {
  expect(findMinimum(Math.cos, 2, 5, 1e-7)).toBeCloseTo(Math.PI, 6);
});

test("seeded normals repeat, differ by seed, and have the right moments", () => {
  const draw = (seed) => Array.from({ length: 100000 }, seededRandom(seed).normal);
  const [first, second] = [draw(1), draw(2)];
  const mean = (f) => first.reduce((sum, z, i) => sum + f(z, i), 0) / first.length;
  expect(draw(1).slice(0, 9)).toEqual(first.slice(0, 9));
  expect(Math.abs(mean((z) => z))).toBeLessThan(0.012);
  expect(Math.abs(mean((z) => z * z) - 1)).toBeLessThan(0.018);
  expect(Math.abs(mean((z) => z ** 4) - 3)).toBeLessThan(0.12);
  expect(Math.abs(mean((z, i) => z * second[i]))).toBeLessThan(0.012);
});

test("the median is the middle of the sorted list, ties and long lists included", () => {
  const lists = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1, maxLength: 700, size: "max" });
  fc.assert(
    fc.property(fc.oneof(lists, fc.array(fc.integer(), { minLength: 1 })), (values) => {
      const sorted = values.toSorted((a, b) => a - b);
      expect(median(values)).toBe((sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2);
    }),
  );
  expect(median([])).toBeNaN();
});

test("a beta distribution's normaliser has its closed forms, and splits into its two neighbours", () => {
  const logBeta = (a, b) => new BetaDistribution(a, b).logNormaliser;
  expectRelative(logBeta(0.5, 0.5), Math.log(Math.PI), 1e-14);
  fc.assert(
    fc.property(logBetween(1e-4, 1e4), logBetween(1e-4, 1e4), between(0.01, 0.99), (a, b, share) => {
      expectRelative(Math.exp(logBeta(a, 1)), 1 / a, 1e-13);
      expectRelative(Math.exp(logBeta(share, 1 - share)), Math.PI / Math.sin(Math.PI * share), 1e-13);
      const whole = logBeta(a, b);
      const sum = Math.exp(logBeta(a + 1, b) - whole) + Math.exp(logBeta(a, b + 1) - whole);
      expectRelative(sum, 1, 1e-13 * Math.max(1, -whole));
    }),
  );
});
