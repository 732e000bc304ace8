/** What stands for "write to the sheet" where the pane runs alone in a browser. */
import { formatTime } from "../../domain/time/wall-time";
import { callFunction, tidyChainOf } from "../jobs/client";
import { download } from "../sheets/download";
import { expiryCell, gridAxes } from "../sheets/templates";
import { requestOf } from "./derived";
import type { ModelView } from "./model";
import { settingsOf } from "./options";
import type { OpenChain } from "./state";
import { current, reporting } from "./store";

export const downloadModel = ({ table, grid }: ModelView): void => download("model", table, grid);

function openChain(): OpenChain {
  const { open } = current();
  if (!open) throw new Error("Load a chain first.");
  return open;
}

export const downloadChain = (): Promise<void> =>
  reporting(async () => {
    const open = openChain();
    download("chain", open.reading?.chain, await tidyChainOf(requestOf(open)));
  });

export const downloadQuotes = ({ table, grid }: ModelView): Promise<void> =>
  reporting(async () => {
    const open = openChain();
    const options = [["weights", settingsOf(open.options).weights]];
    download("fit", table, await callFunction("FIT", [grid, await tidyChainOf(requestOf(open)), [[null]], options]));
  });

export const downloadVolGrid = (view: ModelView): Promise<void> =>
  reporting(async () => {
    const { strikes, rows } = gridAxes(view);
    const vols = await callFunction("VOL", [view.grid, strikes.map((strike) => [strike]), [rows.map(expiryCell)]]);
    const header = ["Strike", ...rows.map(({ expiry, tenor }) => (expiry === undefined ? tenor : formatTime(expiry)))];
    download("vols", view.table, [header, ...vols.map((row, at) => [strikes[at], ...row])]);
  });
