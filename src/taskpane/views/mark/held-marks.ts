/** What the table of marks holds for one expiry, as MARK reads it. */
import type { Model } from "../../../domain/model/model";
import type { Mark } from "../../../domain/risk/marks";
import { unlessRefused } from "../../../engine/errors";
import type { MarkFigures } from "../../../engine/risk/marked-smile";
import type { Grid } from "../../../io/cells";
import { markColumn } from "../../../io/marks/columns";
import { readMarks } from "../../../io/marks/read";
import { type MarkColumn, type MarkEntry, cellIn } from "../../state/marks";

export interface HeldMark {
  /** As its cells have it, so that entering it again restores them. */
  readonly entry: MarkEntry;
  /** What it asks the figure to be. */
  readonly level: number;
}

export type HeldMarks = Readonly<Partial<Record<keyof MarkFigures, HeldMark>>>;

/** `model` is the one that the marks go on. A sheet may name the expiry by its day, its month or a period. */
export function heldMarks(table: Grid, model: Model, tenor: number, fitted: MarkFigures): HeldMarks {
  // MARK refuses the same, and its message is shown.
  const isOwn = ({ expiry }: Mark) => unlessRefused(() => model.label(model.yearsTo(expiry))) === model.label(tenor);
  const marks = unlessRefused(() => readMarks(table, 0))?.filter(isOwn) ?? [];
  const held = (figure: keyof MarkFigures): HeldMark | undefined => {
    for (const { row, levels, changes } of marks) {
      const [level, change] = [levels?.[figure], changes?.[figure]];
      if ((level ?? change) === undefined) continue;
      const column = markColumn(figure, level === undefined) as MarkColumn;
      const [expiry, value] = ["Expiry", column].map((name) => cellIn(table, row!, name) as number | string);
      return { entry: { expiry, column, value }, level: level ?? fitted[figure] + change! };
    }
    return undefined;
  };
  return { atmVol: held("atmVol"), riskReversal: held("riskReversal"), butterfly: held("butterfly") };
}

export const askedFigures = (held: HeldMarks, fitted: MarkFigures): MarkFigures => ({
  atmVol: held.atmVol?.level ?? fitted.atmVol,
  riskReversal: held.riskReversal?.level ?? fitted.riskReversal,
  butterfly: held.butterfly?.level ?? fitted.butterfly,
});
