import { type ReactNode, useMemo, useState } from "react";
import { Model } from "../../../domain/model/model";
import { figuresOf, markedCurve, wingVols } from "../../../engine/risk/marked-smile";
import { counted } from "../../../io/messages/phrases";
import { percent } from "../../format";
import { Choice } from "../../parts/controls";
import { ExpiryPicker } from "../../parts/expiry-picker";
import { useHistory } from "../../parts/history";
import { Figures, Note } from "../../parts/layout";
import { NoteList } from "../../parts/note-list";
import { type ResultNote, notesIn } from "../../parts/result-notes";
import { Ways } from "../../parts/tabs";
import { UndoButton } from "../../parts/undo-button";
import { expiryCell } from "../../sheets/templates";
import { SmileCharts } from "../../smiles/smile-charts";
import { dueWork, markedOf, marksOf, showsChain } from "../../state/derived";
import { type ExpiryView, type ModelView, useExpiry } from "../../state/model";
import { usePane } from "../../state/store";
import { fitFigures } from "../fit/quality";
import { askedFigures, heldMarks } from "./held-marks";
import { MarkDials } from "./mark-dials";
import { MovesChart } from "./moves-chart";

const KEPT_AS = { levels: "Levels, which stay put", changes: "Changes, which follow the fit" };

/** All that MARK says, the expiry in view first. */
function MarkNotes({ view: { expiries }, expiry }: { view: ModelView; expiry: ExpiryView }): ReactNode {
  const cells = usePane((state) => markedOf(state.open)?.result?.cells);
  if (!cells) return null;
  const notes = notesIn(cells, ({ Tenor }) => expiries.find(({ row }) => row.tenor === Tenor)?.name);
  const isOwn = ({ places }: ResultNote): number => Number(places.includes(expiry.name));
  const moved = expiries.filter(({ markNote }) => markNote !== undefined).length;
  return (
    <div className="stack" role="status">
      <b>
        The marks move {moved} of {counted(expiries.length, "expiry", "expiries")}
      </b>
      <NoteList notes={notes.sort((first, second) => isOwn(second) - isOwn(first))} atOnce={3} />
    </div>
  );
}

export function MarkView({ view }: { view: ModelView }): ReactNode {
  const expiry = useExpiry(view);
  const { row, name, market, byHand } = expiry;
  const marks = usePane((state) => (state.open && showsChain(state) ? marksOf(state.open) : undefined));
  const isMarking = usePane((state) => dueWork(state)?.kind === "mark");
  const [keptAs, setKeptAs] = useState<keyof typeof KEPT_AS>("levels");
  const { canUndo, undo, record, handlers } = useHistory();
  const unmarked = useMemo(() => new Model(view.unmarked), [view.unmarked]);
  const { slice, before, shown, fitted } = useMemo(() => {
    const [slice, before] = [view.model, unmarked].map((model) => model.slice(row.tenor));
    const [shown, fitted] = [slice, before].map(({ smile }) => figuresOf(smile, row.tenor));
    return { slice, before, shown, fitted };
  }, [view, unmarked, row]);
  const held = marks && heldMarks(marks, unmarked, row.tenor, fitted);
  // What is asked for takes no fit, and so follows a slider while MARK is at work.
  const figures = isMarking && held ? askedFigures(held, fitted) : undefined;
  const isSound = figures && Math.min(figures.atmVol, ...wingVols(figures)) > 0;
  const asked = isSound ? markedCurve(before.smile, row.tenor, figures).curve : undefined;

  return (
    <div className="workbench" {...handlers}>
      <div className="workbench-picture">
        <div className="row">
          <ExpiryPicker view={view} />
          <UndoButton canUndo={canUndo} onUndo={undo} />
        </div>
        <Figures
          figures={[
            { label: "ATM vol", value: percent(shown.atmVol) },
            { label: "Risk reversal", value: percent(shown.riskReversal) },
            { label: "Butterfly", value: percent(shown.butterfly) },
            ...fitFigures(row).slice(0, 1),
          ]}
        />
        <SmileCharts
          compact
          name={name}
          model={view.model}
          slice={slice}
          row={row}
          market={market}
          overlay={expiry.markNote === undefined ? undefined : { label: "Fit", slice: before }}
          asked={asked}
          lower={<MovesChart view={view} unmarked={unmarked} chosen={expiry} />}
        />
      </div>
      <div className="workbench-controls">
        <Ways />
        {byHand && <Note intent="info">This expiry is shaped by its parameters, which hides any mark on it.</Note>}
        {held ? (
          <>
            <MarkDials
              expiry={expiryCell(row)}
              held={held}
              fitted={fitted}
              shown={shown}
              asChanges={keptAs === "changes"}
              record={record}
            />
            <MarkNotes view={view} expiry={expiry} />
            <div className="row">
              <Choice label="Keep new marks as" value={keptAs} options={KEPT_AS} onChange={setKeptAs} />
            </div>
          </>
        ) : (
          <p>Marks go on the fit of a chain. Open this model’s chain, or use SEQS.MARK on its table.</p>
        )}
      </div>
    </div>
  );
}
