/** Writes the model as a formula, which is made once and then kept up to date. */
import { formatTime } from "../../domain/time/wall-time";
import { address, firstCell } from "../../excel/workbook/area";
import { checkUnprotected, locate, sameName } from "../../excel/workbook/directory";
import { parseReference, tableReference } from "../../excel/workbook/formula";
import { showSheet } from "../../excel/workbook/write";
import { listed } from "../../io/messages/phrases";
import { tablePlan } from "../sheets/tables";
import {
  agreementOf,
  haltOf,
  hasMarks,
  hasUnwrittenMarks,
  isLaterThanLink,
  presentReading,
  previousOf,
} from "../state/derived";
import { modelView } from "../state/model";
import { type Options, isOfFile, optionsWhere, settingsOf } from "../state/options";
import type { LinkContents, OpenChain } from "../state/state";
import { ask, current, dispatch, until } from "../state/store";
import { markExclusions } from "./exclusions";
import { ARGUMENT, calibrateFormula, freeStem, nameModel } from "./links";
import { nameOf, sheetOf, stemOf, stemOfLink } from "./names";
import { nameOpenChain } from "./opening";
import { type Destination, placeModel, roomAtSelection } from "./placing";
import { NO_SHEETS, labelOf, reread } from "./reread";
import { rewriteFormula } from "./rewrite-formula";
import { errand } from "./turns";
import { writeMarks } from "./write-marks";
import { keepPrevious, ownChainTable, refillChainTable, tidyCells, writeChainTable } from "./write-chain";

/** At some 8 bytes a cell, about the 5 MB that a call may carry there. */
const MOST_CELLS_ON_THE_WEB = 550_000;
const TOO_LARGE_FOR_THE_WEB =
  " In Excel on the web a chain this large may stay #BUSY!: write the table of values there.";

/** The open chain, once it is known that it can be read: no other is ever written. */
async function readableChain(load: number | undefined): Promise<OpenChain> {
  await nameOpenChain();
  if (!presentReading(current().open)) dispatch({ type: "resumed" });
  const { open } = await until((state) => !state.open || Boolean(presentReading(state.open) ?? haltOf(state.open)));
  if (!open || open.load !== load) throw new Error("Another chain was loaded meanwhile, so nothing was written.");
  const reading = presentReading(open);
  if (!reading?.chain) throw new Error(`Nothing was written. ${reading?.problem?.message ?? "Reading was cancelled."}`);
  settingsOf(open.options);
  return open;
}

const sent = ({ options, exclusions }: OpenChain) => ({ options, exclusions });

const lastingOptions = ({ options }: OpenChain): Options => optionsWhere(options, (name) => !isOfFile(name));

/** Whether the formula can read the chain where it stands; undefined if the user wants neither that nor a copy. */
async function staysInPlace({ source: { onSheet }, exclusions }: OpenChain): Promise<boolean | undefined> {
  if (!onSheet) return false;
  if (await markExclusions(onSheet, exclusions)) return true;
  const copies = await ask({
    title: "Copy the chain to a table?",
    text:
      `${labelOf(onSheet)} has no Exclude column for the quotes that you left out. The formula can read a copy ` +
      "of its present quotes that has one, but will then no longer follow your range.",
    yes: "Copy it",
    no: "Leave it",
  });
  return copies ? false : undefined;
}

async function createLink(load: number | undefined, destination: Destination): Promise<string | undefined> {
  let open = await readableChain(load);
  const grid = modelView(current())?.grid ?? [[""]];
  const room = destination === "selection" ? await roomAtSelection(tablePlan(grid)) : undefined;
  if (destination === "selection" && !room) return undefined;
  const stays = await staysInPlace(open);
  if (stays === undefined) return undefined;
  // The quotes may have been edited while a question was open.
  if (!stays && open.source.onSheet) open = await reread().then(() => readableChain(load));

  const stem = freeStem(current().directory, open.reading!.chain!.underlying);
  const chain = stays ? open.source.onSheet! : await writeChainTable(stem, await tidyCells(open));
  const formula = calibrateFormula(chain.reference, stays ? open.options : lastingOptions(open));
  const place = await placeModel(tablePlan(grid, formula), room, sheetOf(stem, "Model"));
  const link = await nameModel(current().directory, stem, place);
  await showSheet(place.sheet);
  await reread({ done: { load: open.load, link, written: sent(open) } });
  const caution = chain.place.rows * chain.place.columns > MOST_CELLS_ON_THE_WEB ? TOO_LARGE_FOR_THE_WEB : "";
  return `The model is ${link}, at ${address(firstCell(place))}. It refits when the quotes on the sheet change.${caution}`;
}

const quoted = (asOf: number | undefined): string => (asOf === undefined ? "" : ` of ${formatTime(asOf)}`);

/** What a replacement would cost, beyond what the user can be taken to have meant. */
function objections(open: OpenChain, link: LinkContents, typed: readonly string[]): string[] {
  const asOf = open.reading?.chain?.asOf;
  const isEarlier = asOf !== undefined && asOf < (link.market?.asOf ?? -Infinity);
  return [
    ...(isEarlier ? [`This chain${quoted(asOf)} is older than the workbook’s${quoted(link.market?.asOf)}.`] : []),
    ...(link.market ? [] : [`${link.name} has no result just now, so it cannot be kept as the previous model.`]),
    ...(typed.length > 0 ? [`What you typed in the chain’s column ${listed(typed)} goes with its rows.`] : []),
  ];
}

/** A table is better known by its name than by its address. */
const byName = ({ reference, table }: { reference: string; table?: string }): string =>
  table && parseReference(reference)?.kind === "cells" ? tableReference(table) : reference;

async function updateLink(load: number | undefined, confirmed: boolean): Promise<string | undefined> {
  let open = await readableChain(load);
  if (!open.link) return createLink(load, "sheet");
  checkUnprotected(current().directory, open.link.place);
  const stays = await staysInPlace(open);
  if (stays === undefined) return undefined;
  const findTable = async ({ given, place }: LinkContents) =>
    stays || !open.replaces
      ? undefined
      : ownChainTable(await locate(current().directory, given[ARGUMENT.chain], place.sheet));
  let table = await findTable(open.link);
  const costs = open.replaces ? objections(open, open.link, table?.typed ?? []) : [];
  const asks = open.replaces && (costs.length > 0 || !confirmed);
  if (asks) {
    const text = [`Every sheet on ${open.link.name} will price from ${open.source.name}.`, ...costs].join(" ");
    if (!(await ask({ title: "Replace the chain?", text, yes: "Replace it", no: "Keep it" }))) return undefined;
  }
  if (asks || (!stays && open.source.onSheet)) {
    await reread();
    open = await readableChain(load);
    table = open.link && (await findTable(open.link));
  }
  const { link, replaces } = open;
  if (!link) throw new Error("The formula was deleted meanwhile, so nothing was written.");

  // All that can be refused is tried before the first cell is changed.
  checkUnprotected(current().directory, table?.place);
  const options = stays ? open.options : lastingOptions(open);
  calibrateFormula("", options, "", link);
  const tidy = stays ? undefined : await tidyCells(open);
  const stem = stemOfLink(link);
  const isLater = replaces && isLaterThanLink(open);
  const kept = isLater ? await keepPrevious(stem, previousOf(open)!) : undefined;
  const written = link.given[ARGUMENT.previous] ?? "";
  // An older chain does not start from a later model. A start of the user's own choosing is not the pane's to change.
  const isOwn = written !== "" && !sameName(written, nameOf(stem, "Previous"));
  const previous = isOwn || !replaces ? written : (kept ?? (previousOf(open) ? written : ""));
  if (tidy && table) await refillChainTable(table, tidy);
  const held = table ? { reference: link.given[ARGUMENT.chain], table: table.name } : open.source.onSheet;
  const chain = tidy && !table ? (await writeChainTable(stem, tidy)).reference : byName(held!);
  await rewriteFormula(link, chain, options, previous);
  const sheetIds = tidy || open.exclusions.size > 0 ? undefined : NO_SHEETS;
  await reread({ sheetIds, done: { load: open.load, link: link.name, written: sent(open) } });
  if (!replaces) return `Updated ${link.name}.`;
  const before = kept ? ` The model${quoted(link.market?.asOf)} is kept as ${kept}.` : "";
  const marks = hasMarks(open) ? " Your marks on live expiries still apply." : "";
  return `${link.name} now has the chain${quoted(open.reading?.chain?.asOf)}, and every sheet follows.${before}${marks}`;
}

/** Marks follow their model, which may just have been written. */
async function thenMarks(load: number | undefined, said: string | undefined): Promise<string | undefined> {
  const { open } = current();
  if (said !== undefined && open?.link && open.load === load && hasUnwrittenMarks(open)) await writeMarks(open.load);
  return said;
}

/** Call it after `reread`. Gives the workbook the pane's chain, options, exclusions and marks; undefined if declined. */
export async function publish(
  load: number | undefined,
  confirmed: boolean,
  destination: Destination = "sheet",
): Promise<string | undefined> {
  if (!current().open?.link) return thenMarks(load, await createLink(load, destination));
  // To enter the formula again would start a refit that marks do not need.
  const onlyMarks = agreementOf(current()) === "other marks";
  return thenMarks(
    load,
    onlyMarks ? "The marks are written, and every sheet follows them." : await updateLink(load, confirmed),
  );
}

export function writeLiveModel(destination: Destination = "sheet"): Promise<void> {
  const load = current().open?.load;
  return errand("writing", () => reread().then(() => publish(load, true, destination)));
}

/** Leaves the workbook's formula as it is, and gives the open chain one of its own. */
export function writeBeside(): Promise<void> {
  const load = current().open?.load;
  return errand("writing", async () => {
    await reread();
    if (current().open?.load === load) dispatch({ type: "unlinked" });
    return publish(load, true);
  });
}

export function writeTidyChain(): Promise<void> {
  const load = current().open?.load;
  return errand("writing", async () => {
    await reread();
    const open = await readableChain(load);
    const tidy = await tidyCells(open);
    const { reference, place } = await writeChainTable(stemOf(open.reading?.chain?.underlying), tidy);
    await showSheet(place.sheet);
    // A file's chain lives on the sheet from now on. One that a formula reads already stays where it is.
    const moves = !open.link && !open.source.onSheet;
    await reread({ done: moves ? { load: open.load, reference, written: sent(open) } : undefined });
    return `The tidy chain is ${reference}, on “${place.sheet}”.`;
  });
}
