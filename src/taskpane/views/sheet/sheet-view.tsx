import { type ReactNode, useState } from "react";
import { formatTime } from "../../../domain/time/wall-time";
import { address, firstCell } from "../../../excel/workbook/area";
import type { Destination } from "../../link/placing";
import { writeBeside, writeLiveModel } from "../../link/write-model";
import { writeValues } from "../../link/write-values";
import { SHEETS } from "../../link/write-sheets";
import { Choice } from "../../parts/controls";
import { ExpiryPicker } from "../../parts/expiry-picker";
import { Fold, Note, Section } from "../../parts/layout";
import { Offer } from "../../parts/offer";
import { agreementOf, hasMarks, hasUnwrittenChanges, isLive, showsChain } from "../../state/derived";
import { downloadChain, downloadModel, downloadQuotes, downloadVolGrid } from "../../state/downloads";
import { type ModelView, bookOf } from "../../state/model";
import type { LinkContents } from "../../state/state";
import { usePane } from "../../state/store";

const DESTINATIONS: Record<Destination, string> = { sheet: "On a new sheet", selection: "At the selected cell" };

function LinkOffers({ link: { name, place, market, given, marked } }: { link: LinkContents }): ReactNode {
  const agreement = usePane(agreementOf);
  const unwritten = usePane(hasUnwrittenChanges);
  const isMarked = usePane(({ open }) => open !== undefined && hasMarks(open));
  const action = agreement === "other chain" ? "Replace" : "Update";
  return (
    <>
      <Offer title={name} action={action} primary disabled={!unwritten} onClick={() => writeLiveModel()}>
        At {address(firstCell(place))}, on <code>{given[0]}</code>
        {market?.asOf !== undefined && `, quoted ${formatTime(market.asOf)}`}.{" "}
        {agreement === "same" &&
          (isMarked && marked
            ? `The model in view is ${marked.name}, which adds your marks.`
            : "It is the model in view.")}
      </Offer>
      {unwritten && (
        <Offer title="A second formula" action="Write" onClick={writeBeside}>
          For the model in view, under a name of its own. {name} stays as it is.
        </Offer>
      )}
    </>
  );
}

function ModelOffers({ view }: { view: ModelView }): ReactNode {
  const [destination, setDestination] = useState<Destination>("sheet");
  const live = usePane(isLive);
  const link = usePane((state) => state.open?.link);
  const onSheet = usePane((state) => state.open?.source.onSheet !== undefined);
  const whyNot = usePane((state) =>
    showsChain(state)
      ? "A formula would not keep the shapes you made by hand."
      : "This model came from a sheet, not from a fit.",
  );
  return (
    <Section
      title="The model"
      aside={<Choice bare label="Where" value={destination} options={DESTINATIONS} onChange={setDestination} />}
    >
      {live && link ? (
        <LinkOffers link={link} />
      ) : (
        <Offer title="Live formula" action="Write" primary disabled={!live} onClick={() => writeLiveModel(destination)}>
          {live
            ? `Refits whenever the quotes change.${onSheet ? "" : " The chain goes to a table of its own."}`
            : whyNot}
        </Offer>
      )}
      <Offer title="Table of values" action="Write" primary={!live} onClick={() => writeValues(view, destination)}>
        A snapshot that never refits. You can edit it, mail it and price from it.
      </Offer>
    </Section>
  );
}

function TemplateOffers({ view }: { view: ModelView }): ReactNode {
  const book = usePane(bookOf);
  const offer = (title: string, add: () => unknown, text: string): ReactNode => (
    <Offer title={title} action="Add" onClick={add}>
      {text}
    </Offer>
  );
  return (
    <div className="stack">
      <Section title="Ready-made sheets">
        {offer(
          "Morning sheet",
          SHEETS.morning,
          "Forwards, volatility and skew by period, and the change since the last chain.",
        )}
        {offer("Pricer", SHEETS.pricer, "Prices and Greeks of any options.")}
        {offer("Strategy pricer", SHEETS.strategy, "A structure in one line, with a strike or a quantity solved.")}
      </Section>
      <Section
        title="For the book"
        aside={<span className="hint clipped">{book?.positions ? book.name : "Sample positions"}</span>}
      >
        {offer("Risk", SHEETS.risk, "Cash Greeks, vega by tenor and by delta, and each position.")}
        {offer("Book with ladder", SHEETS.ladder, "P&L by spot and vol, under the shocks of What-if.")}
        {offer("P&L explained", SHEETS.explained, "Time, spot, carry and the smile, since the last chain.")}
      </Section>
      <Fold summary={<b>More sheets</b>}>
        <div className="stack">
          {offer("Volatility grid", SHEETS.volGrid, "Implied and local volatility, strikes by expiries.")}
          {offer("Scenario", SHEETS.scenario, "The shocks of What-if in cells, and the model after them.")}
          <div className="row">
            <ExpiryPicker view={view} />
          </div>
          {offer("Chart of the fit", SHEETS.smile, "This expiry’s bids, asks and model, as an Excel chart.")}
        </div>
      </Fold>
    </div>
  );
}

function Downloads({ view }: { view: ModelView }): ReactNode {
  return (
    <Section title="Download as CSV">
      <div className="pair">
        <Offer title="Model" action="Download" primary onClick={() => downloadModel(view)}>
          The table that every formula and <code>seqs eval</code> price from.
        </Offer>
        <Offer title="Tidy chain" action="Download" onClick={downloadChain}>
          A row an option, with the quotes that you left out marked.
        </Offer>
        <Offer title="Fit by quote" action="Download" onClick={() => downloadQuotes(view)}>
          Bid, ask and model, in price and in volatility.
        </Offer>
        <Offer title="Volatility grid" action="Download" onClick={() => downloadVolGrid(view)}>
          Implied volatility, strikes by expiries.
        </Offer>
      </div>
      <Note intent="info">Inside Excel, this view writes live formulas and ready-made sheets.</Note>
    </Section>
  );
}

export function SheetView({ view }: { view: ModelView }): ReactNode {
  if (!usePane((state) => state.inExcel)) return <Downloads view={view} />;
  return (
    <div className="columns">
      <ModelOffers view={view} />
      <TemplateOffers view={view} />
    </div>
  );
}
