import { cdf, density, otmPrice, survival, totalVol } from "../../../src/engine/smile/pricing";
import { Surface } from "../../../src/engine/surface/surface";
import reference from "../../fixtures/reference/surface.json";
import { expectRelative, spliceOfRow } from "../../support/smiles";

const pillars = reference.rows.map((row) => ({
  tenor: row.Tenor,
  forward: 1,
  discount: 1,
  parameters: spliceOfRow(row),
}));

test("the surface matches the 30-digit reference before, between and after its expiries", () => {
  const surface = new Surface({ pillars });
  for (const point of reference.points) {
    const smile = surface.smile(point.tenor);
    expectRelative(otmPrice(smile, point.k), point.otm, 1e-8);
    expectRelative(totalVol(smile, point.k), point.totalVol, 1e-8);
    expectRelative(cdf(smile, point.k), point.cdf, 1e-8);
    expectRelative(survival(smile, point.k), point.survival, 1e-8);
    expectRelative(density(smile, point.k), point.density, 1e-8);
    expectRelative(surface.localVol(point.tenor, Math.exp(point.k)), point.localVol, 1e-8);
  }
});

test("forwards and discounts are log-linear from the spot, and go on at their average rates", () => {
  const surface = new Surface({
    spot: 100,
    pillars: [
      { ...pillars[1], forward: 102, discount: 0.99 },
      { tenor: 0.5, forward: 101, discount: 0.98 },
      { ...pillars[2], forward: 104, discount: 0.95 },
    ],
  });
  expectRelative(surface.forward(0.125), Math.sqrt(100 * 102), 1e-14);
  expectRelative(surface.forward(0.75), Math.sqrt(101 * 104), 1e-14);
  expectRelative(surface.forward(2), 104 * 1.04, 1e-14);
  expectRelative(surface.discount(0.125), Math.sqrt(0.99), 1e-14);
  expectRelative(surface.discount(3), 0.95 ** 3, 1e-14);
});

test("at a listed expiry, local volatility is the value just before it", () => {
  const surface = new Surface({ pillars });
  for (const { tenor } of pillars) {
    expectRelative(surface.localVol(tenor, 0.97), surface.localVol(tenor * (1 - 1e-9), 0.97), 1e-7);
  }
});

test("a tenor whose right tail would have no mean is refused, with the longest one that has", () => {
  const side = { scale: 0.25, shapes: [1], knots: [] };
  const surface = new Surface({
    pillars: [{ ...pillars[1], parameters: { kind: "splice", left: side, right: side } }],
  });
  expect(totalVol(surface.smile(3.9), 0)).toBeGreaterThan(0);
  expect(() => surface.smile(4.1)).toThrow(/longest tenor is just under 4 years/);
});

test("calendar arbitrage spoils local volatility only where it lies, and the error names the place", () => {
  const thinLeftWing = spliceOfRow({ ...reference.rows[2], ShapeL1: 3, ShapeL2: 1.2 });
  const surface = new Surface({ pillars: [pillars[1], { ...pillars[2], parameters: thinLeftWing }] });
  expect(surface.localVol(0.5, 1.05)).toBeGreaterThan(0);
  expect(surface.localVol(0.1, 0.2)).toBeGreaterThan(0);
  expect(() => surface.localVol(0.5, 0.2)).toThrow(/calendar arbitrage at tenor 0.5 and level 0.2/);
});
