import { QuantileInverse } from "./inverse";
import { type QuantileFunction, type Samples, type Smile, type Tail, sampleAlong } from "./smile";
import { TailIntegral } from "./tail-integral";

/** Any quantile function with a finite mean of e^Q, shifted so that this mean is 1 (the paper's risk neutralisation). */
export class NeutralSmile implements Smile {
  /** μ */
  readonly shift: number;
  readonly leftTail: Tail;
  readonly rightTail: Tail;
  readonly kinks: readonly number[];
  readonly precision?: number;
  private readonly puts: TailIntegral;
  private readonly calls: TailIntegral;
  private readonly inverse = new QuantileInverse(this);

  constructor(private readonly raw: QuantileFunction) {
    this.leftTail = raw.leftTail;
    this.rightTail = raw.rightTail;
    this.kinks = raw.kinks;
    this.precision = raw.precision;
    this.puts = new TailIntegral(raw, -1);
    this.calls = new TailIntegral(raw, 1);
    // Put-call parity at the median gives the mean.
    this.shift = -raw.quantile(0) - Math.log1p((this.calls.at(0) - this.puts.at(0)) / 2);
  }

  quantile(logit: number): number {
    return this.shift + this.raw.quantile(logit);
  }

  quantileSlope(logit: number): number {
    return this.raw.quantileSlope(logit);
  }

  quantilesAlong(side: -1 | 1, run: Float64Array, count: number, into: Samples): void {
    sampleAlong(this.raw, side, run, count, into);
    for (let i = 0; i < count; i++) into.quantiles[i] += this.shift;
  }

  logit(logMoneyness: number): number {
    return this.inverse.logit(logMoneyness);
  }

  nearLogit(logMoneyness: number): number {
    return this.inverse.logit(logMoneyness, true);
  }

  tailPayoff(logit: number): number {
    return logit > 0 ? this.calls.at(logit) : this.puts.at(-logit);
  }

  tailsAlong(side: -1 | 1, run: Float64Array, count: number, into: Samples): number {
    const given = (side > 0 ? this.calls : this.puts).along(run, count, into);
    for (let i = 0; i < given; i++) into.quantiles[i] += this.shift;
    return given;
  }

  roughLogit(logMoneyness: number): number {
    return this.inverse.roughLogit(logMoneyness);
  }
}
