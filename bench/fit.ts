import { calibrate } from "../src/engine/calibration/calibrate";
import { type CalibrationSettings, DEFAULT_SETTINGS, PAPER_SETTINGS } from "../src/engine/calibration/settings";
import { complete } from "../src/engine/task";
import { scoredCurves, spxDays } from "./data";
import { peerStatistics, runQuantLib } from "./quantlib";
import { basisPoints, milliseconds, percent, printTable, printTarget, timedWarm } from "./report";
import { type Summary, heldOut, scoreOf, summarise } from "./scores";

const INDEPENDENT = { ...DEFAULT_SETTINGS, calendar: false };

const row = (name: string, { inside, rmse, withinSpread, ms }: Summary & { ms?: number }): string[] => [
  name,
  percent(inside),
  basisPoints(rmse),
  percent(withinSpread, 1),
  ms ? milliseconds(ms) : "",
];

/** Each expiry on its own, beside QuantLib's SVI. */
export async function benchFit(): Promise<void> {
  const days = spxDays().map(scoredCurves);
  const curves = days.flat();
  const ours = (settings: CalibrationSettings): Summary & { ms: number } => {
    const { result, ms } = timedWarm(() => days.flatMap((day) => complete(calibrate(day, settings))));
    return { ...summarise(curves, result.map(scoreOf)), ms: ms / curves.length };
  };
  const [paper, auto, rest] = [ours(PAPER_SETTINGS), ours(INDEPENDENT), heldOut(days, INDEPENDENT)];
  const peers = ["svi", "svi-vega"].flatMap((name) => {
    const results = runQuantLib(name, days);
    if (!results) return [];
    const ms = results.reduce((sum, day) => sum + day.ms, 0) / curves.length;
    return {
      name,
      ms,
      ...summarise(
        curves,
        days.flatMap((day, i) => peerStatistics(day, results[i])),
      ),
    };
  });

  console.log(`${curves.length} curves, ${curves.reduce((sum, curve) => sum + curve.quotes.length, 0)} quotes`);
  printTable([
    ["Fit", "Inside", "Median ε", "ε ≤ δ", "A curve"],
    ...peers.map((peer) => row(`QuantLib ${peer.name}`, peer)),
    row("preset=paper", paper),
    row("calendar=off", auto),
    row("calendar=off, held-out quotes", rest),
  ]);
  printTarget("inside bid-ask", percent(auto.inside), "99.5%", auto.inside >= 0.995);
  printTarget("median ε", basisPoints(auto.rmse), "7 bp", auto.rmse <= 7e-4);
  printTarget("held-out quotes inside", percent(rest.inside), "99%", rest.inside >= 0.99);
  printTarget("preset=paper, ε ≤ δ", percent(paper.withinSpread, 1), "93%", paper.withinSpread >= 0.93);
  if (peers.length > 0) {
    const svi = Math.min(...peers.map((peer) => peer.ms));
    printTarget(
      "preset=paper against the faster SVI",
      `${(svi / paper.ms).toFixed(0)} times`,
      "100",
      svi >= 100 * paper.ms,
    );
    printTarget("auto against the faster SVI", `${(svi / auto.ms).toFixed(1)} times`, "5", svi >= 5 * auto.ms);
  }
}
