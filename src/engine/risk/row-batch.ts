import type { NormalEquations } from "../numerics/normal-equations";

const BATCH = 6;

/** Adds dense rows to normal equations of one block, six in one pass over the matrix. */
export class RowBatch {
  private readonly rows: Float64Array[];
  private count = 0;

  constructor(private readonly equations: NormalEquations) {
    this.rows = Array.from({ length: BATCH }, () => new Float64Array(equations.size));
  }

  /** A residual whose gradient is `factor` times `gradient`. */
  add(residual: number, gradient: Float64Array, factor: number): void {
    const row = this.rows[this.count];
    const sums = this.equations.gradient;
    for (let i = 0; i < row.length; i++) sums[i] += residual * (row[i] = factor * gradient[i]);
    if (++this.count === BATCH) this.flush();
  }

  /** Call this after the last row. */
  flush(): void {
    if (this.count === 0) return;
    const { matrix, bases, size } = this.equations;
    while (this.count < BATCH) this.rows[this.count++].fill(0);
    const [a, b, c, d, e, f] = this.rows;
    for (let i = 0; i < size; i++) {
      const ai = a[i],
        bi = b[i],
        ci = c[i],
        di = d[i],
        ei = e[i],
        fi = f[i];
      for (let j = 0, at = bases[i]; j <= i; j++, at++) {
        matrix[at] += ai * a[j] + bi * b[j] + ci * c[j] + di * d[j] + ei * e[j] + fi * f[j];
      }
    }
    this.count = 0;
  }
}
