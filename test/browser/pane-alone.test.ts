import { readText } from "../../src/io/files/read-file";
import { writeCsv } from "../../src/io/files/write-csv";
import { sampleChain } from "../../src/io/sample";
import { columnOf, evaluate, smallChain } from "../support/browser/chains";
import { Pane } from "../support/browser/pane";
import { describeInBrowser } from "../support/browser/suite";

const SMALL = writeCsv(smallChain());

describeInBrowser("the pane alone in a browser", (addin) => {
  const open = async (options?) => new Pane(await addin().openAlone(options));
  async function fitted(csv = SMALL) {
    const pane = await open();
    await pane.load("chain.csv", csv);
    return pane;
  }
  afterEach(() => addin().closePages());

  it("draws every view of the sample accessibly, and asks for nothing but its own files", async () => {
    const requests = [];
    const prepare = async (page) => page.context().on("request", (request) => requests.push(request.url()));
    const pane = await open({ prepare });
    const faults = [];
    const scan = async (view, rule?) => faults.push(...(await pane.faults(rule)).map((fault) => `${view}: ${fault}`));
    async function paint(colorScheme) {
      await pane.page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
      await pane.page.locator(`.pane.${colorScheme}`).waitFor();
    }

    await pane.button("Try the sample").waitFor();
    await scan("Welcome");
    await pane.loadSample();
    expect(await pane.text()).toMatch(/Synthetic[^]*(99\.\d|100)% of [\d,]+ quotes inside bid-ask/);
    await pane.show("What-if");
    await pane.press("Try a sample book");
    for (const view of ["Chain", "Fit", "Marks", "Parameters", "Surface", "What-if", "Book", "Export", "Help"]) {
      await pane.show(view);
      expect(await pane.text()).not.toMatch(/could not|NaN|undefined/);
      await scan(view);
      // A theme changes nothing but colours.
      await paint("dark");
      await scan(`${view}, dark`, "color-contrast");
      await paint("light");
    }
    expect(await pane.page.getByRole("tab").count()).toBe(6);
    expect(faults).toEqual([]);

    expect(requests).toContainEqual(expect.stringMatching(/taskpane-worker\.js$/));
    expect(requests.filter((url) => !url.startsWith(`${addin().address}/`))).toEqual([]);
  });

  it("works from Excel's page too, even without Office.js or a worker", async () => {
    const prepare = (page) => page.route(/office\.js$|-worker\.js$/, (route) => route.abort());
    const pane = await open({ path: "taskpane.html", prepare });
    await pane.load("chain.csv", SMALL);
    expect(readText(await pane.download("Download the model"))).toHaveLength(4);
  });

  it("leaves out a quote that is clicked, and its downloads then give the same fit", async () => {
    const pane = await fitted();
    const { page } = pane;
    await page.locator(".smile").press("ArrowUp");
    const ring = await page.locator(".tip-ring").boundingBox();
    await page.keyboard.press("Escape");
    await page.mouse.move(ring.x + 6, ring.y + 6);
    const quote = await page.locator(".tip b").innerText();
    await page.mouse.click(ring.x + 6, ring.y + 6);
    await pane.settle();
    expect(await pane.text()).toContain(`Left out: ${quote}.`);

    await pane.show("Export");
    const [model, chain] = [
      readText(await pane.download("Download Model")),
      readText(await pane.download("Download Tidy chain")),
    ];
    const excluded = chain.filter((row) => /true/i.test(String(row[chain[0].indexOf("Exclude")])));
    expect(excluded.map(([, strike, type]) => `${strike} ${type}`)).toEqual([quote]);
    const again = evaluate("CALIBRATE", chain);
    expect(columnOf(model, "Quotes")).toEqual(columnOf(again, "Quotes"));
    columnOf(model, "ATMVol").forEach((vol, at) => expect(vol).toBeCloseTo(columnOf(again, "ATMVol")[at], 5));
    expect(readText(await pane.download("Download Volatility grid"))[0]).toHaveLength(4);

    await pane.show("Fit");
    await pane.press("Take back");
    expect(await pane.text()).not.toContain("Left out:");

    await pane.choose("Weights", "vega");
    await pane.show("Export");
    const bars = columnOf(readText(await pane.download("Download Fit by quote")), "ErrorBar");
    const fit = evaluate("FIT", readText(await pane.download("Download Model")), smallChain(), null, "weights=vega");
    expect(bars).toEqual(columnOf(fit, "ErrorBar").map((bar) => expect.closeTo(bar, 6)));
  });

  it("steps through expiries by keyboard, changes its axis and zooms", async () => {
    const pane = await fitted();
    const { page } = pane;
    await pane.choose("Expiry", "0");
    await page.locator(".smile").press("ArrowRight");
    expect(await page.getByLabel("Expiry", { exact: true }).inputValue()).toBe("1");

    await pane.choose("Axis", "delta");
    const drawn = async () =>
      Number((await page.locator(".plot [role=img]").first().getAttribute("aria-label")).match(/(\d+) quotes/)[1]);
    const all = await drawn();
    const { x, y, width } = await page.locator(".u-over").first().boundingBox();
    await page.mouse.move(x + 0.4 * width, y + 50);
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 50, { steps: 4 });
    await page.mouse.up();
    await pane.button("Zoom out").waitFor();
    expect(await drawn()).toBeLessThan(all / 2);
    expect(await pane.text()).not.toContain("Left out:");
    await pane.press("Zoom out");
    expect(await drawn()).toBe(all);
  });

  it("cancels a fit, says so, and can take it up again", async () => {
    const pane = await open();
    await pane.button("Try the sample").waitFor();
    await pane.page.evaluate(() => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(".smile")) return;
        observer.disconnect();
        document.querySelector(".progress button").click();
      });
      observer.observe(document.body, { childList: true, subtree: true });
    });
    await pane.button("Try the sample").click();
    await pane.button("Fit again").waitFor();
    expect(await pane.text()).toMatch(/did not finish[^]*A first look at one expiry/);
    await pane.press("Fit again");
    expect(await pane.page.locator(".tile").count()).toBe(14);
  });

  it("says why a file is no chain, and asks for what a chain lacks", async () => {
    const pane = await open();
    await pane.load("page.csv", "<!doctype html><html><body>Please sign in</body></html>");
    expect(await pane.text()).toMatch(/page\.csv could not be read\. The file is a web page/);

    const [header, ...rows] = smallChain();
    const undated = [header, ...rows].map((row) => row.filter((_, at) => header[at] !== "AsOf"));
    await pane.load("undated.csv", writeCsv(undated));
    expect(await pane.text()).toMatch(
      /undated.csv needs a word from you. The chain does not say when it was quoted.\n/,
    );
    await pane.type("Quote time", "soon");
    expect(await pane.text()).toContain('The quote time is "soon"');
    await pane.type("Quote time", "2025-03-03 15:45");
    expect(await pane.text()).toMatch(/Quote time\s+2025-03-03 15:45, exchange time/);
  });

  it("asks how the options are exercised where nothing tells", async () => {
    const [header, ...rows] = smallChain();
    const unnamed = [header, ...rows].map((row) => row.filter((_, at) => !/Underlying|Exercise/.test(header[at])));
    const pane = await fitted(writeCsv(unnamed));
    await pane.press("American");
    expect(await pane.button("European").count()).toBe(0);
    expect(columnOf(readText(await pane.download("Download the model")), "Exercise")[0]).toBe("American");
  });

  it("asks one question at a time, in a seventh of a narrow pane, and takes each answer", async () => {
    const [header, ...rows] = sampleChain();
    const expiries = [...new Set(rows.map(([expiry]) => expiry))].slice(0, 7);
    const pane = await fitted(
      writeCsv([header, ...rows.filter(([expiry, , type]) => expiries.includes(expiry) && type === "call")]),
    );
    const question = pane.page.locator(".note:has(.answer)");
    expect(await question.innerText()).toMatch(/^The quotes show an event of about [^]*Events\s+1 of 2/);
    expect((await question.boundingBox()).height).toBeLessThan(760 / 7);
    await pane.press("1 of 2 ›");
    await pane.type("Rate, as asked", "4%");
    await pane.type("Events, as asked", "2025-03-05 08:30");
    expect(await question.count()).toBe(0);
    const model = readText(await pane.download("Download the model"));
    expect(-Math.log(columnOf(model, "Discount")[6]) / columnOf(model, "Tenor")[6]).toBeCloseTo(0.04, 3);
    expect(columnOf(evaluate("EVENTS", model), "Move")[0]).toBeGreaterThan(0.005);
  });

  it("opens on an expiry that has quotes, and says so if none can be fitted", async () => {
    const [header, ...rows] = smallChain();
    const expiries = [...new Set(rows.map(([expiry]) => expiry))];
    const thinned = (kept) => rows.filter(([expiry, strike]) => expiry === kept || strike === 5000);
    const pane = await fitted(writeCsv([header, ...thinned(expiries[2])]));
    expect(await pane.page.getByLabel("Expiry", { exact: true }).inputValue()).toBe("2");
    expect(await pane.text()).toContain("2 expiries not fitted");

    await pane.load("thin.csv", writeCsv([header, ...thinned(undefined)]));
    expect(await pane.text()).toMatch(/No expiry could be fitted[^]*The chain could not be fitted/);
  });

  it("scores a hand-made shape again once a quote is left out", async () => {
    const pane = await fitted();
    await pane.show("Parameters");
    await pane.press("Start from logistic");
    await pane.show("Fit");
    const quotes = async () => columnOf(readText(await pane.download("Download the model")), "Quotes");
    const at = Number(await pane.page.getByLabel("Expiry", { exact: true }).inputValue());
    const before = await quotes();
    await pane.excludeAtTheMoney();
    expect(await quotes()).toEqual(before.with(at, before[at] - 1));
  });

  it("takes a pasted chain whose columns the user puts right", async () => {
    const pane = await open();
    await pane.button("Try the sample").waitFor();
    const swapped = SMALL.replace("Bid,Ask", "Ask,Bid").replaceAll(",", "\t");
    await pane.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, swapped);
    await pane.page.getByText("Correct a column").click();
    expect(await pane.text()).toMatch(/swapped/);
    await pane.choose("Column D", "bid");
    await pane.choose("Column E", "ask");
    await pane.show("Fit");
    expect(await pane.text()).toMatch(/(99\.\d|100)% of \d+ quotes inside/);
  });

  it("follows a hand from the logistic to a polished fit, and warns of arbitrage on the way", async () => {
    const pane = await fitted();
    const error = async () => parseFloat((await pane.figure("Error")).replace(",", ""));
    await pane.show("Parameters");
    await pane.choose("Expiry", "1");
    const automatic = await error();
    await pane.press("Start from logistic");
    const logistic = await error();
    expect(logistic).toBeGreaterThan(10 * automatic);

    await pane.type("ShapeL2, typed", "0.7");
    const steeper = await error();
    expect(steeper).toBeLessThan(logistic);
    const before = await pane.figure("ATM vol");
    await pane.page.getByRole("slider", { name: "Scale / √tenor" }).fill("700");
    await pane.settle();
    expect(parseFloat(await pane.figure("ATM vol"))).toBeGreaterThan(2 * parseFloat(before));
    expect(await pane.text()).toMatch(/Calendar arbitrage: .*above 2025-\d\d-\d\d near/);
    await pane.press("Undo");
    expect(await pane.figure("ATM vol")).toBe(before);

    await pane.type("ShapeR0, typed", "0.5");
    expect(await pane.text()).toContain("Not applied. ShapeR0 is 0.5, so the mean is infinite");
    await pane.press("Polish from here");
    expect(await error()).toBeLessThan(steeper / 5);

    const polished = await pane.figure("ATM vol");
    await pane.show("Export");
    const model = readText(await pane.download("Download Model"));
    expect(columnOf(model, "Note")[1]).toBe("Shaped by hand.");
    const [[vol]] = evaluate("VOL", model, columnOf(model, "Forward")[1], columnOf(model, "Tenor")[1]);
    expect(`${(100 * vol).toFixed(2)}%`).toBe(polished);
  });

  it("shocks the smile, and reprices a book as the functions do", async () => {
    const pane = await fitted();
    const model = readText(await pane.download("Download the model"));
    const expiry = columnOf(model, "Expiry")[0];
    const positions = [
      ["Quantity", "Type", "Strike", "Expiry"],
      [-3, "put", 4900, expiry],
      [2, "stock", "", ""],
    ];
    await pane.show("What-if");
    await pane.choose("Expiry", "0");
    await pane.type("Spot, typed", "-5");
    await pane.page.getByRole("slider", { name: "Vol" }).fill("220");
    await pane.settle();
    const numbers = async (label) => (await pane.figure(label)).replaceAll(",", "").split(" → ").map(parseFloat);
    const [[forward, shockedForward], [vol, shockedVol]] = [await numbers("Forward"), await numbers("ATM vol")];
    expect(shockedForward / forward).toBeCloseTo(0.95, 5);
    expect(shockedVol - vol).toBeCloseTo(2, 1);

    await pane.show("Book");
    await pane.pick("book.csv", writeCsv([...positions, [1, "swap", 1, expiry]]));
    expect(await pane.text()).toMatch(/1 position cannot be valued[^]*row 4: Type is "swap"/);
    await pane.pick("book.csv", writeCsv(positions));
    await pane.show("What-if");
    const scenario = readText(await pane.download("Download the scenario"));
    const put = (on) => evaluate("PRICE", on, 4900, expiry, "put")[0][0];
    const profit = -3 * (put(scenario) - put(model)) + 2 * -0.05 * columnOf(model, "Spot")[0];
    const inFigures = (text) => Number(text.replace("−", "-").replace(",", ""));
    expect(Math.abs(inFigures(await pane.figure("Book P&L")) - profit)).toBeLessThan(0.5);
    const ladder = readText(await pane.download("Download the ladder"));
    expect(ladder.find(([spot]) => spot === -0.05)[ladder[0].indexOf(0.02)]).toBeCloseTo(profit, 6);
    const cell = await pane.page.locator('.heat tr:has(th:text-is("−5%")) td').nth(3).innerText();
    expect(Math.abs(inFigures(cell) - profit)).toBeLessThan(0.5);

    await pane.type("Days, typed", "9000");
    expect(await pane.text()).toContain("Every fitted expiry has expired by then");
    await pane.press("Reset");
    expect(await pane.figure("Book P&L")).toBe("0");
  });

  it("keeps a file's text as text, on the page and in downloads", async () => {
    const name = "=<img src=x onerror=alert(1)>";
    const pane = await open();
    await pane.load("<b>bold.csv", SMALL.replaceAll("SYNTHETIC", name));
    expect(await pane.download("Download the model")).toMatch(/,'=<img/i);
    await pane.show("Chain");
    expect((await pane.text()).toLowerCase()).toContain(name);
    expect(await pane.text()).toContain("<b>bold.csv");
    expect(await pane.page.locator("img[src=x]").count()).toBe(0);
    expect(await pane.download("Download the tidy chain")).toMatch(/,'=<img/i);
  });

  it("opens at a function's help", async () => {
    const pane = await open({ path: "index.html#help=PRICE" });
    expect(await pane.page.locator("details[open] .formula").innerText()).toBe(
      "=SEQS.PRICE(model, strike, [expiry], [type])",
    );
  });
});
