import { mixturePrice } from "../../../bench/made-up";
import { impliedTotalVol } from "../../../src/engine/pricing/black";
import { readFileSync } from "node:fs";
import path from "node:path";
import { readText } from "../../../src/io/files/read-file";
import { badValue, call, gridOf, recordsOf } from "../../support/functions";

const chain = (name) => readText(readFileSync(path.join(__dirname, "../../fixtures/shapes", `${name}.csv`), "utf8"));
const rowsOf = (name) => recordsOf(call("CALIBRATE", chain(name)));

test.each(["earnings", "takeover", "trial"])("a mixture of two lognormals is fitted, and packs: %s", (name) => {
  const table = call("CALIBRATE", chain(`two-peaks-${name}`));
  expect(recordsOf(table)[0].Inside).toBeGreaterThanOrEqual(0.9);
  expect(call("PRICE", call("PACK", table), 95)).toEqual(call("PRICE", table, 95));
});

test("three strikes, ten minutes from expiry, get a smile at the true 14.6%, and a note", () => {
  const [{ ATMVol, Note, Inside, LowStrike, HighStrike }] = rowsOf("0dte");
  expect([Inside, LowStrike, HighStrike]).toEqual([1, 4995, 5005]);
  expect(Math.abs(ATMVol - 0.146)).toBeLessThan(0.003);
  expect(Note).toMatch(/Only 3 usable strikes/);
});

test("a penny stock's expiry of two strikes is fitted, and one of a single strike is reported", () => {
  const [first, second] = rowsOf("penny");
  expect(first.Note).toMatch(/Not fitted: 1 usable strike,/);
  expect(second).toMatchObject({ Inside: 1, Note: expect.stringMatching(/Only 2 usable strikes/) });
});

test.each([
  [4, /No usable strike lies between 98% and 102% of the forward, where \d\d% of the probability/],
  [1, /^(?!.*No usable strike lies)/],
])(
  "strikes %d apart, on a standard deviation of 1.5, are noted only if most outcomes fall between two",
  (step, note) => {
    const quotes = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].map((steps) => ({
      Tenor: 0.01,
      Forward: 100,
      Strike: 100 + step * steps,
      Vol: 0.15 + 0.0008 * (step * steps) ** 2,
    }));
    expect(recordsOf(call("CALIBRATE", gridOf(quotes)))[0].Note).toMatch(note);
  },
);

test.each([
  [
    5,
    /No usable strike lies between 9\d(\.\d)?% and 10\d(\.\d)?% of the forward, where volatility goes from 2\d\S*% to 1\d\S*%/,
  ],
  [1, /^(?!.*No usable strike lies)/],
])("under a large jump, strikes %d apart are noted only if the volatility leaps between two", (step, note) => {
  const law = [
    [0.92, 1.02, 0.02],
    [0.08, 0.77, 0.08],
  ] as const;
  const quotes = Array.from({ length: 1 + 25 / step }, (_, i) => {
    const place = Math.log((81.5 + step * i) / 100);
    return {
      Tenor: 0.1,
      Forward: 100,
      Strike: 81.5 + step * i,
      Vol: impliedTotalVol(place, mixturePrice(law, place)) / 0.1 ** 0.5,
    };
  });
  expect(recordsOf(call("CALIBRATE", gridOf(quotes)))[0].Note).toMatch(note);
});

test("noise that exceeds the spreads is named as that, with its size", () => {
  expect(rowsOf("nse-one-tick-floored-wings")[0].Note).toMatch(/Poor fit.*scatter by 0\.\d\d points.*That is noise/);
});

describe("CALIBRATE's previous", () => {
  const quotes = recordsOf(chain("penny"));
  const model = call("CALIBRATE", gridOf(quotes));

  test("may be a table or its pack", () => {
    const [fromTable, fromPack] = [model, call("PACK", model)].map((previous) =>
      call("CALIBRATE", gridOf(quotes), null, null, previous),
    );
    expect(fromPack).toEqual(fromTable);
    expect(recordsOf(fromTable).map((row) => row.Inside)).toEqual(["", 1, 1, 1]);
  });

  test("is refused if it is of another underlying, or no model", () => {
    const other = gridOf(quotes.map((quote) => ({ ...quote, Underlying: "TLRY" })));
    expect(call("CALIBRATE", other, null, null, model)).toEqual([
      [badValue(/previous model is of SNDL.*chain is of TLRY/)],
    ]);
    expect(call("CALIBRATE", other, null, null, other)).toEqual([[badValue(/previous/)]]);
  });
});

test("FIT gives every option an error bar, larger beyond the quotes, and an edge to those that are scored", () => {
  const rows = recordsOf(call("FIT", call("CALIBRATE", chain("0dte")), chain("0dte")));
  const bar = (strike) => rows.find((row) => row.Strike === strike).ErrorBar;
  expect(bar(5005)).toBeGreaterThan(0);
  expect(bar(4985)).toBeGreaterThan(bar(5005));
  expect(rows.filter((row) => row.Edge !== "")).toEqual(rows.filter((row) => row.Inside !== ""));
});
