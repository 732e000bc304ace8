import { NoAnswerError } from "../errors";
import { logistic, logitOf } from "../numerics/logistic";
import { integrate } from "../numerics/quadrature";
import { report } from "./diagnostics";
import type { Smile } from "./smile";

/** Of the log return X, over the life of the option. */
export interface Moments {
  readonly mean: number;
  readonly variance: number;
  readonly skewness: number;
  /** 3 for a normal law. */
  readonly kurtosis: number;
  /** The share of the variance from beyond the 0.01% and 99.99% quantiles. */
  readonly tailShare: number;
}

const TAIL = 1e-4;
const TAIL_LOGIT = -logitOf(TAIL);
/** Past this logit a probability underflows. */
const FARTHEST = 700;

const weight = (logit: number) => logistic(logit) * logistic(-logit);

export function moments(smile: Smile): Moments {
  const edges = panelEdges(smile);
  const moment = momentsAbout(smile);
  const whole = standardised(moment, edges, 1);
  const tails = [edges.filter((edge) => edge <= -TAIL_LOGIT), edges.filter((edge) => edge >= TAIL_LOGIT)];
  return { ...whole, tailShare: (moment(2, whole.mean, tails[0]) + moment(2, whole.mean, tails[1])) / whole.variance };
}

/** The moments given that X lies between its 0.01% and 99.99% quantiles. They exist however heavy the tails. */
export function trimmedMoments(smile: Smile): Omit<Moments, "tailShare"> {
  const coarse = [0, 1, 2, 3, 4, 7, TAIL_LOGIT].flatMap((distance) => [distance, -distance]);
  const edges = refinedEdges(smile, [...coarse, ...smile.kinks.filter((kink) => Math.abs(kink) < TAIL_LOGIT)]);
  return standardised(momentsAbout(smile), edges, 1 - 2 * TAIL);
}

type Moment = (power: number, centre: number, edges: number[]) => number;

function momentsAbout(smile: Smile): Moment {
  const known = new Map<number, number>();
  const level = (logit: number) => known.get(logit) ?? known.set(logit, smile.quantile(logit)).get(logit)!;
  return (power, centre, edges) => integrate((logit) => (level(logit) - centre) ** power * weight(logit), edges);
}

function standardised(moment: Moment, edges: number[], mass: number): Omit<Moments, "tailShare"> {
  const mean = moment(1, 0, edges) / mass;
  const [variance, third, fourth] = [2, 3, 4].map((power) => moment(power, mean, edges) / mass);
  return { mean, variance, skewness: third / variance ** 1.5, kurtosis: fourth / variance ** 2 };
}

/** Panels in the logit that resolve the quantile, out to where the fourth moment has nothing left. */
function panelEdges(smile: Smile): number[] {
  const median = smile.quantile(0);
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
        const parameter = { kind: "shape", side: "left", index: 0 } as const;
        throw new NoAnswerError(report.error("smile.moments-not-computable", { parameter }));
      }
    }
    for (const kink of smile.kinks) if (side * kink > 0 && side * kink < distance) coarse.add(kink);
  }
  return refinedEdges(smile, coarse);
}

/** Where a hybrid's density nearly vanishes, its quantile all but jumps. */
function refinedEdges(smile: Smile, coarse: Iterable<number>): number[] {
  const median = smile.quantile(0);
  const width = smile.quantile(2) - smile.quantile(-2);
  const part = (edges: number[]) => integrate((logit) => (smile.quantile(logit) - median) * weight(logit), edges);
  const refined = (from: number, to: number, depth: number): number[] => {
    if (depth === 0) return [to];
    const middle = (from + to) / 2;
    const whole = part([from, to]);
    if (!(Math.abs(whole - part([from, middle, to])) > 1e-11 * Math.max(width, Math.abs(whole)))) return [to];
    return [...refined(from, middle, depth - 1), ...refined(middle, to, depth - 1)];
  };
  const sorted = [...new Set(coarse)].sort((a, b) => a - b);
  return sorted.flatMap((edge, i) => (i === 0 || Math.abs(edge) > 14 ? [edge] : refined(sorted[i - 1], edge, 16)));
}
