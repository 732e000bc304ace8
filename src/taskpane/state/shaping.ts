import type { ModelRow } from "../../domain/model/table";
import { buildSmile } from "../../engine/smile/build";
import type { SmileParameters } from "../../engine/smile/parameters";
import { describeAll } from "../../io/messages/describe";
import { runJob } from "../jobs/client";
import { PANE_VOICE } from "../voice";
import { type ExpiryView, modelView, shapeKey } from "./model";
import { settingsOf } from "./options";
import { current, dispatch } from "./store";

/** The slider whose drag the last step of undo began with. */
let dragging: string | undefined;

export function endDrag(): void {
  dragging = undefined;
}

/** Gives an expiry other parameters. Throws, and changes nothing, if they describe no distribution. */
export function shape({ row }: ExpiryView, parameters: SmileParameters, drag?: string): void {
  buildSmile(parameters);
  const { selected, shaping } = current();
  // A table on a sheet stays as it is; its copy becomes the pane's own model.
  const { edits, copy } = selected ? { edits: [], copy: selected.table } : shaping;
  const continues = drag !== undefined && drag === dragging;
  dragging = drag;
  const shaped = { edits: new Map(edits).set(shapeKey(row), parameters), copy };
  dispatch({ type: "shaped", shaping: shaped, tenor: row.tenor, continues });
}

export function revertShape(row: ModelRow): void {
  const { shaping } = current();
  const edits = new Map([...shaping.edits].filter(([key]) => key !== shapeKey(row)));
  endDrag();
  dispatch({ type: "shaped", shaping: { ...shaping, edits }, tenor: row.tenor });
}

/** Back to the fit, as a step that can be undone. */
export const dropShapes = (): void =>
  dispatch({ type: "shaped", shaping: { edits: new Map() }, tenor: current().tenor });

export function undoShape(): void {
  endDrag();
  dispatch({ type: "shaping undone" });
}

/** Fits an expiry from some parameters, and gives the fit's notes. Unless `alone`, it keeps any order that the fit did. */
export async function polishShape(expiry: ExpiryView, parameters: SmileParameters, alone = false): Promise<string> {
  const { open, shaping } = current();
  if (!expiry.market || !open) return "";
  const [view, settings] = [modelView(current()), settingsOf(open.options)];
  const isFree = alone || !view || (view.model.surface.onFutures && !settings.ordersFutures);
  const rows = isFree ? [] : view.table.rows;
  const polished = await runJob("polish", {
    curve: expiry.market.curve,
    parameters,
    settings,
    others: rows.flatMap((row) => (row.parameters ? { tenor: row.tenor, parameters: row.parameters } : [])),
  });
  // A slider that moved meanwhile wins, and so does another chain.
  if (current().shaping !== shaping || current().open?.load !== open.load) return "";
  shape(expiry, polished.parameters);
  return describeAll(polished.notes, PANE_VOICE);
}
