import { summarise } from "../../scripts/test-summary";

const results = {
  numPassedTests: 7,
  numFailedTests: 1,
  numRuntimeErrorTestSuites: 1,
  numPendingTests: 2,
  numTodoTests: 0,
  testResults: [
    { name: "/project/all-run.test.ts", assertionResults: [{ status: "passed", ancestorTitles: [], title: "runs" }] },
    {
      name: "/project/real.test.ts",
      assertionResults: ["one", "two"].map((title) => ({ status: "pending", ancestorTitles: ["real chains"], title })),
    },
  ],
};

describe("the closing lines of npm test", () => {
  it("count a file that failed to load, and say what was skipped", () => {
    const { text } = summarise(results, { root: "/project", skipFails: false, listSkips: true });
    expect(text.split("\n").slice(1)).toEqual(["  real.test.ts (2): real chains", "7 passed, 2 failed, 2 skipped"]);
  });

  it("count a skip as a failure in CI", () => {
    const { text, failed } = summarise(results, { root: "/project", skipFails: true, listSkips: true });
    expect([failed, text.split("\n").at(-1)]).toEqual([4, "7 passed, 4 failed"]);
  });
});
