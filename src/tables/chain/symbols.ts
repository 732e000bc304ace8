import type { Exercise, OptionType } from "../../engine/market/quotes";
import type { Cell } from "../cells";
import { englishMonth, validDay } from "../date-text";

/** What an option's symbol says of it. */
export interface OptionSymbol {
  readonly root: string;
  /** The serial of the expiry date. */
  readonly day: number;
  readonly strike: number;
  readonly type: OptionType;
  readonly form: SymbolForm;
  /** The market sector that ends a Bloomberg ticker, or the settlement currency in a Deribit one. */
  readonly sector?: string;
}

interface SymbolForm {
  /** Matched against upper case. */
  readonly pattern: RegExp;
  /** The pattern's groups: root, year, month (a number, a name, or Cboe's letter L), day, type, strike, sector. */
  readonly groups: string;
  readonly strikeUnit?: number;
  readonly exchange?: "us" | "crypto";
}

const FORMS: readonly SymbolForm[] = [
  // OCC: SPXW240105C04700000
  {
    pattern: /^(?:O:)?([A-Z][A-Z0-9.]{0,5}?) *(\d\d)(\d\d)(\d\d)([CP])(\d{8})$/,
    groups: "rymdtk",
    strikeUnit: 1000,
    exchange: "us",
  },
  // Brokers' short form: .SPXW240105C4700
  { pattern: /^[.-]?([A-Z]{1,6}\d??) ?(\d\d)(\d\d)(\d\d)([CP])(\d{1,6}(?:\.\d+)?)$/, groups: "rymdtk", exchange: "us" },
  // Cboe before 2019, where one letter gives month and type: 11 Jan 1075.00 (SPXW1128A1075-E)
  {
    pattern: /^(?:\d\d [A-Z]{3} [\d.]+ \()?([A-Z]+\d??)(\d\d)(\d\d)([A-X])([\d.]+)(?:-\w+)?\)?$/,
    groups: "rydLk",
    exchange: "us",
  },
  // Bloomberg: NVDA US 07/17/26 C130 Equity
  {
    pattern:
      /^([A-Z0-9/.]+)(?: [A-Z]{2})? +(\d\d?)\/(\d\d?)\/(\d\d) +([CP]) ?([\d.]+)(?: +(EQUITY|INDEX|COMDTY|CURNCY))?$/,
    groups: "rmdytks",
  },
  // Deribit: BTC-25JUN27-50000-C
  {
    pattern: /^([A-Z]+)(?:_(USD[CT]))?-(\d\d?)([A-Z]{3})(\d\d)-([\dD.]+)-([CP])$/,
    groups: "rsdmykt",
    exchange: "crypto",
  },
  // OKX and Binance: BTC-USD-270625-50000-C
  { pattern: /^([A-Z]+)(?:-(USD))?-(\d\d)(\d\d)(\d\d)-([\d.]+)-([CP])$/, groups: "rsymdkt", exchange: "crypto" },
  // Barchart: $SPX|20221214|4025.00C
  { pattern: /^\$?([A-Z.]+)\|(\d{4})(\d\d)(\d\d)\|([\d.]+)W?([CP])$/, groups: "rymdkt", exchange: "us" },
];

function fromMatch(match: RegExpExecArray, form: SymbolForm): OptionSymbol | undefined {
  const part = (letter: string) => match[form.groups.indexOf(letter) + 1];
  const letter = form.groups.includes("L") ? part("L").charCodeAt(0) - 65 : undefined;
  const month = letter === undefined ? Number(part("m")) || englishMonth(part("m")) : (letter % 12) + 1;
  const day = validDay(Number(part("y")), month, Number(part("d")));
  // Deribit writes a decimal point as "d".
  const strike = Number(part("k").replace("D", ".")) / (form.strikeUnit ?? 1);
  if (day === undefined || !(strike > 0)) return undefined;
  const type = (letter === undefined ? part("t") === "C" : letter < 12) ? "call" : "put";
  return { root: part("r"), day, strike, type, form, sector: form.groups.includes("s") ? part("s") : undefined };
}

/** The option that a cell names, in any of the known forms. */
export function readSymbol(cell: Cell | undefined): OptionSymbol | undefined {
  if (typeof cell !== "string" || cell.length < 9 || cell.length > 60) return undefined;
  const text = cell.trim().toUpperCase();
  for (const form of FORMS) {
    const match = form.pattern.exec(text);
    if (match) return fromMatch(match, form);
  }
  return undefined;
}

const lookUp = <Value>(words: Record<string, Value>) => {
  const table = new Map(Object.entries(words).flatMap(([keys, value]) => keys.split("|").map((key) => [key, value])));
  return (cell: Cell | undefined): Value | undefined =>
    typeof cell === "object" || cell === undefined ? undefined : table.get(String(cell).trim().toLowerCase());
};

export const readType = lookUp<OptionType>({ "c|call|calls|ce|ca": "call", "p|put|puts|pe|pa": "put" });
export const readExercise = lookUp<Exercise>({
  "e|eu|euro|european": "european",
  "a|amer|american": "american",
  "futures|american futures": "futures",
});
export const readSession = lookUp<"AM" | "PM">({ "am|1|true": "AM", "pm|0|false": "PM" });
export const readFlag = lookUp<boolean>({
  "true|yes|y|x|1|exclude|wahr|vrai|verdadero|verdadeiro|vero|waar": true,
  "false|no|n|0|falsch|faux|falso|onwaar": false,
});
