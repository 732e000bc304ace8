// npm run bench [-- SECTION...]: bundles the benchmark as the product is bundled, and runs it.
const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { ROOT, installIfMissing } = require("./install");

const runNode = (...args) => spawnSync(process.execPath, args, { cwd: ROOT, stdio: "inherit" }).status ?? 1;

installIfMissing();
if (runNode("scripts/build.js", "--if-stale") !== 0) process.exit(1);

// One folder below the root, as bench/ is, so that paths from __dirname hold.
const outfile = path.join(ROOT, ".cache", "bench.js");
require("esbuild").buildSync({
  entryPoints: [path.join(ROOT, "bench", "main.ts")],
  outfile,
  bundle: true,
  platform: "node",
  packages: "external",
  logLevel: "warning",
});
process.exitCode = runNode("--expose-gc", outfile, ...process.argv.slice(2));
