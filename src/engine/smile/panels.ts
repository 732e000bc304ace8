import { exp } from "../numerics/exponential";
import { PANEL_POINTS, type PanelRule, panelRemainder } from "../numerics/quadrature";

/** A record is of an edge, and of the panel that goes outwards from it. */
const EDGE = 0;
const LOG_WEIGHT = 1;
/** The integral beyond the edge, over the weight there. */
const INTEGRAL = 2;
const POINTS = 3;
const COEFFICIENTS = 4;
const RECORD = COEFFICIENTS + PANEL_POINTS + 1;

/**
 * The integral of a weighted function from any distance outwards, in Chebyshev panels. Sums run from the far end
 * inwards and are held as ratios to the weight, so that every point keeps its digits.
 */
export class Panels {
  count = 0;
  /** Past this distance the table does not serve. */
  reach: number;
  /** In a buffer of its own: in a shared one, a smile that is kept would keep those that were only tried. */
  private records: Float64Array;
  /** Where the next search starts: most points lie near the one before. */
  private last = 0;

  constructor(start: number, logWeight: number, expected: number) {
    this.reach = start;
    this.records = new Float64Array(RECORD * expected + POINTS);
    this.records[EDGE] = start;
    this.records[LOG_WEIGHT] = logWeight;
  }

  edge(i: number): number {
    return this.records[RECORD * i + EDGE];
  }

  logWeight(i: number): number {
    return this.records[RECORD * i + LOG_WEIGHT];
  }

  /** Integrates the next panel from its samples, taken over the weight at its outer edge. Returns the rule's estimate of the error. */
  attempt(rule: PanelRule, samples: Float64Array): number {
    const at = RECORD * this.count;
    if (at + RECORD > this.records.length) {
      const longer = new Float64Array(2 * at + RECORD + POINTS);
      longer.set(this.records);
      this.records = longer;
    }
    this.records[at + POINTS] = rule.points;
    return rule.integrate(samples, this.records, at + COEFFICIENTS);
  }

  /** Keeps the last attempt. */
  accept(edge: number, logWeight: number): void {
    const at = RECORD * ++this.count;
    this.records[at + EDGE] = edge;
    this.records[at + LOG_WEIGHT] = logWeight;
  }

  /** Sums inwards from the ratio at the last edge. */
  close(ratio: number): void {
    const { records } = this;
    records[RECORD * this.count + INTEGRAL] = ratio;
    for (let at = RECORD * (this.count - 1); at >= 0; at -= RECORD)
      records[at + INTEGRAL] = this.within(at, records[at + EDGE], records[at + LOG_WEIGHT]);
  }

  /** The ratio at the first edge. */
  get first(): number {
    return this.records[INTEGRAL];
  }

  /** The integral beyond a distance within the reach, over the weight there, whose log is given. */
  ratioAt(distance: number, logWeight: number): number {
    const { records } = this;
    let at = this.last;
    while (at > 0 && distance < records[at + EDGE]) at -= RECORD;
    while (distance >= records[at + RECORD + EDGE]) at += RECORD;
    return this.within((this.last = at), distance, logWeight);
  }

  private within(at: number, distance: number, logWeight: number): number {
    const { records } = this;
    const half = (records[at + RECORD + EDGE] - records[at + EDGE]) / 2;
    const x = (distance - records[at + EDGE]) / half - 1;
    const own = half * panelRemainder(records, at + COEFFICIENTS, records[at + POINTS] | 0, x);
    return (own + records[at + RECORD + INTEGRAL]) * exp(records[at + RECORD + LOG_WEIGHT] - logWeight);
  }
}
