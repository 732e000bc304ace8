import { EXCHANGE_NAMES, type ExchangeName } from "../../domain/time/exchanges";
import { readExchange } from "../values/exchange";
import { InputError } from "../../engine/errors";
import { type Cell, type Grid, isBlank, isCellError } from "../cells";
import { report } from "../messages/topics/argument";

/** One named option. */
export interface Option<Value> {
  /** What it means and which values it takes, for the reference page and the command line's help. */
  readonly description: string;
  /** Throws an `InputError` for a bad value. The cell is neither blank nor an error; `name` is the option's. */
  read(cell: Cell, name: string): Value;
  /** Excel may send a blank as 0, so a 0 is taken for one. Where 0 is a value too, this is how to write that. */
  readonly zero?: string;
}

/** The options that a function takes, by name. Combine two sets by spreading them. */
export type OptionSet = Readonly<Record<string, Option<unknown>>>;

/** The options that were given. */
export type OptionValues<Options extends OptionSet> = {
  readonly [Name in keyof Options]?: ReturnType<Options[Name]["read"]>;
};

/** Reads a two-column range of names and values, or cells of text such as "model=seqs3; weights=vega2". */
export function readOptions<Options extends OptionSet>(grid: Grid | null, options: Options): OptionValues<Options> {
  const names = Object.keys(options);
  const values: Record<string, unknown> = {};
  const seen = new Map<string, Cell>();
  for (const [written, cell] of (grid ?? []).flatMap(pairsOfRow)) {
    const name = names.find((known) => plain(known) === plain(written));
    if (!name) throw new InputError(report.error("option.unknown", { written, names }));
    if (isCellError(cell)) throw new InputError(report.error("option.is-error", { name, cell }));
    const { zero } = options[name];
    if (cell === 0 && zero) {
      throw new InputError(report.error("option.zero-or-blank", { name, zero }));
    }
    // A form on a sheet lists every option and fills in a few.
    if (isBlank(cell) || cell === 0) continue;
    const earlier = seen.get(name);
    if (earlier !== undefined && plain(String(earlier)) !== plain(String(cell))) {
      throw new InputError(report.error("option.given-twice", { name, first: earlier, second: cell }));
    }
    seen.set(name, cell);
    values[name] = options[name].read(typeof cell === "string" ? cell.trim() : cell, name);
  }
  return values as OptionValues<Options>;
}

/** Each option that is given, under its own spelling, as text. Throws what `readOptions` does, save for a bad value. */
export function writtenOptions(grid: Grid, options: OptionSet): Record<string, string> {
  const asText = Object.entries(options).map(([name, option]) => [name, { ...option, read: String }]);
  return readOptions(grid, Object.fromEntries(asText)) as Record<string, string>;
}

/** An option whose value is one of some words, in any letter case. */
export function choiceOption<const Choice extends string>(
  choices: readonly Choice[],
  description: string,
): Option<Choice> {
  return { description, read: (cell, name) => readChoice(cell, name, choices) };
}

/** An option that is `on` or `off`. */
export function switchOption(description: string): Option<boolean> {
  return { description, read: readSwitch, zero: "off" };
}

export function readChoice<Choice extends string>(cell: Cell, name: string, choices: readonly Choice[]): Choice {
  const choice = choices.find((known) => plain(known) === plain(String(cell)));
  if (choice === undefined) throw new InputError(report.error("argument.not-a-choice", { name, cell, choices }));
  return choice;
}

/** An exchange by its name or a venue's, or else an error that lists the names. */
export const readExchangeChoice = (cell: Cell, name: string): ExchangeName =>
  readExchange(cell) ?? readChoice(cell, name, EXCHANGE_NAMES);

/** Undefined if the cell says neither yes nor no. */
export function switchOf(cell: Cell): boolean | undefined {
  const word = plain(String(cell));
  if (["on", "true", "yes", "1"].includes(word)) return true;
  return ["off", "false", "no", "0"].includes(word) ? false : undefined;
}

function readSwitch(cell: Cell, name: string): boolean {
  return switchOf(cell) ?? readChoice(cell, name, ["on", "off"]) === "on";
}

function plain(word: string): string {
  return word.toLowerCase().replace(/[\s_]|(?<=[a-z])-(?=[a-z])/g, "");
}

function pairsOfRow(row: readonly Cell[], index: number): [string, Cell][] {
  // Excel may send a blank as 0, which can only be a value beside a name.
  const isEmpty = (cell: Cell) => isBlank(cell) || cell === 0;
  const [first, second = null, ...rest] = row;
  if (row.every(isEmpty)) return [];
  if (row.every((cell) => isEmpty(cell) || (typeof cell === "string" && cell.includes("=")))) {
    return row.flatMap((cell) => (typeof cell === "string" ? pairsOfText(cell) : []));
  }
  if (typeof first !== "string" || isBlank(first) || row.length === 1 || !rest.every(isEmpty)) {
    const cells = row.filter((cell) => !isEmpty(cell)).slice(0, 3);
    throw new InputError(report.error("option.unreadable-row", { cells }));
  }
  const isHeader = index === 0 && /^(options?|names?|settings?)$/.test(plain(first)) && /^values?$/i.test(`${second}`);
  return isHeader ? [] : [[first.trim().replace(/\s*:$/, ""), second]];
}

function pairsOfText(text: string): [string, Cell][] {
  // Only a following "name=" ends a value, so that a list of dividends or a decimal comma stays whole.
  const parts = text.split(/[;,\s](?=[a-z][\w-]{0,30} {0,3}=)/i).map((part) => part.trim());
  return parts.flatMap((part): [string, Cell][] => {
    if (/^[;,]*$/.test(part)) return [];
    const equals = part.indexOf("=");
    const value = part.slice(equals + 1).replace(/[;,\s]{1,9}$/, "");
    // What follows a semicolon goes on a list of "key:value" items; anything else is an option without its name.
    const stray = value.split(";").find((item, index) => index > 0 && !item.includes(":"));
    if (stray !== undefined) throw new InputError(report.error("option.unreadable-text", { text: stray.trim() }));
    if (equals < 1 || isBlank(value)) throw new InputError(report.error("option.unreadable-text", { text: part }));
    return [[part.slice(0, equals).trim(), value]];
  });
}
