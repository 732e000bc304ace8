/** A source as a chain, in the steps that CALIBRATE takes. The last result of each step is kept for the next request. */
import { LRUCache } from "lru-cache";
import type { Market } from "../../engine/market/quotes";
import { type Watch, pace } from "../../excel/pace";
import { AS_OF } from "../../functions/runtime/parameters";
import type { Grid } from "../../io/cells";
import type { Chain } from "../../domain/chain/chain";
import { prepareChain, settleExercise } from "../../domain/chain/prepare";
import type { ReadingOptions } from "../../io/chain/options";
import { readChain } from "../../io/chain/read";
import { tidyChain } from "../../io/chain/tidy";
import { readFile } from "../../io/files/read-file";
import { readOptions } from "../../io/options/options";
import { READING_OPTIONS } from "../../io/options/reading";
import { optionsText } from "../state/options";
import { tidyColumns } from "./tidy";
import type { ChainRequest } from "./types";

const grids = new LRUCache<number, Promise<Grid>>({ max: 2 });
const chains = new LRUCache<string, Chain>({ max: 3 });
const markets = new WeakMap<Chain, Market>();

export const gridOf = ({ id, content }: ChainRequest): Promise<Grid> => {
  const grid =
    grids.get(id) ?? (typeof content === "string" ? Promise.resolve(JSON.parse(content)) : readFile(content));
  grids.set(id, grid);
  return grid;
};

/** Read from the very text that the formula gets, so that the two cannot differ. */
export function optionsOf({ reading }: ChainRequest): ReadingOptions {
  return {
    ...readOptions([[optionsText(reading)]], READING_OPTIONS),
    asOf: AS_OF.read([[reading.asOf ?? null]], "The quote time"),
  };
}

async function chainAsGiven(request: ChainRequest): Promise<Chain> {
  const grid = await gridOf(request);
  const key = JSON.stringify([request.id, request.reading]);
  const chain = chains.get(key) ?? settleExercise(readChain(grid, optionsOf(request)));
  chains.set(key, chain);
  return chain;
}

/** The tidy chain, with the user's exclusions in its Exclude column. */
export async function tidyOf(request: ChainRequest): Promise<Grid> {
  const tidy = tidyChain(await chainAsGiven(request));
  const { keyOf, exclude } = tidyColumns(tidy[0])!;
  return tidy.map((row) => {
    const excluded = request.exclusions.get(keyOf(row));
    return excluded === undefined ? row : row.with(exclude, excluded || "");
  });
}

export async function chainOf(request: ChainRequest): Promise<Chain> {
  const given = await chainAsGiven(request);
  if (request.exclusions.size === 0) return given;
  const key = JSON.stringify([request.id, request.reading, [...request.exclusions]]);
  const chain = chains.get(key) ?? readChain(await tidyOf(request));
  chains.set(key, chain);
  return chain;
}

export async function marketOf(chain: Chain, watch: Watch): Promise<Market> {
  const market = markets.get(chain) ?? (await pace(prepareChain(chain), watch)).market;
  markets.set(chain, market);
  return market;
}
