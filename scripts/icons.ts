// Draws the PNG icons that the manifest names from assets/icon.svg: npx tsx scripts/icons.ts
import { readFileSync } from "node:fs";
import path from "node:path";
import { launchChromium } from "./chromium";

const ASSETS = path.resolve(__dirname, "../assets");

async function main(): Promise<void> {
  const browser = await launchChromium();
  const page = await browser.newPage();
  await page.setContent(
    `<style>body{margin:0}svg{display:block}</style>${readFileSync(path.join(ASSETS, "icon.svg"))}`,
  );
  for (const size of [16, 32, 64, 80]) {
    await page.setViewportSize({ width: size, height: size });
    await page.screenshot({ path: path.join(ASSETS, `icon-${size}.png`), omitBackground: true });
  }
  await browser.close();
}

void main();
