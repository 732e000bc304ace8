import { mixturePrice, narrowPeaks, quoteAround, quoteBetween, twoPeaks } from "../../../bench/made-up";
import { hasSecondPeak } from "../../../bench/steady";
import { countViolations } from "../../../bench/surface-checks";
import { solved } from "../../../src/engine/calibration/families/family";
import { PAPER_SETTINGS } from "../../../src/engine/calibration/settings";
import { impliedTotalVol } from "../../../src/engine/pricing/black";
import { buildSmile } from "../../../src/engine/smile/build";
import { moments } from "../../../src/engine/smile/moments";
import { NO_VIOLATIONS, fitAll, surfaceOf } from "../../support/fits";

/** Quotes from lognormals, each a chance, a factor on the forward and a total volatility. */
function mixture(tenor, outcomes, [from, to, count], halfSpread) {
  const quotes = Array.from({ length: count }, (_, i) => {
    const level = from + ((to - from) * i) / (count - 1);
    const price = mixturePrice(outcomes, level);
    const vol = impliedTotalVol(level, price) / Math.sqrt(tenor);
    return quoteAround(level, tenor, vol, halfSpread * vol);
  });
  return { label: `${tenor} years`, tenor, quotes, hasSpreads: true, tick: 0 };
}

/** After an announcement that moves the price 8% either way. */
function earnings(days) {
  const totalVol = Math.sqrt(0.03 ** 2 + (0.3 ** 2 * (days - 1)) / 365);
  const outcomes = [0.92, 1.08].map((factor) => [0.5, factor, totalVol]);
  return mixture(days / 365, outcomes, [-0.08 - 2 * totalVol, 0.08 + 2 * totalVol, 25], 0.015);
}

test.each([{}, PAPER_SETTINGS, { tails: "free" }])(
  "puts that price a ruin leave a sane variance swap: %j",
  (settings) => {
    const outcomes = [
      [0.01, 1e-6, 0.1],
      [0.99, 1 / 0.99, 0.3],
    ];
    const [{ parameters, statistics, notes }] = fitAll([mixture(2, outcomes, [-3, 0.5, 40], 0.02)], settings);
    // Three segments cannot both reach the far puts and stop short of nothing.
    if (settings === PAPER_SETTINGS) expect(notes).toEqual([expect.stringMatching(/^Poor fit.*model=auto/)]);
    else expect(statistics.rmse).toBeLessThan(statistics.halfSpread);
    // Twice the mean log return is the swap's total variance.
    expect(Math.sqrt(-moments(buildSmile(parameters)).mean)).toBeLessThan(2.5 * statistics.atmVol);
  },
);

test.each([
  ["a shape missed on a few of many strikes is not taken for noise", [28, 194, 247, 345]],
  ["a gap that is all but empty gets the knots that it takes", [315, 330, 363, 442]],
])("%s", (_, seeds) => {
  for (const seed of seeds) expect(fitAll([narrowPeaks(seed)])[0].statistics.inside).toBeGreaterThan(0.94);
});

test("a run of misses in one part of a smile is blamed on its shape, though most strikes show only rounding", () => {
  const [{ notes }] = fitAll([narrowPeaks(111)]);
  expect(notes).toEqual([expect.stringMatching(/^Poor fit.*misses the quotes' shape/)]);
});

test("a few quotes that three segments leave outside are met by default", () => {
  const outcomes = [
    [0.1, 0.85, 0.25],
    [0.9, 0.915 / 0.9, 0.08],
  ];
  const curve = mixture(0.1, outcomes, [-0.6, 0.2, 13], 0.01);
  expect(fitAll([curve], { model: "seqs3" })[0].statistics.inside).toBeLessThan(0.8);
  expect(fitAll([curve])[0].statistics.inside).toBeGreaterThan(0.9);
});

test("strikes far coarser than a day's move do not squeeze the volatility at the money", () => {
  const outcomes = [
    [0.005, 0.8, 0.1],
    [0.995, 0.996 / 0.995, 0.0105],
  ];
  const curve = mixture(1 / 365, outcomes, [-0.215, 0.021, 5], 0.04);
  const truth = impliedTotalVol(0, mixturePrice(outcomes, 0)) * Math.sqrt(365);
  expect(Math.abs(fitAll([curve])[0].statistics.atmVol / truth - 1)).toBeLessThan(0.1);
});

test("a jump far larger than the diffusion is met on a few tight quotes, and again from that fit as previous", () => {
  const curves = [0.015, 0.03].map((diffusion) => {
    const outcomes = [
      [0.06, 0.8, Math.hypot(0.058, diffusion)],
      [0.94, 0.952 / 0.94, diffusion],
    ];
    const tenor = (diffusion / 0.09) ** 2;
    const quotes = Array.from({ length: 15 }, (_, i) => {
      const level = -0.37 + 0.03 * i;
      const price = mixturePrice(outcomes, level);
      return quoteBetween(level, tenor, 0.995 * price - 1e-5, 1.005 * price + 1e-5);
    }).filter(({ bid }) => bid > 0);
    return { label: `${tenor} years`, tenor, quotes, hasSpreads: true, tick: 0 };
  });
  const fits = fitAll(curves);
  const previous = fits.map(({ parameters }) => solved(parameters));
  for (const { statistics } of [...fits, ...fitAll(curves, {}, previous)])
    expect(statistics.inside).toBeGreaterThan(0.9);
});

test("any law with two peaks is fitted by default, and its density has both", () => {
  for (let seed = 1000; seed < 1012; seed++) {
    const [{ statistics, parameters }] = fitAll([twoPeaks(seed)]);
    expect(statistics.inside).toBeGreaterThanOrEqual(0.9);
    expect(hasSecondPeak(buildSmile(parameters))).toBe(true);
  }
});

describe("two sharp peaks", () => {
  const curves = [1, 8, 30].map(earnings);

  test("are beyond three segments, and the note says so and what to try", () => {
    const [first] = fitAll(curves, { model: "seqs3" });
    expect(first.notes).toEqual([expect.stringMatching(/^Poor fit: \d+% of quotes are inside.*shape.*model=auto/)]);
  });

  test("are met by default, in a surface that is free of arbitrage", () => {
    const fits = fitAll(curves);
    for (const { statistics } of fits) expect(statistics.inside).toBeGreaterThanOrEqual(0.9);
    expect(countViolations(surfaceOf(curves, fits), 40, 60)).toEqual(NO_VIOLATIONS);
  });

  test("are met by a surface of hybrids, which is free of arbitrage", () => {
    const fits = fitAll(curves, { model: "hybrid" });
    for (const { statistics } of fits) expect(statistics.rmse).toBeLessThan(statistics.halfSpread);
    expect(countViolations(surfaceOf(curves, fits), 40, 60)).toEqual(NO_VIOLATIONS);
  });
});
