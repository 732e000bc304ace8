/** Two peaks, error bars and the polish. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { calibrateChain } from "../src/domain/chain/calibrate";
import { calibrate } from "../src/engine/calibration/calibrate";
import { uncertaintyOf } from "../src/engine/calibration/error-bars";
import { solved } from "../src/engine/calibration/families/family";
import { polish } from "../src/engine/calibration/polish";
import type { CurveFit, FittedCurve } from "../src/engine/calibration/result";
import { DEFAULT_SETTINGS } from "../src/engine/calibration/settings";
import { typicalHalfSpread } from "../src/engine/calibration/targets";
import type { Curve, CurveQuote } from "../src/engine/market/curve";
import { median } from "../src/engine/numerics/statistics";
import type { SmileParameters } from "../src/engine/smile/parameters";
import { totalVol } from "../src/engine/smile/pricing";
import { findArbitrage } from "../src/engine/surface/arbitrage";
import { Surface } from "../src/engine/surface/surface";
import { complete } from "../src/engine/task";
import { readChain } from "../src/io/chain/read";
import { readText } from "../src/io/files/read-file";
import { CHAINS, chainCurves, spxDays } from "./data";
import { narrowPeaks, twoPeaks } from "./made-up";
import { basisPoints, percent, printTarget } from "./report";
import { insideShare } from "./scores";

const LAWS = 100;

function sure(fit: CurveFit): FittedCurve {
  if (!fit.fitted) throw new Error(fit.reason.code);
  return fit;
}

const fitAll = (curves: readonly Curve[], settings = DEFAULT_SETTINGS) => complete(calibrate(curves, settings));

function benchTwoPeaks(): void {
  for (const name of ["earnings", "takeover", "trial"]) {
    const text = readFileSync(path.join(CHAINS, "..", "cases", "shapes", `two-peaks-${name}.csv`), "utf8");
    const inside = insideShare(complete(calibrateChain(readChain(readText(text)), DEFAULT_SETTINGS)).fits);
    printTarget(`two peaks, ${name}: inside`, percent(inside, 0), "90%", inside >= 0.9);
  }
  const shares = Array.from({ length: LAWS }, (_, seed) => insideShare(fitAll([twoPeaks(seed)])));
  const short = shares.filter((share) => share < 0.9).length;
  const figure = `${percent(Math.min(...shares), 0)}${short > 0 ? `, and ${short} are under 90%` : ""}`;
  printTarget(`the worst of ${LAWS} seeded laws`, figure, "90%", short === 0);
  const narrow = Array.from({ length: 10 * LAWS }, (_, seed) => sure(fitAll([narrowPeaks(seed)])[0]));
  const under = narrow.filter(({ statistics }) => statistics.inside! < 0.9);
  const silent = under.filter(({ notes }) => notes.length === 0).length;
  console.log(
    `        of ${narrow.length} narrow ones quoted in cents, under 90%: ${under.length}, and ${silent} with no note`,
  );
}

/** Each day is fitted on the quotes within one standard deviation, and tested on those from there to three. */
function benchErrorBars(): void {
  const tests = spxDays().flatMap((day) => {
    const curves = chainCurves(`spx/${day}`);
    const deviations = ({ tenor, quotes }: Curve) => {
      const atm = quotes.reduce((best, quote) =>
        Math.abs(quote.logMoneyness) < Math.abs(best.logMoneyness) ? quote : best,
      );
      return (quote: CurveQuote) => Math.abs(quote.logMoneyness) / (atm.midVol * Math.sqrt(tenor));
    };
    const within = (curve: Curve, from: number, to: number) => {
      const distance = deviations(curve);
      return curve.quotes.filter((quote) => distance(quote) >= from && distance(quote) < to);
    };
    const inner = curves.map((curve) => ({ ...curve, quotes: within(curve, 0, 1), offers: [] }));
    const halfSpread = typicalHalfSpread(inner);
    const fits = fitAll(inner);
    const others = fits.flatMap((fit, j) => (fit.fitted ? { tenor: inner[j].tenor, parameters: fit.parameters } : []));
    return fits.flatMap((fit, j) => {
      if (!fit.fitted) return [];
      const model = solved(fit.parameters);
      const uncertainty = uncertaintyOf(inner[j], model, "spread", halfSpread, others);
      return within(curves[j], 1, 3).map(({ logMoneyness, bidVol, midVol, askVol }) => ({
        miss: Math.abs(totalVol(model.smile, logMoneyness) / Math.sqrt(curves[j].tenor) - midVol),
        bar: uncertainty?.errorBar(logMoneyness) ?? NaN,
        halfSpread: (askVol - bidVol) / 2,
      }));
    });
  });
  const covered = tests.filter(({ miss, bar, halfSpread }) => miss <= 2 * bar + halfSpread).length / tests.length;
  const [bar, miss] = [median(tests.map((test) => test.bar)), median(tests.map((test) => test.miss))];
  printTarget(
    `two error bars and the half spread cover, of ${tests.length} quotes`,
    percent(covered, 1),
    "90%",
    covered >= 0.9,
  );
  const ratio = `${basisPoints(bar)}, ${(bar / miss).toFixed(1)} times`;
  printTarget("the median bar, and over the median miss", ratio, "5 times", bar <= 5 * miss);
}

/** The pane's starting point: three segments a side, all straight. */
function logisticAt({ statistics }: FittedCurve, tenor: number): SmileParameters {
  const side = { scale: 0.55 * statistics.atmVol * Math.sqrt(tenor), shapes: [1, 1, 1], knots: [1e-12, 0.01] };
  return { kind: "splice", left: side, right: side };
}

function benchPolish(): void {
  const curves = chainCurves("spx/2022-06-10");
  const fits = fitAll(curves).map(sure);
  const pillars = curves.map(({ tenor }, j) => ({ tenor, forward: 1, discount: 1, parameters: fits[j].parameters }));
  const starts = {
    "its own smile": (j: number) => fits[j].parameters,
    "the logistic": (j: number) => logisticAt(fits[j], curves[j].tenor),
  };
  for (const [name, start] of Object.entries(starts)) {
    const faults = curves.filter((curve, j) => {
      const fit = polish(curve, start(j), DEFAULT_SETTINGS, pillars);
      if (!fit.fitted) return true;
      const around = pillars.with(j, { ...pillars[j], parameters: fit.parameters }).slice(Math.max(0, j - 1), j + 2);
      return (
        complete(findArbitrage(new Surface({ pillars: around }))).length > 0 ||
        fit.statistics.rmse > fits[j].statistics.rmse + 0.01
      );
    });
    const figure = `${faults.length} of ${curves.length}`;
    printTarget(
      `polishes from ${name} that bring in arbitrage, fail or lose a point of ε`,
      figure,
      "0",
      faults.length === 0,
    );
  }

  const later = chainCurves("spx/2024-01-05");
  const excesses = later.map((curve) => {
    const own = sure(fitAll([curve], { ...DEFAULT_SETTINGS, model: "seqs3" })[0]);
    return sure(polish(curve, logisticAt(own, curve.tenor), DEFAULT_SETTINGS)).statistics.rmse - own.statistics.rmse;
  });
  const worst = Math.max(...excesses);
  printTarget(
    `from the logistic, ε above seqs3's own, at worst of ${later.length}`,
    basisPoints(worst),
    "5 bp",
    worst <= 5e-4,
  );
}

export async function benchShapes(): Promise<void> {
  benchTwoPeaks();
  benchErrorBars();
  benchPolish();
}
