const SHORT = new Float64Array(512);

/** NaN for an empty list. A NaN in the list counts as infinite. */
export function median(values: ArrayLike<number>): number {
  const { length } = values;
  if (length === 0) return NaN;
  const work = length <= SHORT.length ? SHORT : new Float64Array(length);
  for (let i = 0; i < length; i++) work[i] = values[i] < Infinity ? values[i] : Infinity;
  const upper = select(work, length, length >> 1);
  return length % 2 === 1 ? upper : (select(work, length >> 1, (length >> 1) - 1) + upper) / 2;
}

/** Hoare's selection: moves the `rank` least of the first `length` values to the front, and returns the next. */
function select(values: Float64Array, length: number, rank: number): number {
  let low = 0;
  let high = length - 1;
  while (low < high) {
    const pivot = values[(low + high) >> 1];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const moved = values[i];
      values[i++] = values[j];
      values[j--] = moved;
    }
    if (rank <= j) high = j;
    else low = rank >= i ? i : high;
  }
  return values[rank];
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
}
