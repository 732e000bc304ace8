import { Scenarios } from "../../../src/engine/risk/scenario";
import { NO_SHOCKS } from "../../../src/engine/risk/shocks";
import { Surface } from "../../../src/engine/surface/surface";
import { complete } from "../../../src/engine/task";
import { skewedSplice } from "../../support/models";
import { expectRelative } from "../../support/smiles";

const DIVIDEND = { tenor: 0.3, amount: 2 };
/** With no interest, the forward is the spot less the dividends so far. */
const pillars = [0.25, 0.5].map((tenor, at) => ({
  tenor,
  forward: 100 - 2 * at,
  discount: 1,
  parameters: skewedSplice(tenor),
}));
const surface = new Surface({ pillars, spot: 100, dividends: [DIVIDEND] });

describe("the forward between two expiries", () => {
  it("drops by a dividend as it goes ex, and is level on either side", () => {
    [100, 100, 98, 98].forEach((level, at) =>
      expectRelative(surface.forward([0.26, 0.299, 0.301, 0.45][at]), level, 1e-12),
    );
  });

  it("still does so on a surface that was shocked and rolled", () => {
    const scenarios = new Scenarios(surface, { spot: 100, carries: true, dividends: [{ ...DIVIDEND, discount: 1 }] });
    const shocks = { ...NO_SHOCKS, spot: 0.1, roll: 0.02 };
    const shocked = scenarios.surfaceOf(shocks, complete(scenarios.expiries(shocks)));
    expectRelative(shocked.forward(0.279), 110, 1e-12);
    expectRelative(shocked.forward(0.281), 108, 1e-12);
  });
});

describe("the forward past the last expiry", () => {
  it("goes on at the average carry, but stays flat on futures", () => {
    expectRelative(new Surface({ pillars, spot: 100 }).forward(1), 100 * 0.98 ** 2, 1e-12);
    expect(new Surface({ pillars, spot: 100, underlyingKind: "future" }).forward(1)).toBe(98);
  });
});
