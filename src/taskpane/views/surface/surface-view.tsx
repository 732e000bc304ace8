import { type ReactNode, useCallback } from "react";
import type { Cell, Grid } from "../../../io/cells";
import { counted } from "../../../io/messages/phrases";
import { price } from "../../format";
import { callFunction, useWork } from "../../jobs/client";
import { NoteList } from "../../parts/note-list";
import { notesIn } from "../../parts/result-notes";
import { EventsSection } from "./events-section";
import { Note, Table } from "../../parts/layout";
import { Pending } from "../../parts/pending";
import { records } from "../../sheets/records";
import type { ModelView } from "../../state/model";
import { ResidualMap } from "./residual-map";
import { TermStructures } from "./term-structures";
import { VolMaps } from "./vol-maps";

const WORST_SHOWN = 6;

/** As a share of the spot. A smaller loss lies at a strike that nobody quotes. */
const LEAST_SIZE = 1e-9;

function Verdict({ view: { model, expiries }, result }: { view: ModelView; result: Grid }): ReactNode {
  const violations = records(result).filter(({ Violation }) => Violation !== "None");
  if (violations.length === 0) {
    return (
      <Note intent="success">
        <b>Free of arbitrage</b>: {model.surface.onFutures ? "" : "calendar, "}vertical and butterfly, at every strike
        and tenor.
      </Note>
    );
  }
  const worst = violations.sort((first, second) => Number(second.Size) - Number(first.Size)).slice(0, WORST_SHOWN);
  const day = (label: Cell): string =>
    expiries.find(({ row }) => model.label(row.tenor) === label)?.name ?? String(label);
  return (
    <>
      <Note intent="warning">
        <b>Calendar arbitrage in {counted(violations.length, "place")}</b>, where a later option is cheaper than an
        earlier one. Fitting the expiries together, without hand shaping, removes it.
      </Note>
      <Table
        caption="The largest violations"
        rows={[
          ["From", "To", "Strike", "Size"],
          ...worst.map(({ Near, Far, WorstStrike, Size }) =>
            Number(Size) >= LEAST_SIZE * model.spot
              ? [day(Near), day(Far), price(Number(WorstStrike)), price(Number(Size))]
              : [day(Near), day(Far), "Far tail", "≈ 0"],
          ),
        ]}
      />
      {violations.length > WORST_SHOWN && <p className="hint">These are the largest. SEQS.ARBITRAGE lists them all.</p>}
    </>
  );
}

export function SurfaceView({ view }: { view: ModelView }): ReactNode {
  const arbitrage = useWork(useCallback((watch) => callFunction("ARBITRAGE", [view.grid], watch), [view]));
  const hasEvents = view.model.surface.events.length > 0;
  const terms = (
    <>
      <EventsSection view={view} />
      <TermStructures view={view} />
    </>
  );
  return (
    <>
      <Pending outcome={arbitrage}>
        {(result) => (
          <>
            <Verdict view={view} result={result} />
            <NoteList notes={notesIn(result)} />
          </>
        )}
      </Pending>
      {hasEvents && terms}
      <VolMaps view={view} />
      {!hasEvents && terms}
      <ResidualMap view={view} />
    </>
  );
}
