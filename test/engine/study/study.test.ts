import fc from "fast-check";
import { madeUpCurve } from "../../../bench/made-up";
import { PAPER_SETTINGS } from "../../../src/engine/calibration/settings";
import { BAND_SHARES, MONEYNESS_BINS, TENOR_BINS } from "../../../src/engine/study/bins";
import { Percentiles } from "../../../src/engine/study/percentiles";
import { badness, refit } from "../../../src/engine/study/refits";

const gathered = (values) => {
  const percentiles = new Percentiles();
  values.forEach((value) => percentiles.add(value));
  return percentiles;
};

describe("percentiles", () => {
  it("are within a quarter percent of those of the sorted values", () => {
    const value = fc.oneof(fc.constant(0), fc.double({ min: -30, max: 5, noNaN: true }).map(Math.exp));
    fc.assert(
      fc.property(fc.array(value, { minLength: 1, maxLength: 200 }), (values) => {
        const sorted = values.toSorted((a, b) => a - b);
        const found = gathered(values).at(BAND_SHARES);
        BAND_SHARES.forEach((share, at) => {
          const rank = share * (sorted.length - 1);
          const exact = (1 - (rank % 1)) * sorted[Math.floor(rank)] + (rank % 1) * sorted[Math.ceil(rank)];
          expect(Math.abs(found[at] - exact)).toBeLessThanOrEqual(0.00251 * exact);
        });
      }),
    );
  });

  it("take no more room for a hundred times the values", () => {
    const buckets = (count) => gathered(Array.from({ length: count }, (_, i) => 1 + i / (count - 1))).counts().length;
    expect(buckets(100_000)).toBe(buckets(1000));
  });
});

describe("the bins", () => {
  it("are the paper's, and start at 0 below its first tenor", () => {
    expect(TENOR_BINS.edges(TENOR_BINS.indexOf(0.0022))).toEqual([0.002, 0.007]);
    expect(TENOR_BINS.edges(TENOR_BINS.indexOf(0.0003))).toEqual([0, 0.002]);
    expect(MONEYNESS_BINS.edges(MONEYNESS_BINS.indexOf(-2.87))).toEqual([-2.87, -2.86]);
  });

  it("hold each value from their lower edge up to, but not at, the upper", () => {
    const value = fc.oneof(
      fc.double({ min: 0, max: 9, noNaN: true }),
      fc.nat(9000).map((count) => count / 1000),
    );
    fc.assert(
      fc.property(value, (size) => {
        for (const [bins, at] of [
          [TENOR_BINS, size],
          [MONEYNESS_BINS, size - 4],
        ]) {
          const [from, to] = bins.edges(bins.indexOf(at));
          expect(from <= at && at < to).toBe(true);
        }
      }),
    );
  });
});

describe("the worst curves", () => {
  it("are misfits by their error, and only then large errors within wide spreads", () => {
    const ranked = [
      [40, 30],
      [20, 5],
      [90, 100],
      [300, 900],
    ].map(([rmse, halfSpread]) => badness({ rmse: rmse / 1e4, halfSpread: halfSpread / 1e4 }));
    expect(ranked).toEqual(ranked.toSorted((a, b) => b - a));
  });

  it("keep their three segments as the hybrid, where no other hybrid is closer", () => {
    const curve = madeUpCurve({ tenor: 0.25, quotes: 20 });
    const known = refit(curve, PAPER_SETTINGS);
    const unbeatable = { ...known, statistics: { ...known.statistics, rmse: 0 } };
    const { model, parameters } = refit(curve, { ...PAPER_SETTINGS, model: "hybrid" }, unbeatable);
    expect([model, parameters.weight, parameters.first]).toEqual(["hybrid", 1, known.parameters]);
  });
});
