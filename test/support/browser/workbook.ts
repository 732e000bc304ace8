/** A workbook in memory, with the part of Excel's object model that the pane uses and Excel's habits with values. */
import { type Area, area } from "../../../src/excel/workbook/area";

export type Value = string | number | boolean;
export interface Content {
  readonly value: Value;
  readonly formula?: string;
  readonly isError?: boolean;
  /** The area that this cell's formula, or the one it spilled from, fills. */
  readonly spill?: Area;
}

/** Reads a written value as Excel does, as if it were typed. */
function typed(value: Value): Content | undefined {
  if (typeof value !== "string") return { value };
  if (value === "") return undefined;
  if (value.startsWith("'")) return { value: value.slice(1) };
  if (/^#[A-Z/0]+[!?]?$/.test(value)) return { value, isError: true };
  if (!Number.isNaN(Number(value))) return { value: Number(value) };
  return /^[=+\-@]/.test(value) ? { value: "#BUSY!", isError: true, formula: value } : { value };
}

const positions = ({ row, column, rows, columns }: Area): [number, number][][] =>
  Array.from({ length: rows }, (_, down) =>
    Array.from({ length: columns }, (_, across) => [row + down, column + across]),
  );

export class Range {
  readonly format = { font: {}, fill: {} };
  readonly conditionalFormats = { add: () => ({ colorScale: {} }) };
  readonly rowIndex: number;
  readonly columnIndex: number;
  readonly rowCount: number;
  readonly columnCount: number;

  constructor(
    readonly sheet: Sheet,
    readonly area: Area,
  ) {
    [this.rowIndex, this.columnIndex, this.rowCount, this.columnCount] = [
      area.row,
      area.column,
      area.rows,
      area.columns,
    ];
  }

  read<Item>(pick: (content: Content | undefined) => Item): Item[][] {
    return positions(this.area).map((row) => row.map((at) => pick(this.sheet.get(...at))));
  }

  get values(): Value[][] {
    return this.read((content) => content?.value ?? "");
  }

  set values(values: (Value | null)[][]) {
    if (values.length !== this.rowCount || values.some((row) => row.length !== this.columnCount)) {
      throw new Error("The number of rows or columns in the input array doesn't match the size of the range.");
    }
    values.forEach((row, down) =>
      row.forEach((value, across) => {
        if (value !== null) this.sheet.set(this.rowIndex + down, this.columnIndex + across, typed(value));
      }),
    );
  }

  get formulas(): Value[][] {
    return this.read((content) => content?.formula ?? (content?.spill ? "" : (content?.value ?? "")));
  }

  set formulas(formulas: Value[][]) {
    this.values = formulas;
  }

  get valueTypes(): string[][] {
    return this.read((content) => (!content ? "Empty" : content.isError ? "Error" : "Double"));
  }

  clear(): void {
    for (const at of positions(this.area).flat()) this.sheet.set(...at, undefined);
  }

  getCell = (row: number, column: number): Range => this.sheet.getCell(this.rowIndex + row, this.columnIndex + column);
  getLastCell = (): Range => this.getCell(this.rowCount - 1, this.columnCount - 1);
  getUsedRangeOrNullObject = (): Range | null => this.sheet.usedWithin(this.area);
  // Office.js cuts a large write into runs of rows with these two.
  getRow = (row: number): Range => new Range(this.sheet, { ...this.area, row: this.rowIndex + row, rows: 1 });
  getBoundingRect = (last: Range): Range =>
    new Range(this.sheet, { ...this.area, rows: last.rowIndex + last.rowCount - this.rowIndex });
  getSpillParent = (): Range | null => this.getSpillParentOrNullObject();

  getSpillParentOrNullObject(): Range | null {
    const { spill, formula } = this.sheet.get(this.rowIndex, this.columnIndex) ?? {};
    return spill && !formula ? this.sheet.getCell(spill.row, spill.column) : null;
  }

  getSpillingToRangeOrNullObject(): Range | null {
    const { spill, formula } = this.sheet.get(this.rowIndex, this.columnIndex) ?? {};
    return spill && formula ? new Range(this.sheet, spill) : null;
  }

  getSurroundingRegion(): Range {
    const filled = (row: number, column: number, rows: number, columns: number): number =>
      Number(
        positions({ row, column, rows, columns })
          .flat()
          .some((at) => this.sheet.get(...at)),
      );
    for (let { row, column, rows, columns } = this.area; ;) {
      const [above, below] = [row - 1, row + rows].map((edge) => filled(edge, column - 1, 1, columns + 2));
      // The sides are long, so they wait until the region has its height.
      const [left, right] =
        above + below > 0 ? [0, 0] : [column - 1, column + columns].map((edge) => filled(row, edge, rows, 1));
      if (above + below + left + right === 0) return new Range(this.sheet, { row, column, rows, columns });
      [row, rows] = [row - above, rows + above + below];
      [column, columns] = [column - left, columns + left + right];
    }
  }
}

class Series {
  readonly format = { line: {} };
  values?: Range;
  horizontal?: Range;
  constructor(public name: string) {}
  setValues = (range: Range) => void (this.values = range);
  setXAxisValues = (range: Range) => void (this.horizontal = range);
}

class Chart {
  readonly title = {};
  readonly legend = {};
  readonly axes = { categoryAxis: { title: {} }, valueAxis: { title: {} } };
  readonly list = [new Series("Series1")];
  readonly series = {
    getItemAt: (index: number) => this.list[index],
    add: (name: string) => this.list[this.list.push(new Series(name)) - 1],
  };
  constructor(readonly type: string) {}
  setPosition(): void {}
}

export class Sheet {
  readonly rows: (Content | undefined)[][] = [];
  readonly chartList: Chart[] = [];
  readonly charts = { add: (type: string) => this.chartList[this.chartList.push(new Chart(type)) - 1] };
  readonly freezePanes = { freezeRows: () => undefined };

  constructor(
    readonly workbook: Workbook,
    readonly name: string,
  ) {}

  get = (row: number, column: number): Content | undefined => this.rows[row]?.[column];
  set = (row: number, column: number, content?: Content): void => void ((this.rows[row] ??= [])[column] = content);
  range = (text: string): Range => new Range(this, area(text));
  getCell = (row: number, column: number): Range => this.getRangeByIndexes(row, column, 1, 1);
  getRangeByIndexes = (row: number, column: number, rows: number, columns: number): Range =>
    new Range(this, { row, column, rows, columns });
  activate = (): void => void (this.workbook.selection = this.range("A1"));

  usedWithin({ row, column, rows, columns }: Area = area("A1:XFD1048576")): Range | null {
    let [top, left, bottom, right] = [Infinity, Infinity, -1, -1];
    this.rows.forEach((cells, down) =>
      cells.forEach((content, across) => {
        if (!content || down < row || down >= row + rows || across < column || across >= column + columns) return;
        top = Math.min(top, down);
        left = Math.min(left, across);
        bottom = Math.max(bottom, down);
        right = Math.max(right, across);
      }),
    );
    return bottom < 0 ? null : this.getRangeByIndexes(top, left, bottom - top + 1, right - left + 1);
  }
}

export class Workbook {
  readonly sheets: Sheet[] = [new Sheet(this, "Sheet1")];
  readonly saved = new Map<string, unknown>();
  selection: Range = this.sheets[0].range("A1");
  dates1904 = false;

  readonly worksheets = {
    items: this.sheets,
    getActiveWorksheet: (): Sheet => this.selection.sheet,
    getItemOrNullObject: (name: string): Sheet | null =>
      this.sheets.find((sheet) => sheet.name.toLowerCase() === name.toLowerCase()) ?? null,
    getItem: (name: string): Sheet => this.sheet(name),
    add: (name: string): Sheet => {
      if (this.worksheets.getItemOrNullObject(name)) throw new Error("A resource with the same name already exists.");
      if (!/^[^\\/?*[\]:]{1,31}$/.test(name)) throw new Error(`"${name}" is not a legal name for a sheet.`);
      return this.sheets[this.sheets.push(new Sheet(this, name)) - 1];
    },
  };
  readonly settings = {
    add: (key: string, value: unknown) => ({ value: this.saved.set(key, value).get(key) }),
    getItemOrNullObject: (key: string) => (this.saved.has(key) ? { value: this.saved.get(key) } : null),
  };
  readonly functions = {
    date: (year: number, month: number, day: number) => ({
      value: Date.UTC(year, month - 1, day) / 86_400_000 + 25569 - (this.dates1904 ? 1462 : 0),
    }),
  };

  getSelectedRange = (): Range => this.selection;
  getActiveCell = (): Range => this.selection.getCell(0, 0);

  sheet(name: string): Sheet {
    const sheet = this.worksheets.getItemOrNullObject(name);
    if (!sheet) throw new Error("The requested resource doesn't exist.");
    return sheet;
  }
}
