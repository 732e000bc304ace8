/** The splice models by name: their forms, and how each is reached. */
import type { SpliceForm } from "../smile/free-splice";
import type { ModelName, Tails } from "./settings";
import { type SpliceFit, fitFromScratch, grow } from "./splice-fit";
import type { Targets } from "./targets";

/** The paper's tail probability for the outermost knots. */
export const PAPER_TAIL_KNOT = 1e-12;
export const SLOPE_CAP = 0.5;
const MOST_SEGMENTS = 6;
/** `auto` keeps a further segment only if it takes this share off the cost, or brings quotes inside. */
const WORTHWHILE = 0.1;
/** `auto` stops once every quote is inside and the mean square residual is below this. */
const CLOSE_ENOUGH = 0.15;
/** `auto` leaves at least this many quotes for each parameter. */
const QUOTES_PER_PARAMETER = 1.4;

export type TailRule = Omit<SpliceForm, "segments">;

export function tailRule(tails: Tails): TailRule {
  if (tails === "free") return { freeTailShape: true };
  return { freeTailShape: false, tailKnot: PAPER_TAIL_KNOT, ...(tails === "capped" && { slopeCap: SLOPE_CAP }) };
}

export function spliceName({ segments: [count] }: SpliceForm): ModelName {
  return count === 1 ? "stretched" : (`seqs${count}` as ModelName);
}

export function parameterCount({ segments: [count], freeTailShape, tailKnot }: SpliceForm): number {
  return 4 * count - 1 - (freeTailShape ? 0 : 2) - (tailKnot === undefined ? 0 : 2);
}

function firstForm(segments: number, rule: TailRule): SpliceForm {
  if (segments === 1) return { segments: [1, 1], freeTailShape: true };
  if (segments === 2) return { segments: [2, 2], freeTailShape: rule.freeTailShape };
  return { segments: [3, 3], ...rule };
}

export function fitSplice(model: ModelName, rule: TailRule, targets: Targets): SpliceFit | undefined {
  const segments = model === "auto" ? MOST_SEGMENTS : model === "stretched" ? 1 : Number(model.slice("seqs".length));
  let best = fitFromScratch(firstForm(segments, rule), targets);
  let latest = best;
  while (best && latest && latest.form.segments[0] < segments) {
    if (model === "auto" && isEnough(latest, targets)) break;
    latest = grow(latest, targets);
    if (model !== "auto") best = latest;
    else if (latest && (latest.cost < (1 - WORTHWHILE) * best.cost || latest.outside < best.outside)) best = latest;
    else if (latest && latest.form.segments[0] > best.form.segments[0] + 1) break;
  }
  return best;
}

function isEnough(fit: SpliceFit, { quotes, hasSpreads }: Targets): boolean {
  if (quotes.length < QUOTES_PER_PARAMETER * (parameterCount(fit.form) + 4)) return true;
  return fit.outside === 0 && fit.cost < (hasSpreads ? CLOSE_ENOUGH : 0.05) * quotes.length;
}
