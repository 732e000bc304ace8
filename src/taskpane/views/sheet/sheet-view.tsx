import { Button } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { address, firstCell } from "../../../excel/workbook/area";
import { Choice } from "../../parts/controls";
import { Note, Section } from "../../parts/layout";
import { ExpiryPicker } from "../../parts/expiry-picker";
import { calibrateFormula } from "../../sheets/tables";
import { fitChartPlan, pricerPlan, volGridPlan } from "../../sheets/templates";
import { downloadChain, downloadModel, downloadQuotes, downloadVolGrid } from "../../state/downloads";
import { type ModelView, useExpiry } from "../../state/model";
import {
  type Destination,
  isLive,
  sendBook,
  sendFormula,
  sendScenario,
  sendTemplate,
  sendValues,
  updateFormula,
} from "../../state/sending";
import { usePane } from "../../state/store";

const DESTINATIONS: Record<Destination, string> = { sheet: "On a new sheet", selection: "At the selected cell" };

interface OfferProps {
  readonly title: string;
  readonly children: ReactNode;
  readonly action: string;
  readonly primary?: boolean;
  readonly disabled?: boolean;
  onClick(): unknown;
}

function Offer({ title, children, action, primary, disabled, onClick }: OfferProps): ReactNode {
  const writing = usePane((state) => state.writing);
  return (
    <div className="offer">
      <p>
        <b>{title}</b>
        <span className="hint">{children}</span>
      </p>
      <Button
        size="small"
        appearance={primary && !disabled ? "primary" : "secondary"}
        aria-label={`${action} ${title}`}
        disabledFocusable={disabled || writing}
        onClick={onClick}
      >
        {action}
      </Button>
    </div>
  );
}

function ModelOffers({ view }: { view: ModelView }): ReactNode {
  const [destination, setDestination] = useState<Destination>("sheet");
  const live = usePane(isLive);
  const links = usePane((state) => state.links);
  const settings = usePane((state) => state.settings.calibration);
  const whyNot = usePane(({ selected, fitState, edits }) =>
    selected || fitState === "copied"
      ? "This model came from a sheet, not from a fit."
      : edits.size > 0
        ? "A formula would not keep the shapes you made by hand."
        : "Waiting for the fit.",
  );
  return (
    <Section
      title="The model"
      aside={<Choice bare label="Where" value={destination} options={DESTINATIONS} onChange={setDestination} />}
    >
      <Offer
        title="Live formula"
        action="Write"
        primary
        disabled={!live}
        onClick={() => sendFormula(view, destination)}
      >
        {live ? `Refits whenever the quotes change.${links ? "" : " The chain goes to a sheet of its own."}` : whyNot}
      </Offer>
      {live && links?.model && (
        <Offer title={`Formula at ${address(firstCell(links.model))}`} action="Update" onClick={updateFormula}>
          Sets it to <code>{calibrateFormula(links.place, links.reading, settings)}</code>
        </Offer>
      )}
      <Offer title="Table of values" action="Write" primary={!live} onClick={() => sendValues(view, destination)}>
        A snapshot that never refits. You can edit it, mail it and price from it.
      </Offer>
    </Section>
  );
}

function TemplateOffers({ view }: { view: ModelView }): ReactNode {
  const expiry = useExpiry(view);
  const book = usePane((state) => state.book);
  return (
    <Section title="Ready-made sheets">
      <div className="row">
        <ExpiryPicker view={view} />
      </div>
      <Offer
        title="Pricer"
        action="Add"
        onClick={() => sendTemplate("Pricer", view, (model) => pricerPlan(model, view, expiry))}
      >
        Prices and Greeks of any options, starting with this expiry’s.
      </Offer>
      <Offer
        title="Chart of the fit"
        action="Add"
        onClick={() => sendTemplate("Smile", view, (model) => fitChartPlan(model, view, expiry))}
      >
        This expiry’s bids, asks and model, as an Excel chart.
      </Offer>
      <Offer
        title="Volatility grid"
        action="Add"
        onClick={() => sendTemplate("Vol grid", view, (model) => volGridPlan(model, view))}
      >
        Implied and local volatility, strikes by expiries.
      </Offer>
      <Offer title="Book with ladder" action="Add" onClick={() => sendBook(view)}>
        {book?.positions ? `The positions of ${book.name}` : "Sample positions to type over"}, their Greeks, and P&L by
        spot and vol.
      </Offer>
      <Offer title="Scenario" action="Add" onClick={() => sendScenario(view)}>
        The shocks of What-if in cells, and the model after them.
      </Offer>
    </Section>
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
