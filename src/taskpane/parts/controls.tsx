import { Button, Input, MessageBar, MessageBarBody, Select, Slider } from "@fluentui/react-components";
import { DismissRegular } from "@fluentui/react-icons/svg/dismiss";
import { type ReactNode, useId, useState } from "react";

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly value: Value;
  /** The text for each value. */
  readonly options: Readonly<Record<Value, string>>;
  /** The label is for screen readers only. */
  readonly bare?: boolean;
  onChange(value: NoInfer<Value>): void;
}

export function Choice<Value extends string>({ label, value, options, bare, onChange }: ChoiceProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id} className={bare ? "unseen" : undefined}>
        {label}
      </label>
      <Select id={id} size="small" value={value} onChange={(_, data) => onChange(data.value as Value)}>
        {Object.entries<string>(options).map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </Select>
    </div>
  );
}

interface BoxProps {
  readonly id?: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly unit?: string;
  readonly "aria-label"?: string;
  onCommit(text: string): void;
}

/** A text box that reports on Enter or on leaving it, and gives up the edit on Escape. */
export function Box({ value, unit, onCommit, ...rest }: BoxProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  function commit(): void {
    if (typed !== undefined && typed !== value) onCommit(typed.trim());
    setTyped(undefined);
  }
  return (
    <Input
      {...rest}
      size="small"
      spellCheck={false}
      autoComplete="off"
      contentAfter={unit && <span className="hint">{unit}</span>}
      value={typed ?? value}
      onChange={(_, data) => setTyped(data.value)}
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setTyped(undefined))}
    />
  );
}

export function TextField({ label, ...box }: BoxProps & { label: string }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <Box id={id} {...box} />
    </div>
  );
}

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

interface NoteProps {
  readonly intent: "info" | "success" | "warning" | "error";
  readonly children: ReactNode;
  onDismiss?(): void;
}

export function Note({ intent, children, onDismiss }: NoteProps): ReactNode {
  return (
    <MessageBar intent={intent} layout="singleline" className="note" role={intent === "error" ? "alert" : "status"}>
      <MessageBarBody>{children}</MessageBarBody>
      {onDismiss && (
        <Button
          size="small"
          appearance="transparent"
          icon={<DismissRegular />}
          aria-label="Dismiss"
          onClick={onDismiss}
        />
      )}
    </MessageBar>
  );
}

export function Section({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

interface FoldProps {
  readonly summary: ReactNode;
  /** Opens it. It then stays open, or it would shut under the hand that has just put things right. */
  readonly urgent?: boolean;
  readonly children: ReactNode;
}

/** Content that is built only once it is unfolded. */
export function Fold({ summary, urgent = false, children }: FoldProps): ReactNode {
  const [open, setOpen] = useState(urgent);
  const [wasUrgent, setWasUrgent] = useState(urgent);
  if (urgent !== wasUrgent) {
    setWasUrgent(urgent);
    if (urgent) setOpen(true);
  }
  return (
    <details open={open} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{summary}</summary>
      {open && children}
    </details>
  );
}

export interface Figure {
  readonly label: string;
  readonly value: string;
  readonly tone?: "good" | "bad";
}

export function Figures({ figures }: { figures: readonly Figure[] }): ReactNode {
  return (
    <dl className="figures">
      {figures.map(({ label, value, tone }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd className={tone}>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A table whose first column is text and whose others are figures. */
export function Table({ caption, rows }: { caption: string; rows: readonly (readonly ReactNode[])[] }): ReactNode {
  const [header, ...body] = rows;
  return (
    <div className="scroller" tabIndex={0} role="group" aria-label={caption}>
      <table>
        <thead>
          <tr>
            {header.map((cell, at) => (
              <th key={at} scope="col">
                {cell}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {body.map((row, down) => (
            <tr key={down}>
              {row.map((cell, at) => (
                <td key={at}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
