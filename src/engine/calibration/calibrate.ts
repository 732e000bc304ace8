import type { Curve } from "../market/curve";
import { buildSmile } from "../smile/build";
import type { Task } from "../task";
import { findOutliers } from "./outliers";
import type { CurveFit } from "./result";
import type { CalibrationSettings } from "./settings";
import { fitSplice, spliceName, tailRule } from "./splice-models";
import { fitStatistics } from "./statistics";
import { makeTargets, typicalHalfSpread } from "./targets";

/** Level, skew and curvature take three quotes; a fourth is the first that can contradict them. */
const FEWEST_QUOTES = 4;

/** Fits curves given by rising tenor. One that cannot be fitted is reported, and spoils no other. */
export function* calibrate(curves: readonly Curve[], settings: CalibrationSettings): Task<CurveFit[]> {
  const halfSpread = typicalHalfSpread(curves.flatMap((curve) => (curve.hasSpreads ? curve.quotes : [])));
  const fits: CurveFit[] = [];
  for (const curve of curves) {
    yield { stage: "Fitting expiries", done: fits.length, total: curves.length };
    const outliers = findOutliers(curve.quotes);
    const quotes = curve.quotes.filter((_, i) => !outliers.includes(i));
    if (quotes.length < FEWEST_QUOTES) {
      fits.push({ fitted: false, reason: `A fit needs ${FEWEST_QUOTES} usable quotes; there are ${quotes.length}.` });
      continue;
    }
    const targets = makeTargets({ ...curve, quotes }, settings.weights, halfSpread);
    const fit = fitSplice(settings.model, tailRule(settings.tails), targets);
    if (!fit) {
      fits.push({ fitted: false, reason: "No smile with a finite mean comes near these quotes." });
      continue;
    }
    const { parameters } = fit;
    const statistics = fitStatistics(buildSmile(parameters), curve);
    fits.push({ fitted: true, model: spliceName(fit.form), parameters, statistics, outliers, notes: [] });
  }
  return fits;
}
