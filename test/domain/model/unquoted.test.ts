import fc from "fast-check";
import { Model } from "../../../src/domain/model/model";
import { unquoted } from "../../../src/domain/model/unquoted";
import { varianceSwap } from "../../../src/domain/model/variance-swap";
import { MADE_UP_TABLE, skewedSplice } from "../../support/models";
import { anySplice, expectRelative } from "../../support/smiles";

const years = (tenor) => ({ kind: "period", years: tenor });
const oneExpiry = (parameters) =>
  new Model({
    exercise: "european",
    interpolation: "quantile",
    rows: [{ tenor: 1, forward: 100, discount: 1, parameters }],
  });

/** 2∫P(K)/K² dK over the options that are out of the money, by the midpoint rule in the log of the strike. */
function replicated(model, tenor, low, high) {
  const [count, discount] = [6000, model.surface.discount(tenor)];
  const step = Math.log(high / low) / count;
  const strikes = Array.from({ length: count }, (_, i) => low * Math.exp((i + 0.5) * step));
  return (2 * step * strikes.reduce((sum, strike) => sum + model.price(strike, years(tenor)) / strike, 0)) / discount;
}

describe("a variance swap whose strip is cut", () => {
  const model = new Model(MADE_UP_TABLE);
  const hybrid = oneExpiry({ kind: "hybrid", weight: 0.3, first: skewedSplice(4), second: skewedSplice(0.1) });

  it.each([
    ["around the forward", model, 0.3, 4000, 5200],
    ["below it", model, 0.3, 3000, 4500],
    ["above it", model, 0.02, 4750, 4900],
    ["on a hybrid", hybrid, 1, 60, 130],
  ])("is the replication integral over prices, %s", (_, given, tenor, low, high) => {
    expectRelative(varianceSwap(given, tenor, { low, high }) ** 2 * tenor, replicated(given, tenor, low, high), 2e-6);
  });

  it("adds up over two sides of any strike to the log contract", () => {
    const property = fc.property(anySplice, fc.integer({ min: 50, max: 150 }), (splice, strike) => {
      const [below, above, whole] = [{ high: strike }, { low: strike }, {}].map(
        (ends) => varianceSwap(oneExpiry(splice), 1, ends) ** 2,
      );
      expectRelative(below + above, whole, 1e-7);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it("is refused if its ends are crossed", () => {
    expect(() => varianceSwap(model, 1, { low: 5000, high: { kind: "spot", share: 1 } })).toThrow(
      /low=5000 is not below high=4700/,
    );
  });

  it.each([
    [{ low: 0.5 }, /low is 0.5/],
    [{ low: 50, high: 150 }, /write the text "150%"/],
  ])("is refused if a share is given as an end: %j", (ends, message) => {
    expect(() => varianceSwap(model, 1, ends)).toThrow(message);
  });
});

describe("what is unquoted", () => {
  const RANGES = [
    [4600, 4760],
    [4200, 4900],
    [4400, 5100],
    [3000, 5200],
    [4000, 6000],
  ];
  const rows = MADE_UP_TABLE.rows.map((row, at) => ({ ...row, quoted: { low: RANGES[at][0], high: RANGES[at][1] } }));
  const model = new Model({ ...MADE_UP_TABLE, rows });
  const tails = ({ tenor, quoted: { low, high } }) => [
    model.probability(low, years(tenor)),
    model.probability(high, years(tenor), "above"),
  ];

  it("is the probability, and the share of the strip, beyond a listed expiry's strikes", () => {
    const { tenor } = rows[3];
    const { probability, varianceShare } = unquoted(model, tenor);
    expectRelative(probability, tails(rows[3])[0] + tails(rows[3])[1], 1e-12);
    expectRelative(
      1 - varianceShare,
      replicated(model, tenor, 3000, 5200) / varianceSwap(model, tenor) ** 2 / tenor,
      1e-6,
    );
  });

  it("is on each side the more that either neighbour leaves, between two expiries", () => {
    const [near, far] = [rows[3], rows[4]].map(tails);
    expect([near[0] < far[0], near[1] > far[1]]).toEqual([true, true]);
    expectRelative(unquoted(model, 0.7).probability, far[0] + near[1], 1e-12);
  });

  it("is everything, past the last expiry", () => {
    expect(unquoted(model, 1.1)).toEqual({ probability: 1, varianceShare: 1 });
  });

  it("is that of an unlisted expiry, at a row without a range", () => {
    const added = rows.map((row, at) => (at === 3 ? { ...row, quoted: undefined } : row));
    const [near, far] = [rows[2], rows[4]].map(tails);
    expectRelative(
      unquoted(new Model({ ...MADE_UP_TABLE, rows: added }), rows[3].tenor).probability,
      Math.max(near[0], far[0]) + Math.max(near[1], far[1]),
      1e-12,
    );
  });

  it("is not known for a table without its quoted range", () => {
    expect(unquoted(new Model(MADE_UP_TABLE), 0.3)).toBeUndefined();
  });
});

test("a strip may end at a quoted strike that could pass for a share, as VIX's 180 could", () => {
  const modelWith = (high) => {
    const rows = MADE_UP_TABLE.rows.map((row) => ({ ...row, forward: 16, quoted: { low: 10, high } }));
    return new Model({ ...MADE_UP_TABLE, spot: 16, rows });
  };
  expect(varianceSwap(modelWith(180), 0.5, { high: 180 })).toBeCloseTo(varianceSwap(modelWith(180), 0.5), 6);
  expect(() => varianceSwap(modelWith(40), 0.5, { high: 180 })).toThrow(/write the text "180%"/);
});
