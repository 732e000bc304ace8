// Builds the add-in into dist/addin, and the library and command line into dist/lib.
//   --only addin|library    one of the two
//   --if-stale              skip what was built from the present sources
//   --site ADDRESS          the add-in alone, into dist/site, with a manifest for that HTTPS address
const { spawnSync } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const { parseArgs, promisify } = require("node:util");
const { LOCAL_ADDRESS, siteAddress } = require("./address");
const { ROOT, installIfMissing } = require("./install");

const DIST = path.join(ROOT, "dist");
const INPUTS = ["src", "assets", "scripts", "manifest.xml", "package.json", "package-lock.json", "webpack.config.js"];

function filesUnder(entry) {
  if (!fs.statSync(entry).isDirectory()) return [entry];
  return fs.readdirSync(entry).flatMap((name) => filesUnder(path.join(entry, name)));
}

function sourcesDigest() {
  const hash = createHash("sha256");
  for (const file of INPUTS.flatMap((input) => filesUnder(path.join(ROOT, input))).sort()) {
    hash.update(file).update(fs.readFileSync(file));
  }
  return hash.digest("hex");
}

async function bundle(configurations) {
  const compiler = require("webpack")(configurations);
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString("errors-warnings"));
}

const staticFiles = () => require("tsx/cjs/api").require("./static-files.ts", __filename);

async function buildAddin(folder, address) {
  fs.rmSync(folder, { recursive: true, force: true });
  await bundle(require("../webpack.config").addin(folder));
  staticFiles().writeStaticFiles(ROOT, folder, address);
  console.error(`Built the add-in for ${address} in ${path.relative(ROOT, folder)}`);
}

async function buildLibrary() {
  const folder = path.join(DIST, "lib");
  fs.rmSync(folder, { recursive: true, force: true });
  await bundle(require("../webpack.config").library(folder));
  fs.chmodSync(path.join(folder, "cli.js"), 0o755);
  staticFiles().writeSample(folder);
  const tsc = [require.resolve("typescript/bin/tsc"), "--project", "tsconfig.types.json"];
  if (spawnSync(process.execPath, tsc, { cwd: ROOT, stdio: "inherit" }).status !== 0) {
    throw new Error("The library's types could not be written.");
  }
  console.error(`Built the library and the command line in ${path.relative(ROOT, folder)}`);
}

async function main() {
  if (process.argv.at(-1) === "--site") {
    throw new Error("Give the address that the folder will have: npm run site -- https://tools.example.com/seqs");
  }
  const { values } = parseArgs({
    options: { only: { type: "string" }, "if-stale": { type: "boolean" }, site: { type: "string" } },
  });
  if (![undefined, "addin", "library"].includes(values.only)) {
    throw new Error(`--only takes addin or library, not "${values.only}".`);
  }
  const address = values.site === undefined ? undefined : siteAddress(values.site);
  installIfMissing();
  if (address) return buildAddin(path.join(DIST, "site"), address);

  const digest = sourcesDigest();
  const targets = { addin: () => buildAddin(path.join(DIST, "addin"), LOCAL_ADDRESS), library: buildLibrary };
  for (const name of values.only ? [values.only] : Object.keys(targets)) {
    const stamp = path.join(DIST, `.${name}-sources`);
    if (values["if-stale"] && fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === digest) continue;
    fs.rmSync(stamp, { force: true });
    await targets[name]();
    fs.writeFileSync(stamp, digest);
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
