/** What travels with the workbook; in a browser, what stays with the browser. */
import { DEFAULT_SETTINGS, INTERPOLATIONS, MODELS, TAILS, WEIGHTS } from "../../engine/calibration/settings";
import type { Place } from "../../excel/workbook/area";
import { readWorkbookSettings, writeWorkbookSettings } from "../../excel/workbook/settings";
import { AXES, type AxisName } from "../smiles/strike-axis";
import { type Settings, type State, current, messageOf, update } from "./store";

const BROWSER_KEY = "seqs.pane";

type Loose = Readonly<Record<string, unknown>>;
const loose = (value: unknown): Loose => (typeof value === "object" && value !== null ? (value as Loose) : {});
const among = <Choice>(value: unknown, choices: readonly Choice[], otherwise: Choice): Choice =>
  choices.find((choice) => choice === value) ?? otherwise;

function placeIn(value: unknown): Place | undefined {
  const { sheet, row, column, rows, columns } = loose(value);
  return typeof sheet === "string" && [row, column, rows, columns].every(Number.isInteger)
    ? (value as Place)
    : undefined;
}

/** Anyone can edit a workbook, and a later version may have saved it: whatever is not understood takes its default. */
function parseSaved(text: string | undefined): Pick<State, "settings" | "resumable"> {
  let saved: Loose = {};
  try {
    saved = loose(JSON.parse(text ?? "{}"));
  } catch {
    // The defaults stand.
  }
  const { model, weights, tails, calendar, interpolation } = loose(saved.calibration);
  const settings: Settings = {
    calibration: {
      model: among(model, MODELS, DEFAULT_SETTINGS.model),
      weights: among(weights, WEIGHTS, DEFAULT_SETTINGS.weights),
      tails: among(tails, TAILS, DEFAULT_SETTINGS.tails),
      calendar: among(calendar, [true, false], DEFAULT_SETTINGS.calendar),
      interpolation: among(interpolation, INTERPOLATIONS, DEFAULT_SETTINGS.interpolation),
    },
    axis: among(saved.axis, Object.keys(AXES) as AxisName[], "strike"),
    theme: among(saved.theme, ["light", "dark", "contrast"] as const, "auto" as Settings["theme"]),
  };
  const place = placeIn(saved.chain);
  const reading = Object.fromEntries(
    Object.entries(loose(saved.reading)).map(([name, value]) => [name, String(value)]),
  );
  return { settings, resumable: place && { place, reading, model: placeIn(saved.model) } };
}

export async function restoreSettings(): Promise<void> {
  // Storage may be forbidden, and the pane works without it.
  const text = await (async () =>
    current().inExcel ? readWorkbookSettings() : localStorage.getItem(BROWSER_KEY))().catch(() => null);
  if (text) update(parseSaved(text));
}

export async function saveSettings(): Promise<void> {
  const { inExcel, settings, resumable } = current();
  const text = JSON.stringify({
    ...settings,
    chain: resumable?.place,
    reading: resumable?.reading,
    model: resumable?.model,
  });
  try {
    if (inExcel) await writeWorkbookSettings(text);
    else localStorage.setItem(BROWSER_KEY, text);
  } catch (error) {
    update({
      notice: { intent: "warning", text: `The settings hold for now, but could not be saved: ${messageOf(error)}` },
    });
  }
}

export function changeSettings(changes: Partial<Settings>): void {
  update({ settings: { ...current().settings, ...changes } });
  void saveSettings();
}
