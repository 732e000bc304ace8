import fc from "fast-check";
import { softplus } from "../../../src/engine/numerics/logistic";
import { integrate } from "../../../src/engine/numerics/quadrature";
import { buildSmile } from "../../../src/engine/smile/build";
import { moments } from "../../../src/engine/smile/moments";
import { oddsAlong } from "../../../src/engine/smile/odds";
import { cdf, density, optionPrice, otmPrice, otmPrices, survival, totalVol } from "../../../src/engine/smile/pricing";
import reference from "../../fixtures/reference/smiles.json";
import { anySplice, between, expectRelative, logBetween, spliceOfRow } from "../../support/smiles";

test.each(reference.filter(({ parameters }) => !("Alpha" in parameters)))(
  "the splice matches the 30-digit reference: $name",
  ({ parameters, mu, points }) => {
    const smile = buildSmile(spliceOfRow(parameters));
    expectRelative(smile.shift, mu, 1e-9);
    for (const point of points) {
      expectRelative(otmPrice(smile, point.k), point.otm, 1e-9);
      expectRelative(totalVol(smile, point.k), point.totalVol, 1e-9);
      expectRelative(cdf(smile, point.k), point.cdf, 1e-9);
      expectRelative(survival(smile, point.k), point.survival, 1e-9);
      expectRelative(density(smile, point.k), point.density, 1e-9);
    }
  },
);

/** ∫ payoff(Q, log du/dt) dt by brute force, with none of the smile's own integrals. */
function expectation(smile, payoff, extraEdge = 0) {
  const edges = [...smile.kinks, extraEdge];
  for (let i = -140; i <= 180; i++) edges.push(2 * Math.sinh(i / 25));
  const weighted = (t) => payoff(smile.quantile(t), -softplus(t) - softplus(-t));
  return integrate(
    weighted,
    edges.sort((a, b) => a - b),
  );
}

describe("for any valid parameters", () => {
  // With one inner shape negative, where there is one.
  const signed = (side) => (side.shapes.length > 2 ? { ...side, shapes: side.shapes.with(1, -2) } : side);
  const smiles = fc
    .oneof(
      anySplice,
      anySplice.map((splice) => ({ ...splice, left: signed(splice.left) })),
    )
    .map(buildSmile);

  test("the mean is 1", () => {
    fc.assert(
      fc.property(smiles, (smile) => {
        const mean = expectation(smile, (q, logMass) => Math.exp(q + logMass));
        expectRelative(mean, 1, 1e-9);
      }),
    );
  });

  test("the put is its payoff's mean, and the call follows by parity", () => {
    fc.assert(
      fc.property(smiles, between(-6, 6), (smile, logit) => {
        const k = smile.quantile(logit);
        fc.pre(k > -200);
        const put = expectation(
          smile,
          (q, logMass) => Math.max(0, Math.exp(k) - Math.exp(q)) * Math.exp(logMass),
          logit,
        );
        expectRelative(optionPrice(smile, k, "put"), put, 1e-7);
        expect(optionPrice(smile, k, "call") - optionPrice(smile, k, "put")).toBeCloseTo(1 - Math.exp(k), 11);
      }),
    );
  });

  test("far out in the left tail, where a closed form takes over, the mean payoff is still its integral", () => {
    fc.assert(
      fc.property(smiles, between(-45, -10), (smile, logit) => {
        const k = smile.quantile(logit);
        fc.pre(smile.leftTail.shape === 1 && smile.leftTail.slope < 1);
        const steps = Array.from({ length: 41 }, (_, i) => logit - i);
        const edges = [...steps, ...smile.kinks.filter((kink) => kink < logit && kink > logit - 40)];
        const payoff = (t) =>
          -Math.expm1(smile.quantile(t) - k) * Math.exp(softplus(-logit) - softplus(t) - softplus(-t));
        const expected = integrate(
          payoff,
          edges.sort((a, b) => a - b),
        );
        expectRelative(smile.tailPayoff(logit), expected, 1e-10);
      }),
      { numRuns: 50 },
    );
  });

  test("a run of logits has the values that each has alone", () => {
    const distances = fc.array(between(1e-3, 5), { minLength: 1 }).map((list) => list.sort((a, b) => a - b));
    fc.assert(
      fc.property(smiles, fc.constantFrom(-1, 1), distances, (smile, side, list) => {
        const [quantiles, slopes, payoffs] = [0, 1, 2].map(() => new Float64Array(list.length));
        const count = smile.tailsAlong(side, oddsAlong(list), list.length, { quantiles, slopes, payoffs });
        fc.pre(count > 0);
        list.slice(0, count).forEach((distance, i) => {
          expect([quantiles[i], slopes[i]]).toEqual([
            smile.quantile(side * distance),
            smile.quantileSlope(side * distance),
          ]);
          expectRelative(payoffs[i], smile.tailPayoff(side * distance), 1e-13);
        });
      }),
    );
  });

  test("a run of strikes has the prices that each has alone, however many and however far", () => {
    fc.assert(
      fc.property(smiles, fc.integer({ min: 1, max: 300 }), logBetween(0.1, 50), (smile, count, reach) => {
        const places = Float64Array.from({ length: count }, (_, i) =>
          smile.quantile(reach * ((2 * i + 1) / count - 1)),
        );
        fc.pre(places[0] > -200);
        const prices = otmPrices(smile, places);
        const misses = places.map((place, i) => Math.abs(prices[i] / otmPrice(smile, place) - 1));
        expect(Math.max(...misses)).toBeLessThan(1e-8);
      }),
    );
  });

  test("puts rise with the strike, no faster than it, and are convex", () => {
    fc.assert(
      fc.property(smiles, between(-12, 8), between(0.05, 2), (smile, logit, step) => {
        const strikes = [logit - step, logit, logit + step].map((t) => Math.exp(smile.quantile(t)));
        fc.pre(strikes[0] > 1e-200);
        const puts = strikes.map((strike) => optionPrice(smile, Math.log(strike), "put"));
        const [first, second] = [0, 1].map((i) => (puts[i + 1] - puts[i]) / (strikes[i + 1] - strikes[i]));
        expect(first).toBeGreaterThan(0);
        expect(second).toBeGreaterThan(first);
        expect(second).toBeLessThan(1);
      }),
      { numRuns: 300 },
    );
  });

  test("quantile and distribution are inverse to each other, far into the tails", () => {
    fc.assert(
      fc.property(smiles, between(-7, 7), (smile, x) => {
        const logit = Math.sinh(x);
        expect(Math.abs(smile.logit(smile.quantile(logit)) - logit)).toBeLessThan(1e-7 * (1 + Math.abs(logit)));
      }),
      { numRuns: 500 },
    );
  });

  test("strikes far beyond the panels still have a volatility", () => {
    fc.assert(
      fc.property(smiles, logBetween(1, 200), fc.constantFrom(-1, 1), (smile, distance, side) => {
        const vol = totalVol(smile, side * distance);
        expect(vol > 0 && vol < Infinity).toBe(true);
      }),
      { numRuns: 300 },
    );
  });
});

test.each([-0.5, -3, -1e5, 1e5])("an inner shape of %d continues the slope as l^(1/γ − 1)", (shape) => {
  const [scale, inner, outer] = [0.05, 1, 4];
  const side = { scale, shapes: [1, shape, 1], knots: [Math.exp(-outer), Math.exp(-inner)] };
  const smile = buildSmile({ kind: "splice", left: { scale, shapes: [1], knots: [] }, right: side });
  const height = (l) => smile.quantile(Math.log(Math.expm1(l))) - scale * Math.log(-Math.expm1(-l));
  expectRelative(height(3) - height(inner), scale * shape * Math.expm1(Math.log(3) / shape), 1e-9);
  expectRelative(smile.rightTail.slope, scale * outer ** (1 / shape - 1), 1e-9);
});

test("an exponential tail of slope near 1 keeps the logistic's closed-form shift", () => {
  const side = { scale: 1 - 1e-6, shapes: [1], knots: [] };
  const shift = -Math.log((Math.PI * side.scale) / Math.sin(Math.PI * (1 - side.scale)));
  expectRelative(buildSmile({ kind: "splice", left: side, right: side }).shift, shift, 1e-9);
});

test.each([
  [{ Scale: -1 }, "Scale", /positive/],
  [{ ShapeL1: 0 }, "ShapeL1", /between/],
  [{ ShapeL2: -1 }, "ShapeL2", /between 0.001 and 1000\./],
  [{ ShapeL0: -1 }, "ShapeL0", /between 0.001 and 1000\./],
  [{ KnotL2: 1e-13 }, "KnotL2", /must rise/],
  [{ KnotR2: 1.5 }, "KnotR2", /tail probability/],
  [{ ShapeR0: 0.9 }, "ShapeR0", /mean is infinite/],
  [{ KnotR1: 1e-12 }, "ShapeR0", /slope is 3\.507/],
])("invalid parameters are refused by name: %j", (change, parameter, message) => {
  const valid = reference.find(({ name }) => name === "three segments, near right tail").parameters;
  const build = () => buildSmile(spliceOfRow({ ...valid, Scale: 0.06 * Math.sqrt(38 / 365.25), ...change }));
  expect(build).toThrow(expect.objectContaining({ parameter, message: expect.stringMatching(message) }));
});

test("a left tail that dwarfs the body is not refined without end for its moments", () => {
  const left = { scale: 0.0068, shapes: [1, 0.01, 0.3], knots: [1e-12, 0.004] };
  const smile = buildSmile({ kind: "splice", left, right: { scale: 0.0068, shapes: [8], knots: [] } });
  const quantile = jest.spyOn(smile, "quantile");
  expect(moments(smile).mean).toBeLessThan(-1e20);
  expect(quantile.mock.calls.length).toBeLessThan(50_000);
});
