/** A model table after shocks. */
import { brief } from "../../engine/errors";
import type { Misses } from "../../engine/risk/misses";
import { type Scenario, movedPillars, shockSurface } from "../../engine/risk/scenario";
import type { Shocks, Underlying } from "../../engine/risk/shocks";
import { totalVol } from "../../engine/smile/pricing";
import type { Pillar } from "../../engine/surface/surface";
import type { Task } from "../../engine/task";
import { addTenor, wallTime } from "../dates";
import { timedDividends } from "../dividends";
import { Model } from "../model/model";
import type { ModelRow, ModelTable } from "../model/table";

export function underlyingOf({ table, surface }: Model): Underlying {
  const dividends = table.rows.flatMap((row) => timedDividends(row.dividends ?? [], table.asOf!));
  return {
    spot: surface.spot,
    carries: table.exercise !== "futures",
    dividends: dividends
      .filter(({ tenor }) => tenor > 0)
      .map((paid) => ({ ...paid, discount: surface.discount(paid.tenor) })),
  };
}

/** The table with the live pillars of a scenario, and without the fit's report, which no longer describes it. */
function withPillars({ table, surface }: Model, shocks: Shocks, pillars: readonly Pillar[]): ModelTable {
  const asOf = table.asOf === undefined ? undefined : addTenor(table.asOf, shocks.roll);
  const rows = table.rows.slice(-pillars.length).map((row, i): ModelRow => {
    const { tenor, forward, discount, parameters } = pillars[i];
    // A tenor typed to four decimals may miss its date by more than a rolled one is allowed to.
    const expiry = asOf === undefined || shocks.roll === 0 ? row.expiry : addTenor(asOf, tenor);
    const dividends = row.dividends?.filter(({ day }) => wallTime(day, 0) > asOf!);
    return { expiry, tenor, forward, discount, dividends, parameters };
  });
  return { ...table, asOf, spot: surface.spot * (1 + shocks.spot), rows };
}

/** The spot, forwards, discounts and dates of a scenario, which are cheap to find. Its smiles are those of today. */
export function movedModel(model: Model, shocks: Shocks): Model {
  return new Model(withPillars(model, shocks, movedPillars(model.surface, underlyingOf(model), shocks)));
}

export function* scenarioTable(model: Model, shocks: Shocks): Task<ModelTable> {
  const scenario = yield* shockSurface(model.surface, underlyingOf(model), shocks);
  const { surface } = scenario;
  const table = withPillars(model, shocks, surface.pillars);
  const before = model.table.rows.slice(-table.rows.length);
  const rows = table.rows.map((row, i): ModelRow => {
    const notes = notesOf(scenario, i, before[i]);
    if (i === 0 && surface.interpolation !== table.interpolation) {
      notes.push("Interpolation is now quantile: a path of parameters through these smiles would have arbitrage.");
    }
    const atmVol = row.parameters && totalVol(surface.smile(row.tenor), 0) / Math.sqrt(row.tenor);
    return { ...row, report: { statistics: { atmVol }, note: notes.join(" ") } };
  });
  return { ...table, interpolation: surface.interpolation, rows };
}

function notesOf(scenario: Scenario, index: number, before: Pillar): string[] {
  const { parameters, forward } = scenario.surface.pillars[index];
  const misses = scenario.misses(index);
  return [
    ...(before.parameters ? [] : ["No smile of its own: priced from its neighbours."]),
    ...(before.parameters && !parameters ? ["No clean smile was found: priced from its neighbours."] : []),
    ...(misses ? [missNote(misses, forward)] : []),
    ...(scenario.inheritsArbitrage(index) ? ["The model had calendar arbitrage here before the shocks."] : []),
  ];
}

function missNote({ vol, skew, curvature, wing }: Misses, forward: number): string {
  const signed = (value: number) => `${value > 0 ? "+" : ""}${brief(value, 3)}`;
  const parts = [
    vol && `ATMVol by ${signed(1e4 * vol)} bp`,
    skew && `Skew by ${signed(skew)}`,
    curvature && `Curvature by ${signed(curvature)}`,
    wing && `the volatility at ${brief(forward * Math.exp(wing.logMoneyness), 5)} by ${signed(1e4 * wing.vol)} bp`,
  ];
  return `The nearest clean smile that was found misses ${parts.filter(Boolean).join(", ")}.`;
}
