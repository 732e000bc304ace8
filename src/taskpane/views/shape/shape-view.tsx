import { Button } from "@fluentui/react-components";
import {
  type KeyboardEvent,
  type ReactNode,
  memo,
  useCallback,
  useDeferredValue,
  useMemo,
  useRef,
  useState,
} from "react";
import { percent } from "../../format";
import { Dial, type DialProps } from "../../parts/dial";
import { Figures, Section } from "../../parts/layout";
import { ExpiryPicker } from "../../parts/expiry-picker";
import { volAt } from "../../smiles/sample";
import { SmileCharts } from "../../smiles/smile-charts";
import { type ExpiryView, type ModelView, useExpiry } from "../../state/model";
import { endDrag, polishShape, revertShape, shape, undoShape } from "../../state/shaping";
import { messageOf, usePane } from "../../state/store";
import type { SmileParameters } from "../../../engine/smile/parameters";
import { isUndoKey } from "../../parts/history";
import { UndoButton } from "../../parts/undo-button";
import { Ways } from "../../parts/tabs";
import { fitFigures } from "../fit/quality";
import { calendarWarning } from "./calendar-warning";
import { fieldGroups, logisticStart } from "./fields";

/** A logistic of scale ς has an at-the-money total volatility of about 1.74 ς. */
const VOL_PER_SCALE = 1.74;

type Turn = (label: string, value: number, dragged: boolean) => void;

/** Only the dial that moves is drawn again, which keeps a drag within a frame. */
const FieldDial = memo(
  function FieldDial({ onTurn, ...dial }: Omit<DialProps, "onChange"> & { onTurn: Turn }) {
    return <Dial {...dial} onChange={(value, dragged) => onTurn(dial.label, value, dragged)} />;
  },
  (before, after) =>
    before.value === after.value && before.effect === after.effect && before.inPercent === after.inPercent,
);

function Verdict({ view, expiry, refusal }: { view: ModelView; expiry: ExpiryView; refusal?: string }): ReactNode {
  // The search for arbitrage waits until the curve has been drawn.
  const checked = useDeferredValue(useMemo(() => ({ view, expiry }), [view, expiry]));
  const arbitrage = useMemo(() => calendarWarning(checked.view, checked.expiry), [checked]);
  const warning = refusal === undefined ? arbitrage : `Not applied. ${refusal}`;
  const hasOrder = view.expiries.length > 1 && !view.model.surface.onFutures;
  return (
    <p className={`verdict ${warning ? "bad" : "hint"}`} role="status" aria-busy={checked.expiry !== expiry}>
      {warning ?? (hasOrder && "No calendar arbitrage with the neighbouring expiries.")}
    </p>
  );
}

export function ShapeView({ view }: { view: ModelView }): ReactNode {
  const expiry = useExpiry(view);
  const { row, market, name, byHand } = expiry;
  const canUndo = usePane((state) => state.undo.length > 0 && !state.selected);
  const [refusal, setRefusal] = useState<{ tenor: number; text: string }>();
  const [remark, setRemark] = useState<{ tenor: number; text: string }>();
  const [polishing, setPolishing] = useState(false);
  const slice = useMemo(() => view.model.slice(row.tenor), [view, row]);
  const atmVol = volAt(slice.smile, row.tenor, 0);
  const logistic = logisticStart((atmVol * Math.sqrt(row.tenor)) / VOL_PER_SCALE);
  const groups = row.parameters ? fieldGroups(row.parameters, row.tenor) : [];

  async function attempt(change: () => unknown): Promise<void> {
    setRefusal(undefined);
    setRemark(undefined);
    try {
      await change();
    } catch (error) {
      setRefusal({ tenor: row.tenor, text: messageOf(error) });
    }
  }

  const turn = useRef<Turn>(undefined);
  turn.current = (label, value, dragged) => {
    const field = groups.flatMap(([, fields]) => fields).find((other) => other.label === label);
    if (field) void attempt(() => shape(expiry, field.with(value), dragged ? `${row.tenor} ${label}` : undefined));
  };
  const onTurn = useCallback<Turn>((...change) => turn.current?.(...change), []);

  async function polish(start: SmileParameters, alone?: boolean): Promise<void> {
    setPolishing(true);
    await attempt(async () => setRemark({ tenor: row.tenor, text: await polishShape(expiry, start, alone) }));
    setPolishing(false);
  }

  const onKeyDown = (event: KeyboardEvent) => isUndoKey(event) && attempt(undoShape);
  const hasManyKnots = row.parameters && groups.length === 0;

  return (
    <div className="workbench" onKeyDown={onKeyDown} aria-busy={polishing}>
      <div className="workbench-picture">
        <div className="row">
          <ExpiryPicker view={view} />
          <UndoButton canUndo={canUndo} onUndo={() => attempt(undoShape)} />
        </div>
        <Figures figures={[{ label: "ATM vol", value: percent(atmVol) }, ...fitFigures(row)]} />
        <SmileCharts compact name={name} model={view.model} slice={slice} row={row} market={market} />
        <Verdict view={view} expiry={expiry} refusal={refusal?.tenor === row.tenor ? refusal.text : undefined} />
      </div>
      <div className="workbench-controls" onPointerUp={endDrag}>
        <Ways />
        {remark?.tenor === row.tenor && remark.text && <p className="remark">{remark.text}</p>}
        {hasManyKnots && (
          <p>
            This smile has too many knots to turn by hand. Start from the paper’s seven parameters, fitted to its quotes
            or all straight.
          </p>
        )}
        <div className="buttons">
          <Button
            size="small"
            appearance="primary"
            disabledFocusable={!market || !row.parameters || polishing}
            title={market ? "Fit this expiry’s quotes" : "Load this model's chain first"}
            onClick={() => (hasManyKnots ? polish(logistic, true) : polish(row.parameters!))}
          >
            {hasManyKnots ? "Fit seven parameters" : "Polish from here"}
          </Button>
          <Button size="small" onClick={() => attempt(() => shape(expiry, logistic))}>
            Start from logistic
          </Button>
          <Button
            size="small"
            disabledFocusable={!byHand}
            title="Back to the fit"
            onClick={() => attempt(() => revertShape(row))}
          >
            Reset
          </Button>
        </div>
        {!row.parameters && <p>This expiry has no smile of its own. Start from the logistic to give it one.</p>}
        {groups.map(([group, fields]) => (
          <Section key={group} title={group}>
            {fields.map((field) => (
              <FieldDial key={field.label} {...field} onTurn={onTurn} />
            ))}
          </Section>
        ))}
      </div>
    </div>
  );
}
