import { Slider } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { Box } from "./controls";

export interface DialProps {
  readonly label: string;
  /** What turning it does. */
  readonly effect?: string;
  readonly value: number;
  readonly range: readonly [number, number];
  /** The slider's step; without one it moves in ratios. */
  readonly step?: number;
  readonly inPercent?: boolean;
  readonly unit?: string;
  /** `dragged` is true for a slider, whose many changes are one step to undo. */
  onChange(value: number, dragged: boolean): void;
}

const RATIO_STEPS = 1000;

/** A slider, and a box that also takes values beyond its ends. */
export function Dial({ label, effect, value, range, step, inPercent, unit, onChange }: DialProps): ReactNode {
  const [refused, setRefused] = useState<string>();
  const [low, high] = range;
  const factor = inPercent ? 100 : 1;
  const rounded = Number((value * factor).toPrecision(4));
  const text = rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential(1) : String(rounded);
  const steps = step ? Math.round((high - low) / step) : RATIO_STEPS;
  const position = steps * (step ? (value - low) / (high - low) : Math.log(value / low) / Math.log(high / low));
  const valueAt = (at: number): number =>
    step ? Number((low + at * step).toFixed(10)) : Number((low * (high / low) ** (at / steps)).toPrecision(4));

  function commit(typed: string): void {
    const number = Number(
      typed
        .replace("−", "-")
        .replace(/%$/, "")
        .replace(/^(-?0),/, "$1.") || NaN,
    );
    setRefused(Number.isFinite(number) ? undefined : typed);
    if (Number.isFinite(number)) onChange(number / factor, false);
  }

  return (
    <div className="dial">
      <div className="dial-label">
        <b>{label}</b> <span className="hint">{effect}</span>
      </div>
      <Slider
        size="small"
        aria-label={label}
        aria-valuetext={text + (inPercent ? "%" : "")}
        min={0}
        max={steps}
        value={Math.round(Math.min(Math.max(position || 0, 0), steps))}
        onChange={(_, data) => onChange(valueAt(data.value), true)}
      />
      <Box aria-label={`${label}, typed`} value={text} unit={inPercent ? "%" : unit} onCommit={commit} />
      {refused !== undefined && (
        <div className="dial-label bad" role="alert">
          “{refused}” is not a number. Write it like 0.25.
        </div>
      )}
    </div>
  );
}
