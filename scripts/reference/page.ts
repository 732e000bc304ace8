import type { Example, WorksheetFunction } from "../../src/functions/runtime/declaration";
import { FUNCTIONS } from "../../src/functions/registry";
import { type Cell, type Grid, isBlank, isCellError } from "../../src/io/cells";
import { DAY, formatTime } from "../../src/domain/time/wall-time";
import { formulaOf, rangeName, runExample } from "./examples";
import { RANGES } from "./ranges";

const CONVENTIONS = `## Conventions

- Volatilities, rates and shocks are decimals: \`0.2\`, or the text \`"20%"\`. A volatility of \`20\` is refused.
- A strike, level or barrier is a price, or the text \`"ATM"\` (the forward), \`"90%"\` (of the spot), \`"90%F"\` (of the
  forward), \`"25dP"\` or \`"25dC"\` (a forward delta, as in \`STRIKE\`). Forwards and spots are always prices.
- A cell formatted as 90% sends 0.9, so write a share as text: in quotes, or after an apostrophe.
  On a forward of 50 or more, \`IV\`, \`LOCALVOL\`, \`GREEKS\`, \`BARRIER\` and positions refuse such a round number from 0.25
  to 2, except 1 and, as a strike or level, 0.5, 1.5 and 2. \`PRICE\`, \`CDF\` and \`DENSITY\` take any positive number as it stands.
- Prices are discounted, and in the units of the quotes. A discount is a factor: one up to 0.2 that implies a rate above
  50% is taken for a rate, and refused.
- \`model\` is [a model table](model-table.md) with its header row, or the text from \`PACK\`.
- \`type\` is \`call\`, \`put\`, \`C\` or \`P\` in any case. Only when the argument is omitted does it mean the
  out-of-the-money option: a blank cell beside a strike is an error.
- Strikes, expiries, types and the like take ranges, and combine as they do under Excel's operators: a column and a row
  give a grid. A bad element spoils its own cell only, and a blank strike gives \`""\`. A result has at most 2,000,000
  cells.
- \`options\` is text such as \`"model=seqs3; weights=vega2"\`, or two columns of names and values. A blank value
  leaves the default. Excel may send a blank as 0, so where 0 is meant, write it as text: \`"rate=0"\`.
- \`#VALUE!\` is bad input, and \`#N/A\` a question with no answer. Both carry a message with the remedy.
- Functions are pure. They read no clock, no network and nothing of the workbook but their arguments.

\`expiry\` may be omitted for a model of one expiry. Otherwise it takes these forms:

| Written | Means |
|---|---|
| A listed date, as a serial or as text | That settlement. Where AM and PM share the date, PM |
| \`"2023-06-16 AM"\`, \`"2023-06-16 09:30"\` | That settlement, or that time on the exchange's clock |
| Any other date | That date, at the hour when most of the model's expiries settle |
| \`"30d"\`, \`"2w"\`, \`"3m"\`, \`"2y"\` | A period from the quote time. A year has 365.25 days, and a month is a twelfth of it |
| \`"3m close"\`, \`"Dec25"\` | The close of a trading day, or a month's standard expiry: see [Time](time.md#expiries-by-the-calendar) |
| A number up to 15 | Years. A whole number above 1 that lies past the last listed tenor is refused: it is probably days |`;

const MOST_ROWS = 8;
const MOST_COLUMNS = 8;

function table([header, ...rows]: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

function cellText(cell: Cell, column: Cell = ""): string {
  if (isCellError(cell)) return cell.error;
  if (typeof cell !== "number") return String(cell).length > 60 ? `${String(cell).slice(0, 24)}…` : String(cell ?? "");
  if (column === "Expiry" || column === "AsOf" || column === "Event") return formatTime(Math.round(cell * DAY));
  return String(Number(cell.toPrecision(5)));
}

/** A grid as aligned text. Unused columns are left out, and a wide table is turned on its side. */
function gridText(grid: Grid): string {
  const used = grid[0].map((_, column) => grid.length === 1 || grid.slice(1).some((row) => !isBlank(row[column])));
  const rows = grid
    .slice(0, MOST_ROWS)
    .map((row) => row.flatMap((cell, at) => (used[at] ? cellText(cell, grid[0][at]) : [])));
  const isWide = rows[0].length > MOST_COLUMNS && rows.length < rows[0].length;
  const lines = isWide ? rows[0].map((_, column) => rows.map((row) => row[column])) : rows;
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  const text = lines.map((line) =>
    line
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  return [...text, ...(grid.length > MOST_ROWS ? ["…"] : [])].join("\n");
}

/** The last digits of a fit or a solver follow its tuning, so those examples are run by the tests but not printed. */
const showsResult = (declared: WorksheetFunction, example: Example) =>
  !declared.implementation.kind.startsWith("long") && !example.arguments.map(rangeName).includes("Chain");

function exampleText(declared: WorksheetFunction, example: Example): string {
  const result = showsResult(declared, example) ? `\n\n${gridText(runExample(declared, example))}` : "";
  return `${example.about}:\n\n\`\`\`text\n${formulaOf(declared, example)}${result}\n\`\`\``;
}

function section(declared: WorksheetFunction): string {
  const { name, description, details, parameters, examples } = declared;
  const usage = parameters.map((parameter) => (parameter.optional ? `[${parameter.name}]` : parameter.name));
  const options = parameters.flatMap((parameter) => Object.entries(parameter.options ?? {}));
  return [
    `## ${name}`,
    `\`SEQS.${name}(${usage.join(", ")})\``,
    description + (declared.long ? " It runs in the background, and can be canceled." : ""),
    table([
      ["Argument", "Meaning"],
      ...parameters.map((parameter) => [`\`${parameter.name}\``, parameter.description]),
    ]),
    options.length > 0 &&
      table([["Option", "Meaning"], ...options.map(([key, option]) => [`\`${key}\``, option.description])]),
    details,
    ...examples.map((example) => exampleText(declared, example)),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The text of docs/functions.md. */
export function referencePage(): string {
  const ranges = Object.entries(RANGES).map(
    ([name, { about, listed, grid }]) =>
      `\`${name}\` is ${about}${listed ? `\n\n\`\`\`text\n${gridText(grid())}\n\`\`\`` : ""}`,
  );
  const parts = [
    "<!-- Written by `npm run docs` from the declarations in src/functions. -->\n\n# Functions",
    table([
      ["Function", "Gives"],
      ...FUNCTIONS.map(({ name, description }) => [`[${name}](#${name.toLowerCase()})`, description]),
    ]),
    CONVENTIONS,
    ...FUNCTIONS.map(section),
    "## Ranges in the examples",
    "Results above are rounded to five digits. A wide table is shown on its side, without its empty columns.",
    ...ranges,
  ];
  return `${parts.join("\n\n")}\n`;
}
