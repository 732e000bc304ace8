/** A typed array with a buffer of its own takes twenty times as long to make as a view, and a fit makes thousands. */

/** The doubles in a shared buffer. */
const SLAB = 4096;
let slab = new ArrayBuffer(0);
let used = SLAB;

/** Zeros. Short ones share a buffer with others, which they keep alive and would take along to another thread. */
export function doubles(length: number): Float64Array {
  if (length > SLAB / 2) return new Float64Array(length);
  if (used + length >= SLAB) [slab, used] = [new ArrayBuffer(8 * SLAB), 0];
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = doubles(values.length);
  copy.set(values);
  return copy;
}

export function severalDoubles(count: number, length: number): Float64Array[] {
  const arrays: Float64Array[] = [];
  while (arrays.length < count) arrays.push(doubles(length));
  return arrays;
}
