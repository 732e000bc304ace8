import { readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { FUNCTIONS } from "../../src/functions/registry";
import { BUILT } from "../support/browser/addin";
import { describeInBrowser } from "../support/browser/suite";

const built = (name) => readFileSync(path.join(BUILT, name));

describeInBrowser("the built functions under Office.js", (addin) => {
  let excel;
  beforeAll(async () => void (excel = await addin().openInExcel()));

  it("are all in functions.json, and each answers a call", async () => {
    const names = JSON.parse(built("functions.json")).functions.map(({ id }) => id);
    expect(names).toEqual(FUNCTIONS.map(({ name }) => name));
    const calls = await excel.send(
      FUNCTIONS.map(({ name, parameters }) => ({ name, given: parameters.map(() => null) })),
    );
    const answers = await Promise.all(calls.map(({ answer }) => answer));
    // A function that is not registered gives no such message.
    expect(answers).toEqual(
      FUNCTIONS.map(({ parameters }) => ({ error: "#VALUE!", message: expect.stringContaining(parameters[0].name) })),
    );
  });

  it("come from at most 150 KB of gzipped script", () => {
    expect(gzipSync(built("functions.js")).length).toBeLessThanOrEqual(150_000);
  });

  it("broadcast, and put an error with its message in its own cell only", async () => {
    const strikes = [[100], [{ type: "CustomFunctionError", code: "#DIV/0!" }], ["abc"]];
    const [[price], [upstream], [text]] = await excel.call("BLACK", 100, strikes, 1, 0.2, "call", null);
    // 100·(2N(0.1) − 1)
    expect(price).toBeCloseTo(7.965567455405804, 12);
    expect(upstream).toMatchObject({ valueType: "CustomFunctionError" });
    expect(text).toMatchObject({ code: "#VALUE!", message: expect.stringMatching(/strike.*abc/) });
  });

  it("return #VALUE! for bad input and #N/A for no answer, each with its message", async () => {
    const answers = await Promise.all([
      excel.call("BLACK", 100, 100, 1, 20, null, null),
      excel.call("BLACKIV", 5, 100, 90, 1, "call", null),
    ]);
    expect(answers).toEqual([
      { error: "#VALUE!", message: expect.stringMatching(/vol.*20/) },
      { error: "#N/A", message: expect.stringMatching(/price.*10/) },
    ]);
  });
});
