import { madeUpVol } from "../../../bench/made-up";
import { solved } from "../../../src/engine/calibration/families/family";
import { Refitter, placed } from "../../../src/engine/calibration/refit";
import { otmPrice, totalVol } from "../../../src/engine/smile/pricing";
import { skewedSplice } from "../../support/models";

const TENOR = 0.1;
const heldAt = (tenor) => placed(solved(skewedSplice(tenor)), tenor);
const DEVIATIONS = Array.from({ length: 17 }, (_, i) => (i - 8) / 4);

/** Moves a smile of the paper's to SSVI's volatilities at a level. */
function refitted(vol, neighbours) {
  const target = (logMoneyness) => madeUpVol({ tenor: TENOR, vol }, logMoneyness) * Math.sqrt(TENOR);
  const base = heldAt(TENOR).solved;
  const { smile } = new Refitter(base.smile, base.parameters).refit({
    varianceTime: TENOR,
    curve: target,
    ...neighbours,
  }).solved;
  const places = DEVIATIONS.map((deviations) => deviations * target(0));
  const misses = places.map((place) => Math.abs(totalVol(smile, place) - target(place)) / Math.sqrt(TENOR));
  return { smile, places, worst: Math.max(...misses) };
}

test.each([0.1, 0.2, 0.5])("a smile of another shape is moved to a level of %d within 2 bp", (vol) => {
  expect(refitted(vol).worst).toBeLessThan(2e-4);
});

test.each([
  ["before", 0.09, 0.05, 1],
  ["after", 0.11, 0.6, -1],
])("a target that crosses the expiry %s stops just short of it", (side, tenor, vol, sign) => {
  const neighbour = heldAt(tenor);
  const { smile, places } = refitted(vol, { [side]: neighbour });
  for (const place of places) {
    expect(sign * (otmPrice(smile, place) - otmPrice(neighbour.solved.smile, place))).toBeGreaterThan(0);
  }
  expect(totalVol(smile, 0) / totalVol(neighbour.solved.smile, 0)).toBeCloseTo(1, 2);
});

test("a refit is the same whatever was refitted before it, in whichever equations", () => {
  const before = { before: heldAt(0.09) };
  const quantiles = ({ smile }) => DEVIATIONS.map((logit) => smile.quantile(4 * logit));
  refitted(0.3);
  const first = quantiles(refitted(0.2, before));
  refitted(0.05, before);
  expect(quantiles(refitted(0.2, before))).toEqual(first);
});
