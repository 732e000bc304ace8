import { existsSync } from "node:fs";
import path from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "microsoft-edge"];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

/** The browser that CHROME_PATH names, or else one installed on this machine. */
export function findChromium(): string | undefined {
  const { CHROME_PATH, PATH = "" } = process.env;
  const onPath = PATH.split(path.delimiter).flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  return (CHROME_PATH === undefined ? [...onPath, ...USUAL_PLACES] : [CHROME_PATH]).find((file) => existsSync(file));
}

export function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("No Chrome, Chromium or Edge was found. Install one, or set CHROME_PATH.");
  return chromium.launch({
    executablePath,
    args: [
      // Nothing but this machine resolves, so neither the browser nor Office.js can call home.
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
      "--disable-quic",
      "--disable-gpu",
      // Playwright's debugger asks for source positions. V8 would parse Office.js again for them, as it does for no user.
      "--js-flags=--no-enable-lazy-source-positions",
    ],
  });
}
