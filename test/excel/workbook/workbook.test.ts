import fc from "fast-check";
import { OfficeMockObject } from "office-addin-mock";
import { address, area, columnName, reference } from "../../../src/excel/workbook/area";
import { block, literal } from "../../../src/excel/workbook/plan";
import { readCells, readFormula, selectedTable } from "../../../src/excel/workbook/read";
import { readWorkbookSettings, writeWorkbookSettings } from "../../../src/excel/workbook/settings";
import { writeAt, writeCells, writeNewSheet } from "../../../src/excel/workbook/write";

const at = (text) => ({ ...area(text), sheet: "Quotes" });
const bounds = ({ row, column, rows, columns }) => ({
  rowIndex: row,
  columnIndex: column,
  rowCount: rows,
  columnCount: columns,
});

/**
 * Excel, as office-addin-mock imitates it: a property that is read before its load and sync gives an error text.
 * `properties` gives those of the range at an area.
 */
function mockExcel({
  properties = () => ({}),
  used = undefined,
  selection = undefined,
  saved = undefined,
  api = true,
} = {}) {
  const made = [];
  const mock = (data) => made[made.push(new OfficeMockObject(data)) - 1];
  const orNull = (data, present) => Object.assign(mock(data), { isNullObject: !present });
  const log = { ranges: [], added: [], cleared: [], options: [], settings: [] };
  const range = (where) => {
    const object = mock({
      ...bounds(where),
      ...properties(where),
      getUsedRangeOrNullObject: () => orNull(bounds(used ?? where), used),
      getSurroundingRegion: () => range(used),
      clear: (what) => log.cleared.push([where, what]),
    });
    log.ranges.push({ where, object });
    return object;
  };
  const sheet = () =>
    mock({
      name: "Quotes",
      activate: () => undefined,
      getCell: (row, column) => range({ row, column, rows: 1, columns: 1 }),
      getRangeByIndexes: (row, column, rows, columns) => range({ row, column, rows, columns }),
    });
  const context = {
    sync: () => Promise.all(made.map((object) => object.sync())),
    workbook: {
      getSelectedRange: () => range(selection),
      getActiveCell: () => range(selection),
      settings: {
        getItemOrNullObject: () => orNull({ value: saved ?? "" }, saved),
        add: (...pair) => log.settings.push(pair),
      },
      worksheets: {
        items: [{ name: "Quotes" }, { name: "MODEL" }, { name: "Model 2" }],
        load: () => undefined,
        add: (name) => log.added.push(name),
        getItem: sheet,
        getActiveWorksheet: sheet,
        getItemOrNullObject: (name) => Object.assign(sheet(), { isNullObject: name !== "Quotes" }),
      },
    },
  };
  globalThis.Office = { context: { requirements: { isSetSupported: () => api } } };
  globalThis.Excel = { run: (options, batch) => (log.options.push(options), batch(context)) };
  const written = (property) =>
    log.ranges.flatMap(({ where, object }) =>
      Array.isArray(object[property]) ? [{ where, cells: object[property] }] : [],
    );
  return { log, written };
}

describe("writing to the workbook", () => {
  it("puts an apostrophe before all text, so that none becomes a formula, a number or a date", async () => {
    await fc.assert(
      fc.asyncProperty(fc.constantFrom("=", "+", "-", "@", "'", "1-2", " ="), fc.string(), async (start, rest) => {
        const { written } = mockExcel();
        await writeCells(at("A1"), [[start + rest]]);
        expect(written("values")[0].cells).toEqual([[`'${start}${rest}`]]);
      }),
    );
  });

  it('clears a blank with "", since null would leave the old value', async () => {
    const { written } = mockExcel();
    await writeCells(at("A1:F1"), [[null, "", 0, true, { error: "#N/A", message: "why" }]]);
    expect(written("values")[0].cells).toEqual([["", "", 0, true, "#N/A", ""]]);
  });

  it("sends a large table in requests far below 5 MB, and waits for a cell edit to end", async () => {
    const { written, log } = mockExcel();
    const cells = Array.from({ length: 30_000 }, (_, row) => Array(10).fill(row + 1 / 3));
    await writeCells(at("B2:K30001"), cells);
    const requests = written("values");
    expect(Math.max(...requests.map((request) => JSON.stringify(request.cells).length))).toBeLessThan(1e6);
    expect(requests.flatMap((request) => request.cells.map((row, down) => request.where.row + down - row[0]))).toEqual(
      cells.map((row, down) => 1 + down - row[0]),
    );
    expect(log.options).toEqual(requests.map(() => ({ delayForCellEdit: true })));
  });

  it("numbers a new sheet whose name is taken in any letter case, and writes a formula to its first cell only", async () => {
    const { log, written } = mockExcel();
    const place = await writeNewSheet("Model", {
      values: [],
      formulas: [{ at: area("A1:C9"), formula: "=SEQS.PACK(A20)" }],
    });
    expect([log.added, address(place)]).toEqual([["Model 3"], "Model 3!A1:C9"]);
    expect(written("formulas")).toEqual([{ where: area("A1"), cells: [["=SEQS.PACK(A20)"]] }]);
  });

  const plan = {
    values: [
      block(area("A1"), [
        [1, 2],
        [3, 4],
      ]),
    ],
  };

  it("writes on empty cells without a question", async () => {
    const { written } = mockExcel();
    const ask = jest.fn();
    await writeAt(at("C5"), plan, ask);
    expect([ask.mock.calls, written("values")[0].where]).toEqual([[], area("C5:D6")]);
  });

  it.each([false, true])("overwrites filled cells only on a yes (%s)", async (yes) => {
    const { written, log } = mockExcel({ used: area("D6") });
    const ask = jest.fn(async () => yes);
    await writeAt(at("C5"), plan, ask);
    expect(ask).toHaveBeenCalledWith(at("D6"));
    expect([written("values").length, log.cleared.length]).toEqual(yes ? [1, 1] : [0, 0]);
  });

  it("refuses a table that would run off the sheet", async () => {
    mockExcel();
    await expect(writeAt(at("A1048576"), plan, jest.fn())).rejects.toThrow(/no room .* Quotes!A1048576/);
  });
});

describe("reading the workbook", () => {
  it("tells blanks, errors and text that looks like an error apart", async () => {
    mockExcel({
      properties: () => ({ values: [["", "#N/A", "#N/A", 0]], valueTypes: [["Empty", "Error", "String", "Double"]] }),
    });
    expect(await readCells(at("A1:D1"))).toEqual([[null, { error: "#N/A" }, "#N/A", 0]]);
  });

  it("does not re-arm text that was read and is written back", async () => {
    mockExcel({ properties: () => ({ values: [["=1+1"]], valueTypes: [["String"]] }) });
    const cells = await readCells(at("A1"));
    const { written } = mockExcel();
    await writeCells(at("A1"), cells);
    expect(written("values")[0].cells).toEqual([["'=1+1"]]);
  });

  it("refuses more than Excel can give, before asking for it", async () => {
    const { log } = mockExcel();
    await expect(readCells(at("A1:F1048576"))).rejects.toThrow(/5,000,000 cells/);
    expect(log.options).toEqual([]);
  });

  it("finds no formula on a sheet that was deleted", async () => {
    mockExcel({ properties: () => ({ formulas: [["=A2"]] }) });
    expect([await readFormula(at("A1")), await readFormula({ ...at("A1"), sheet: "Gone" })]).toEqual(["=A2", ""]);
  });

  it("cuts whole columns down to their filled part", async () => {
    mockExcel({ selection: area("A1:H1048576"), used: area("A3:H900") });
    expect(await selectedTable()).toEqual(at("A3:H900"));
  });

  it("takes one cell for the table around it, also where Excel cannot find spills", async () => {
    mockExcel({ selection: area("C7"), used: area("A3:H900"), api: false });
    expect(await selectedTable()).toEqual(at("A3:H900"));
  });

  it("keeps the pane's settings in the workbook", async () => {
    const { log } = mockExcel();
    expect(await readWorkbookSettings()).toBeUndefined();
    await writeWorkbookSettings("{}");
    mockExcel({ saved: log.settings[0][1] });
    expect(await readWorkbookSettings()).toBe("{}");
  });
});

describe("addresses and literals", () => {
  it("name every column of a sheet, there and back", () => {
    expect([0, 25, 26, 701, 702, 16383].map(columnName)).toEqual(["A", "Z", "AA", "ZZ", "AAA", "XFD"]);
    fc.assert(fc.property(fc.nat(16383), (column) => area(`${columnName(column)}7`).column === column));
  });

  it("quote a sheet's name", () => {
    expect(reference({ ...area("B2:C9"), sheet: "Jo's chain" })).toBe("'Jo''s chain'!$B$2:$C$9");
  });

  it("keep any text inside strings of at most 255 characters", () => {
    fc.assert(
      fc.property(
        fc.string({ unit: fc.constantFrom('"', "a", "&", ")", "😀"), maxLength: 600, size: "max" }),
        (text) => {
          expect(literal(text)).toMatch(/^"(?:[^"]|"")*"(?:&"(?:[^"]|"")*")*$/);
          const parts = [...literal(text).matchAll(/"((?:[^"]|"")*)"/g)].map((match) => match[1]);
          expect(Math.max(...parts.map((part) => part.length))).toBeLessThanOrEqual(255);
          expect(parts.join("").replaceAll('""', '"')).toBe(text);
        },
      ),
    );
  });
});
