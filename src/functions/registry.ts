import { BARRIER } from "./barrier";
import { BLACK, BLACKIV } from "./black";
import { BOOK } from "./book";
import { CALIBRATE } from "./calibrate";
import { CHAIN_TABLE } from "./chain";
import { FIT } from "./fit";
import type { WorksheetFunction } from "./declaration";
import { CDF, DENSITY, QUANTILE } from "./distribution";
import { GREEKS, STRIKE_AT_DELTA } from "./greeks";
import { COMPARE, HYBRID } from "./hybrid";
import { LADDER } from "./ladder";
import { FORWARD, IV, PACK, PRICE, VOL } from "./pricing";
import { SCENARIO } from "./scenario";
import { SMILE } from "./smile";
import { STATS } from "./stats";
import { ARBITRAGE, LOCALVOL, SIMULATE } from "./surface";
import { VARSWAP, VIX } from "./variance";

/** Every worksheet function, in the order of the reference page. */
export const FUNCTIONS: readonly WorksheetFunction[] = [
  CALIBRATE,
  PRICE,
  IV,
  VOL,
  LOCALVOL,
  FORWARD,
  CDF,
  DENSITY,
  QUANTILE,
  BLACK,
  BLACKIV,
  FIT,
  CHAIN_TABLE,
  PACK,
  ARBITRAGE,
  SIMULATE,
  SMILE,
  HYBRID,
  STATS,
  COMPARE,
  GREEKS,
  STRIKE_AT_DELTA,
  SCENARIO,
  BOOK,
  LADDER,
  VARSWAP,
  VIX,
  BARRIER,
];

/** Finds a function by name, in any letter case, with or without the namespace. */
export function findFunction(name: string): WorksheetFunction | undefined {
  const wanted = name.toUpperCase().replace(/^SEQS\./, "");
  return FUNCTIONS.find((declared) => declared.name === wanted);
}
