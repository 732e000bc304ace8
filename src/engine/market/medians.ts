/** The value with half of the weight on each side. */
export function weightedMedian(values: readonly number[], weights: readonly number[]): number {
  const order = values.map((_, index) => index).sort((first, second) => values[first] - values[second]);
  let remaining = weights.reduce((sum, weight) => sum + weight, 0) / 2;
  for (const index of order) if ((remaining -= weights[index]) <= 0) return values[index];
  return NaN;
}

/** The slope between each two points that differ in x. Their median is Theil and Sen's robust slope. */
export function pairSlopes(xs: readonly number[], ys: readonly number[]): number[] {
  return xs.flatMap((x, first) =>
    xs.flatMap((other, second) => (other > x ? [(ys[second] - ys[first]) / (other - x)] : [])),
  );
}

/** At most `count` items, evenly spread through a list. */
export function thin<Item>(items: readonly Item[], count: number): readonly Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, index) => items[Math.round((index * (items.length - 1)) / (count - 1))]);
}
