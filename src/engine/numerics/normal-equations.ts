import { BandCholesky } from "./band-cholesky";
import { doubles } from "./doubles";

interface Hinge {
  start: number;
  length: number;
  row: Float64Array;
  slack: number;
  /** The slack after the step. */
  after: number;
  active: boolean;
}

/** Passes spent finding which hinges a step leaves active. */
const HINGE_PASSES = 6;

/**
 * The Gauss-Newton model of a sum of squares, Σ(r + row·δ)² + Σ min(0, slack + row·δ)², for unknowns in blocks of
 * which a row couples only near neighbours. The second sum holds inequality constraints: a step knows of them before it
 * reaches them, so it slides along a wall where a plain penalty would bounce.
 */
export class NormalEquations {
  readonly size: number;
  /** Where each block starts, and then the size. */
  readonly starts: Int32Array;
  /** The lower triangle of JᵀJ within the band: entry (i, j) is `matrix[bases[i] + j]`. */
  readonly matrix: Float64Array;
  readonly bases: Int32Array;
  /** Jᵀr */
  readonly gradient: Float64Array;
  /** Damping also holds back scale·(δ[second] − δ[first]) for each of these. */
  readonly dampedPairs: [first: number, second: number, scale: number][] = [];
  /** 1 for each block that a step may move. Rows that touch none of these need not be added. */
  readonly moving: Uint8Array;
  /** The same for one pass of `solve`. */
  private readonly mending: Uint8Array;
  /** Each block's part in the fall that the last solve promised. */
  private readonly gains: Float64Array;
  /** The model's gradient at the step so far. */
  private readonly force: Float64Array;
  private readonly blockOf: Int32Array;
  private readonly factor: BandCholesky;
  private readonly hinges: Hinge[] = [];
  private hingeCount = 0;

  /** `reach` is how many blocks before its last one a row may touch. */
  constructor(
    blockSizes: readonly number[],
    private readonly reach = 0,
  ) {
    this.starts = new Int32Array(blockSizes.length + 1);
    blockSizes.forEach((size, block) => (this.starts[block + 1] = this.starts[block] + size));
    this.size = this.starts[blockSizes.length];
    const firsts = new Int32Array(this.size);
    this.bases = new Int32Array(this.size);
    this.blockOf = new Int32Array(this.size);
    let entries = 0;
    for (let block = 0; block < blockSizes.length; block++) {
      for (let i = this.starts[block]; i < this.starts[block + 1]; i++) {
        this.blockOf[i] = block;
        firsts[i] = this.starts[Math.max(0, block - reach)];
        this.bases[i] = entries - firsts[i];
        entries += i + 1 - firsts[i];
      }
    }
    this.matrix = doubles(entries);
    this.factor = new BandCholesky(firsts, this.bases, entries);
    this.gradient = doubles(this.size);
    this.force = doubles(this.size);
    this.moving = new Uint8Array(blockSizes.length).fill(1);
    this.mending = new Uint8Array(blockSizes.length);
    this.gains = doubles(blockSizes.length);
  }

  /** Whether these would serve for such blocks, as new ones would. */
  suits(blockSizes: readonly number[], reach: number): boolean {
    const { starts } = this;
    const isAlike =
      blockSizes.length + 1 === starts.length && blockSizes.every((size, j) => starts[j] + size === starts[j + 1]);
    return isAlike && reach === this.reach && this.dampedPairs.length === 0;
  }

  clear(): void {
    this.matrix.fill(0);
    this.gradient.fill(0);
    this.hingeCount = 0;
  }

  /** A residual whose gradient is `row`, in the unknowns from `start` on. */
  addRow(residual: number, row: Float64Array, start: number, length = row.length): void {
    this.addSquare(this.matrix, row, start, 0, length);
    for (let i = 0; i < length; i++) this.gradient[start + i] += residual * row[i];
  }

  /** Many rows on the same unknowns: `columns[i * count + k]` is row k's entry for the unknown `start + i`. */
  addRows(residuals: Float64Array, columns: Float64Array, start: number, length: number): void {
    const { matrix, bases, gradient } = this;
    const count = residuals.length;
    // Two unknowns by two, which halves the loads. An odd last one is paired with itself.
    for (let i = 0; i < length; i += 2) {
      const next = Math.min(i + 1, length - 1);
      const upper = bases[start + i] + start;
      const lower = bases[start + next] + start;
      for (let j = 0; j <= i; j += 2) {
        const beside = Math.min(j + 1, length - 1);
        let a = 0;
        let b = 0;
        let c = 0;
        let d = 0;
        for (let k = 0; k < count; k++) {
          const p = columns[i * count + k];
          const q = columns[next * count + k];
          const r = columns[j * count + k];
          const s = columns[beside * count + k];
          a += p * r;
          b += p * s;
          c += q * r;
          d += q * s;
        }
        matrix[upper + j] += a;
        if (j < i) matrix[upper + beside] += b;
        if (next === i) continue;
        matrix[lower + j] += c;
        matrix[lower + beside] += d;
      }
    }
    for (let i = 0; i < length; i++) {
      let sum = 0;
      for (let k = 0; k < count; k++) sum += columns[i * count + k] * residuals[k];
      gradient[start + i] += sum;
    }
  }

  /** A residual that depends on one unknown. */
  addSingle(residual: number, index: number, derivative: number): void {
    this.matrix[this.bases[index] + index] += derivative * derivative;
    this.gradient[index] += derivative * residual;
  }

  /** A residual that depends on two unknowns, the first before the second. */
  addPair(residual: number, first: number, firstDerivative: number, second: number, secondDerivative: number): void {
    this.addSingle(residual, first, firstDerivative);
    this.addSingle(residual, second, secondDerivative);
    this.matrix[this.bases[second] + first] += firstDerivative * secondDerivative;
  }

  /** A residual that counts only while it is negative. Returns its zeroed gradient row, for the caller to fill. */
  addHinge(slack: number, start: number, length: number): Float64Array {
    const hinge = (this.hinges[this.hingeCount++] ??= {
      start,
      length,
      slack,
      after: slack,
      active: false,
      row: this.gradient,
    });
    if (hinge.row === this.gradient || hinge.row.length < length) hinge.row = doubles(length);
    else for (let i = 0; i < length; i++) hinge.row[i] = 0;
    hinge.start = start;
    hinge.length = length;
    hinge.slack = hinge.after = slack;
    hinge.active = slack < 0;
    return hinge.row;
  }

  /**
   * Minimises the model plus damping·|δ|² over the blocks that are moving. Returns the fall in the model; NaN if singular.
   * A hinge that is on the wrong side by a `negligible` slack is not worth another pass, and such a pass mends the step
   * only within `radius` blocks of the hinges that changed.
   */
  solve(damping: number, step: Float64Array, negligible = 0, radius = Infinity): number {
    const { hinges, hingeCount, size, blockOf, force, gains, moving, mending } = this;
    step.fill(0);
    gains.fill(0);
    force.set(this.gradient);
    for (let h = 0; h < hingeCount; h++) if (hinges[h].active) push(hinges[h], hinges[h].slack, force);
    mending.set(moving);
    // The fall with the damping, and with the active hinges as plain rows. Both are put right at the end.
    let fall = 0;
    for (let pass = 0; mending.includes(1); pass++) {
      fall += this.relieve(damping, step);
      if (Number.isNaN(fall)) return NaN;
      for (let h = 0; h < hingeCount; h++) if (this.isMended(hinges[h])) hinges[h].after = slackAfter(hinges[h], step);
      mending.fill(0);
      for (let h = 0; h < hingeCount && pass < HINGE_PASSES - 1; h++) {
        const hinge = hinges[h];
        const { after, start, length } = hinge;
        // Late passes only add hinges, so that the search cannot cycle.
        const active = after < 0 || (hinge.active && pass > 1);
        if (active === hinge.active || Math.abs(after) < negligible) continue;
        hinge.active = active;
        fall += (active ? 1 : -1) * (hinge.slack ** 2 - after ** 2);
        push(hinge, active ? after : -after, force);
        mending.fill(1, Math.max(0, blockOf[start] - radius), blockOf[start + length - 1] + 1 + radius);
      }
      for (let block = 0; block < moving.length; block++) mending[block] &= moving[block];
    }
    for (let i = 0; i < size; i++) fall += damping * step[i] * step[i];
    for (const [first, second, scale] of this.dampedPairs)
      fall += damping * (scale * (step[second] - step[first])) ** 2;
    for (let h = 0; h < hingeCount; h++) {
      const { slack, after, active } = hinges[h];
      fall += Math.min(0, slack) ** 2 - Math.min(0, after) ** 2 - (active ? slack * slack - after * after : 0);
    }
    return fall;
  }

  /** From now on holds the blocks that are over `radius` from any which the last solve promised more than `least`. */
  holdSettled(least: number, radius: number): void {
    const moving = this.moving.fill(0);
    this.gains.forEach(
      (gain, block) => gain > least && moving.fill(1, Math.max(0, block - radius), block + radius + 1),
    );
  }

  /** The form rowᵀ·H⁻¹·row, where H is the matrix with the hinges that bind. Undefined if H is singular. */
  inverseForm(): ((row: Float64Array) => number) | undefined {
    const work = doubles(this.size);
    if (!this.factorise(0, 0, this.size)) return undefined;
    return (row) => {
      work.set(row);
      this.factor.forward(work, 0, this.size);
      return work.reduce((sum, entry) => sum + entry * entry, 0);
    };
  }

  private isMended({ start, length }: Hinge): boolean {
    for (let block = this.blockOf[start]; block <= this.blockOf[start + length - 1]; block++) {
      if (this.mending[block]) return true;
    }
    return false;
  }

  /** Moves the step in each run of the blocks being mended, so far that no `force` is left there. Returns the fall; NaN if singular. */
  private relieve(damping: number, step: Float64Array): number {
    const { starts, factor, force, gains, mending: blocks } = this;
    let fall = 0;
    for (let first = blocks.indexOf(1), end = 0; first >= 0; first = blocks.indexOf(1, end)) {
      for (end = first; end < blocks.length && blocks[end];) end++;
      const from = starts[first];
      const to = starts[end];
      if (!this.factorise(damping, from, to)) return NaN;
      factor.forward(force, from, to);
      for (let block = first; block < end; block++) {
        let gain = 0;
        for (let i = starts[block]; i < starts[block + 1]; i++) gain += force[i] * force[i];
        gains[block] += gain;
        fall += gain;
      }
      factor.backward(force, from, to);
      for (let i = from; i < to; i++) step[i] -= force[i];
    }
    force.fill(0);
    return fall;
  }

  /** Factorises the model in the unknowns from one up to another, with the damping and the active hinges. */
  private factorise(damping: number, from: number, to: number): boolean {
    const { hinges, bases, matrix } = this;
    const { entries } = this.factor;
    if (from === to) return true;
    if (to - from === this.size) entries.set(matrix);
    else entries.set(matrix.subarray(bases[from] + from, bases[to - 1] + to), bases[from] + from);
    for (let i = from; i < to; i++) entries[bases[i] + i] += damping;
    for (const [first, second, scale] of this.dampedPairs) {
      const weight = damping * scale * scale;
      if (first >= from && first < to) entries[bases[first] + first] += weight;
      if (second < from || second >= to) continue;
      entries[bases[second] + second] += weight;
      entries[bases[second] + first] -= weight;
    }
    for (let h = 0; h < this.hingeCount; h++) {
      const { active, row, start, length } = hinges[h];
      if (active) this.addSquare(entries, row, start, Math.max(0, from - start), Math.min(length, to - start));
    }
    return this.factor.factorise(from, to);
  }

  /** Adds the products of a row's entries, from one up to another. Two rows at a time share their loads. */
  private addSquare(matrix: Float64Array, row: Float64Array, start: number, from: number, to: number): void {
    for (let i = from; i < to; i += 2) {
      const next = Math.min(i + 1, to - 1);
      const upper = this.bases[start + i] + start;
      const lower = this.bases[start + next] + start;
      const first = row[i];
      const second = next > i ? row[next] : 0;
      for (let j = from; j <= i; j++) {
        const entry = row[j];
        matrix[(upper + j) | 0] += first * entry;
        matrix[(lower + j) | 0] += second * entry;
      }
      matrix[lower + next] += second * second;
    }
  }
}

/** Adds a hinge's row, times a residual, to a gradient. */
function push({ row, start, length }: Hinge, residual: number, gradient: Float64Array): void {
  for (let i = 0; i < length; i++) gradient[start + i] += residual * row[i];
}

function slackAfter({ slack, row, start, length }: Hinge, step: Float64Array): number {
  let sum = slack;
  for (let i = 0; i < length; i++) sum += row[i] * step[start + i];
  return sum;
}
