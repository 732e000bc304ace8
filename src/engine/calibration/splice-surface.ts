/** Where a surface of splices starts: each expiry fitted beside the one before, so that neighbours have like knots. */
import { NoAnswerError } from "../errors";
import { median } from "../numerics/statistics";
import type { Task } from "../task";
import type { Member } from "./curve-model";
import { CurveObjective } from "./curve-objective";
import { PathProblem, withDrift } from "./path-problem";
import type { CalibrationSettings } from "./settings";
import { type Aim, type SpliceFit, refine } from "./splice-fit";
import { type TailRule, carriedModel, fitAfter, fitSplice, surfaceTailRule, widened } from "./splice-models";
import { logitLadder } from "./surface-fit";
import { SurfaceProblem, tieTo } from "./surface-problem";
import type { Targets } from "./targets";

/** A fitted expiry, with what the next one starts from. */
export interface SpliceMember extends Member<CurveObjective> {
  readonly fit: SpliceFit;
  readonly targets: Targets;
}

export interface SurfaceStart {
  /** One for each curve; absent where no smile was found. */
  readonly members: readonly (SpliceMember | undefined)[];
  readonly problem: SurfaceProblem;
}

/** Tails without a rule are tied this far out, in logits, and by their slopes beyond. */
const FREE_RANGE = 12;
/** The growth that the limit on the right tail leaves room for. */
const TAIL_GROWTH = 0.15;

export function* startSurface(curves: readonly Targets[], settings: CalibrationSettings): Task<SurfaceStart> {
  const rule = surfaceTailRule(settings.tails, curves);
  const range = rule.tailKnot ? Math.ceil(-Math.log(rule.tailKnot)) : FREE_RANGE;
  const last = curves[curves.length - 1].tenor;
  const priced = curves.map((targets) => ({
    ...targets,
    priced: range,
    tailRoom: (TAIL_GROWTH * Math.log(last / targets.tenor)) / 2,
  }));
  const ladder = logitLadder(range, rule.freeTailShape || settings.model === "stretched");
  const start = settings.interpolation === "parameters" ? startPath : startChain;
  return yield* start(priced, settings, rule, ladder);
}

function* startChain(
  curves: readonly Targets[],
  { model }: CalibrationSettings,
  rule: TailRule,
  ladder: readonly number[],
): Task<SurfaceStart> {
  const members: (SpliceMember | undefined)[] = [];
  let before: SpliceMember | undefined;
  for (const targets of curves) {
    yield { stage: "Fitting expiries", done: members.length, total: curves.length };
    const fit = before
      ? fitAfter(model, rule, tiedAim(targets, before, ladder), before.fit, widening(before, targets))
      : fitSplice(model, rule, { targets });
    members.push(fit && (before = memberOf(fit, targets)));
  }
  const fitted = members.filter((member) => member !== undefined);
  return { members, problem: new SurfaceProblem(fitted, ladder) };
}

/** One form serves every expiry. It is found at the middle one, whose quotes are the most usual, and carried outwards. */
function* startPath(
  curves: readonly Targets[],
  { model }: CalibrationSettings,
  rule: TailRule,
  ladder: readonly number[],
): Task<SurfaceStart> {
  const middle = curves.length >> 1;
  const name = model === "auto" ? carriedModel(rule, median(curves.map(({ quotes }) => quotes.length))) : model;
  const members: SpliceMember[] = [];
  const order = [...curves.keys()].sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle));
  for (const [done, j] of order.entries()) {
    yield { stage: "Fitting expiries", done, total: curves.length };
    const targets = curves[j];
    const neighbour = members[j + Math.sign(middle - j)];
    const fit = j === middle ? fitSplice(name, rule, { targets }) : fitAlong(targets, neighbour, ladder);
    if (!fit) throw new NoAnswerError('No one model fits every expiry. Use interpolation="quantile".');
    members[j] = memberOf(fit, targets);
  }
  return { members, problem: new PathProblem(members, ladder, members[middle].fit.form, curves[middle].priced!) };
}

function fitAlong(targets: Targets, neighbour: SpliceMember, ladder: readonly number[]): SpliceFit | undefined {
  const { tie } = tiedAim(targets, neighbour, ladder);
  const aim: Aim = { targets, tie: (objective) => withDrift(tie(objective), neighbour, targets.tenor) };
  const { form, parameters } = neighbour.fit;
  return refine(form, aim, widened(parameters, widening(neighbour, targets))) ?? refine(form, aim, parameters);
}

function widening(neighbour: SpliceMember, targets: Targets): number {
  return targets.atmTotalVol / neighbour.targets.atmTotalVol;
}

function tiedAim(targets: Targets, neighbour: Member, ladder: readonly number[]): Required<Aim> {
  const tie = tieTo(neighbour, ladder);
  return { targets, tie: (model) => tie({ tenor: targets.tenor, model, vector: new Float64Array(model.splice.size) }) };
}

function memberOf(fit: SpliceFit, targets: Targets): SpliceMember {
  const model = new CurveObjective(fit.form, targets);
  return { tenor: targets.tenor, model, vector: model.splice.vectorOf(fit.parameters), fit, targets };
}
