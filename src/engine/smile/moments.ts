import { NoAnswerError } from "../errors";
import { logistic, logitOf } from "../numerics/logistic";
import { integrate } from "../numerics/quadrature";
import type { Smile } from "./smile";

/** Of the log return X, over the life of the option. */
export interface Moments {
  readonly mean: number;
  readonly variance: number;
  readonly skewness: number;
  /** 3 for a normal law. */
  readonly kurtosis: number;
  /** The share of the variance from beyond the 0.01% and 99.99% quantiles, where the tail rule decides, not quotes. */
  readonly tailShare: number;
}

const TAIL_LOGIT = -logitOf(1e-4);
/** Past this logit a probability underflows. */
const FARTHEST = 700;

const weight = (logit: number) => logistic(logit) * logistic(-logit);

export function moments(smile: Smile): Moments {
  const edges = panelEdges(smile);
  const known = new Map<number, number>();
  const level = (logit: number) => known.get(logit) ?? known.set(logit, smile.quantile(logit)).get(logit)!;
  const moment = (power: number, centre: number, over = edges) =>
    integrate((logit) => (level(logit) - centre) ** power * weight(logit), over);
  const mean = moment(1, 0);
  const variance = moment(2, mean);
  const tails = [edges.filter((edge) => edge <= -TAIL_LOGIT), edges.filter((edge) => edge >= TAIL_LOGIT)];
  return {
    mean,
    variance,
    skewness: moment(3, mean) / variance ** 1.5,
    kurtosis: moment(4, mean) / variance ** 2,
    tailShare: (moment(2, mean, tails[0]) + moment(2, mean, tails[1])) / variance,
  };
}

/** Panels in the logit that resolve the quantile, out to where the fourth moment has nothing left. */
function panelEdges(smile: Smile): number[] {
  const median = smile.quantile(0);
  const width = smile.quantile(2) - smile.quantile(-2);
  const coarse = new Set([0, TAIL_LOGIT, -TAIL_LOGIT]);
  for (const side of [-1, 1]) {
    let [distance, largest] = [0, 0];
    for (;;) {
      distance += distance < 4 ? 1 : 3;
      coarse.add(side * distance);
      const term = (smile.quantile(side * distance) - median) ** 4 * weight(distance);
      largest = Math.max(largest, term);
      if (distance > 30 && term < 1e-16 * largest) break;
      if (distance > FARTHEST || largest === Infinity) {
        throw new NoAnswerError("The left tail is too heavy for the moments to be computed. Raise ShapeL0.");
      }
    }
    for (const kink of smile.kinks) if (side * kink > 0 && side * kink < distance) coarse.add(kink);
  }
  // Where a hybrid's density nearly vanishes, its quantile all but jumps.
  const part = (edges: number[]) => integrate((logit) => (smile.quantile(logit) - median) * weight(logit), edges);
  const refined = (from: number, to: number, depth: number): number[] => {
    const middle = (from + to) / 2;
    if (depth === 0 || !(Math.abs(part([from, to]) - part([from, middle, to])) > 1e-11 * width)) return [to];
    return [...refined(from, middle, depth - 1), ...refined(middle, to, depth - 1)];
  };
  const sorted = [...coarse].sort((a, b) => a - b);
  return sorted.flatMap((edge, i) => (i === 0 || Math.abs(edge) > 14 ? [edge] : refined(sorted[i - 1], edge, 16)));
}
