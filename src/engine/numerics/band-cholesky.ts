import { doubles } from "./doubles";

/** Rows are taken so many at a time, against two columns, which shares their loads. */
const TILE = 4;

/**
 * Cholesky's factor of a symmetric matrix whose rows have known first columns. Entry (i, j) of the lower triangle is
 * `entries[bases[i] + j]`. Zeros at the start of a row stay zeros, so they are found and skipped.
 */
export class BandCholesky {
  /** The matrix, until `factorise` turns it into the factor, with reciprocals on the diagonal. */
  readonly entries: Float64Array;
  /** For each row, a column before which it has only zeros. */
  private readonly nonzero: Int32Array;
  private readonly sums = doubles(2 * TILE);

  /** `firsts` never fall. */
  constructor(
    private readonly firsts: Int32Array,
    private readonly bases: Int32Array,
    length: number,
  ) {
    this.entries = doubles(length);
    this.nonzero = firsts.slice();
  }

  /** Factorises the square of the rows and columns from one up to another. False if it is not positive definite. */
  factorise(from: number, to: number): boolean {
    const { entries, firsts, bases, nonzero } = this;
    for (let top = from, bottom = from; top < to; top = ++bottom) {
      while (bottom < Math.min(top + TILE, to) - 1 && firsts[bottom + 1] === firsts[top]) bottom++;
      let start = top;
      for (let i = top; i <= bottom; i++) {
        let j = Math.max(from, firsts[i]);
        while (j < start && entries[bases[i] + j] === 0) j++;
        start = Math.min(start, j);
      }
      for (let i = top; i <= bottom; i++) nonzero[i] = start;
      if (!this.factoriseRows(top, bottom, start)) return false;
    }
    return true;
  }

  private factoriseRows(top: number, bottom: number, start: number): boolean {
    const { entries, bases, nonzero, sums } = this;
    // A short tile repeats its last row, and an odd last column is paired with itself.
    const row0 = bases[top];
    const row1 = bases[Math.min(top + 1, bottom)];
    const row2 = bases[Math.min(top + 2, bottom)];
    const row3 = bases[bottom];
    for (let j = start; j <= bottom; j += 2) {
      const next = Math.min(j + 1, bottom);
      const upper = bases[j];
      const lower = bases[next];
      let a0 = 0, a1 = 0, a2 = 0, a3 = 0, b0 = 0, b1 = 0, b2 = 0, b3 = 0; // prettier-ignore
      // Past its own diagonal a row reads the next one's entries, and that sum is not used.
      for (let k = Math.max(start, Math.min(nonzero[j], nonzero[next])); k < j; k++) {
        const p = entries[(upper + k) | 0];
        const q = entries[(lower + k) | 0];
        const r0 = entries[(row0 + k) | 0];
        const r1 = entries[(row1 + k) | 0];
        const r2 = entries[(row2 + k) | 0];
        const r3 = entries[(row3 + k) | 0];
        a0 += r0 * p;
        b0 += r0 * q;
        a1 += r1 * p;
        b1 += r1 * q;
        a2 += r2 * p;
        b2 += r2 * q;
        a3 += r3 * p;
        b3 += r3 * q;
      }
      if (next < top && bottom - top === TILE - 1) {
        const first = entries[upper + j];
        const link = entries[lower + j];
        const second = entries[lower + next];
        entries[row0 + j] = a0 = (entries[row0 + j] - a0) * first;
        entries[row1 + j] = a1 = (entries[row1 + j] - a1) * first;
        entries[row2 + j] = a2 = (entries[row2 + j] - a2) * first;
        entries[row3 + j] = a3 = (entries[row3 + j] - a3) * first;
        entries[row0 + next] = (entries[row0 + next] - b0 - a0 * link) * second;
        entries[row1 + next] = (entries[row1 + next] - b1 - a1 * link) * second;
        entries[row2 + next] = (entries[row2 + next] - b2 - a2 * link) * second;
        entries[row3 + next] = (entries[row3 + next] - b3 - a3 * link) * second;
        continue;
      }
      sums[0] = a0;
      sums[1] = a1;
      sums[2] = a2;
      sums[3] = a3;
      sums[4] = b0;
      sums[5] = b1;
      sums[6] = b2;
      sums[7] = b3;
      if (!this.finishColumns(top, bottom, j, next)) return false;
    }
    return true;
  }

  /** Two columns of a tile from `sums`, where the tile is short or meets the diagonal. */
  private finishColumns(top: number, bottom: number, first: number, next: number): boolean {
    const { entries, bases, sums } = this;
    for (let j = first; j <= next; j++) {
      for (let i = Math.max(top, j); i <= bottom; i++) {
        let entry = entries[bases[i] + j] - sums[TILE * (j - first) + i - top];
        if (j > first) entry -= entries[bases[i] + first] * entries[bases[j] + first];
        if (i === j && !(entry > 0)) return false;
        entries[bases[i] + j] = i === j ? 1 / Math.sqrt(entry) : entry * entries[bases[j] + j];
      }
    }
    return true;
  }

  /** Turns a vector b into L⁻¹b, within a square that has been factorised. */
  forward(vector: Float64Array, from: number, to: number): void {
    const { entries, bases, nonzero } = this;
    for (let i = from; i < to; i++) {
      const base = bases[i];
      let entry = vector[i];
      for (let j = nonzero[i]; j < i; j++) entry -= entries[(base + j) | 0] * vector[j];
      vector[i] = entry * entries[base + i];
    }
  }

  /** Turns a vector y into L⁻ᵀy. */
  backward(vector: Float64Array, from: number, to: number): void {
    const { entries, bases, nonzero } = this;
    for (let i = to - 1; i >= from; i--) {
      const base = bases[i];
      const value = (vector[i] *= entries[base + i]);
      for (let j = nonzero[i]; j < i; j++) vector[j] -= entries[(base + j) | 0] * value;
    }
  }
}
