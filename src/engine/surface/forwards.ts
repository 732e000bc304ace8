import type { CashDividend } from "../market/quotes";
import { lastAtMost } from "../numerics/roots";
import type { Discounts } from "./discounts";
import { LogLinearCurve } from "./log-linear";

/** `future`: each expiry has a future as its underlying. `volatility`: a future on an index that reverts, as VIX does. */
export const UNDERLYING_KINDS = ["spot", "future", "volatility"] as const;
export type UnderlyingKind = (typeof UNDERLYING_KINDS)[number];

export interface ForwardPoint {
  readonly tenor: number;
  readonly forward: number;
}

export interface ExDate {
  readonly tenor: number;
  readonly cash: number;
}

/** A curve that has hardly begun to level off goes no further again than it went in its second half. */
const SLOWEST = 0.5;

/**
 * The forward at any tenor. Between two points it is log-linear once the gap's dividends are put back, so it drops
 * by each as it goes ex. Past the last point it goes on at the average carry. A curve of futures, which have
 * none, stays flat, or levels off if they revert. Tenors rise.
 */
export class Forwards {
  private readonly tenors: readonly number[];
  private readonly smooth: LogLinearCurve;

  constructor(
    spot: number,
    private readonly points: readonly ForwardPoint[],
    private readonly dividends: readonly CashDividend[],
    private readonly discounts: Pick<Discounts, "at">,
    private readonly kind: UnderlyingKind = "spot",
  ) {
    this.tenors = points.map((point) => point.tenor);
    this.smooth = new LogLinearCurve(
      spot,
      this.tenors,
      points.map((point) => point.forward),
    );
  }

  at(tenor: number): number {
    const last = this.tenors[this.tenors.length - 1];
    if (tenor > last && this.kind !== "spot")
      return this.smooth.at(last) * (this.kind === "future" ? 1 : this.levellingOff(tenor - last));
    const smooth = this.smooth.at(tenor);
    if (this.dividends.length === 0) return smooth;
    const index = lastAtMost(this.tenors, tenor);
    const [from, to] = [this.tenors[index] ?? 0, this.points[index + 1]];
    if (!to || tenor === from) return smooth;
    const gross = (1 + this.paid(from, to.tenor) / to.forward) ** ((tenor - from) / (to.tenor - from));
    return smooth * gross - this.paid(from, tenor);
  }

  /** Each ex-date strictly between two tenors, with the share of its eve's forward that is paid out by the second. */
  exDates(from: number, to: number): ExDate[] {
    const tenors = this.dividends.flatMap(({ tenor, amount }) =>
      amount > 0 && tenor > from && tenor < to ? tenor : [],
    );
    return [...new Set(tenors)]
      .sort((first, second) => first - second)
      .map((tenor, at, all) => {
        const later = (this.paid(tenor, to) * this.discounts.at(to)) / this.discounts.at(tenor);
        const own = this.paid(all[at - 1] ?? from, tenor);
        return { tenor, cash: (own + later) / (own + this.at(tenor)) };
      });
  }

  /** The growth past the last point, if each half of the listed curve goes on moving by the same share of the half before. */
  private levellingOff(past: number): number {
    const [first, last] = [this.tenors[0], this.tenors[this.tenors.length - 1]];
    const half = (last - first) / 2;
    const [early, late] = [first, first + half].map((from) =>
      Math.log(this.smooth.at(from + half) / this.smooth.at(from)),
    );
    const share = Math.min(late / early, SLOWEST);
    return share > 0 ? Math.exp((late * share * (1 - share ** (past / half))) / (1 - share)) : 1;
  }

  /** What the dividends that go ex between two tenors have grown to by the second. */
  private paid(from: number, to: number): number {
    return this.dividends
      .filter(({ tenor }) => tenor > from && tenor <= to)
      .reduce((sum, { tenor, amount }) => sum + (amount * this.discounts.at(tenor)) / this.discounts.at(to), 0);
  }
}
