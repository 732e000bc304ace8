import { createRoot } from "react-dom/client";
import { App } from "./app";
import { watchWorkbook } from "./link/watch";
import { hasHandwork } from "./state/derived";
import { keepFitting, warmUp } from "./state/fitting";
import { keepSettings } from "./state/saved";
import { current, reporting, restart, update } from "./state/store";
import "./styles/shell.css";
import "./styles/charts.css";
import "./styles/views.css";

export async function start(): Promise<void> {
  performance.mark("seqs:interface-loaded");
  const host = typeof Office === "undefined" ? null : (await Office.onReady()).host;
  warmUp();
  restart(String(host) === "Excel");
  if (location.hash.startsWith("#help")) update({ tab: "help" });
  keepFitting();
  addEventListener("beforeunload", (event) => hasHandwork(current()) && event.preventDefault());
  createRoot(document.getElementById("root")!).render(<App />);
  await keepSettings();
  if (host) await reporting(followWorkbook);
}

async function followWorkbook(): Promise<void> {
  // Excel starts this page for the functions too, and has no call that says whether the pane is shown.
  const watcher = await watchWorkbook(!document.hidden && innerWidth > 0);
  const seen = (): void => watcher.setVisible(true);
  for (const sign of ["pointerover", "keydown", "dragenter"]) addEventListener(sign, seen);
  addEventListener("focus", () => watcher.look());
}
