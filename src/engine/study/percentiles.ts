/** Values are counted in buckets this wide in their logarithm, so a percentile is right to within a quarter percent. */
const STEP = 0.005;

/** The distribution of some numbers that are not negative, in a space that does not depend on how many there are. */
export class Percentiles {
  count = 0;
  least = Infinity;
  most = -Infinity;
  private readonly buckets = new Map<number, number>();

  add(value: number): void {
    const key = Math.round(Math.log(value) / STEP);
    this.buckets.set(key, (this.buckets.get(key) ?? 0) + 1);
    this.count++;
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
  }

  /** Each bucket's value and count, rising. */
  counts(): [value: number, count: number][] {
    return [...this.buckets]
      .sort(([first], [second]) => first - second)
      .map(([key, count]) => [Math.min(this.most, Math.max(this.least, Math.exp(key * STEP))), count]);
  }

  /** As Excel's PERCENTILE.INC, for each share; NaN if nothing was added. */
  at(shares: readonly number[]): number[] {
    const counts = this.counts();
    const ranked = (rank: number) => {
      let passed = 0;
      return counts.find(([, count]) => (passed += count) > rank)?.[0] ?? NaN;
    };
    return shares.map((share) => {
      const rank = share * (this.count - 1);
      const below = ranked(Math.floor(rank));
      return below + (rank % 1) * (ranked(Math.ceil(rank)) - below);
    });
  }
}
