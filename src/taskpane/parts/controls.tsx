import { Input, Select } from "@fluentui/react-components";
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
