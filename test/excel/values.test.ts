import { loggedErrors, logResult } from "../../src/excel/error-log";
import { fromExcel } from "../../src/excel/values";

describe("an argument from Excel", () => {
  it.each([
    ["omitted", null, null],
    ["a bare scalar", 4700, [[4700]]],
    ["a blank cell", [[null]], [[null]]],
    ["numeric text, TRUE and 0", [["4700", true, 0]], [["4700", true, 0]]],
    ["an error", [[1, { type: "Error", code: "#N/A", basicValue: "#N/A" }]], [[1, { error: "#N/A" }]]],
    ["an error as a data type", [[{ type: "Error", basicValue: "#SPILL!" }]], [[{ error: "#SPILL!" }]]],
    ["a formatted number", [[{ type: "FormattedNumber", basicValue: 0.2, numberFormat: "0%" }]], [[0.2]]],
    ["an empty data type", [[{ type: "Empty", basicValue: "" }]], [[null]]],
    ["a stock", [[{ type: "LinkedEntity", basicType: "Error", basicValue: "#VALUE!" }]], [[{ error: "#VALUE!" }]]],
    ["a nested array", [[{ type: "Array", elements: [[1]] }]], [[{ error: "#VALUE!" }]]],
  ])("becomes plain cells when it is %s", (_, sent, cells) => {
    expect(fromExcel(sent)).toEqual(cells);
  });
});

describe("the log of errors", () => {
  const bad = (message) => ({ error: "#VALUE!", message });

  it("finds an element of a spill, however the sheet's name is quoted", () => {
    logResult("'Vol grid'!B2", "IV", [
      [0.2, bad("first")],
      [bad("second"), 0.3],
    ]);
    expect(loggedErrors("Vol grid!B2", 1, 0)).toEqual([{ ...bad("second"), functionName: "IV" }]);
    expect(loggedErrors("Vol grid!B2", 1, 1)).toEqual([]);
  });

  it("gives the inner call's error first, and forgets an error once the call succeeds", () => {
    logResult("Sheet1!A1", "CALIBRATE", [[bad("no quotes")]]);
    logResult("Sheet1!A1", "PRICE", [[bad("model is an error")]]);
    expect(loggedErrors("Sheet1!A1", 0, 0).map(({ message }) => message)).toEqual(["no quotes", "model is an error"]);
    logResult("Sheet1!A1", "CALIBRATE", [["Tenor"], [1]]);
    logResult("Sheet1!A1", "PRICE", [[12.5]]);
    expect(loggedErrors("Sheet1!A1", 0, 0)).toEqual([]);
  });
});
