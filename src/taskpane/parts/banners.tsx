import { Button, Link } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { address, firstCell } from "../../excel/workbook/area";
import { refit } from "../state/fitting";
import { correct } from "../state/loading";
import { update, usePane } from "../state/store";
import { Note } from "./layout";

function Question(): ReactNode {
  const question = usePane((state) => state.question);
  if (!question) return null;
  return (
    <dialog
      className="question"
      role="alertdialog"
      aria-labelledby="question-title"
      aria-describedby="question-text"
      ref={(dialog) => void (dialog?.open === false && dialog.showModal())}
      onCancel={() => question.answer(false)}
    >
      <h2 id="question-title">Overwrite these cells?</h2>
      <p id="question-text">{question.text}</p>
      <div className="buttons">
        <Button appearance="primary" onClick={() => question.answer(false)}>
          Keep them
        </Button>
        <Button onClick={() => question.answer(true)}>Overwrite</Button>
      </div>
    </dialog>
  );
}

const DATES_1904 =
  "This workbook counts dates from 1904, so SEQS would read them four years out. Turn that off in Excel’s options.";

/** A warning that no other message displaces: it stays until it is dismissed or no longer holds. */
function StandingWarning({ text }: { text?: string }): ReactNode {
  const [dismissed, setDismissed] = useState<string>();
  if (!text || text === dismissed) return null;
  return (
    <Note intent="warning" onDismiss={() => setDismissed(text)}>
      {text}
    </Note>
  );
}

/** A stock's options fitted as European give wrong rates and volatilities, however well the curve seems to fit. */
function ExerciseQuestion(): ReactNode {
  if (!usePane((state) => state.chain?.exerciseGuessed && !state.selected)) return null;
  return (
    <Note intent="warning">
      The chain does not say how its options are exercised. Are they{" "}
      <Link inline onClick={() => correct("exercise", "american")}>
        American
      </Link>
      , as on a stock, or{" "}
      <Link inline onClick={() => correct("exercise", "european")}>
        European
      </Link>
      , as fitted here?
    </Note>
  );
}

/** What holds for every view: where the model comes from, what just happened, and why the selected cell is in error. */
export function Banners(): ReactNode {
  const notice = usePane((state) => state.notice);
  const explanation = usePane((state) => state.explanation);
  const selected = usePane((state) => state.selected);
  const hasFit = usePane((state) => state.fit !== undefined);
  const stale = usePane(
    (state) => state.fit && state.chain && state.fitState === "stale" && !state.progress && !state.selected,
  );
  const failure = usePane((state) => (state.selected ? undefined : state.failure));
  const dates1904 = usePane((state) => state.dates1904);
  const sourceId = usePane((state) => state.source?.id);
  // The Chain view lists them itself.
  const warnings = usePane(({ chain, tab, selected }) =>
    tab === "chain" || selected ? "" : chain?.warnings.join(" "),
  );
  return (
    <aside className="banners" aria-label="Messages">
      {explanation && (
        <Note intent="error" onDismiss={() => update({ explanation: undefined })}>
          <b>
            {explanation.address} is {explanation.error}
          </b>
          {explanation.reasons.map((reason) => (
            <div key={reason}>{reason}</div>
          ))}
        </Note>
      )}
      {notice && (
        <Note intent={notice.intent} onDismiss={() => update({ notice: undefined })}>
          {notice.text}
        </Note>
      )}
      {selected && (
        <Note intent="info">
          Showing the model at {address(firstCell(selected.place))}.{" "}
          <Link inline onClick={() => update({ selected: undefined })}>
            {hasFit ? "Back to the pane’s fit" : "Close it"}
          </Link>
        </Note>
      )}
      <StandingWarning text={dates1904 ? DATES_1904 : undefined} />
      <StandingWarning key={sourceId} text={warnings} />
      <ExerciseQuestion />
      {failure && <Note intent="error">{failure}</Note>}
      {stale && (
        <Note intent="warning">
          The last fit {failure ? "failed" : "did not finish"}, so this one is out of date.{" "}
          <Link inline onClick={() => refit()}>
            Fit again
          </Link>
        </Note>
      )}
      <Question />
    </aside>
  );
}
