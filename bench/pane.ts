/** The built pane in Chromium: how it starts, how soon it draws, and whether it ever holds up the page. */
import { readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import type { Locator, Page } from "playwright-core";
import { median } from "../src/engine/numerics/statistics";
import { percentile } from "../src/taskpane/charts/layers";
import { type Addin, BUILT } from "../test/support/browser/addin";
import type { ExcelSession } from "../test/support/browser/session";
import { Pane } from "../test/support/browser/pane";
import { CHAINS } from "./data";
import { LARGE_DAY, inBrowser, longestTask, taskText, watchLongTasks } from "./page";
import { milliseconds, printTable, printTarget } from "./report";

const DROPS = 5;
const MOVES = 100;
const FRAME = 1000 / 60;

const markTime = (page: Page, name: string): Promise<number> =>
  page.evaluate((mark) => performance.getEntriesByName(mark)[0].startTime, name);

/** The longest task of a page's start, and the longest piece of it that was Office.js's own. */
interface Start {
  readonly longest: number;
  readonly office: number;
}

async function open(addin: Addin): Promise<{ excel: ExcelSession; pane: Pane; start: Start }> {
  // A new window's own address bar keeps a core busy for most of a second, and a task pane has none.
  const prepare = (page: Page) => watchLongTasks(page).then(() => page.waitForTimeout(1500));
  const excel = await addin.openInExcel({ prepare });
  const pane = new Pane(excel.page);
  await pane.button("Try the sample").waitFor();
  // No one finds and drops a file sooner.
  await excel.page.waitForTimeout(1000);
  const start = { longest: await longestTask(excel.page), office: await excel.page.evaluate<number>("officeStart") };
  return { excel, pane, start };
}

/** From the drop to the frame after the first smile is drawn. */
async function firstSmile(pane: Pane, file: Buffer): Promise<number> {
  await pane.page.evaluate(() => {
    addEventListener("drop", () => performance.mark("dropped"), { capture: true });
    const observer = new MutationObserver(() => {
      if (!document.querySelector(".smile canvas")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => performance.mark("drawn")));
    });
    observer.observe(document.body, { childList: true, subtree: true });
  });
  await pane.drop("chain.csv", file);
  await pane.page.waitForFunction(() => performance.getEntriesByName("drawn").length > 0, null, { polling: 200 });
  return (await markTime(pane.page, "drawn")) - (await markTime(pane.page, "dropped"));
}

/** For each of a drag's moves, the time from the input event until the chart is redrawn and the page laid out. */
function drag(slider: Locator): Promise<number[]> {
  return slider.evaluate(async (input: HTMLInputElement, moves) => {
    const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")!.set!;
    const figures = document.querySelector(".figures")!;
    const start = Number(input.value);
    const times: number[] = [];
    for (let move = 1; move <= moves; move++) {
      await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
      const before = figures.textContent;
      const began = performance.now();
      setValue.call(input, start + (move % 20));
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await Promise.resolve();
      document.body.getBoundingClientRect();
      times.push(performance.now() - began);
      if (figures.textContent === before) throw new Error("The slider moved, and the figures did not follow at once.");
    }
    return times;
  }, MOVES);
}

async function measure(addin: Addin): Promise<void> {
  const file = readFileSync(path.join(CHAINS, "spx", `${LARGE_DAY}.csv`));
  const firsts: number[] = [];
  const starts: Start[] = [];
  while (firsts.length < DROPS - 1) {
    const { pane, start } = await open(addin);
    starts.push(start);
    firsts.push(await firstSmile(pane, file));
    await addin.closePages();
  }

  const { excel, pane, start } = await open(addin);
  starts.push(start);
  const { page } = pane;
  const tasks: [string, number][] = [[`Starting, median of ${DROPS}`, median(starts.map(({ longest }) => longest))]];
  const sliders: [string, number[]][] = [];
  async function step(name: string, work: () => Promise<unknown>): Promise<void> {
    await work();
    await pane.settle();
    tasks.push([name, await longestTask(page)]);
  }
  const dragOn = async (view: string, name: string): Promise<void> => {
    sliders.push([`${view}: ${name}`, await drag(page.getByRole("slider", { name }).first())]);
  };
  await step("Reading and fitting the file", async () => firsts.push(await firstSmile(pane, file)));
  excel.holdCalculation();
  await step("Writing the chain and the formula", () => pane.press("Write the formula"));
  await step("CALIBRATE on the sheet", () => excel.recalculate());
  await step("Leaving out a quote", () => pane.excludeAtTheMoney());
  await step("Chain", () => pane.show("Chain"));
  await step("Surface", () => pane.show("Surface"));
  await step("What-if", () => pane.show("What-if").then(() => dragOn("What-if", "Vol")));
  await step("A book and its ladder", () => pane.press("Try a sample book"));
  await step("The book, its risk and its positions", () => pane.show("Book"));
  await step("A mark", async () => {
    await pane.show("Marks");
    await pane.type("25Δ butterfly, typed", "0.5");
    await pane.press("Undo");
  });
  await step("Parameters", async () => {
    await pane.press("Parameters");
    await pane.press("Fit seven parameters");
    await dragOn("Parameters", "Scale");
    // A shape would make the next step ask before it loads.
    await pane.press("Reset");
  });
  await step("Reading and fitting the chain on the sheet", async () => {
    await excel.select("SPX Chain", "A1");
    await pane.show("Chain");
    await pane.button("Use the selection").click();
    await page.locator(".tile").first().waitFor({ timeout: 100_000 });
  });

  printTable([["Step", "Longest task"], ...tasks.map(([name, ms]) => [name, taskText(ms)])]);
  printTable([
    ["Slider", "Median", "95th percentile"],
    ...sliders.map(([name, times]) => [name, milliseconds(median(times)), milliseconds(percentile(times, 0.95))]),
  ]);

  const first = median(firsts);
  const range = `${milliseconds(Math.min(...firsts))} to ${milliseconds(Math.max(...firsts))}`;
  printTarget(
    `First smile of ${LARGE_DAY}, in ${DROPS} new pages`,
    `${milliseconds(first)}, ${range}`,
    "1 s",
    first <= 1000,
  );
  const longest = Math.max(...tasks.map(([, ms]) => ms));
  printTarget("Longest task on the page", taskText(longest), "200 ms", longest <= 200);
  const eachStart = starts.map(({ longest, office }) => `${longest.toFixed(0)} (${office.toFixed(0)})`).join(", ");
  console.log(`        at each start, with Office.js's own scripts in brackets: ${eachStart} ms`);
  const slowest = Math.max(...sliders.map(([, times]) => percentile(times, 0.95)));
  printTarget("A slider's redraw, 95th percentile", milliseconds(slowest), "a frame, 16.7 ms", slowest <= FRAME);
  const registered = await markTime(page, "seqs:functions-registered");
  const loaded = await markTime(page, "seqs:interface-loaded");
  const order = `at ${milliseconds(registered)}, the interface at ${milliseconds(loaded)}`;
  printTarget("Functions registered", order, "before the interface", registered < loaded);
  const size = gzipSync(readFileSync(path.join(BUILT, "functions.js"))).length / 1000;
  printTarget("functions.js, gzipped", `${size.toFixed(0)} KB`, "150 KB", size <= 150);
}

export const benchPane = (): Promise<void> => inBrowser(measure);
