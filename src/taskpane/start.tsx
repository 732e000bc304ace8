import { createRoot } from "react-dom/client";
import { App } from "./app";
import { runJob } from "./jobs/client";
import { followSelection } from "./state/selection";
import { restoreSettings } from "./state/saved";
import { update } from "./state/store";
import "./styles/shell.css";
import "./styles/charts.css";
import "./styles/views.css";

export async function start(): Promise<void> {
  performance.mark("seqs:interface-loaded");
  // Starts the worker now, so that it is ready when a chain arrives.
  void runJob("wake", undefined);
  const host = typeof Office === "undefined" ? null : (await Office.onReady()).host;
  update({ inExcel: String(host) === "Excel", ...(location.hash.startsWith("#help") && { tab: "help" }) });
  createRoot(document.getElementById("root")!).render(<App />);
  await restoreSettings();
  if (host) await followSelection();
}
