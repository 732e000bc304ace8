import fc from "fast-check";
import { writeModel } from "../../../src/io/model-table/write";
import { sampleChain } from "../../../src/io/sample";
import { badValue, call, edited, gridOf, recordsOf, valueOf } from "../../support/functions";
import { MADE_UP_TABLE, MADE_UP_MODEL as MODEL, at, madeUpRow } from "../../support/models";
import { between } from "../../support/smiles";
import { staticArbitrage } from "../../support/static-arbitrage";
import { AMERICAN_MODEL, expectWithin, notesOf } from "../../support/what-if";

const FIGURES = ["ATMVol", "RiskReversal25", "Butterfly25"];
const JUNE = "2024-06-28";
const TENORS = recordsOf(MODEL).map(({ Tenor }) => Tenor);

function marked(records, model = MODEL) {
  const table = call("MARK", model, gridOf(records));
  if (table.length === 1) throw new Error(`MARK gave ${JSON.stringify(table[0][0])}`);
  return table;
}

/** From the volatilities at the desk's three strikes. */
function figuresOf(model, expiry) {
  const [put, ATMVol, callVol] = call("IV", model, [["25dP", "ATM", "25dC"]], expiry)[0];
  return { ATMVol, RiskReversal25: callVol - put, Butterfly25: (callVol + put) / 2 - ATMVol };
}

const volsOf = (model, tenor) => call("IV", model, [["5dP", "25dP", "ATM", "25dC", "5dC"]], tenor)[0];

describe("MARK", () => {
  it.each([
    [JUNE, { ATMVol: 0.14 }],
    [JUNE, { RiskReversal25: -0.03, Butterfly25: 0.004 }],
    ["2024-04-19", { ATMVol: 0.115, RiskReversal25: "0" }],
    ["2024-01-09", { ATMVol: 0.1 }],
    ["3y", { ATMVol: 0.2 }],
  ])("meets the levels of %s, %j, and holds the other figures and expiries", (Expiry, levels) => {
    const table = marked([{ Expiry, ...levels }]);
    const [before, after] = [MODEL, table].map((model) => figuresOf(model, Expiry));
    for (const name of FIGURES) expectWithin(after[name], Number(levels[name] ?? before[name]), 2e-5);
    for (const tenor of TENORS.filter((_, i) => Expiry !== JUNE || i !== 3)) {
      expect(volsOf(table, tenor)).toEqual(volsOf(MODEL, tenor));
    }
    expect(table).toHaveLength(MODEL.length + (Expiry === JUNE ? 0 : 1));
  });

  it("adds changes to the model's figures, in points or basis points too, from one row or several", () => {
    const table = marked([
      { Expiry: JUNE, ATMVolChange: "0.5 pts", ForwardChange: -12.5, Comment: "client flow" },
      { Expiry: JUNE, RiskReversal25Change: "-25bp", Butterfly25Change: 0.001 },
    ]);
    const [before, after] = [MODEL, table].map((model) => figuresOf(model, JUNE));
    FIGURES.forEach((name, i) => expectWithin(after[name] - before[name], [0.005, -0.0025, 0.001][i], 2e-5));
    expectWithin(valueOf("FORWARD", table, JUNE), valueOf("FORWARD", MODEL, JUNE) - 12.5, 1e-9);
  });

  it.each([
    ["RiskReversal25Change", -0.01, [1, 1, -1, -1]],
    ["Butterfly25Change", 0.005, [1, 1, 1, 1]],
  ])("moves the wings of a wide smile as its 25-delta points, and under five times as far: %s", (figure, by, signs) => {
    const quotes = Array.from({ length: 21 }, (_, i) => (i - 10) / 4).map((place) => ({
      Tenor: 2.5,
      Forward: 100,
      Strike: 100 * Math.exp(place),
      Vol: Math.sqrt(0.25 - 0.02 * place + 0.02 * place ** 2),
    }));
    const model = call("CALIBRATE", gridOf(quotes));
    const [before, after] = [model, marked([{ Expiry: 2.5, [figure]: by }], model)].map(
      (table) => call("IV", table, [["5dP", "10dP", "10dC", "5dC"]], 2.5)[0],
    );
    signs.forEach((sign, i) => expectWithin((sign * (after[i] - before[i])) / 0.005, 2.7, 2.3));
  });

  it("moves a smile with its forward", () => {
    const table = marked([{ Expiry: JUNE, Forward: 4800 }]);
    expect(valueOf("FORWARD", table, JUNE)).toBe(4800);
    volsOf(table, JUNE).forEach((vol, i) => expectWithin(vol, volsOf(MODEL, JUNE)[i], 1e-12));
  });

  it.each([
    ["2024-02-16 AM", 0.02, 2],
    ["2024-02-16 PM", -0.02, 1],
  ])("moves the neighbour that a mark on %s would cross, and says how far", (Expiry, change, other) => {
    const table = marked([{ Expiry, ATMVolChange: change }]);
    expectWithin(figuresOf(table, Expiry).ATMVol, figuresOf(MODEL, Expiry).ATMVol + change, 2e-5);
    const moved = figuresOf(table, TENORS[other]).ATMVol - figuresOf(MODEL, TENORS[other]).ATMVol;
    // The two expiries are hours apart, so one must follow the other almost all the way.
    expectWithin(moved, change, 0.001);
    expectWithin(Number(/Moved.*ATMVol by (\S+) bp/.exec(recordsOf(table)[other].Note)[1]), 1e4 * moved, 0.1);
    expect(notesOf(table)).toHaveLength(2);
  });

  it("lets the later of two marks that conflict give way, and says so", () => {
    const table = marked([
      { Expiry: "2024-02-16 AM", ATMVol: 0.2 },
      { Expiry: "2024-02-16 PM", ATMVol: 0.15 },
    ]);
    expectWithin(figuresOf(table, TENORS[1]).ATMVol, 0.2, 2e-5);
    expect(recordsOf(table)[2].Note).toMatch(/misses ATMVol by \+49\d/);
    expect(staticArbitrage(table)).toEqual([]);
  });

  it("does not hold futures to the calendar order", () => {
    const futures = gridOf(recordsOf(MODEL).map((row) => ({ ...row, Underlying: "VIX" })));
    const table = marked([{ Expiry: "2024-02-16 AM", ATMVol: 0.5 }], futures);
    expect(volsOf(table, TENORS[2])).toEqual(volsOf(futures, TENORS[2]));
  });

  it("moves every expiry on a quarterly future with the forward of one, unless it has its own mark", () => {
    const expiries = [at(2024, 1, 12), at(2024, 2, 2), at(2024, 3, 15, 9, 30), at(2024, 4, 30)];
    const rows = expiries.map((expiry, i) => ({ ...madeUpRow(expiry), forward: i < 3 ? 4700 : 4750 }));
    const model = writeModel({ ...MADE_UP_TABLE, underlying: "/ES", exchange: "CME", rows });
    const after = (...marks) => recordsOf(marked([{ Expiry: "2024-03-15", Forward: 4800 }, ...marks], model));
    expect(after().map(({ Forward, Spot }) => [Forward, Math.round(Spot)])).toEqual(
      [4800, 4800, 4800, 4750].map((forward) => [forward, 4800]),
    );
    expect(after()[0].Note).toMatch(/follows the mark of 2024-03-15/);
    expect(after({ Expiry: "2024-01-12", Forward: 4790 })[0].Forward).toBe(4790);
  });

  it("leaves one peak in the densities of a mark and a neighbour that must give way to each other", () => {
    const model = call("CALIBRATE", sampleChain());
    const tenors = recordsOf(model).map(({ Tenor }) => Tenor);
    const index = tenors.findIndex((tenor) => tenor > 27 / 365);
    const probabilities = Array.from({ length: 91 }, (_, i) => [(i + 5) / 100]);
    for (const ATMVolChange of [0.025, -0.025]) {
      const table = marked([{ Expiry: tenors[index], ATMVolChange }], model);
      for (const tenor of tenors.slice(index - 1, index + 2)) {
        const densities = call("DENSITY", table, call("QUANTILE", table, probabilities, tenor), tenor).flat();
        expect(densities.filter((own, i) => own < densities[i - 1] && own < densities[i + 1])).toEqual([]);
      }
    }
  });

  it("keeps a path of parameters under a small mark, and so hardly moves the dates in other gaps", () => {
    const path = writeModel({ ...MADE_UP_TABLE, interpolation: "parameters" });
    const table = marked([{ Expiry: JUNE, ATMVolChange: 1e-4 }], path);
    expect(recordsOf(table)[0].Interpolation).toBe("parameters");
    expectWithin(figuresOf(table, JUNE).ATMVol, figuresOf(path, JUNE).ATMVol + 1e-4, 1e-6);
    volsOf(table, "2024-01-26").forEach((vol, i) => expectWithin(vol, volsOf(path, "2024-01-26")[i], 1e-5));
  });

  it("moves the spot with the front future", () => {
    const futures = gridOf(recordsOf(MODEL).map((row) => ({ ...row, Underlying: "VIX", Forward: 30, Spot: 30 })));
    expect(recordsOf(marked([{ Expiry: TENORS[0], Forward: 35 }], futures))[0].Spot).toBe(35);
  });

  it("keeps the clock, the events and the quoted range, and a dividend before the row that is added", () => {
    const kept = { Exchange: "US", Clock: "trading", Events: "2024-04-25 16:30:3%", LowStrike: 4000, HighStrike: 5200 };
    const model = gridOf(recordsOf(AMERICAN_MODEL).map((row) => ({ ...row, ...kept })));
    const table = marked([{ Expiry: "2024-04-19", ATMVolChange: 0.005 }], model);
    const rows = recordsOf(table);
    expect(rows[4]).toMatchObject({ ...kept, Events: expect.stringMatching(/^2024-04-25 16:30/) });
    expect(rows.map(({ Dividends }) => Dividends !== "")).toEqual([false, false, false, true, false, false]);
    const forwards = (on) => call("FORWARD", on, [["2024-03-14", "2024-03-18", "2024-04-19", "2024-05-17"]])[0];
    forwards(table).forEach((forward, i) => expectWithin(forward, forwards(model)[i], 0.1));
  });

  it.each([[[{ Expiry: "", ATMVol: "" }]], [[{ Expiry: 0, ATMVol: 0 }]], [[{ Expiry: JUNE, RiskReversal25: 0 }]]])(
    "gives the same prices back for %j",
    (records) => {
      const prices = (model) => call("PRICE", model, [[4000], [5000]], [["3d", JUNE, "2y"]]);
      expect(prices(marked(records))).toEqual(prices(MODEL));
    },
  );

  it("skips a mark whose expiry has passed, with a note", () => {
    expect(notesOf(marked([{ Expiry: "2023-12-15", ATMVol: 0.2 }]))).toEqual([
      expect.stringMatching(/^Row 2 of marks was skipped: 2023-12-15/),
    ]);
  });

  it("leaves arbitrage that the model had elsewhere as it was", () => {
    const model = edited(MODEL, 6, { ShapeL1: 3 });
    const table = marked([{ Expiry: JUNE, ATMVolChange: 0.005 }], model);
    expect(volsOf(table, TENORS[4])).toEqual(volsOf(model, TENORS[4]));
  });

  it("has no arbitrage whatever the marks, and names every figure that is not as marked or as it was", () => {
    const sometimes = (change) => fc.oneof(fc.constant(0), change);
    const mark = fc.record({
      Expiry: fc.constantFrom(...TENORS, "2d", "20d", "45d", "9m", "2y"),
      ATMVolChange: sometimes(between(-0.05, 0.1)),
      RiskReversal25Change: sometimes(between(-0.02, 0.02)),
      Butterfly25Change: sometimes(between(-0.003, 0.006)),
    });
    const anyMarks = fc.uniqueArray(mark, { minLength: 1, maxLength: 4, selector: ({ Expiry }) => Expiry });
    fc.assert(
      fc.property(anyMarks, (marks) => {
        const table = marked(marks);
        expect(staticArbitrage(table)).toEqual([]);
        for (const { Tenor, Note } of recordsOf(table)) {
          expect(Note).not.toMatch(/No clean smile/);
          if (/Moved|misses/.test(Note)) continue;
          const forward = (expiry) => valueOf("FORWARD", table, expiry);
          const own = marks.find(({ Expiry }) => Math.abs(forward(Expiry) - forward(Tenor)) < 1e-6);
          const [before, after] = [MODEL, table].map((model) => figuresOf(model, `${Tenor}y`));
          for (const name of FIGURES) expectWithin(after[name] - before[name], own?.[`${name}Change`] ?? 0, 1e-4);
        }
      }),
      { numRuns: 30 },
    );
  });

  it.each([
    [[{ Expiry: JUNE, ATMVol: 20 }], /^Row 2 of marks: ATMVol.*20%/],
    [[{ Expiry: JUNE, ATMVol: -0.2 }], /^Row 2 of marks: ATMVol/],
    [[{ Expiry: JUNE, ATMVolChange: 0.5 }], /^Row 2 of marks: ATMVolChange is 50 points.*0\.5%/],
    [[{ Expiry: JUNE, Butterfly25: 0.3 }], /^Row 2 of marks: Butterfly25 is 30 points/],
    [
      [{ Expiry: JUNE, RiskReversal25: -0.1, Butterfly25: -0.1 }],
      /^Row 2 of marks: RiskReversal25 leaves the 25-delta call/,
    ],
    [[{ Expiry: JUNE, ATMVol: 0.2, ATMVolChange: 0.01 }], /^Row 2 of marks: ATMVol and ATMVolChange are both/],
    [[{ Expiry: JUNE, Forward: 0.99 }], /^Row 2 of marks: Forward is 0.99/],
    [[{ Expiry: JUNE, ForwardChange: "1%" }], /^Row 2 of marks: ForwardChange/],
    [[{ Expiry: JUNE, Butterfly25: { error: "#N/A" } }], /^Row 2 of marks: Butterfly25/],
    [[{ Expiry: JUNE }, { Expiry: "", ATMVol: 0.2 }], /^Row 3 of marks: Expiry is blank/],
    [[{ Expiry: 7, ATMVol: 0.2 }], /^Row 2 of marks: Expiry.*7d/],
    [[0.2, 0.21].map((ATMVol) => ({ Expiry: JUNE, ATMVol })), /^Row 3 of marks: ATMVol.*row 2 too/],
    [[{ Expiry: JUNE, RiskReversal10: -0.03 }], /^Column 2 of marks.*Did you mean RiskReversal25/],
    [[{ Date: JUNE, ATMVol: 0.2 }], /no column Expiry/],
  ])("refuses %j", (records, message) => expect(call("MARK", MODEL, gridOf(records))).toEqual([[badValue(message)]]));
});
