import type { Diagnostic } from "../diagnostic";
import { InputError, NoAnswerError, SeqsError } from "../errors";
import type { Curve } from "../market/curve";
import { listOf } from "../numerics/lists";
import { longestOrdered } from "../surface/order";
import type { Task } from "../task";
import { findConflicts } from "./conflicts";
import { report } from "./diagnostics";
import type { Solved } from "./families/family";
import { type FitSetting, misfitNotes } from "./misfit";
import { betaPlan, isBetaModel } from "./models/beta";
import { hybridsApart, hybridsTogether } from "./models/hybrid-surface";
import { paperPlan } from "./models/paper-splice";
import type { Plan } from "./models/plan";
import { smoothPlan } from "./models/smooth";
import { surfaceRule, tailRule } from "./models/splice-forms";
import { Problem } from "./problem";
import type { CurveFit } from "./result";
import { ENOUGH_STRIKES, FEWEST_STRIKES, type UsableCurve, checkWeights, usableCurve } from "./screening";
import type { CalibrationSettings } from "./settings";
import { solve } from "./solve";
import { fitStatistics } from "./statistics";
import { strikeGapNotes } from "./strike-gap";
import { type QuoteTargets, overruled, quoteTargets, typicalHalfSpread } from "./targets";

/** A smile found for a curve, or the reason why there is none. */
export type Found = Solved | Diagnostic;

export const NO_SMILE = report.warning("calibration.no-smile", {});
export const OUT_OF_ORDER = report.warning("calibration.out-of-order", {});

/**
 * Fits curves given by rising tenor. One that cannot be fitted is reported, and spoils no other. `previous` has, for
 * any curve, a smile of the same underlying: its start, and under `auto` its shape where the quotes say nothing.
 */
export function* calibrate(
  curves: readonly Curve[],
  given: CalibrationSettings,
  previous: readonly (Solved | undefined)[] = [],
): Task<CurveFit[]> {
  check(curves, given);
  const { model, weights } = given;
  const all = listOf(curves, (curve) => usableCurve(curve, model === "auto" ? FEWEST_STRIKES : ENOUGH_STRIKES));
  const usable = all.filter((curve) => !curve.refusal);
  const kept = listOf(usable, (curve) => curve.kept);
  const calendar = given.calendar && kept.length > 1;
  const settings = { ...given, calendar, interpolation: calendar ? given.interpolation : "quantile" };
  const conflicts = calendar ? findConflicts(kept) : undefined;
  const halfSpread = typicalHalfSpread(kept);
  const targets = listOf(kept, (curve, j) => {
    const own = {
      ...quoteTargets(curve, weights, halfSpread, model !== "auto"),
      previous: previous[all.indexOf(usable[j])],
    };
    // A smile that a conflict bends must not bend its neighbours in turn, any more than one after an event.
    const isBent = [j - 1, j].some((at) => conflicts?.notes[at]?.length);
    const loosened = isBent ? { ...own, afterEvent: true } : own;
    return conflicts?.overruled.has(j) ? overruled(loosened) : loosened;
  });
  const wholes = usable.map((curve) => curve.whole);
  const found = yield* model === "hybrid" ? fitHybrids(wholes, targets, settings) : fit(targets, settings);
  return all.map((curve) => {
    const j = usable.indexOf(curve);
    const notes = conflicts?.notes[j] ?? [];
    return curveFit(curve, curve.refusal ?? found[j], { model, calendar, isInConflict: notes.length > 0 }, notes);
  });
}

function check(curves: readonly Curve[], { model, weights, calendar, interpolation }: CalibrationSettings): void {
  const time = (curve: Curve) => curve.varianceTime ?? curve.tenor;
  curves.slice(1).forEach((curve, j) => {
    if (!calendar || (curve.tenor > curves[j].tenor && time(curve) > time(curves[j]))) return;
    const place = { expiry: curve.label };
    throw new InputError(report.error("calibration.tenors-not-rising", { before: curves[j].label }, place));
  });
  checkWeights(curves, weights);
  if (interpolation !== "parameters") return;
  if (!calendar) throw new InputError(report.error("calibration.path-needs-calendar", {}));
  if (isBetaModel(model) || model === "hybrid") {
    throw new InputError(report.error("calibration.path-needs-splice", { model }));
  }
}

function planOf(curves: readonly QuoteTargets[], settings: CalibrationSettings): Task<Plan> {
  const { model, calendar } = settings;
  if (model === "auto") return smoothPlan(curves, settings);
  return isBetaModel(model) ? betaPlan(model, curves, calendar) : paperPlan(curves, settings);
}

function* fit(curves: readonly QuoteTargets[], settings: CalibrationSettings): Task<Found[]> {
  const { members, joint } = yield* planOf(curves, settings);
  const started = members.filter((member) => member !== undefined);
  if (!joint || started.length === 0) return members.map((member) => member?.solved ?? NO_SMILE);
  const solution = yield* solve(new Problem(started, joint.penalties, joint.constraints), joint.limits);
  if (!solution?.isOrdered && settings.interpolation === "parameters") {
    throw new NoAnswerError(report.error("calibration.no-ordered-path", {}));
  }
  const smiles = solution?.smiles ?? started.map((member) => member.solved);
  // The last resort keeps the promise: an expiry is given up, never the order.
  const times = started.map((member) => member.varianceTime);
  const ordered = solution?.isOrdered
    ? undefined
    : longestOrdered(
        smiles.map(({ smile }) => smile),
        times,
      );
  return listOf(members, (member) => {
    if (!member) return NO_SMILE;
    const at = started.indexOf(member);
    return ordered && !ordered.has(at) ? OUT_OF_ORDER : smiles[at];
  });
}

/** A hybrid starts from three segments, which it holds at λ = 1, and so is never worse than they are. */
function* fitHybrids(
  curves: readonly Curve[],
  targets: readonly QuoteTargets[],
  settings: CalibrationSettings,
): Task<Found[]> {
  const { calendar, tails } = settings;
  const splices = yield* fit(targets, { ...settings, model: "seqs3" });
  const form = { segments: [3, 3] as const, ...(calendar ? surfaceRule(tails, targets) : tailRule(tails)) };
  const bases = splices.flatMap((found, j) =>
    "parameters" in found && found.parameters.kind === "splice"
      ? { curve: curves[j], targets: targets[j], form, splice: found.parameters }
      : [],
  );
  const hybrids = yield* calendar ? hybridsTogether(bases) : hybridsApart(bases);
  let next = 0;
  return splices.map((found) => ("parameters" in found ? hybrids[next++] : found));
}

/** What is reported of a curve, with any further notes. */
export function curveFit(
  curve: UsableCurve,
  found: Found,
  setting: FitSetting,
  more: readonly Diagnostic[] = [],
): CurveFit {
  if (!("parameters" in found)) return { fitted: false, reason: found, notes: more };
  try {
    const { parameters, smile } = found;
    const statistics = fitStatistics(smile, curve.whole);
    const notes = [
      ...curve.notes,
      ...more,
      ...strikeGapNotes(smile, curve.kept),
      ...misfitNotes(smile, curve.kept, statistics, setting),
    ];
    return { fitted: true, model: setting.model, parameters, statistics, outliers: curve.outliers, notes };
  } catch (error) {
    if (error instanceof SeqsError) return curveFit(curve, NO_SMILE, setting, more);
    throw error;
  }
}
