import { ProgressBar, Spinner } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { Outcome } from "../jobs/client";
import { Note } from "./layout";

/** Shows work that runs in the background: its result, dimmed while it is out of date, or its error. */
export function Pending<Result>({
  outcome,
  children,
}: {
  outcome: Outcome<Result>;
  children(result: Result): ReactNode;
}): ReactNode {
  const { result, error, busy, done } = outcome;
  return (
    <div className="pending" aria-busy={busy}>
      {busy && <ProgressBar aria-label="Calculating" value={done} />}
      {error !== undefined ? (
        <Note intent="error">{error}</Note>
      ) : result === undefined ? (
        <Spinner size="tiny" label="Calculating" />
      ) : (
        children(result)
      )}
    </div>
  );
}
