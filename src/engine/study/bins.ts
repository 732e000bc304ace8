/** The bins of the paper's study. They go on at the same step beyond the range of its data. */
export interface Bins {
  indexOf(value: number): number;
  /** From, and up to but not including. */
  edges(index: number): [number, number];
}

/** In thousandths, which keeps the edges round. */
function evenBins(origin: number, step: number, lowest: number): Bins {
  const edge = (index: number) => Math.max(lowest, (origin + index * step) / 1000);
  return {
    indexOf(value) {
      const nearest = Math.round((1000 * value - origin) / step);
      return value < (origin + nearest * step) / 1000 ? nearest - 1 : nearest;
    },
    edges: (index) => [edge(index), edge(index + 1)],
  };
}

export const TENOR_BINS = evenBins(2, 5, 0);
export const MONEYNESS_BINS = evenBins(0, 10, -Infinity);

/** The median, with the paper's two bands around it. */
export const BAND_SHARES = [0.05, 0.25, 0.5, 0.75, 0.95] as const;

/** A value for each bin that has been asked for. */
export class Binned<Value> {
  private readonly values = new Map<number, Value>();

  constructor(private readonly create: () => Value) {}

  at(index: number): Value {
    if (!this.values.has(index)) this.values.set(index, this.create());
    return this.values.get(index)!;
  }

  rising(): [index: number, value: Value][] {
    return [...this.values].sort(([first], [second]) => first - second);
  }
}
