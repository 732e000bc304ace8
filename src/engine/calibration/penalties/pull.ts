import type { NormalEquations } from "../../numerics/normal-equations";
import type { Family } from "../families/family";
import type { Penalty } from "../problem";

export type Term = readonly [index: number, factor: number];

/** The linear form factor·(vector[to] − vector[from]). */
export const difference = (from: number, to: number, factor = 1): Term[] => [
  [from, -factor],
  [to, factor],
];

/**
 * Short linear forms z in a vector, each of which costs L·log(1 + z² / L): a Student prior, which is z² while z is small,
 * and gives way where the quotes prove it large. Without a `limit` L it is z² throughout.
 */
export class Forms {
  /** Where each form's terms start, and then their number. */
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly factors: number[] = [];

  constructor(readonly limit = Infinity) {}

  /** Adds z = √weight·Σ factor·vector[index]. An index may come twice. */
  add(weight: number, terms: readonly Term[]): this {
    for (const term of terms) {
      this.indices.push(term[0]);
      this.factors.push(Math.sqrt(weight) * term[1]);
    }
    this.starts.push(this.indices.length);
    return this;
  }
}

/** Each entry of a vector by itself. */
export function eachEntry(size: number): Forms {
  const forms = new Forms();
  for (let i = 0; i < size; i++) forms.add(1, [[i, 1]]);
  return forms;
}

/** Where a pull draws the vector: to `offset`, and with `follows` to that plus the vector of the problem's member before. */
export interface Anchor {
  readonly offset?: Float64Array;
  readonly follows?: Family;
}

/** The cost of some forms in a family's vector less an anchor's. `weight` multiplies each z². */
export class Pull implements Penalty {
  private readonly offset?: Float64Array;
  private readonly follows?: Family;

  constructor(
    private readonly family: Family,
    private readonly forms: Forms,
    public weight = 1,
    anchor: Anchor = {},
  ) {
    this.offset = anchor.offset;
    this.follows = anchor.follows;
  }

  evaluate(equations?: NormalEquations, start = 0): number {
    const { starts, indices, factors, limit } = this.forms;
    const { offset, weight } = this;
    const { vector } = this.family;
    const followed = this.follows?.vector;
    let sum = 0;
    let product = 1;
    for (let form = 0; form + 1 < starts.length; form++) {
      let value = 0;
      for (let k = starts[form]; k < starts[form + 1]; k++) {
        const i = indices[k];
        value += factors[k] * (vector[i] - (offset ? offset[i] : 0) - (followed ? followed[i] : 0));
      }
      const square = weight * value * value;
      sum += square;
      product *= 1 + square / limit;
      if (equations) this.addRow(equations, start, form, value, 1 / (1 + square / limit));
    }
    return limit === Infinity ? sum : limit * Math.log(product);
  }

  private addRow(equations: NormalEquations, start: number, form: number, value: number, share: number): void {
    const { matrix, bases, gradient } = equations;
    const { starts, indices, factors } = this.forms;
    const back = this.follows?.size ?? 0;
    for (let a = starts[form]; a < starts[form + 1]; a++) {
      const row = start + indices[a];
      const factor = share * this.weight * factors[a];
      gradient[row] += factor * value;
      if (back > 0) gradient[row - back] -= factor * value;
      for (let b = starts[form]; b < starts[form + 1]; b++) {
        const column = start + indices[b];
        const entry = share * factor * factors[b];
        if (column <= row) matrix[bases[row] + column] += entry;
        if (back === 0) continue;
        if (column <= row) matrix[bases[row - back] + column - back] += entry;
        matrix[bases[row] + column - back] -= entry;
      }
    }
  }
}
