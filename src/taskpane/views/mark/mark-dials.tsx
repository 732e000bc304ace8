import { Link } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { MarkFigures } from "../../../engine/risk/marked-smile";
import { markColumn } from "../../../io/marks/columns";
import { percent } from "../../format";
import { Dial } from "../../parts/dial";
import type { History } from "../../parts/history";
import { setMark } from "../../state/marking";
import { type MarkColumn, rivalOf } from "../../state/marks";
import type { HeldMarks } from "./held-marks";

/** `reach` is how far a slider goes each way, as a share of the volatility at the money. */
const DIALS = [
  { figure: "atmVol", label: "ATM vol", reach: 0.25 },
  { figure: "riskReversal", label: "25Δ risk reversal", reach: 0.2 },
  { figure: "butterfly", label: "25Δ butterfly", reach: 0.05 },
] as const;
const STEP = 1e-4;

const onStep = (value: number): number => Math.round(value / STEP) * STEP;

interface MarkDialsProps {
  /** As a new row of the table of marks names it. */
  readonly expiry: number;
  readonly held: HeldMarks;
  readonly fitted: MarkFigures;
  readonly shown: MarkFigures;
  /** New entries are kept as changes from the fit, and so follow the market. */
  readonly asChanges: boolean;
  readonly record: History["record"];
}

export function MarkDials({ expiry, held, fitted, shown, asChanges, record }: MarkDialsProps): ReactNode {
  return DIALS.map(({ figure, label, reach }) => {
    const level = markColumn(figure) as MarkColumn;
    const change = rivalOf(level);
    const mark = held[figure]?.entry;
    const place = mark?.expiry ?? expiry;
    const base = fitted[figure];

    function enter(column: MarkColumn, value: number | undefined, drag?: string): void {
      record(() => setMark(place, mark?.column ?? column, mark?.value), drag);
      if (mark && value === undefined) setMark(place, mark.column);
      else setMark(place, column, value);
    }
    function turn(value: number, dragged: boolean): void {
      const drag = dragged ? `${expiry} ${level}` : undefined;
      // MARK takes the number 0 for a blank, so a level of zero is written as the change that gives it.
      if (asChanges || value === 0) enter(change, Number((value - base).toFixed(8)) || undefined, drag);
      else enter(level, value, drag);
    }

    const effect = mark ? (
      <>
        {mark.column === change ? "as a change from" : "marked; fitted at"} {percent(base)}.{" "}
        <Link inline aria-label={`Clear ${label}`} onClick={() => enter(mark.column, undefined)}>
          Clear
        </Link>
      </>
    ) : (
      "not marked"
    );
    const room = Math.max(onStep(reach * fitted.atmVol), STEP);
    return (
      <Dial
        key={figure}
        inPercent
        label={label}
        effect={effect}
        value={held[figure]?.level ?? onStep(shown[figure])}
        range={[onStep(base) - room, onStep(base) + room]}
        step={STEP}
        onChange={turn}
      />
    );
  });
}
