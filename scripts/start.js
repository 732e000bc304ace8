// Builds and serves the add-in, and opens it in desktop Excel where there is one.
//   --web        serve over HTTPS for Excel on the web, without opening desktop Excel
//   --browser    serve the pane to a browser, even where there is a desktop Excel
const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { LOCAL_ADDRESS } = require("./address");
const { ROOT, installIfMissing, runNpm } = require("./install");

const FOLDER = path.join(ROOT, "dist", "addin");
const PORT = Number(new URL(LOCAL_ADDRESS).port);

function hasDesktopExcel() {
  if (process.platform === "darwin") return existsSync("/Applications/Microsoft Excel.app");
  if (process.platform !== "win32") return false;
  return spawnSync("reg", ["query", "HKCR\\Excel.Application\\CurVer"], { stdio: "ignore" }).status === 0;
}

function sideload() {
  // Fetched on demand. Its peer package, which an XML manifest does not need, is large and sends telemetry.
  const tool = ["--yes", "--legacy-peer-deps", "office-addin-debugging@7.0.0"];
  return runNpm("npx", [...tool, "start", "manifest.xml", "desktop", "--app", "excel", "--no-debug"]);
}

async function serveBrowser(serve) {
  const { address } = await serve(FOLDER, { port: PORT }).catch((error) => {
    if (error.code !== "EADDRINUSE") throw error;
    return serve(FOLDER);
  });
  console.log(`The pane runs in a browser at ${address}/`);
  console.log("For Excel on the web, run: npm start -- --web");
}

async function serveExcel(serve, desktop) {
  console.log("Excel needs HTTPS. The first time, you are asked to trust a certificate for localhost.");
  const tls = await require("office-addin-dev-certs").getHttpsServerOptions();
  await serve(FOLDER, { port: PORT, tls }).catch((error) => {
    if (error.code !== "EADDRINUSE") throw error;
    throw new Error(`manifest.xml names port ${PORT}, which is in use. Stop the program that holds it and try again.`);
  });
  console.log(`Serving the add-in at ${LOCAL_ADDRESS}/taskpane.html`);
  if (desktop && sideload()) return console.log("In Excel, choose Home > SEQS.");
  if (desktop) console.log("Excel could not be opened: docs/deployment.md says how to sideload by hand.");
  console.log("In Excel on the web: Home > Add-ins > More Settings > Upload My Add-in, and choose");
  console.log(path.join(ROOT, "manifest.xml"));
}

async function main() {
  const { values } = parseArgs({ options: { web: { type: "boolean" }, browser: { type: "boolean" } } });
  installIfMissing();
  console.log("Building the add-in...");
  const build = spawnSync(process.execPath, ["scripts/build.js", "--only", "addin", "--if-stale"], {
    cwd: ROOT,
    stdio: "inherit",
  });
  if (build.status !== 0) throw new Error("The add-in could not be built.");

  const { serve } = require("./serve");
  const desktop = !values.web && !values.browser && hasDesktopExcel();
  await (desktop || values.web ? serveExcel(serve, desktop) : serveBrowser(serve));
  console.log("Press Ctrl+C to stop.");
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
