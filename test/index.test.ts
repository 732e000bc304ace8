import * as seqs from "../src/index";

describe("the package's main export", () => {
  it("is enough to go from quotes to a surface", () => {
    const vols = { 80: 0.28, 90: 0.235, 100: 0.2, 110: 0.18, 120: 0.175 };
    const quotes = Object.entries(vols).map(([strike, vol]) => ({
      strike: Number(strike),
      bid: vol - 0.003,
      ask: vol + 0.003,
    }));
    const expiries = [{ label: "6m", tenor: 0.5, forward: 100, quotes }];
    const market = seqs.complete(seqs.prepareMarket({ expiries, unit: "vol", exercise: "european", dividends: [] }));
    const [{ curve, forward, discount }] = market.expiries;
    const [fit] = seqs.complete(seqs.calibrate([curve], seqs.DEFAULT_SETTINGS));
    const surface = new seqs.Surface({ pillars: [{ tenor: 0.5, forward, discount, parameters: fit.parameters }] });
    expect(seqs.totalVol(surface.smile(0.5), Math.log(0.9)) / Math.sqrt(0.5)).toBeCloseTo(0.235, 2);
  });
});
