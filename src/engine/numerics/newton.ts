/**
 * The point where a rising function on the whole line is zero, by Newton's method kept inside the bracket that it
 * has seen so far. `stride` is the width of the function's features: the first search for a bracket steps by it.
 */
export function solveRising(f: (x: number) => { value: number; slope: number }, guess: number, stride: number): number {
  let [x, low, high, previous, reach] = [guess, -Infinity, Infinity, Infinity, stride];
  for (let iteration = 0; iteration < 2000; iteration++) {
    const { value, slope } = f(x);
    if (value === 0) return x;
    if (value < 0) low = x;
    else high = x;
    const step = -value / slope;
    // The error after a step is of the order of its square.
    if (Math.abs(value) < 1e-8 && Math.abs(step) < 1e-9 * stride) return x + step;
    let next = x + step;
    if (high - low === Infinity) {
      reach = Math.max(4 * reach, Math.abs(x));
      if (!(Math.abs(step) < reach)) next = x - Math.sign(value) * reach;
    } else if (!(next > low && next < high && Math.abs(step) < previous / 2)) {
      if (next === x) return x;
      next = (low + high) / 2;
    }
    if (!(next > low && next < high)) return x;
    previous = Math.abs(next - x);
    x = next;
  }
  return x;
}
