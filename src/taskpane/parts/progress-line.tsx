import { Button, ProgressBar } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { cancelFit } from "../state/fitting";
import { usePane } from "../state/store";

/** A status bar that lies over the foot of the view, so that a chart does not jump when a refit starts. */
export function ProgressLine(): ReactNode {
  const progress = usePane((state) => state.progress);
  const writing = usePane((state) => state.writing && !state.question);
  const reading = usePane((state) => state.readingSheet);
  if (!progress && !writing && !reading) return null;
  const stage = progress?.stage ?? (writing ? "Writing to the workbook" : "Reading the sheet");
  return (
    <footer className="progress">
      <ProgressBar
        aria-label={stage}
        shape="square"
        value={progress?.total ? Math.min(progress.done / progress.total, 1) : undefined}
      />
      <span role="status">{stage}…</span>
      {progress && (
        <Button size="small" onClick={cancelFit}>
          Cancel
        </Button>
      )}
    </footer>
  );
}
