/** The built add-in in Chromium under Microsoft's own Office.js: alone, or in a stand-in for desktop Excel. */
import path from "node:path";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { launchChromium } from "../../../scripts/chromium";
import { ROOT } from "../../../scripts/install";
import { serve } from "../../../scripts/serve";
import { findFunction } from "../../../src/functions/registry";
import { BatchRunner } from "./batch";
import { installHostStub } from "./host-stub";
import { recalculate } from "./recalculate";
import { Workbook } from "./workbook";

export const BUILT = path.join(ROOT, "dist/addin");
export const OFFICE_CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const OFFICE_FILES = path.join(ROOT, "node_modules/@microsoft/office-js/dist");
const HOST_QUERY = "?_host_Info=Excel$Win32$16.01$en-US$$$disableLogging$3";

const EVENT = { selection: 2, message: 33 };
const MESSAGE = { call: 1000, cancel: 1001 };
const FLAG = { cancelable: 1, errorsAllowed: 4 };
const ERROR_CODES: Record<number, string> = { 1: "#N/A", 7: "#VALUE!" };

interface StubbedWindow {
  listensFor(id: number): boolean;
  raiseEvent(id: number, rows: unknown[][]): void;
}

/** A function's result as Excel receives it: the cells, or the error that was thrown. */
export type Answer = unknown[][] | { error: string; message: string };

export interface PageOptions extends BrowserContextOptions {
  /** Runs before the page loads. */
  prepare?(page: Page): Promise<unknown>;
}

export interface ExcelOptions extends PageOptions {
  readonly workbook?: Workbook;
  readonly excelApi?: number;
  readonly officeBackground?: number;
}

export class ExcelSession {
  /** The size in characters of each request that Office.js sent. */
  readonly requestSizes: number[] = [];
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private readonly runner: BatchRunner;
  private lastCall = 0;

  constructor(
    readonly page: Page,
    readonly workbook: Workbook,
  ) {
    this.runner = new BatchRunner(workbook, {
      notifyActionHandlerReady: () => undefined,
      setInvocationArrayResults: (results: [number, boolean, unknown, number][]) => {
        for (const [id, ok, value, code] of results) {
          this.waiting.get(id)?.(ok ? (value as unknown[][]) : { error: ERROR_CODES[code], message: String(value) });
          this.waiting.delete(id);
        }
      },
    });
  }

  runBatch(body: string): string {
    this.requestSizes.push(body.length);
    try {
      return JSON.stringify(this.runner.run(JSON.parse(body)));
    } catch (error) {
      return JSON.stringify({ Error: { Code: "GeneralException", Message: (error as Error).message } });
    }
  }

  /** Sends calls in one message, as a recalculation does. Every argument is a matrix, or null if omitted. */
  async send(
    calls: { name: string; given: unknown[]; address?: string }[],
  ): Promise<{ id: number; answer: Promise<Answer> }[]> {
    const sent = calls.map(({ name, given, address = "Sheet1!Z99" }) => {
      const id = ++this.lastCall;
      const matrices = given.map((value) => (value === null || Array.isArray(value) ? value : [[value]]));
      const flags = FLAG.errorsAllowed | (findFunction(name)?.long ? FLAG.cancelable : 0);
      const message = JSON.stringify([id, name, matrices, address, flags]);
      return { id, message, answer: new Promise<Answer>((resolve) => this.waiting.set(id, resolve)) };
    });
    await this.raise(
      EVENT.message,
      sent.map(({ message }) => [1, MESSAGE.call, "", message, "", false]),
    );
    return sent.map(({ id, answer }) => ({ id, answer }));
  }

  async call(name: string, ...given: unknown[]): Promise<Answer> {
    return (await this.send([{ name, given }]))[0].answer;
  }

  /** Calculates the workbook's formulas through Office.js. Returns the cells that are then in error. */
  recalculate(): Promise<string[]> {
    return recalculate(this.workbook, async (call) => (await this.send([call]))[0].answer);
  }

  cancel(invocationId: number): Promise<void> {
    return this.raise(EVENT.message, [[1, MESSAGE.cancel, "", JSON.stringify({ invocationId }), "", false]]);
  }

  select(sheet: string, range: string): Promise<void> {
    this.workbook.selection = this.workbook.sheet(sheet).range(range);
    return this.raise(EVENT.selection, []);
  }

  private async raise(id: number, rows: unknown[][]): Promise<void> {
    await this.page.waitForFunction((event) => (window as unknown as StubbedWindow).listensFor(event), id);
    await this.page.evaluate(
      ([event, json]) => (window as unknown as StubbedWindow).raiseEvent(event, JSON.parse(json)),
      [id, JSON.stringify(rows)] as const,
    );
  }
}

export class Addin {
  /** What the pages threw and did not catch. */
  readonly pageErrors: string[] = [];

  private constructor(
    readonly browser: Browser,
    private readonly server: { address: string; close(): Promise<unknown> },
  ) {}

  static async start(): Promise<Addin> {
    return new Addin(await launchChromium(), await serve(BUILT));
  }

  get address(): string {
    return this.server.address;
  }

  async closePages(): Promise<void> {
    await Promise.all(this.browser.contexts().map((context) => context.close()));
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.server.close();
  }

  async openAlone(options: PageOptions & { path?: string } = {}): Promise<Page> {
    const page = await this.newPage(options);
    await page.goto(`${this.address}/${options.path ?? ""}`);
    return page;
  }

  async openInExcel(options: ExcelOptions = {}): Promise<ExcelSession> {
    const { workbook = new Workbook(), excelApi = 17, officeBackground = 0xffffff } = options;
    const page = await this.newPage(options);
    const session = new ExcelSession(page, workbook);
    await page.exposeFunction("runBatch", (body: string) => session.runBatch(body));
    await page.addInitScript(installHostStub, { excelApi, background: officeBackground });
    await page.goto(`${this.address}/taskpane.html${HOST_QUERY}`);
    return session;
  }

  private async newPage(options: PageOptions): Promise<Page> {
    const context = await this.browser.newContext({ viewport: { width: 350, height: 760 }, ...options });
    // tsx wraps named functions in this helper, which must then exist wherever they are sent.
    await context.addInitScript("globalThis.__name = (named) => named");
    await context.route(`${OFFICE_CDN}**`, (route) =>
      route
        .fulfill({ path: path.join(OFFICE_FILES, route.request().url().slice(OFFICE_CDN.length)) })
        .catch(() => route.abort()),
    );
    const page = await context.newPage();
    page.on("pageerror", (error) => this.pageErrors.push(error.message));
    await options.prepare?.(page);
    return page;
  }
}
