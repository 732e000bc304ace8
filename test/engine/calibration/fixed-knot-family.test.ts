import fc from "fast-check";
import { Pricer, strikesAt } from "../../../src/engine/calibration/families/family";
import { FixedKnotFamily } from "../../../src/engine/calibration/families/fixed-knot-family";
import { knotLadder } from "../../../src/engine/calibration/penalties/growth";
import { NormalEquations } from "../../../src/engine/numerics/normal-equations";
import { buildSmile } from "../../../src/engine/smile/build";
import { otmPrice } from "../../../src/engine/smile/pricing";
import { STANDARD, fixedKnotsOf } from "../../../src/engine/smile/splice/fixed-knots";
import { tailDistance } from "../../../src/engine/surface/order";
import { between, expectRelative, logBetween } from "../../support/smiles";

const family = new FixedKnotFamily(STANDARD);

/** Each side's y is a random walk from one scale, steep enough for negative powers. */
const side = fc.tuple(between(0, 0.7), fc.array(between(-0.25, 0.3), { minLength: 16, maxLength: 16 }));
const vectors = fc
  .tuple(logBetween(1e-3, 0.15), side, side)
  .map(([scale, ...sides]) =>
    Float64Array.from(
      sides.flatMap(([centre, steps]) => {
        let y = Math.log(scale);
        return [centre, ...steps.map((step) => (y += step))];
      }),
    ),
  )
  .filter((vector) => Math.max(...vector.subarray(18)) < -0.4);

function loaded(vector) {
  expect(family.load(vector)).toBe(true);
  family.differentiate();
  return buildSmile(family.parameters());
}

test("prices and tail distances are those of the exact smile, to six digits in the body and three far out", () => {
  fc.assert(
    fc.property(vectors, between(-15, 15), (vector, logit) => {
      const smile = loaded(vector);
      const tolerance = Math.abs(logit) < 3 ? 1e-6 : 5e-4;
      expectRelative(family.price(smile.quantile(logit)), otmPrice(smile, smile.quantile(logit)), tolerance);
      expectRelative(Math.exp(family.logDistance(logit)), tailDistance(smile, logit), tolerance);
    }),
  );
});

test("a ladder's tail distances are those of its rungs, on the nodes and off them", () => {
  fc.assert(
    fc.property(vectors, fc.array(between(-15, 15), { maxLength: 5 }), (vector, others) => {
      loaded(vector);
      const ladder = Float64Array.of(...knotLadder(STANDARD), ...others).sort();
      const found = new Float64Array(ladder.length + 2);
      family.logDistances(ladder, found, 2);
      expect([...found]).toEqual([0, 0, ...[...ladder].map((logit) => expect.closeTo(family.logDistance(logit), 12))]);
    }),
    { numRuns: 20 },
  );
});

test("their gradients agree with bumps", () => {
  fc.assert(
    fc.property(vectors, between(-15, 15), (vector, logit) => {
      const level = loaded(vector).quantile(logit);
      const readers = [
        (gradient?) => family.price(level, gradient),
        (gradient?) => family.logDistance(logit, gradient),
      ];
      const gradients = readers.map((read) => ((gradient) => (read(gradient), gradient))(vector.slice()));
      readers.forEach((read, r) => {
        const at = (i, step) => (family.load(vector.with(i, vector[i] + step)), read());
        const bumped = vector.map((_, i) => (at(i, 1e-6) - at(i, -1e-6)) / 2e-6);
        const error = Math.hypot(...bumped.map((value, i) => value - gradients[r][i]));
        expect(error / Math.hypot(...bumped)).toBeLessThan(Math.abs(logit) < 3 ? 1e-3 : 0.02);
      });
    }),
    { numRuns: 40 },
  );
});

test("the normal equations of a run of strikes are the sum of its rows", () => {
  fc.assert(
    fc.property(vectors, (vector) => {
      const smile = loaded(vector);
      const strikes = strikesAt(Float64Array.from({ length: 90 }, (_, i) => smile.quantile((i - 45) / 3.3)));
      const slopes = strikes.logMoneyness.map((level, i) => (2 + Math.sin(i)) / family.price(level));
      const [quick, plain] = [family.addPrices, Pricer.prototype.addPrices].map((add) => {
        const equations = new NormalEquations([family.size]);
        const curvatures = slopes.map((slope) => slope ** 2);
        add.call(family, strikes, slopes, curvatures, equations, 0);
        return [...equations.matrix, ...equations.gradient];
      });
      const error = Math.max(...quick.map((entry, i) => Math.abs(entry - plain[i])));
      expect(error).toBeLessThan(1e-12 * Math.max(...plain));
    }),
    { numRuns: 20 },
  );
});

test("a vector survives its parameters, which a table holds to eight digits", () => {
  fc.assert(
    fc.property(vectors, (vector) => {
      const parameters = STANDARD.parameters(vector);
      const numbers = [parameters.left, parameters.right].flatMap(({ scale, shapes }) => [scale, ...shapes]);
      expect(numbers.map((number) => Number(number.toPrecision(8)))).toEqual(numbers);
      expect(fixedKnotsOf(parameters)).toBe(STANDARD);
      STANDARD.vectorOf(parameters).forEach((entry, i) => expect(entry).toBeCloseTo(vector[i], 5));
    }),
  );
});

test("a vector that is no smile stays none when it is loaded again, and spoils no later one", () => {
  const [good] = fc.sample(vectors, 1);
  const bad = good.with(STANDARD.tailIndex(1), 0.1);
  family.load(good);
  const price = family.price(0);
  expect([good, bad, bad, good].map((vector) => family.load(vector))).toEqual([true, false, false, true]);
  expect(family.price(0)).toBe(price);
});
