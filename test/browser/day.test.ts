import { writeCsv } from "../../src/io/files/write-csv";
import { readText } from "../../src/io/files/read-file";
import { nextSampleChain, sampleChain } from "../../src/io/sample";
import { amount, basisPoints, percent, signed } from "../../src/taskpane/format";
import { columnOf, evaluate } from "../support/browser/chains";
import { Pane } from "../support/browser/pane";
import { describeInBrowser } from "../support/browser/suite";
import { reopen } from "../support/excel/file";
import { OFFICE_CDN } from "../support/excel/host";

/** Three of the sample's expiries, as a file. */
function fileOf([header, ...rows]) {
  const expiries = [...new Set(columnOf(sampleChain(), "Expiry"))].slice(6, 9);
  return writeCsv([header, ...rows.filter(([expiry]) => expiries.includes(expiry))]);
}

const BOOK = [
  ["Quantity", "Type", "Strike", "Expiry", "Multiplier"],
  [-10, "put", 4900, "2025-04-17", 100],
  [15, "call", 5200, "2025-05-16", 100],
  [-200, "underlying", "", "", 1],
];

const spillAt = (workbook, sheet, cell) => workbook.sheet(`SYNTHETIC ${sheet}`).range(cell).getSpillingToRange().values;
const named = (workbook, name) => workbook.rangeAt(`SYNTHETIC_${name}`).values;
const totalOf = (table, name) => columnOf(table, name)[columnOf(table, "Row").indexOf("Total")];

/** What a function says in its total's Note is on the screen, folded or not. */
async function expectNotes(pane, table) {
  expect(totalOf(table, "Note")).toMatch(/\w/);
  expect(await pane.page.locator("main").textContent()).toContain(totalOf(table, "Note"));
}

describeInBrowser("a desk in Excel", (addin) => {
  async function open(options?) {
    const excel = await addin().openInExcel(options);
    return { excel, workbook: excel.workbook, pane: new Pane(excel.page) };
  }
  afterEach(() => addin().closePages());

  /** Lets Excel calculate, and the pane see that it has. */
  async function calculated({ excel, pane }) {
    expect(await excel.recalculate()).toEqual([]);
    await excel.caughtUp();
    await pane.settle();
    expect(await pane.text()).not.toMatch(/SYNTHETIC_M\w+ (has|holds|lacks|still has|is #)|marks are not/);
  }

  it("loads, marks, prices a structure and reads its risk; and next day replaces the chain and explains the P&L", async () => {
    const today = await open();
    let { pane, workbook } = today;
    await pane.load("monday.csv", fileOf(sampleChain()));
    await pane.press("Write the formula");
    await calculated(today);

    await pane.show("Marks");
    await pane.choose("Expiry", "1");
    await pane.type("ATM vol, typed", "14.5");
    await pane.press("Write the marks");
    await calculated(today);
    const markedVol = () => percent(evaluate("VOL", named(workbook, "Marked"), "ATM", "2025-05-16")[0][0]);
    expect([await pane.figure("ATM vol"), markedVol()]).toEqual([expect.stringMatching(/14\.50%$/), "14.50%"]);

    await pane.show("Book");
    await pane.pick("book.csv", writeCsv(BOOK));
    await pane.show("Sheet");
    expect(await pane.text()).toContain("The model in view is SYNTHETIC_Marked");
    for (const sheet of ["Morning sheet", "Strategy pricer", "Risk", "P&L explained"]) await pane.press(`Add ${sheet}`);
    workbook.sheet("SYNTHETIC Strategy").range("B5:B6").values = [["1 put 4800 2025-05-16; -1 call ? 2025-05-16"], [5]];
    await calculated(today);
    const monday = named(workbook, "Marked");
    const [, call] = columnOf(spillAt(workbook, "Strategy", "A8"), "Strike");
    const price = (strike, type) => evaluate("PRICE", monday, strike, "2025-05-16", type)[0][0];
    expect(price(4800, "put") - price(call, "call")).toBeCloseTo(5, 5);

    await pane.show("Book");
    const [risk, valued] = [spillAt(workbook, "Risk", "A5"), spillAt(workbook, "Risk", "H5")];
    const measure = (name) => risk.find(([label]) => label === name)[2];
    const onSheet = {
      Value: totalOf(valued, "Value"),
      Delta: totalOf(valued, "Delta"),
      "Black delta": totalOf(valued, "BlackDelta"),
      "Vega/pt": measure("Vega (per point)"),
      "Theta/day": measure("Theta (per day)"),
      "Cash delta": measure("CashDelta"),
      "Cash gamma/1%": measure("CashGamma (per 1%)"),
    };
    for (const [label, figure] of Object.entries(onSheet)) expect(await pane.figure(label)).toBe(amount(figure));
    await expectNotes(pane, valued);

    const next = await open({ workbook: reopen(workbook) });
    ({ pane, workbook } = next);
    await pane.load("tuesday.csv", fileOf(nextSampleChain()));
    expect(await pane.text()).toContain("SYNTHETIC_Model still has the chain of 2025-03-03 15:45");
    expect(await pane.faults()).toEqual([]);
    await pane.press("Replace the chain");
    await calculated(next);
    const tuesday = named(workbook, "Marked");
    expect(named(workbook, "Previous")).toEqual(monday);
    for (const sheet of ["Morning", "Strategy", "Risk", "P&L"]) {
      expect(workbook.sheet(`SYNTHETIC ${sheet}`).range("B3").values).toEqual([
        [columnOf(nextSampleChain(), "AsOf")[0]],
      ]);
    }
    const value = (model) => totalOf(evaluate("BOOK", model, BOOK), "Value");
    const explained = spillAt(workbook, "P&L", "A6");
    expect(totalOf(explained, "P&L")).toBeCloseTo(value(tuesday) - value(monday), 5);

    expect(markedVol()).toBe("14.50%");
    await pane.show("Book");
    const offFit = 0.145 - evaluate("VOL", named(workbook, "Model"), "ATM", "2025-05-16")[0][0];
    expect(await pane.text()).toContain(`2025-05-16 is ${signed(basisPoints(offFit))} from the fit`);
    const causes = explained[0].slice(explained[0].indexOf("Time"), -1).map((name) => totalOf(explained, name));
    const largest = Math.max(...causes.map(Math.abs));
    const bars = pane.page.getByRole("table", { name: "P&L by cause" }).locator("td:last-child");
    expect(await bars.allInnerTexts()).toEqual(causes.map((cause) => signed(amount(cause, largest))));
    await expectNotes(pane, explained);
  });

  it("builds a demonstration workbook with one button, and sends nothing anywhere", async () => {
    const requests = [];
    const opened = await open({ prepare: (page) => page.context().on("request", (sent) => requests.push(sent)) });
    const { pane, workbook } = opened;
    await pane.button("Build A demonstration workbook").click();
    await pane.page.locator(".banners").getByText("The workbook now has two days").waitFor({ timeout: 200_000 });
    await calculated(opened);
    const sheets = [
      "Chain",
      "Model",
      "Previous",
      "Marks",
      "Marked",
      "Positions",
      "P&L",
      "Risk",
      "Ladder",
      "Strategy",
      "Pricer",
      "Morning",
    ];
    expect(workbook.sheets.map(({ name }) => name)).toEqual(["Sheet1", ...sheets.map((name) => `SYNTHETIC ${name}`)]);
    expect(totalOf(spillAt(workbook, "P&L", "A6"), "Spot")).not.toBe(0);

    const isOwn = (sent) => sent.url().startsWith(`${addin().address}/`) && sent.method() === "GET";
    const foreign = requests.filter((sent) => !isOwn(sent)).map((sent) => sent.url());
    expect(foreign).toContain(`${OFFICE_CDN}office.js`);
    expect(foreign.filter((url) => !url.startsWith(OFFICE_CDN) || !url.endsWith(".js"))).toEqual([]);
  }, 240_000);

  it("outside Excel downloads a model, a chain and a scenario with their times as ISO text", async () => {
    const pane = new Pane(await addin().openAlone());
    await pane.load("monday.csv", fileOf(sampleChain()));
    await pane.show("What-if");
    const files = [await pane.download("Download the scenario")];
    await pane.show("Export");
    files.push(await pane.download("Download Model"), await pane.download("Download Tidy chain"));
    const times = files.map((file) => ["Expiry", "AsOf"].map((name) => columnOf(readText(file), name)[0]));
    expect(times).toEqual(Array(3).fill(["2025-04-17 09:30", "2025-03-03 15:45"]));
  });
});
