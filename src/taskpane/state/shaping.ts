import { buildSmile } from "../../engine/smile/build";
import type { SmileParameters } from "../../engine/smile/parameters";
import { runJob } from "../jobs/client";
import type { ExpiryView } from "./model";
import { type Edits, current, update } from "./store";

const UNDO_STEPS = 200;
/** The slider whose drag the last step of undo began with. */
let dragging: string | undefined;

function setEdits(edits: Edits, drag?: string): void {
  const state = current();
  const continues = drag !== undefined && drag === dragging;
  dragging = drag;
  update({ edits, undo: continues ? state.undo : [...state.undo, state.edits].slice(-UNDO_STEPS) });
}

export function endDrag(): void {
  dragging = undefined;
}

/** Gives an expiry other parameters. Throws, and changes nothing, if they describe no distribution. */
export function shape({ row }: ExpiryView, parameters: SmileParameters, drag?: string): void {
  buildSmile(parameters);
  const { selected } = current();
  if (selected) {
    // The table on the sheet stays as it is; its copy becomes the pane's own model.
    const fit = { table: selected.table, outliers: new Set<string>() };
    update({ selected: undefined, fit, fitState: "copied", edits: new Map(), undo: [] });
  }
  setEdits(new Map(current().edits).set(row.tenor, parameters), drag);
}

export function revertShape(tenor: number): void {
  setEdits(new Map([...current().edits].filter(([edited]) => edited !== tenor)));
}

export function undoShape(): void {
  const { undo, edits, tenor } = current();
  const before = undo.at(-1);
  if (!before) return;
  endDrag();
  const changed = [...edits.keys(), ...before.keys()].find((key) => edits.get(key) !== before.get(key));
  update({ edits: before, undo: undo.slice(0, -1), tenor: changed ?? tenor });
}

export async function polishShape(expiry: ExpiryView, parameters: SmileParameters): Promise<void> {
  const { settings, edits } = current();
  if (!expiry.market) return;
  const polished = await runJob("polish", { curve: expiry.market.curve, parameters, settings: settings.calibration });
  // A slider that moved meanwhile wins.
  if (current().edits === edits) shape(expiry, polished);
}
