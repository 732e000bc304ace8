/** Evaluates the formulas of a stand-in workbook: calls of SEQS functions, references, spills and literals. */
import { columnName } from "../../../src/excel/workbook/area";
import type { Answer } from "./addin";
import type { Content, Sheet, Value, Workbook } from "./workbook";

type Caller = (call: { name: string; given: unknown[]; address: string }) => Promise<Answer>;

const CALL = /^SEQS\.([A-Z]+)\(/;
const TEXT = /^"((?:[^"]|"")*)"(&?)/;
const REFERENCE = /^(?:'((?:[^']|'')+)'!|(\w+)!)?(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)(#?)/;
const ARRAY = /^{([^}]*)}/;
const NUMBER = /^-?\d+(\.\d+)?/;

const asError = (code: unknown) => ({ type: "CustomFunctionError", code });

class Formula {
  private rest: string;

  constructor(
    formula: string,
    private readonly sheet: Sheet,
    private readonly call: (name: string, given: unknown[]) => Promise<Answer>,
  ) {
    this.rest = formula.slice(1);
  }

  async evaluate(): Promise<unknown[][]> {
    const result = await this.expression();
    if (this.rest !== "" || !result) throw new Error(`Excel would refuse the formula at: ${this.rest}`);
    return result;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = pattern.exec(this.rest);
    this.rest = this.rest.slice(match?.[0].length ?? 0);
    return match;
  }

  private async expression(): Promise<unknown[][] | null> {
    let match;
    if ((match = this.take(CALL))) {
      const given = [];
      do given.push(await this.expression());
      while (this.take(/^,/));
      if (!this.take(/^\)/)) throw new Error(`Excel would refuse the formula at: ${this.rest}`);
      const answer = await this.call(match[1], given);
      return Array.isArray(answer) ? answer : [[asError(answer.error)]];
    }
    if ((match = this.take(TEXT))) {
      if (match[1].length > 255) throw new Error("Excel refuses text of more than 255 characters in a formula.");
      return [[match[1].replaceAll('""', '"') + (match[2] ? (await this.expression())?.[0][0] : "")]];
    }
    if ((match = this.take(ARRAY))) return match[1].split(";").map((row) => JSON.parse(`[${row}]`));
    if ((match = this.take(REFERENCE)))
      return this.cells(match[1]?.replaceAll("''", "'") ?? match[2], match[3], match[4] === "#");
    return (match = this.take(NUMBER)) && [[Number(match[0])]];
  }

  /** Blanks arrive as 0, as desktop Excel may send them. */
  private cells(sheetName: string | undefined, text: string, spilled: boolean): unknown[][] {
    const range = (sheetName ? this.sheet.workbook.sheet(sheetName) : this.sheet).range(text);
    const whole = spilled ? range.getSpillingToRangeOrNullObject() : range;
    return whole?.read((cell) => (cell?.isError ? asError(cell.value) : (cell?.value ?? 0))) ?? [[asError("#REF!")]];
  }
}

function spill(sheet: Sheet, row: number, column: number, formula: string, result: unknown[][]): void {
  const filled = { row, column, rows: result.length, columns: result[0].length };
  const old = sheet.get(row, column)?.spill ?? { ...filled, rows: 1, columns: 1 };
  sheet.getRangeByIndexes(row, column, old.rows, old.columns).clear();
  if (sheet.usedWithin(filled)) return sheet.set(row, column, { value: "#SPILL!", isError: true, formula });
  result.forEach((cells, down) =>
    cells.forEach((cell, across) => {
      const code = (cell as { code?: string }).code;
      const content: Content = { value: code ?? (cell as Value), isError: code !== undefined, spill: filled };
      sheet.set(row + down, column + across, down + across === 0 ? { ...content, formula } : content);
    }),
  );
}

/** Calculates every formula, sheet by sheet and row by row. Returns the cells that are then in error. */
export async function recalculate(workbook: Workbook, caller: Caller): Promise<string[]> {
  const errors: string[] = [];
  for (const sheet of workbook.sheets) {
    for (let row = 0; row < sheet.rows.length; row++) {
      for (let column = 0; column < (sheet.rows[row]?.length ?? 0); column++) {
        const formula = sheet.get(row, column)?.formula;
        const address = `${sheet.name}!${columnName(column)}${row + 1}`;
        if (formula) {
          const call = (name: string, given: unknown[]) => caller({ name, given, address });
          spill(sheet, row, column, formula, await new Formula(formula, sheet, call).evaluate());
        }
        if (sheet.get(row, column)?.isError) errors.push(`${address} ${sheet.get(row, column)?.value}`);
      }
    }
  }
  return errors;
}
