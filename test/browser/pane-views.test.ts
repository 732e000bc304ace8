import { readText } from "../../src/io/files/read-file";
import { writeCsv } from "../../src/io/files/write-csv";
import { nextSampleChain } from "../../src/io/sample";
import { records } from "../../src/taskpane/sheets/records";
import { voiceOf } from "../../src/taskpane/voice";
import { columnOf, evaluatorIn, smallChain } from "../support/browser/chains";
import { Pane } from "../support/browser/pane";
import { describeInBrowser } from "../support/browser/suite";

/** The functions, worded as the pane words them. */
const evaluate = (name, ...given) => evaluatorIn(voiceOf(name))(name, ...given);
const CHAIN = smallChain();
const EXPIRIES = [...new Set(columnOf(CHAIN, "Expiry"))];
const UNITS = { k: 1e3, m: 1e6, "%": 0.01 };

/** A figure on the screen is a value to its last digit. */
function expectShown(text, value) {
  const [, digits, decimals = "", unit] = text
    .replace("−", "-")
    .replaceAll(",", "")
    .match(/([-+]?\d+(\.\d+)?)([km%])?/);
  const scale = UNITS[unit] ?? 1;
  const lastDigit = scale * 10 ** -Math.max(decimals.length - 1, 0);
  expect([text, Math.abs(digits * scale - value) <= 0.501 * lastDigit]).toEqual([text, true]);
}

async function expectAll(cells, values) {
  const texts = await cells.allInnerTexts();
  expect([texts.length, values.length > 0]).toEqual([values.length, true]);
  texts.forEach((text, at) => expectShown(text, values[at]));
}

/** Each note of each result is on the screen whole, at most one click away. */
async function expectNotes(pane, ...results) {
  const notes = results.flatMap((result) => records(result).flatMap(({ Note }) => Note || []));
  const text = await pane.notes();
  expect(notes).not.toEqual([]);
  for (const note of notes) expect(text).toContain(note);
}

describeInBrowser("the pane's views", (addin) => {
  async function fitted(chain = CHAIN) {
    const pane = new Pane(await addin().openAlone());
    await pane.load("chain.csv", writeCsv(chain));
    return { pane, page: pane.page, model: readText(await pane.download("Download the model")) };
  }
  const box = (pane, label) => pane.page.getByLabel(`${label}, typed`, { exact: true });
  const barsOf = (page, caption) => page.getByRole("table", { name: caption }).locator("td:last-child");
  afterEach(() => addin().closePages());

  it("leave a quote in on a double click or at the end of a drag, and reach the richest in one click", async () => {
    const { pane, page, model } = await fitted();
    expect(await pane.text()).toMatch(/Error bar/);
    expect(await pane.text()).not.toMatch(/Knots/);
    await page.locator(".smile").press("ArrowUp");
    const ring = await page.locator(".tip-ring").boundingBox();
    const [x, y] = [ring.x + 6, ring.y + 6];
    await page.mouse.dblclick(x, y);
    for (const path of [
      [[x, y - 40]],
      [
        [x, y],
        [x + 30, y],
      ],
    ]) {
      await page.mouse.move(...path[0]);
      await page.mouse.down();
      for (const place of [...path, [x, y]]) await page.mouse.move(...place);
      await page.mouse.up();
    }
    await pane.settle();
    expect(await pane.text()).not.toContain("Left out");

    await pane.press("Richest quote");
    const tip = await page.locator(".tip").innerText();
    const expiry = EXPIRIES[await page.getByLabel("Expiry", { exact: true }).inputValue()];
    const quote = records(evaluate("FIT", model, CHAIN)).find(
      ({ Expiry, Strike, Type }) => Expiry === expiry && tip.startsWith(`${Strike} ${Type}`),
    );
    expect(quote.Edge).toBeGreaterThan(0);
    expectShown(tip.match(/Edge (.*)/)[1], 1e4 * quote.Edge);
    expectShown(tip.match(/Error bar ±(.*)/)[1], 1e4 * quote.ErrorBar);
  });

  it("give the chain's and the fit's figures and notes as CALIBRATE and FIT do, and a key for an outlier's cross", async () => {
    const isWild = ([expiry, strike, type]) => expiry === EXPIRIES[0] && strike === 4800 && type === "put";
    const chain = CHAIN.map((row) => (isWild(row) ? row.with(3, 3 * row[3]).with(4, 3 * row[3] + 1) : row));
    const { pane, page } = await fitted(chain);
    const model = evaluate("CALIBRATE", chain);
    const lines = records(model);
    const crosses = () => page.locator(".key:has(.mark-cross)").allInnerTexts();
    for (const [at, line] of lines.entries()) {
      await pane.choose("Expiry", String(at));
      expect(await crosses()).toEqual(at === 0 ? ["Outlier"] : []);
      expectShown(await pane.figure("Forward"), line.Forward);
      expectShown(await pane.figure("ATM vol"), line.ATMVol);
      expectShown(await pane.figure("Inside"), Math.floor(1000 * line.Inside) / 1000);
      expectShown(await pane.figure("Error"), 1e4 * line.RMSE);
      expectShown(await pane.figure("½ spread"), 1e4 * line.HalfSpread);
    }
    expect(lines[0].Note).toMatch(/1 quote .* left out/);
    await expectNotes(pane, model);

    await page.locator(".smile").press("ArrowUp");
    const [strike, type] = (await page.locator(".tip b").innerText()).split(" ");
    const quote = records(evaluate("FIT", model, chain)).find(
      ({ Expiry, Strike, Type }) => Expiry === EXPIRIES[2] && Strike === Number(strike) && Type === type,
    );
    await expectAll(
      page.locator(".tip-line span:not(:first-child)"),
      ["Ask", "AskVol", "Model", "ModelVol", "Bid", "BidVol"].map((name) => quote[name]),
    );

    await pane.show("Chain");
    const terms = lines.flatMap(({ Forward, Discount, Tenor }) => [Forward, -Math.log(Discount) / Tenor]);
    await expectAll(page.locator(".scroller td:is(:nth-child(3), :nth-child(4))"), terms);
  });

  it("mark an expiry as MARK does, name the neighbours that move, and undo from the box", async () => {
    const { pane, page, model } = await fitted();
    await pane.show("Marks");
    await pane.choose("Expiry", "0");
    const before = await pane.figure("ATM vol");
    await pane.type("ATM vol, typed", "23%");
    await pane.type("25Δ risk reversal, typed", "-500bp");
    const marked = evaluate("MARK", model, [
      ["Expiry", "ATMVol", "RiskReversal25"],
      [EXPIRIES[0], 0.23, -0.05],
    ]);
    const [stats] = records(evaluate("STATS", marked, EXPIRIES[0]));
    expectShown(await pane.figure("ATM vol"), stats.ATMVol);
    expectShown(await pane.figure("Risk reversal"), stats.RiskReversal25);
    expectShown(await pane.figure("Butterfly"), stats.Butterfly25);
    expect(columnOf(marked, "Note")[1]).toContain("Moved");
    await expectNotes(pane, marked);

    for (let step = 0; step < 2; step++) await box(pane, "ATM vol").press("Control+z");
    await pane.settle();
    expect([await pane.figure("ATM vol"), `${await box(pane, "ATM vol").inputValue()}%`].map(parseFloat)).toEqual(
      [before, before].map(parseFloat),
    );
    await page.getByRole("slider", { name: "25Δ butterfly" }).press("ArrowRight");
    await pane.settle();
    expect(await pane.text()).toContain("The marks move 1 of 3");

    // Each step of a drag is drawn before the worker can have answered.
    const steps = await page.getByRole("slider", { name: "ATM vol" }).evaluate(async (slider) => {
      const seen = [];
      for (const step of [1, 2, 3]) {
        Reflect.set(HTMLInputElement.prototype, "value", Math.round((step * slider.max) / 4) + 1, slider);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        await Promise.resolve();
        const chart = document.querySelector(".smile [role=img]");
        seen.push([slider.ariaValueText, chart.ariaLabel, chart.querySelector("canvas").toDataURL()]);
      }
      return seen;
    });
    for (const [level, summary] of steps) expectShown(summary.split("on its way to ")[1], parseFloat(level) / 100);
    expect(new Set(steps.map(([, , picture]) => picture)).size).toBe(3);
    await pane.settle();
    expect(await page.locator(".key").allInnerTexts()).not.toContain("Asked");
  });

  it("shape the default fit on seven parameters, refuse an entry in the box's own terms, and list what ARBITRAGE finds", async () => {
    const { pane, page } = await fitted();
    await pane.show("Parameters");
    expect(await page.getByRole("slider").count()).toBe(0);
    await pane.press("Fit seven parameters");
    expect(await page.locator('section:not([aria-label="Far tails"])').getByRole("slider").count()).toBe(7);
    const state = async () => [await pane.figure("ATM vol"), await box(pane, "Scale / √tenor").inputValue()];
    const before = await state();

    await pane.type("Scale / √tenor, typed", "-1.5");
    expect(await pane.text()).toContain("Scale / √tenor must be above 0.");
    await pane.type("Scale / √tenor, typed", "9%");
    expect(await pane.text()).not.toContain("must be above");
    expect(await state()).toEqual([expect.not.stringContaining(before[0]), "0.09"]);
    await box(pane, "Scale / √tenor").press("Control+z");
    expect(await state()).toEqual(before);

    await pane.type("Scale / √tenor, typed", "12%");
    await pane.show("Export");
    const found = records(evaluate("ARBITRAGE", readText(await pane.download("Download Model"))));
    await pane.show("Surface");
    expect(await pane.text()).toContain(`Calendar arbitrage in ${found.length} place`);
    const rows = await page.getByRole("group", { name: "The largest violations" }).locator("tbody tr").allInnerTexts();
    expect(rows).toHaveLength(found.length);
    for (const [at, { Near, Far, WorstStrike, Size }] of found.sort((a, b) => b.Size - a.Size).entries()) {
      const [near, far, strike, size] = rows[at].split("\t");
      expect([near, far]).toEqual([Near.slice(0, 10), Far.slice(0, 10)]);
      expectShown(size.replace("≈ 0", "0.00000"), Size);
      if (at === 0 || strike !== "Far tail") expectShown(strike, WorstStrike);
    }
  });

  it("keep the new forward on the chart, and every warning of LADDER and SCENARIO on the screen", async () => {
    const { pane, page, model } = await fitted();
    const book = [
      ["Quantity", "Type", "Strike", "Expiry"],
      [1000, "put", 4500, EXPIRIES[2]],
    ];
    await pane.show("What-if");
    await pane.type("Spot, typed", "30");
    const shown = await page.locator(".plot [role=img]").getAttribute("aria-label");
    const inFigures = (text) => Number(text.replaceAll(",", ""));
    expect(inFigures(shown.split(" to ")[1])).toBeGreaterThan(
      inFigures((await pane.figure("Forward")).split(" → ")[1]),
    );
    await box(pane, "Spot").press("Control+z");
    expect(await pane.figure("Forward")).not.toContain("→");

    await pane.type("Vol, typed", "lots");
    expect(await pane.text()).toContain("is not a number");
    await pane.press("Reset");
    expect(await pane.text()).not.toContain("is not a number");

    await pane.pick("book.csv", writeCsv(book), page.getByText("Download the ladder"));
    await pane.type("Curvature, typed", "-30");
    const [[, ...vols], ...rows] = readText(await pane.download("Download the ladder"));
    const ladder = (options) => evaluate("LADDER", model, book, [rows.map(([spot]) => spot)], [vols], options);
    const cellsOf = (result) => result.slice(1).flatMap((row) => row.slice(1));
    const refitted = ladder("curvature=-30");
    await expectAll(page.locator(".heat td"), cellsOf(refitted));
    const warning = refitted[0][0].slice(refitted[0][0].indexOf(". ") + 2);
    expect(warning).toMatch(/misses by(?!.*in the formula)/);
    expect(await pane.text()).toContain(warning);
    const scenario = evaluate("SCENARIO", model, "curvature=-30");
    for (const at of [0, 2]) {
      await pane.choose("Expiry", String(at));
      await expectNotes(pane, scenario);
      expectShown(
        (await pane.figure("ATM vol")).split(" → ").at(-1),
        evaluate("VOL", scenario, "ATM", EXPIRIES[at])[0][0],
      );
    }
    await pane.type("Curvature, typed", "-3");
    await pane.choose("Volatilities", "off");
    await expectAll(page.locator(".heat td"), cellsOf(ladder("curvature=-3; refit=off")));
  });

  it("give a book's positions, notes, buckets and explained P&L as BOOK, RISK and EXPLAIN do", async () => {
    const [header, ...rows] = nextSampleChain();
    const { pane, page, model } = await fitted([header, ...rows.filter(([expiry]) => EXPIRIES.includes(expiry))]);
    const before = evaluate("CALIBRATE", CHAIN);
    const book = [
      ["Quantity", "Type", "Strike", "Expiry", "Multiplier", "Cost"],
      ...Array.from({ length: 60 }, (_, at) => [at % 3 ? 2 : -7, "put", 4500 + 10 * at, EXPIRIES[at % 3], 100, 40]),
      [5, "call", 5000, "2025-01-17", 50, 10],
    ];
    await pane.show("Book");
    await pane.pick("book.csv", writeCsv(book));
    const valued = records(evaluate("BOOK", model, book));
    const total = valued.find(({ Row }) => Row === "Total");
    const totals = { Value: "Value", "P&L from cost": "P&L", Delta: "Delta", "Black delta": "BlackDelta" };
    for (const [label, name] of Object.entries(totals)) expectShown(await pane.figure(label), total[name]);
    const greeks = {
      Gamma: "Gamma",
      "Vega/pt": "Vega (per point)",
      "Theta/day": "Theta (per day)",
      "Rho/pt": "Rho (per point)",
    };
    for (const [label, name] of Object.entries(greeks)) expectShown(await pane.figure(label), total[name]);
    await pane.press("Show more");
    const figures = valued.slice(0, 61).flatMap((line) => Object.values(totals).map((name) => line[name]));
    await expectAll(page.locator(".positions td:not(.hint)"), figures);
    expect(valued[60].Note).not.toBe("");
    expect(await pane.text()).toContain(`× 50\n\n${valued[60].Note}`);

    const risk = evaluate("RISK", model, book);
    const measures = (name) => records(risk).flatMap(({ Measure, Total }) => (Measure === name ? Total : []));
    const cash = {
      "Cash delta": "CashDelta",
      "Black cash delta": "BlackCashDelta",
      "Cash gamma/1%": "CashGamma (per 1%)",
    };
    for (const [label, name] of Object.entries(cash)) expectShown(await pane.figure(label), measures(name)[0]);
    for (const name of ["Vega by tenor", "Vega by delta", "WeightedVega by tenor"]) {
      await pane.choose("Buckets", name);
      await expectAll(barsOf(page, "per point"), measures(name));
    }

    await pane.pick("before.csv", writeCsv(before), page.getByRole("table", { name: "P&L by cause" }));
    const explained = evaluate("EXPLAIN", before, model, book);
    await expectAll(barsOf(page, "P&L by cause"), explained.at(-1).slice(6, -1));
    await expectNotes(pane, evaluate("BOOK", model, book), risk, explained);
    expect(await pane.faults()).toEqual([]);
    await pane.show("Fit");
    expect(await page.locator(".key").allInnerTexts()).toContain("2025-03-03");
  });

  it("show an event's move, the term structure without it, and a slice's reading with its time", async () => {
    const { pane, page } = await fitted();
    const events = "2025-04-10 amc:2%";
    await pane.show("Surface");
    await pane.type("Dates of earnings and other events", events);
    const model = evaluate("CALIBRATE", CHAIN, null, `events=${events}`);
    const [event] = records(evaluate("EVENTS", model));
    const shown = await page.getByRole("group", { name: "Events" }).locator("td").allInnerTexts();
    [event.Move, event.ExpectedMove, event.CleanVol].forEach((value, at) => expectShown(shown[at + 1], value));

    async function reading(chart, across) {
      const plot = page.getByRole("img", { name: chart }).first();
      const { width } = await plot.boundingBox();
      await plot.hover({ position: { x: across * width, y: 60 } });
      return page.locator(".tip").innerText();
    }
    const terms = evaluate(
      "TERMSTRUCTURE",
      model,
      EXPIRIES.map((expiry) => [expiry]),
    );
    const last = { ...records(evaluate("STATS", model, EXPIRIES[2]))[0], ...records(terms)[2] };
    const [, vol, clean] = (await reading("with and without events", 0.93)).match(/ (.*)\nWithout events (.*)/);
    expectShown(vol, last.ATMVol);
    expectShown(clean, last.CleanVol);
    const columns = {
      Skew: "Skew",
      Curvature: "Curvature",
      "Risk reversal": "RiskReversal25",
      Butterfly: "Butterfly25",
      "Forward vol": "ForwardVol",
      "Variance swap": "VarSwap",
      Rate: "Rate",
      Yield: "Yield",
      Unquoted: "Unquoted",
      Forward: "Forward",
    };
    for (const [choice, column] of Object.entries(columns)) {
      await page.getByLabel("Second term structure").selectOption(choice);
      expectShown((await reading(/, by tenor$/, 0.93)).split(" ")[1], last[column]);
    }
    await expectNotes(pane, evaluate("EVENTS", model), terms, evaluate("ARBITRAGE", model));
    const [, level, time, local] = (await reading("Slice at 2025", 0.6)).match(/(.*) at (.*)\n.*\nLocal (.*)/);
    expectShown(local, evaluate("LOCALVOL", model, Number(level.replace(",", "")), time, "time=trading")[0][0]);
    expect(await pane.faults()).toEqual([]);
  });
});
