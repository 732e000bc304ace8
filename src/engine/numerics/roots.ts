/**
 * A root of `f` between two points where its signs differ, to rounding or to `tolerance` in x; NaN if they do not.
 * False position with the Illinois rule, and a bisection whenever three steps fail to halve the bracket.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 0): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (Math.sign(fa) !== -Math.sign(fb)) return NaN;
  let checkpoint = Math.abs(b - a);
  for (let iteration = 1; iteration <= 600; iteration++) {
    const width = Math.abs(b - a);
    if (width <= tolerance + 4 * Number.EPSILON * Math.abs(b)) break;
    let x = b - (fb * (b - a)) / (fb - fa);
    if (iteration % 4 === 0) {
      if (width > checkpoint / 2) x = (a + b) / 2;
      checkpoint = width;
    }
    if (!((x - a) * (x - b) < 0)) x = (a + b) / 2;
    const fx = f(x);
    if (fx === 0) return x;
    if (Number.isNaN(fx)) return NaN;
    if (fx > 0 === fb > 0) fa /= 2;
    else [a, fa] = [b, fb];
    [b, fb] = [x, fx];
  }
  return b;
}

/** The lowest point of a function with one dip between two points, by golden section. */
export function findMinimum(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [a, b] = [from, to];
  let [c, d] = [b - ratio * (b - a), a + ratio * (b - a)];
  let [fc, fd] = [f(c), f(d)];
  for (let iteration = 0; iteration < 100 && Math.abs(b - a) > tolerance; iteration++) {
    if (fc < fd) {
      [b, d, fd] = [d, c, fc];
      c = b - ratio * (b - a);
      fc = f(c);
    } else {
      [a, c, fc] = [c, d, fd];
      d = a + ratio * (b - a);
      fd = f(d);
    }
  }
  return fc < fd ? c : d;
}

/** The last position whose value is at most `x` in a rising list; −1 if there is none. */
export function lastAtMost(values: ArrayLike<number>, x: number, length = values.length): number {
  let low = -1;
  let high = length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** The same, but at least 0, by a walk from a position: quicker for a run of points that lie close together. */
export function lastAtMostFrom(values: Float64Array, x: number, from: number, length: number): number {
  let i = Math.min(from, length - 1);
  while (i > 0 && values[i] > x) i--;
  while (i + 1 < length && values[i + 1] <= x) i++;
  return i;
}
