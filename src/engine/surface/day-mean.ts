/**
 * Local variance per calendar year, under a clock or events. It is the mean over a day, from close to close, so that
 * a solver that knows nothing of sessions or events reprices every close and every listed expiry. By Dupire's
 * equation a price grows by ½σ²·density, so the mean is weighted by the density, and stays finite as the tenor goes to 0.
 */
import { gaussLegendre } from "../numerics/gauss-legendre";
import { softplus } from "../numerics/logistic";
import { totalVol } from "../smile/pricing";
import { type VarianceByMoneyness, dayCorrection } from "./day-correction";
import type { Slice } from "./slice";
import type { Smiles } from "./smiles";

/** For a part of a day that has all the variance so far. One that has less takes fewer. */
const MOST_NODES = 8;
/** A day that brings more than this share of the variance so far needs `dayCorrection`. */
const LARGE_SHARE = 0.2;

export class DayMean {
  private readonly nodes: { readonly slice: Slice; readonly weight: number }[] = [];
  /** Variance time per calendar year. */
  private readonly rate: number;
  private readonly correction?: VarianceByMoneyness;

  /** Over the tenors after `from` and up to `to`, which lie within one gap. */
  constructor(smiles: Smiles, from: number, to: number) {
    const gap = smiles.gap(smiles.gapIndex(to));
    const [start, end] = [from > gap.start ? gap.elapsed(from) : 0, to < gap.end ? gap.elapsed(to) : gap.length];
    this.rate = (end - start) / (to - from);
    // Between its jumps, local variance is smooth in the root of time.
    const cuts = [start, ...gap.jumps.filter((jump) => jump > start && jump < end), end];
    const roots = cuts.map((elapsed) => Math.sqrt(gap.startTime + elapsed));
    for (let piece = 1; piece < roots.length; piece++) {
      const rise = roots[piece] - roots[piece - 1];
      const { nodes, weights } = gaussLegendre(Math.min(MOST_NODES, Math.ceil((3 * MOST_NODES * rise) / roots[piece])));
      nodes.forEach((node, i) => {
        const root = roots[piece - 1] + node * rise;
        this.nodes.push({ slice: gap.slice(root ** 2 - gap.startTime), weight: weights[i] * rise * root });
      });
    }
    const opening = from > 0 ? smiles.at(from) : undefined;
    const { smile } = gap.slice(end);
    if (opening && totalVol(opening, 0) ** 2 > (1 - LARGE_SHARE) * totalVol(smile, 0) ** 2) return;
    this.correction = dayCorrection(opening, smile, (logMoneyness) => (to - from) * this.mean(logMoneyness));
  }

  localVariance(logMoneyness: number): number {
    return this.mean(logMoneyness) * (this.correction?.(logMoneyness) ?? 1);
  }

  private mean(logMoneyness: number): number {
    let [highest, sum, total] = [-Infinity, 0, 0];
    for (const { slice, weight } of this.nodes) {
      const logit = slice.smile.logit(logMoneyness);
      const logWeight = Math.log(weight / slice.smile.quantileSlope(logit)) - softplus(logit) - softplus(-logit);
      if (logWeight > highest) {
        const shrink = Math.exp(highest - logWeight);
        [highest, sum, total] = [logWeight, sum * shrink, total * shrink];
      }
      const share = Math.exp(logWeight - highest);
      if (share > 0) [sum, total] = [sum + share * slice.localVariance(logit), total + share];
    }
    return (this.rate * sum) / total;
  }
}
