import { InputError, NoAnswerError } from "../errors";
import type { Curve } from "../market/curve";
import { buildSmile } from "../smile/build";
import type { SmileParameters } from "../smile/parameters";
import type { Smile } from "../smile/smile";
import { longestOrdered } from "../surface/order";
import type { Task } from "../task";
import { fitBeta, isBetaModel, startBetaSurface } from "./beta-fit";
import { findConflicts } from "./conflicts";
import { hybridsApart, hybridsTogether } from "./hybrid-surface";
import { misfitNotes } from "./misfit";
import { nearestOptimum } from "./polish";
import type { CurveFit } from "./result";
import { type Screened, checkWeights, screen } from "./screening";
import type { CalibrationSettings, ModelName } from "./settings";
import { fitSplice, spliceName, surfaceTailRule, tailRule } from "./splice-models";
import { startSurface } from "./splice-surface";
import { fitStatistics } from "./statistics";
import { fitSurface } from "./surface-fit";
import { type Targets, makeTargets, overruled, typicalHalfSpread } from "./targets";

/** A smile found for a curve, or the reason why there is none. */
type Found = { model: ModelName; parameters: SmileParameters; smile: Smile } | string;

const NO_SMILE = "Not fitted: no smile with a finite mean comes near these quotes.";

/** Fits curves given by rising tenor. One that cannot be fitted is reported, and spoils no other. */
export function* calibrate(curves: readonly Curve[], settings: CalibrationSettings): Task<CurveFit[]> {
  checkWeights(curves, settings.weights);
  if (settings.interpolation === "parameters" && !settings.calendar) {
    throw new InputError("interpolation=parameters fits the expiries together, but calendar is off. Add calendar=on.");
  }
  if (settings.interpolation === "parameters" && (isBetaModel(settings.model) || settings.model === "hybrid")) {
    throw new InputError(`interpolation=parameters needs a splice, not ${settings.model}. Use interpolation=quantile.`);
  }
  const screened = curves.map(screen);
  const usable = screened.filter((curve) => !curve.refusal);
  const kept = usable.map((curve) => curve.kept);
  const halfSpread = typicalHalfSpread(kept);
  const targets = kept.map((curve) => makeTargets(curve, settings.weights, halfSpread));
  const conflicts = settings.calendar && kept.length > 1 ? findConflicts(kept) : undefined;
  const aims = targets.map((curve, j) => (conflicts?.overruled.has(j) ? overruled(curve) : curve));
  const own = { ...settings, calendar: conflicts !== undefined };
  const wholes = usable.map((curve) => curve.whole);
  const found = yield* settings.model === "hybrid" ? fitHybrids(wholes, aims, own) : fitSimple(aims, own);
  return screened.map((curve) => {
    const j = usable.indexOf(curve);
    const fit = report(curve, curve.refusal ?? found[j], conflicts?.notes[j]);
    // A conflict between expiries has named the cause already.
    if (!fit.fitted || conflicts?.notes[j].length) return fit;
    return { ...fit, notes: [...fit.notes, ...misfitNotes(fit.statistics, own)] };
  });
}

/** The nearest optimum from parameters shaped by hand, with their family and segments. */
export function polish(curve: Curve, start: SmileParameters, { weights, tails }: CalibrationSettings): CurveFit {
  checkWeights([curve], weights);
  const screened = screen(curve);
  if (screened.refusal) return report(screened, screened.refusal);
  const targets = makeTargets(screened.kept, weights, typicalHalfSpread([screened.kept]));
  const { model, parameters } = nearestOptimum(targets, start, tails);
  return report(screened, parameters ? build(model, parameters) : NO_SMILE);
}

function fitSimple(curves: readonly Targets[], settings: CalibrationSettings): Task<Found[]> {
  return settings.calendar ? fitTogether(curves, settings) : fitApart(curves, settings);
}

/** A hybrid starts from three segments, which it holds at λ = 1, and so is never worse than they are. */
function* fitHybrids(curves: readonly Curve[], aims: readonly Targets[], settings: CalibrationSettings): Task<Found[]> {
  const { calendar, tails } = settings;
  const splices = yield* fitSimple(aims, { ...settings, model: "seqs3" });
  const form = { segments: [3, 3] as const, ...(calendar ? surfaceTailRule(tails, aims) : tailRule(tails)) };
  const bases = splices.flatMap((found, j) =>
    typeof found !== "string" && found.parameters.kind === "splice"
      ? { curve: curves[j], targets: aims[j], form, splice: found.parameters }
      : [],
  );
  const hybrids = yield* calendar ? hybridsTogether(bases) : hybridsApart(bases);
  let next = 0;
  return splices.map((found) => (typeof found === "string" ? found : { model: "hybrid", ...hybrids[next++] }));
}

function* fitApart(curves: readonly Targets[], { model, tails }: CalibrationSettings): Task<Found[]> {
  const found: Found[] = [];
  for (const targets of curves) {
    yield { stage: "Fitting expiries", done: found.length, total: curves.length };
    if (isBetaModel(model)) {
      const parameters = fitBeta(model, targets);
      found.push(parameters ? build(model, parameters) : NO_SMILE);
      continue;
    }
    const fit = fitSplice(model, tailRule(tails), { targets });
    found.push(fit ? build(spliceName(fit.form), fit.parameters) : NO_SMILE);
  }
  return found;
}

function* fitTogether(curves: readonly Targets[], settings: CalibrationSettings): Task<Found[]> {
  const { members, problem } = isBetaModel(settings.model)
    ? yield* startBetaSurface(settings.model, curves)
    : yield* startSurface(curves, settings);
  const clean = yield* fitSurface(problem);
  if (!clean && settings.interpolation === "parameters") {
    throw new NoAnswerError(
      "No smooth path of parameters through these quotes is free of calendar arbitrage. Use interpolation=quantile.",
    );
  }
  // The last resort keeps the promise: an expiry is given up, never the order.
  const tenors = problem.members.map(({ tenor }) => tenor);
  const kept = clean ? undefined : longestOrdered(problem.smiles, tenors);
  return members.map((member) => {
    if (!member) return NO_SMILE;
    const at = problem.members.indexOf(member);
    if (kept && !kept.has(at)) {
      return "Not fitted: no smile near these quotes is free of calendar arbitrage against the other expiries.";
    }
    const name = "fit" in member ? spliceName(member.fit.form) : settings.model;
    return { model: name, parameters: member.model.parameters(), smile: problem.smiles[at] };
  });
}

function build(model: ModelName, parameters: SmileParameters): Found {
  try {
    return { model, parameters, smile: buildSmile(parameters) };
  } catch (error) {
    if (error instanceof InputError) return NO_SMILE;
    throw error;
  }
}

function report({ whole, outliers, notes }: Screened, found: Found, conflicts: readonly string[] = []): CurveFit {
  if (typeof found === "string") return { fitted: false, reason: [found, ...conflicts].join(" ") };
  const { model, parameters, smile } = found;
  const statistics = fitStatistics(smile, whole);
  return { fitted: true, model, parameters, statistics, outliers, notes: [...notes, ...conflicts] };
}
