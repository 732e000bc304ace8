/** Writing to the workbook. Each action is one turn of `sending`. */
import { type CalibrationSettings, DEFAULT_SETTINGS } from "../../engine/calibration/settings";
import { type Place, address, firstCell, reference } from "../../excel/workbook/area";
import type { Plan } from "../../excel/workbook/plan";
import { activeCell, readCells, readFormula, sheetNames } from "../../excel/workbook/read";
import { writeAt, writeFormula, writeNewSheet } from "../../excel/workbook/write";
import { runJob } from "../jobs/client";
import { plainFormula, sameCells } from "../sheets/compare";
import { markExclusions } from "../sheets/exclusions";
import { bookPlan, scenarioPlan } from "../sheets/risk-templates";
import { calibrateFormula, tablePlan } from "../sheets/tables";
import type { ModelView } from "./model";
import { saveSettings } from "./saved";
import { type Links, type Source, type State, current, reporting, update } from "./store";

export type Destination = "sheet" | "selection";

/** At some 8 bytes a cell, about the 5 MB that a call may carry there. */
const MOST_CELLS_ON_THE_WEB = 550_000;
const TOO_LARGE_FOR_THE_WEB =
  " In Excel on the web a chain this large may stay #BUSY!: write the table of values there.";

let queue = Promise.resolve();

/** Runs actions one after another, and shows what each says that it did. */
function sending(action: (state: State) => Promise<string | undefined>): Promise<void> {
  return (queue = queue.then(async () => {
    update({ writing: true });
    await reporting(async () => {
      const text = await action(current());
      if (text) update({ notice: { intent: "success", text } });
    });
    update({ writing: false });
  }));
}

function link(source: Source, links: Links): Links {
  // Another chain may have been dropped, or this one corrected, while the sheet was being written.
  const now = current().source;
  if (now?.id === source.id && now.reading === source.reading) update({ links, resumable: links });
  void saveSettings();
  return links;
}

function mayOverwrite(filled: Place): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (yes: boolean): void => {
      update({ question: undefined });
      resolve(yes);
    };
    update({ question: { text: `${address(filled)} is not empty. Undo in Excel may not bring it back.`, answer } });
  });
}

/** The cell to write the model at, or none for a new sheet. */
const startOf = async (destination: Destination): Promise<Place | undefined> =>
  destination === "selection" ? activeCell() : undefined;

const writeModelPlan = (plan: Plan, start: Place | undefined): Promise<Place | undefined> =>
  start ? writeAt(start, plan, mayOverwrite) : writeNewSheet("Model", plan);

const stillThere = async (place: Place | undefined): Promise<boolean> =>
  place !== undefined && (await sheetNames()).includes(place.sheet);

async function writeTidyChain(source: Source): Promise<Links> {
  const place = await writeNewSheet("Chain", tablePlan(await runJob("tidy", source)));
  return link(source, { place, reading: {} });
}

/** Whether the pane's formula is still where it was written, on the same chain. */
async function holdsFormula({ place, model }: Links): Promise<boolean> {
  const start = calibrateFormula(place, {}, DEFAULT_SETTINGS).slice(0, -1);
  const formula = model ? await readFormula(model) : "";
  return [",", ")"].some((next) => plainFormula(formula).startsWith(plainFormula(start) + next));
}

/** Whether that formula has the options that the pane has now. */
async function holdsPresentFormula({ place, reading, model }: Links, settings: CalibrationSettings): Promise<boolean> {
  const formula = model ? await readFormula(model) : "";
  return plainFormula(formula) === plainFormula(calibrateFormula(place, reading, settings));
}

/** Whether the pane's formula is there with other options, and so gives another fit than the one in view. */
export async function formulaLags(links: Links | undefined, settings: CalibrationSettings): Promise<boolean> {
  return links !== undefined && (await holdsFormula(links)) && !(await holdsPresentFormula(links, settings));
}

/** The chain on a sheet with the pane's exclusions: where it was, if they can be marked there, or else on a new sheet. */
async function chainOnSheet(source: Source, links: Links | undefined): Promise<Links> {
  const usable = links && (await stillThere(links.place)) && (await markExclusions(links.place, source.exclusions));
  return usable ? links : writeTidyChain(source);
}

async function writeLiveModel(
  { source, links, settings }: State,
  view: ModelView,
  destination: Destination,
): Promise<Place | undefined> {
  // A new sheet for the chain takes the selection with it, so the cell is noted first.
  const start = await startOf(destination);
  const chain = await chainOnSheet(source!, links);
  const formula = calibrateFormula(chain.place, chain.reading, settings.calibration);
  const model = await writeModelPlan(tablePlan(view.grid, formula), start);
  if (model) link(source!, { ...chain, model });
  return model;
}

async function writeValues(view: ModelView, destination: Destination): Promise<Place | undefined> {
  const place = await writeModelPlan(tablePlan(view.grid), await startOf(destination));
  if (place) update({ valuesAt: place });
  return place;
}

/** Whether CALIBRATE would give the model in view. */
export const isLive = ({ selected, fitState, edits }: State): boolean =>
  !selected && fitState === "current" && edits.size === 0;

/** The model in view as a formula refers to it. It is written to a new sheet unless one holds it already. */
async function modelReference(state: State, view: ModelView): Promise<string> {
  const { selected, links, valuesAt, settings } = state;
  const spill = (place: Place): string => `${reference(firstCell(place))}#`;
  if (selected) return selected.spills ? spill(selected.place) : reference(selected.place);
  if (!isLive(state)) {
    const held = valuesAt && (await stillThere(valuesAt)) && sameCells(await readCells(valuesAt), view.grid);
    return reference(held ? valuesAt : (await writeValues(view, "sheet"))!);
  }
  const held = links && (await holdsPresentFormula(links, settings.calibration));
  return spill(held ? links.model! : (await writeLiveModel(state, view, "sheet"))!);
}

export const sendChain = (): Promise<void> =>
  sending(async ({ source, links }) => {
    const written = await writeTidyChain(source!);
    // A formula that is already on the chain keeps receiving the exclusions.
    if (links?.model) link(source!, links);
    return `The tidy chain is at ${address(written.place)}.`;
  });

export const sendFormula = (view: ModelView, destination: Destination): Promise<void> =>
  sending(async (state) => {
    const place = await writeLiveModel(state, view, destination);
    if (!place) return undefined;
    const { rows = 0, columns = 0 } = current().links?.place ?? {};
    const caution = rows * columns > MOST_CELLS_ON_THE_WEB ? TOO_LARGE_FOR_THE_WEB : "";
    return `The model is at ${address(firstCell(place))}#. It refits when the quotes on the sheet change.${caution}`;
  });

export const sendValues = (view: ModelView, destination: Destination): Promise<void> =>
  sending(async () => {
    const place = await writeValues(view, destination);
    return place && `The model is at ${address(place)}, as values.`;
  });

export const sendTemplate = (
  name: string,
  view: ModelView,
  plan: (model: string) => Plan | Promise<Plan>,
): Promise<void> =>
  sending(
    async (state) =>
      `Added the sheet “${(await writeNewSheet(name, await plan(await modelReference(state, view)))).sheet}”.`,
  );

export const sendBook = (view: ModelView): Promise<void> =>
  sendTemplate("Book", view, (model) => bookPlan(model, view, current().shocks, current().book));

export const sendScenario = (view: ModelView): Promise<void> =>
  sendTemplate("Scenario", view, (model) => scenarioPlan(model, view, current().shocks));

/** Gives the formula that the pane wrote the present settings and exclusions. */
async function refreshFormula(source: Source, links: Links, settings: State["settings"]): Promise<Links> {
  const chain = await chainOnSheet(source, links);
  await writeFormula(links.model!, calibrateFormula(chain.place, chain.reading, settings.calibration));
  return link(source, { ...chain, model: links.model });
}

export const updateFormula = (): Promise<void> =>
  sending(async ({ source, links, settings }) => {
    if (!links || !(await holdsFormula(links)))
      throw new Error("The formula has been moved or changed since. Write it anew.");
    await refreshFormula(source!, links, settings);
    return `Updated the formula at ${address(firstCell(links.model!))}.`;
  });

/** Carries the exclusions to the chain on the sheet, so that its formula gives the pane's fit. */
export const sendExclusions = (): Promise<void> =>
  sending(async ({ source, links, settings }) => {
    if (!source || !links || !(await stillThere(links.place))) return undefined;
    if (await markExclusions(links.place, source.exclusions)) return undefined;
    if (!(await holdsFormula(links))) return undefined;
    const { place } = await refreshFormula(source, links, settings);
    return `${address(links.place)} has no room for exclusions, so the formula now reads a tidy copy on “${place.sheet}”.`;
  });
