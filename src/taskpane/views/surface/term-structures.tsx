import { type ReactNode, useMemo, useState } from "react";
import { atTheMoney } from "../../../engine/smile/geometry";
import { percentTicks, plainTicks, tenorAxis } from "../../charts/axis";
import { Chart } from "../../charts/chart";
import { nearestIndex, span } from "../../charts/layers";
import { usePalette } from "../../charts/palette";
import { percent } from "../../format";
import { Choice } from "../../parts/controls";
import { Section } from "../../parts/layout";
import type { ExpiryView, ModelView } from "../../state/model";
import { fieldGroups } from "../shape/fields";

interface Term {
  readonly title: string;
  /** One for each fitted expiry; NaN where its model has no such figure. */
  readonly values: readonly number[];
  readonly inPercent?: boolean;
}

function termsOf({ model }: ModelView, fitted: readonly ExpiryView[]): Record<string, Term> {
  const money = fitted.map(({ row }) => atTheMoney(model.slice(row.tenor).smile, row.tenor));
  const variances = money.map(({ vol }, at) => vol ** 2 * fitted[at].row.tenor);
  const forwardVols = fitted.map(({ row }, at) =>
    Math.sqrt((variances[at] - (variances[at - 1] ?? 0)) / (row.tenor - (fitted[at - 1]?.row.tenor ?? 0))),
  );
  const fields = fitted.map(({ row }) => fieldGroups(row.parameters!, row.tenor).flatMap(([, group]) => group));
  const labels = [...new Set(fields.flat().map(({ label }) => label))].sort();
  const parameters = labels.map((label): [string, Term] => {
    const values = fields.map((some) => some.find((field) => field.label === label)?.value ?? NaN);
    return [
      label,
      label.startsWith("Knot")
        ? { title: `log₁₀ of ${label}`, values: values.map(Math.log10) }
        : { title: label, values },
    ];
  });
  return {
    "ATM vol": { title: "At-the-money vol", values: money.map(({ vol }) => vol), inPercent: true },
    Skew: { title: "Skew: vol points for 1% of strike", values: money.map(({ skew }) => skew) },
    Curvature: { title: "Curvature at the money", values: money.map(({ curvature }) => curvature) },
    "Forward vol": { title: "At-the-money vol since the expiry before", values: forwardVols, inPercent: true },
    Forward: { title: "Forward", values: fitted.map(({ row }) => row.forward) },
    ...Object.fromEntries(parameters),
  };
}

function TermChart({
  term: { title, values, inPercent },
  fitted,
}: {
  term: Term;
  fitted: readonly ExpiryView[];
}): ReactNode {
  const { model: color } = usePalette();
  const x = fitted.map(({ row }) => Math.sqrt(row.tenor));
  const [shortest, longest] = span(x, 0.03);
  return (
    <Chart
      summary={`${title}, by tenor`}
      x={{ ...tenorAxis([Math.max(0, shortest), longest]), title: "Tenor" }}
      y={{ range: span(values, 0.1), format: inPercent ? percentTicks : plainTicks, title }}
      layers={[
        { kind: "line", x, y: values, color, width: 1 },
        { kind: "points", x, y: values, color, marker: "dot" },
      ]}
      tipAt={(pointer) => {
        const at = nearestIndex(x, pointer.x);
        const content = (
          <>
            <b>{fitted[at].name}</b> {inPercent ? percent(values[at]) : Number(values[at].toPrecision(5))}
          </>
        );
        return Number.isFinite(values[at]) ? { x: x[at], y: values[at], content } : undefined;
      }}
    />
  );
}

export function TermStructures({ view }: { view: ModelView }): ReactNode {
  const fitted = useMemo(() => view.expiries.filter(({ row }) => row.parameters), [view]);
  const terms = useMemo(() => termsOf(view, fitted), [view, fitted]);
  const [chosen, setChosen] = useState("Skew");
  const options = Object.fromEntries(
    Object.keys(terms)
      .slice(1)
      .map((name) => [name, name]),
  );
  const name = chosen in terms ? chosen : "Skew";
  if (fitted.length < 2) return null;
  return (
    <Section
      title="Term structures"
      aside={<Choice bare label="Second term structure" value={name} options={options} onChange={setChosen} />}
    >
      <div className="pair">
        <TermChart term={terms["ATM vol"]} fitted={fitted} />
        <TermChart term={terms[name]} fitted={fitted} />
      </div>
    </Section>
  );
}
