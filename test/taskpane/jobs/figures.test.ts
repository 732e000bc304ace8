import { formatTime } from "../../../src/domain/time/wall-time";
import { complete } from "../../../src/engine/task";
import { loadModel } from "../../../src/io/model-table/load";
import { assess } from "../../../src/taskpane/jobs/assessment";
import { readSource } from "../../../src/taskpane/jobs/chain-view";
import { runNamedJob } from "../../../src/taskpane/jobs/jobs";
import { volMap } from "../../../src/taskpane/jobs/vol-map";
import { records } from "../../../src/taskpane/sheets/records";
import { ModelView } from "../../../src/taskpane/state/model";
import { standouts, worstFirst } from "../../../src/taskpane/views/fit/standouts";
import { calendarWarning } from "../../../src/taskpane/views/shape/calendar-warning";
import { evaluate } from "../../support/browser/chains";
import { tinyChain } from "../../support/desk";

describe("what the pane works out", () => {
  it.each(["", "events=2025-04-10 amc:3%", "clock=calendar"])(
    "reads a map as VOL and LOCALVOL do at the date and time that it gives, with “%s”",
    (options) => {
      const cells = evaluate("CALIBRATE", tinyChain(), null, options);
      const map = complete(volMap({ table: loadModel(cells).table, scale: "deviations" }));
      expect(map.tenors.length).toBeGreaterThan(9);
      map.times.forEach((time, row) => {
        const place = [cells, map.strikes[row][40], formatTime(time)];
        expect(map.implied[row][40]).toBeCloseTo(evaluate("VOL", ...place)[0][0], 10);
        expect(map.local[row][40]).toBeCloseTo(evaluate("LOCALVOL", ...place, "time=trading")[0][0], 10);
      });
    },
  );

  it("has FIT's error bars and edges, and finds a rich and a cheap quote that were planted", async () => {
    const [header, ...rows] = tinyChain({ every: 25 });
    const [near, far] = [rows[0][0], rows.at(-1)[0]];
    const planted = (row, expiry, strike, type, by) =>
      row[0] === expiry && row[1] === strike && row[2] === type ? row.with(3, row[3] + by).with(4, row[4] + by) : row;
    const chain = [header, ...rows.map((row) => planted(planted(row, near, 4800, "put", 3), far, 5200, "call", -3))];
    const cells = evaluate("CALIBRATE", chain);
    const { table } = loadModel(cells);
    const source = { id: 1, content: JSON.stringify(chain), reading: {}, exclusions: new Map() };
    const assessment = await assess({ source, table, weights: "spread" }, {});

    const scored = records(evaluate("FIT", cells, chain)).filter(({ Edge }) => Edge !== "");
    expect(scored.length).toBeGreaterThan(30);
    for (const { Tenor, Strike, ErrorBar, Edge } of scored) {
      expect(assessment.get(Tenor).get(Strike)).toMatchObject({ errorBar: ErrorBar, edge: Edge });
    }
    const { expiries } = new ModelView(table, new Map(), (await readSource(source, {})).chain);
    const { richest, cheapest } = standouts(expiries, assessment, 3);
    expect([richest[0], cheapest[0]].map(({ expiry, quote }) => [expiries.indexOf(expiry), quote.strike])).toEqual([
      [0, 4800],
      [1, 5200],
    ]);
  });

  it.each(["spot", "future"])("finds a shape in calendar arbitrage just where ARBITRAGE does, on a %s", (kind) => {
    const cells = [
      ["Tenor", "Forward", "Scale", "ShapeL0", "ShapeR0", "UnderlyingKind"],
      [0.25, 100, 0.08, 1, 1, kind],
      [0.5, 100, 0.05, 1, 1, kind],
    ];
    const view = new ModelView(loadModel(cells).table, new Map(), undefined);
    const found = [
      calendarWarning(view, view.expiries[0]) !== undefined,
      evaluate("ARBITRAGE", cells)[1][0] !== "None",
    ];
    expect(found).toEqual([kind === "spot", kind === "spot"]);
  });

  it("sends a book with a doubtful column to a formula, and not to the chain's boxes", async () => {
    const line = { Quantity: 1, Type: "put", Strike: 4800, Expiry: "2025-05-16", Barrier: 4000 };
    const given = [evaluate("CALIBRATE", tinyChain()), [Object.keys(line), Object.values(line)]];
    const [{ Note }] = records(await runNamedJob({ name: "call", request: { name: "BOOK", given } }, {}));
    expect(Note).toContain("columns=Barrier:ignore in a formula");
  });

  it.each(["SPX", "VIX", "/ESM5"])(
    "reads the spot, forwards and discounts of %s as CALIBRATE does",
    async (underlying) => {
      const cells = tinyChain({ underlying });
      const source = { id: underlying, content: JSON.stringify(cells), reading: {}, exclusions: new Map() };
      const { spot, expiries } = (await readSource(source, {})).chain;
      expect(expiries.map(({ forward, discount }) => [spot, forward, discount])).toEqual(
        records(evaluate("CALIBRATE", cells)).map(({ Spot, Forward, Discount }) => [Spot, Forward, Discount]),
      );
    },
  );

  it("ranks an expiry without a fit worst, then by the share inside, then by the error against the spread", () => {
    const fitted = (name, inside, rmse) => ({
      name,
      row: { parameters: {}, report: { statistics: { inside, rmse, halfSpread: 1 } } },
    });
    const expiries = [fitted("d", 1, 0.1), fitted("c", 1, 0.5), { name: "a", row: {} }, fitted("b", 0.9, 0.1)];
    expect(worstFirst(expiries).map(({ name }) => name)).toEqual(["a", "b", "c", "d"]);
  });
});
