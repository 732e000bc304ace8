import { madeUpCurve, madeUpVol, mixturePrice, quoteAround, quoteBetween } from "../../../bench/made-up";
import { hasSecondPeak } from "../../../bench/steady";
import { countViolations } from "../../../bench/surface-checks";
import { uncertaintyOf } from "../../../src/engine/calibration/error-bars";
import { solved } from "../../../src/engine/calibration/families/family";
import { polish } from "../../../src/engine/calibration/polish";
import { DEFAULT_SETTINGS } from "../../../src/engine/calibration/settings";
import { typicalHalfSpread } from "../../../src/engine/calibration/targets";
import { rootMeanSquare } from "../../../src/engine/numerics/statistics";
import { swapVariance } from "../../../src/engine/pricing/variance-swap";
import { buildSmile } from "../../../src/engine/smile/build";
import { density, otmPrice } from "../../../src/engine/smile/pricing";
import { NO_VIOLATIONS, fitAll, fittedVol, surfaceOf } from "../../support/fits";

const RECIPE = { tenor: 0.25, quotes: 80 };
const CURVE = madeUpCurve(RECIPE);
const fitOne = (curve, previous?) => fitAll([curve], {}, [previous && solved(previous.parameters)])[0];
const volOf = (fit, level) => fittedVol(fit, RECIPE.tenor, level);

test("noisy quotes of a smooth law give a density with one peak, which other noise moves by under 5%", () => {
  const [first, ...others] = [0, 1, 2, 3, 4].map((seed) =>
    buildSmile(fitOne(madeUpCurve({ ...RECIPE, seed })).parameters),
  );
  for (const smile of others) {
    expect(hasSecondPeak(smile)).toBe(false);
    const changes = [-2.9, -2, -1, 0, 1, 2]
      .map((logit) => first.quantile(logit))
      .map((at) => density(smile, at) / density(first, at) - 1);
    expect(Math.max(...changes.map(Math.abs))).toBeLessThan(0.05);
  }
});

test("wide spreads around sound mids do not pull the money off them", () => {
  const recipe = { tenor: 0.25, vol: 0.3, quotes: 25, range: [-3, 2], halfSpread: 0.1, noise: 0.1 };
  const misses = [0, 1, 2, 3].map((seed) => fitOne(madeUpCurve({ ...recipe, seed })).statistics.atmVol - recipe.vol);
  expect(Math.abs(misses.reduce((sum, miss) => sum + miss) / misses.length)).toBeLessThan(4e-4);
});

test("a tick on either side of the lowest put moves the variance swap by under 5 bp", () => {
  const [tenor, tick] = [0.075, 1e-5];
  const outcomes = [
    [0.0008, 0.6, 0.35],
    [0.03, 0.93, 0.07],
    [0.9692, 0.97162 / 0.9692, 0.032],
  ];
  const quotes = Array.from({ length: 36 }, (_, i) => {
    const level = Math.log(0.5 + 0.016 * i);
    const ticks = mixturePrice(outcomes, level) / tick;
    return quoteBetween(level, tenor, tick * Math.floor(0.98 * ticks - 0.4), tick * Math.ceil(1.02 * ticks + 0.4));
  });
  const { logMoneyness, bid, ask } = quotes[0];
  const swap = (...sides) => {
    const moved = quotes.with(0, quoteBetween(logMoneyness, tenor, ...sides));
    const { parameters } = fitOne({ label: "a month", tenor, quotes: moved, hasSpreads: true, tick });
    return Math.sqrt(swapVariance(buildSmile(parameters)) / tenor);
  };
  const changes = [swap(bid + tick, ask), swap(bid, ask + tick), swap(bid, ask - tick)];
  for (const changed of changes) expect(Math.abs(changed - swap(bid, ask))).toBeLessThan(5e-4);
});

test("an offer with no bid holds the wing below it", () => {
  const curve = madeUpCurve({ ...RECIPE, range: [-2, 1.5] });
  const priceAt = (offers) => otmPrice(buildSmile(fitOne({ ...curve, offers }).parameters), -0.45);
  const ask = priceAt([]) / 2;
  expect(priceAt([{ logMoneyness: -0.45, ask }])).toBeLessThan(ask);
  expect(priceAt([{ logMoneyness: -0.45, ask: 10 * ask }])).toBeCloseTo(2 * ask, 7);
});

test("expiries that are not by rising tenor are refused", () => {
  const curves = [0.5, 0.25].map((tenor) => madeUpCurve({ tenor }));
  expect(() => fitAll(curves)).toThrow(/0.25 years is not later than 0.5 years/);
});

describe("a previous model", () => {
  const near = madeUpCurve({ ...RECIPE, quotes: 15, range: [-0.5, 0.5], seed: 3 });

  test("supplies the wings that today's quotes lack", () => {
    const miss = (fit) =>
      Math.max(...[-0.3, 0.15].map((level) => Math.abs(volOf(fit, level) - madeUpVol(RECIPE, level))));
    expect(miss(fitOne(near, fitOne(CURVE)))).toBeLessThan(miss(fitOne(near)) / 3);
  });

  test("of a very different market costs no quotes", () => {
    const other = fitOne(madeUpCurve({ ...RECIPE, vol: 0.8, skew: 0.5 }));
    for (const curve of [near, CURVE]) expect(fitOne(curve, other).statistics.inside).toBe(1);
  });
});

describe("error bars", () => {
  const uncertainty = (curve, fit) =>
    uncertaintyOf(curve, solved(fit.parameters), "spread", typicalHalfSpread([curve]));

  test("are of the size of the misses of the true smile, over many draws of the noise", () => {
    const levels = [-0.3, -0.1, 0, 0.1];
    const scores = Array.from({ length: 15 }, (_, seed) => {
      const curve = madeUpCurve({ ...RECIPE, noise: 0.35, seed });
      const fit = fitOne(curve);
      const { errorBar } = uncertainty(curve, fit);
      return levels.map((level) => (volOf(fit, level) - madeUpVol(RECIPE, level)) / errorBar(level));
    });
    expect(rootMeanSquare(scores.flat())).toBeGreaterThan(0.5);
    expect(rootMeanSquare(scores.flat())).toBeLessThan(1.5);
  });

  test("grow beyond the quotes", () => {
    const curve = madeUpCurve({ ...RECIPE, range: [-1, 1] });
    const { errorBar } = uncertainty(curve, fitOne(curve));
    expect(errorBar(-0.3)).toBeGreaterThan(10 * errorBar(0));
  });

  test("a quote's edge is its mid less a fit that is really made without it", () => {
    const curve = madeUpCurve({ ...RECIPE, quotes: 20, range: [-3, 2] });
    for (const at of [3, 10, 15]) {
      const { logMoneyness, midVol, askVol } = curve.quotes[at];
      const dear = quoteAround(logMoneyness, RECIPE.tenor, midVol + (askVol - midVol) / 2, askVol - midVol);
      const whole = { ...curve, quotes: curve.quotes.with(at, dear) };
      const without = volOf(fitOne({ ...curve, quotes: curve.quotes.toSpliced(at, 1) }), logMoneyness);
      expect(uncertainty(whole, fitOne(whole)).edges[at] / (dear.midVol - without)).toBeCloseTo(1, 1);
    }
  });

  test("so is that of a lone far quote, whose wing the neighbouring expiries would hold", () => {
    const [near, middle, far] = [0.2, 0.25, 0.3].map((tenor) =>
      madeUpCurve({ tenor, quotes: 30, range: tenor === 0.25 ? [-2, 2] : [-7, 2], noise: 0 }),
    );
    const lone = quoteAround(-0.6, 0.25, madeUpVol(RECIPE, -0.6) + 0.01, 0.005);
    const whole = { ...middle, quotes: [lone, ...middle.quotes] };
    const [without, fits] = [middle, whole].map((curve) => fitAll([near, curve, far]));
    const others = fits.map(({ parameters }, j) => ({ tenor: [near, middle, far][j].tenor, parameters }));
    const { edges } = uncertaintyOf(whole, solved(fits[1].parameters), "spread", typicalHalfSpread([whole]), others);
    expect(Math.abs(edges[0] / (lone.midVol - volOf(without[1], -0.6)) - 1)).toBeLessThan(0.25);
  });
});

describe("a polish", () => {
  const curves = [0.24, 0.25, 0.26].map((tenor, seed) => madeUpCurve({ ...RECIPE, tenor, seed }));
  const fits = fitAll(curves);
  const others = curves.map(({ tenor }, j) => ({ tenor, parameters: fits[j].parameters }));
  const side = { scale: 0.02, shapes: [1, 1, 1], knots: [1e-12, 0.01] };
  const logistic = { kind: "splice", left: side, right: side };

  test("from a logistic is as good as the family's own fit", () => {
    const { model, statistics } = polish(curves[1], logistic, DEFAULT_SETTINGS);
    expect(model).toBe("seqs3");
    expect(statistics.rmse).toBeLessThan(1.05 * fitAll([curves[1]], { model: "seqs3" })[0].statistics.rmse);
  });

  test("keeps three segments between neighbours that leave them room, though the paper's tails would cross theirs", () => {
    const apart = [0.18, 0.25, 0.35].map((tenor, seed) => madeUpCurve({ ...RECIPE, tenor, seed }));
    const all = fitAll(apart);
    const around = apart.map(({ tenor }, j) => ({ tenor, parameters: all[j].parameters }));
    const fit = polish(apart[1], logistic, DEFAULT_SETTINGS, around);
    expect(fit.model).toBe("seqs3");
    expect(countViolations(surfaceOf(apart, all.with(1, fit)), 20, 80)).toEqual(NO_VIOLATIONS);
  });

  test.each([
    ["a logistic", logistic, curves[1]],
    ["its own smile", fits[1].parameters, curves[1]],
    ["its own smile, to quotes above the next expiry's", fits[1].parameters, madeUpCurve({ ...RECIPE, vol: 0.21 })],
  ])("from %s stays between close neighbours", (_, start, curve) => {
    const fit = polish(curve, start, DEFAULT_SETTINGS, others);
    expect(fit.statistics.rmse).toBeLessThan(curve === curves[1] ? 0.002 : 0.012);
    expect(countViolations(surfaceOf(curves, fits.with(1, fit)), 20, 80)).toEqual(NO_VIOLATIONS);
  });
});
