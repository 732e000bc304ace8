import { parametersOfVector, vectorLength } from "../engine/calibration/paper-vector";
import { FAMILIES, type Family, TAILS, type Tails } from "../engine/calibration/settings";
import { InputError } from "../engine/errors";
import { buildSmile } from "../engine/smile/build";
import type { SmileParameters } from "../engine/smile/parameters";
import { totalVol } from "../engine/smile/pricing";
import type { Grid } from "../tables/cells";
import { writeModel } from "../tables/model/write";
import { choiceOption } from "../tables/options/options";
import { isBlankOrZero, readAnyNumber, readDiscount } from "../tables/quantities";
import { either } from "../tables/wording";
import { tableFunction } from "./declaration";
import { FORWARD_PRICE, TENOR, optionsParameter } from "./parameters";

const SMILE_OPTIONS = {
  model: choiceOption(FAMILIES, "The model, where the length of the vector alone would pick another."),
  tails: choiceOption(
    TAILS,
    "`capped`, the default, or `fixed` set the tails by rule; with `free` they are in the vector.",
  ),
  discount: { description: "The discount factor to expiry. The default is 1.", read: readDiscount },
};

function readVector(grid: Grid, name: string): number[] {
  const rows = grid.filter((row) => !row.every(isBlankOrZero));
  const isColumn = rows.every((row) => row.slice(1).every(isBlankOrZero));
  if (rows.length > 1 && !isColumn)
    throw new InputError(`${name} has several rows and columns. Give one row or one column.`);
  const cells = rows.length === 1 ? rows[0] : grid.map((row) => row[0] ?? null);
  // The range may be longer than the vector, and Excel may send its blanks as 0.
  const length = cells.findLastIndex((cell) => !isBlankOrZero(cell)) + 1;
  return cells.slice(0, length).map((cell, index) => readAnyNumber(cell, `${name}: number ${index + 1}`));
}

function familyOf(length: number, tails: Tails, asked: Family | undefined): Family {
  const fitting = (rule: Tails) => FAMILIES.filter((family) => vectorLength(family, rule) === length);
  const family = asked ?? fitting("fixed")[0] ?? fitting(tails)[0];
  if (family && vectorLength(family, tails) === length) return family;
  const count = `parameters has ${length} number${length === 1 ? "" : "s"}`;
  if (!family) {
    const lengths = [...new Set(FAMILIES.map((known) => String(vectorLength(known, tails))))];
    throw new InputError(`${count}, which fits no model. Give ${either(lengths)}.`);
  }
  const others = fitting(tails).map((other) => `model=${other}`);
  throw new InputError(
    `${count}, but ${family} with tails=${tails} takes ${vectorLength(family, tails)}. ` +
      `Correct the vector${others.length > 0 ? `, or write ${either(others)}` : ""}.`,
  );
}

/** A table holds a right knot as a tail probability, and writing it so here is valid but seldom meant. */
function noteOn(parameters: SmileParameters): string | undefined {
  if (parameters.kind === "hybrid") return noteOn(parameters.first) ?? noteOn(parameters.second);
  if (parameters.kind !== "splice" || !parameters.right.knots.some((knot) => knot > 0.9)) return undefined;
  return "A right knot is below 0.1. SMILE takes it as u, so the last 1% of the law is 0.99, not 0.01.";
}

export const SMILE = tableFunction({
  name: "SMILE",
  description: "A model table of one expiry, from a vector of parameters in the paper's notation.",
  details: `The length of the vector picks the model. The left side comes first, a right knot is written as u⁺ (0.99), and
each run of knots or shapes goes from the tail inwards. [The model](model.md) shows what each one does.

| Model | Length | Parameters |
|---|---|---|
| \`logistic\` | 2 | ς⁻, ς⁺ |
| \`stretched\` | 3 | ς, γ⁻, γ⁺ |
| \`betalogistic\` | 4 | ς⁻, ς⁺, α, β |
| \`seqs2\` | 5 | ς, u⁻, u⁺, γ⁻, γ⁺ |
| \`seqs3\` to \`seqs6\` | 7, 11, 15, 19 | ς, u⁻₂…, u⁺₂…, γ⁻₁…, γ⁺₁… |
| \`model=hybrid\` | 15 | Two \`seqs3\` vectors, then λ |
| \`tails=free\` and \`model=\` | 4 × segments − 1 | ς, u⁻₁…, u⁺₁…, γ⁻₀…, γ⁺₀… |

For sides that differ in scale or in their number of segments, edit [the table](model-table.md).`,
  parameters: [
    FORWARD_PRICE,
    TENOR,
    { name: "parameters", description: "A row or column of 2, 3, 4, 5, 7, 11, 15 or 19 numbers.", read: readVector },
    optionsParameter(SMILE_OPTIONS, "tails=fixed; discount=0.99"),
  ],
  examples: [
    { about: "The paper's hand fit", arguments: [4760, "38d", [[0.01935, 0.03, 0.99, 0.33, 0.81, 0.24, 1.22]]] },
  ],
  compute(forward, tenor, vector, options) {
    const { model, tails = "capped", discount = 1 } = options ?? {};
    const family = familyOf(vector.length, tails, model);
    try {
      const parameters = parametersOfVector(family, tails, vector);
      const atmVol = totalVol(buildSmile(parameters), 0) / Math.sqrt(tenor);
      const report = { model: family, statistics: { atmVol }, note: noteOn(parameters) };
      const rows = [{ tenor, forward, discount, parameters, report }];
      return writeModel({ exercise: "european", interpolation: "quantile", rows });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const remedy =
        tails === "fixed" && error.message.includes("tail's slope is") ? " tails=capped starts the tail sooner." : "";
      throw new InputError(`parameters: ${error.message.replace(/^Weight/, "lambda")}${remedy}`);
    }
  },
});
