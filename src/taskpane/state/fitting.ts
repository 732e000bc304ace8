/** Keeps the worker on the work that is due, and hands each result to the machine under the key of its inputs. */
import type { CalibrationSettings } from "../../engine/calibration/settings";
import { type Watch, breathe } from "../../excel/pace";
import { runJob } from "../jobs/client";
import { unpackChain } from "../jobs/packed";
import type { Quote } from "../jobs/types";
import { type Work, dueWork, isWorking, marksOf, previousOf, requestOf } from "./derived";
import { settingsOf, withChoices } from "./options";
import { current, dispatch, messageOf, subscribe, until, update } from "./store";

async function carryOut(work: Work, watch: Watch): Promise<void> {
  const { key, open } = work;
  const source = requestOf(open);
  if (work.kind === "read") {
    const { chain, problem } = await runJob("read", source, watch);
    return dispatch({ type: "read", reading: { key, chain: chain && unpackChain(chain), problem } });
  }
  if (work.kind === "mark") {
    const result = await runJob("mark", { table: work.fitted.fit.table, marks: marksOf(open) }, watch);
    return dispatch({ type: "marked", marked: { key, of: work.fitted, result } });
  }
  const { chain } = work;
  const request = { source, settings: settingsOf(open.options), previous: previousOf(open) };
  if (!open.fitted) {
    const preview = await runJob("preview", { ...request, tenor: current().tenor }, watch);
    if (preview) dispatch({ type: "fitted", fitted: { key, chain, fit: preview } });
    // The first drawing is the page's longest task, and on few cores a busy worker would draw it out.
    await breathe();
  }
  dispatch({ type: "fitted", fitted: { key, chain, fit: await runJob("fit", request, watch) } });
}

function fail(work: Work, message: string): void {
  const { key } = work;
  if (work.kind === "fit") dispatch({ type: "failed", key, failure: message });
  else if (work.kind === "mark") dispatch({ type: "marked", marked: { key, of: work.fitted, failure: message } });
  else dispatch({ type: "read", reading: { key, problem: { message, choices: [], columns: [] } } });
}

/** Returns the way to stop. */
export function keepFitting(): () => void {
  let running: { key: string; controller: AbortController } | undefined;
  const stop = subscribe(() => {
    const work = dueWork(current());
    if (work?.key === running?.key) return;
    running?.controller.abort();
    running = work && { key: work.key, controller: new AbortController() };
    const signal = running?.controller.signal;
    update({ progress: undefined });
    if (!work || !signal) return;
    carryOut(work, { signal, onProgress: (progress) => signal.aborted || update({ progress }) }).catch(
      (error) => signal.aborted || fail(work, messageOf(error)),
    );
  });
  return () => {
    stop();
    running?.controller.abort();
  };
}

/** Readies the worker for the first chain, and gives way as soon as there is one. */
export function warmUp(): void {
  const controller = new AbortController();
  void until(isWorking).then(() => controller.abort());
  runJob("warmUp", undefined, { signal: controller.signal }).catch(() => undefined);
}

export const cancelFit = (): void => dispatch({ type: "cancelled" });

export const resumeFit = (): void => dispatch({ type: "resumed" });

export function setCalibration(chosen: CalibrationSettings): void {
  const { model, weights, tails, calendar, interpolation } = chosen;
  const settings = { model, weights, tails, calendar, interpolation };
  dispatch({ type: "calibration chosen", settings, options: withChoices(current().open?.options ?? {}, settings) });
}

export const setExcluded = (quotes: readonly Quote[], excluded: boolean): void =>
  dispatch({ type: "excluded", keys: quotes.map(({ key }) => key), excluded });
