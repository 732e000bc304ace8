import { functionsMetadata } from "../../src/excel/metadata";
import { FUNCTIONS } from "../../src/functions/registry";

const metadata = JSON.parse(JSON.stringify(functionsMetadata(FUNCTIONS, "https://tools.example.com/seqs")));
const { functions } = metadata;

describe("functions.json", () => {
  it("asks for errors and data types, which the functions unwrap", () => {
    expect(metadata).toMatchObject({ allowErrorForDataTypeAny: true, allowCustomDataForDataTypeAny: true });
  });

  it("lists each function once, under an id that is its name", () => {
    expect(functions.map(({ id }) => id)).toEqual([...new Set(FUNCTIONS.map(({ name }) => name))]);
    expect(functions.filter(({ id, name }) => id !== name)).toEqual([]);
  });

  it("uses names that Excel accepts; IV, one letter short, has the synonym VOL", () => {
    const names = functions.map(({ name }) => name);
    expect(names.filter((name) => !/^[A-Z][A-Z0-9_.]{2,63}$/.test(name))).toEqual(names.includes("VOL") ? ["IV"] : []);
    expect(names.filter((name) => /^([A-Z]{1,3}\d+|R\d*C\d*)$/.test(name))).toEqual([]);
  });

  it("keeps descriptions on one line and within the strictest limits", () => {
    for (const { description, parameters } of functions) {
      expect(description).toMatch(/^.{1,1024}$/);
      for (const parameter of parameters) expect(parameter.description).toMatch(/^.{1,128}$/);
    }
  });

  it("takes and returns matrices, with the optional parameters last", () => {
    for (const { parameters, result } of functions) {
      expect(result).toEqual({ dimensionality: "matrix" });
      for (const parameter of parameters) {
        expect(parameter).toMatchObject({
          name: expect.stringMatching(/^[a-z]\w*$/),
          type: "any",
          dimensionality: "matrix",
        });
      }
      expect(parameters.map(({ optional }) => (optional ? "o" : "r")).join("")).toMatch(/^r*o*$/);
    }
  });

  it("makes the long functions cancelable, and none volatile or streaming", () => {
    expect(functions.map(({ options }) => options)).toEqual(
      FUNCTIONS.map(({ long }) => (long ? { requiresAddress: true, cancelable: true } : { requiresAddress: true })),
    );
  });

  it("links each function to its help on the same host", () => {
    for (const { name, helpUrl } of functions) {
      expect(helpUrl).toBe(`https://tools.example.com/seqs/index.html#help=${name}`);
    }
  });
});
