import { BLACK, BLACKIV } from "./black";
import { CALIBRATE } from "./calibrate";
import { CHAIN_TABLE } from "./chain";
import { FIT } from "./fit";
import type { WorksheetFunction } from "./declaration";
import { CDF, DENSITY, QUANTILE } from "./distribution";
import { COMPARE, HYBRID } from "./hybrid";
import { FORWARD, IV, PACK, PRICE, VOL } from "./pricing";
import { SMILE } from "./smile";
import { STATS } from "./stats";
import { ARBITRAGE, LOCALVOL, SIMULATE } from "./surface";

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
];

/** Finds a function by name, in any letter case, with or without the namespace. */
export function findFunction(name: string): WorksheetFunction | undefined {
  const wanted = name.toUpperCase().replace(/^SEQS\./, "");
  return FUNCTIONS.find((declared) => declared.name === wanted);
}
