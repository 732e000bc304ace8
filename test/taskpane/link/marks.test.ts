import fc from "fast-check";
import { DEFAULT_SETTINGS } from "../../../src/engine/calibration/settings";
import { loadModel } from "../../../src/io/model-table/load";
import { openLink } from "../../../src/taskpane/link/opening";
import { writeLiveModel } from "../../../src/taskpane/link/write-model";
import { records } from "../../../src/taskpane/sheets/records";
import { expiryCell } from "../../../src/taskpane/sheets/templates";
import { setCalibration } from "../../../src/taskpane/state/fitting";
import { setMark } from "../../../src/taskpane/state/marking";
import { NO_MARKS, markCount, withEntries } from "../../../src/taskpane/state/marks";
import { current } from "../../../src/taskpane/state/store";
import { heldMarks } from "../../../src/taskpane/views/mark/held-marks";
import { evaluate } from "../../support/browser/chains";
import { closeDesk, openDesk, tinyChain } from "../../support/desk";
import { reopen } from "../../support/excel/file";

afterEach(closeDesk);

const atTheMoney = (model, expiry) => evaluate("VOL", model, "ATM", expiry)[0][0];

async function marked(level = 0.18) {
  const desk = await openDesk();
  await desk.drop(tinyChain());
  await desk.act(writeLiveModel);
  await desk.addPricer();
  const expiries = desk.view().table.rows.map(expiryCell);
  await desk.act(() => setMark(expiries[0], "ATMVol", level));
  return { desk, expiries };
}

describe("marks", () => {
  it("reach a sheet that was added before them, and outlast a refit, a reopen and tomorrow's chain", async () => {
    const { desk, expiries } = await marked();
    expect(desk.warnings()).toEqual(["Your marks are not on the sheet."]);
    await desk.remedy("Write the marks");
    desk.expectInStep("SPX_Marked");
    expect(desk.formula("SPX_Marked")).toBe("=SEQS.MARK(SPX_Model,SPX_Marks[#All])");
    const [[expiry, strike, , , vol]] = desk.workbook.sheet("SPX Pricer").range("A9:E9").values;
    expect(vol).toBeCloseTo(evaluate("VOL", desk.view().grid, strike, expiry)[0][0], 9);

    await desk.act(() => setCalibration({ ...DEFAULT_SETTINGS, model: "seqs3" }));
    await desk.remedy("Update the formula");
    const today = desk.range("SPX_Marked").values;
    const next = await openDesk({ workbook: reopen(desk.workbook) });
    await next.act(() => openLink("SPX_Model"));
    next.expectInStep("SPX_Marked");
    await next.drop(tinyChain({ day: 1 }));
    await next.remedy("Replace the chain");
    next.expectInStep("SPX_Marked");
    for (const model of [today, next.view().grid]) expect(atTheMoney(model, expiries[0])).toBeCloseTo(0.18, 4);
    expect(next.range("SPX_Previous").values).toEqual(today);
  });

  it("that are typed on the sheet join those of the pane, and a formula among them stays", async () => {
    const { desk, expiries } = await marked();
    await desk.remedy("Write the marks");
    await desk.act(() => setMark(expiries[1], "ATMVolChange", 0.004));
    const level = desk.table("SPX_Marks").getCell(1, 1);
    await desk.act(() => (level.formulas = [["=0.17+0.005"]]));
    await desk.remedy("Write the marks");
    desk.expectInStep("SPX_Marked");
    expect([level.formulas, desk.table("SPX_Marks").rowCount]).toEqual([[["=0.17+0.005"]], 3]);
    expect(atTheMoney(desk.view().grid, expiries[0])).toBeCloseTo(0.175, 4);

    await desk.act(() => expiries.forEach((expiry, at) => setMark(expiry, at ? "ATMVolChange" : "ATMVol")));
    await desk.remedy("Write the marks");
    desk.expectInStep();
    expect(desk.workbook.errors()).toEqual([]);
  });

  it.each([
    [
      "a day",
      [
        ["Expiry", "ATMVol"],
        ["2025-05-16", "15%"],
      ],
      0.15,
    ],
    [
      "a month",
      [
        ["Expiry", "ATM Vol Change"],
        ["May25", "50bp"],
      ],
      0.205,
    ],
    [
      "a second row",
      [
        ["Expiry", "ATMVol", "ForwardChange"],
        [45793, 0, 5],
        [45793, 0.15, 0],
      ],
      0.15,
    ],
    [
      "a period",
      [
        ["Expiry", "ATMVol"],
        ["60d", 0.15],
      ],
      0.15,
    ],
  ])("that a sheet gives by %s are found by the slider, which changes them in place", (_, table, level) => {
    const cells = evaluate("CALIBRATE", tinyChain());
    const tenorOf = (marks) => records(evaluate("MARK", cells, marks)).find(({ Note }) => /^Marked/.test(Note)).Tenor;
    const held = (marks) => heldMarks(marks, loadModel(cells), tenorOf(marks), { atmVol: 0.2 });
    const { atmVol, riskReversal } = held(table);
    expect([atmVol.level, riskReversal]).toEqual([expect.closeTo(level, 12), undefined]);
    const changed = withEntries(table, [{ ...atmVol.entry, value: 0.14 }]);
    expect(changed.flat().filter((cell, at) => cell !== table.flat()[at])).toEqual([0.14]);
    expect(withEntries(changed, [atmVol.entry])).toEqual(table);
  });

  it("that MARK refuses are not written", async () => {
    const { desk } = await marked(-0.2);
    await desk.remedy("Write the marks");
    expect([current().notice.text, desk.workbook.errors()]).toEqual([expect.stringMatching(/^The marks were not/), []]);
    await desk.remedy("Give them up");
    desk.expectInStep();
  });

  it("are read back as they were last entered, in a row for each expiry that has any", () => {
    const entry = fc.record({
      expiry: fc.constantFrom(45800.5, 45900, "3m"),
      column: fc.constantFrom("ATMVol", "ForwardChange"),
      value: fc.constantFrom(0.1, 0.2, undefined),
    });
    fc.assert(
      fc.property(fc.constantFrom(NO_MARKS, [["expiry"], [null]]), fc.array(entry), (start, entries) => {
        const table = withEntries(start, entries);
        const last = [...new Map(entries.map((one) => [`${one.expiry} ${one.column}`, one])).values()];
        const lineOf = (expiry) => records(table).find((line) => (line.Expiry ?? line.expiry) === expiry);
        for (const { expiry, column, value } of last) expect(lineOf(expiry)?.[column] ?? undefined).toBe(value);
        expect(markCount(table)).toBe(new Set(last.flatMap(({ expiry, value }) => (value ? expiry : []))).size);
      }),
    );
  });
});
