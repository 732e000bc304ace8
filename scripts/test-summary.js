const path = require("node:path");

/** The closing lines of a test run, from jest's JSON report. A file that failed to load counts as one failure. */
function summarise(results, { root, skipFails, listSkips }) {
  const skipped = results.numPendingTests + results.numTodoTests;
  const failed = results.numFailedTests + results.numRuntimeErrorTestSuites + (skipFails ? skipped : 0);
  const lines = [];
  if (skipped > 0 && listSkips) {
    lines.push(
      skipFails
        ? "These tests were skipped, which in CI is a failure:"
        : "Skipped for want of the market data in ../shared, or of Chrome, Chromium or Edge (set CHROME_PATH):",
    );
    for (const file of results.testResults) {
      const tests = file.assertionResults.filter(({ status }) => status !== "passed" && status !== "failed");
      const groups = new Set(tests.map((test) => test.ancestorTitles[0] ?? test.title));
      if (tests.length > 0)
        lines.push(`  ${path.relative(root, file.name)} (${tests.length}): ${[...groups].join("; ")}`);
    }
  }
  lines.push(
    `${results.numPassedTests} passed, ${failed} failed${skipped > 0 && !skipFails ? `, ${skipped} skipped` : ""}`,
  );
  return { failed, text: lines.join("\n") };
}

module.exports = { summarise };
