import fc from "fast-check";
import { MonotoneCubic } from "../../../src/engine/numerics/monotone-cubic";
import { between, logBetween } from "../../support/smiles";

const cases = fc
  .tuple(fc.array(fc.tuple(logBetween(0.01, 2), between(-1, 1)), { minLength: 2, maxLength: 7 }), between(0.001, 0.999))
  .map(([points, share]) => {
    let end = 0;
    const knots = points.map(([gap]) => (end += gap));
    const cubic = new MonotoneCubic(knots);
    const data = points.map(([, value]) => value);
    const at = (x) => {
      cubic.evaluate(x, (i) => data[i]);
      return { value: cubic.value, slope: cubic.slope };
    };
    return { knots, data, cubic, at, x: knots[0] + share * (end - knots[0]) };
  });

test("the cubic passes through its data, and between two stays within them", () => {
  fc.assert(
    fc.property(cases, ({ knots, data, cubic, at, x }) => {
      knots.forEach((knot, i) => expect(at(knot).value).toBeCloseTo(data[i], 12));
      const gap = cubic.gapAt(x);
      expect((at(x).value - data[gap]) * (at(x).value - data[gap + 1])).toBeLessThanOrEqual(1e-14);
    }),
  );
});

test("its slope agrees with a bump, and is continuous at the knots", () => {
  fc.assert(
    fc.property(cases, ({ knots, at, x }) => {
      expect(at(x).slope).toBeCloseTo((at(x + 1e-7).value - at(x - 1e-7).value) / 2e-7, 3);
      for (const knot of knots.slice(1, -1)) expect(at(knot - 1e-11).slope).toBeCloseTo(at(knot).slope, 4);
    }),
  );
});
