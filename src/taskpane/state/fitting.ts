/** From a source to its chain and its fit. Whatever is asked for last cancels what was under way. */
import type { CalibrationSettings } from "../../engine/calibration/settings";
import type { Watch } from "../../excel/pace";
import { runJob } from "../jobs/client";
import type { Quote } from "../jobs/types";
import { changeSettings } from "./saved";
import { sendExclusions } from "./sending";
import { type Source, current, messageOf, update } from "./store";

let running: AbortController | undefined;

export function cancelFit(): void {
  running?.abort();
  update({ progress: undefined });
}

async function run(stage: string, work: (watch: Watch) => Promise<void>): Promise<void> {
  running?.abort();
  const { signal } = (running = new AbortController());
  update({ fitState: "stale", failure: undefined, progress: { stage, done: 0, total: 0 } });
  try {
    await work({ signal, onProgress: (progress) => signal.aborted || update({ progress }) });
  } catch (error) {
    if (!signal.aborted) update({ failure: messageOf(error) });
  }
  if (!signal.aborted) update({ progress: undefined });
}

async function fit(source: Source, watch: Watch): Promise<void> {
  const { settings, tenor } = current();
  const request = { source, settings: settings.calibration };
  if (!current().fit) {
    const preview = await runJob("preview", { ...request, tenor }, watch);
    update({ fit: preview, tenor: preview?.table.rows[0].tenor ?? tenor });
  }
  update({ fit: await runJob("fit", request, watch), fitState: "current" });
}

/** Reads the source again and fits it. `onRead` runs once it is known to be a chain. */
export function refit(onRead?: () => void): Promise<void> {
  const { source } = current();
  if (!source) return Promise.resolve();
  return run("Reading the chain", async (watch) => {
    const { chain, problem } = await runJob("read", source, watch);
    update({ chain, problem, ...(problem && { tab: "chain", fit: undefined }) });
    if (!chain) return;
    onRead?.();
    await fit(source, watch);
  });
}

export function setCalibration(calibration: CalibrationSettings): void {
  changeSettings({ calibration });
  const { source } = current();
  if (source) void run("Fitting", (watch) => fit(source, watch));
}

export function setExcluded(quotes: readonly Quote[], excluded: boolean): void {
  const { source, inExcel } = current();
  if (!source) return;
  const exclusions = new Map([...source.exclusions, ...quotes.map(({ key }) => [key, excluded] as const)]);
  update({ source: { ...source, exclusions } });
  void refit();
  if (inExcel) void sendExclusions();
}
