import { calibrateChain } from "../tables/chain/calibrate";
import type { ReadingOptions } from "../tables/chain/options";
import { readChain } from "../tables/chain/read";
import { writeModel } from "../tables/model/write";
import { CALIBRATION_OPTIONS, calibrationSettings } from "../tables/options/calibration";
import { READING_OPTIONS } from "../tables/options/reading";
import { longTableFunction } from "./declaration";
import { AS_OF, CHAIN, optionsParameter } from "./parameters";

/** The reading options among all that a function was given, with the quote time. */
export function readingOptions(options: ReadingOptions | undefined, asOf: ReadingOptions["asOf"]): ReadingOptions {
  return { ...Object.fromEntries(Object.entries(options ?? {}).filter(([name]) => name in READING_OPTIONS)), asOf };
}

export const CALIBRATE = longTableFunction({
  name: "CALIBRATE",
  description: "Fits a volatility surface to an option chain, and spills it as a model table.",
  details:
    "The table has a row for each expiry, and is the model that the other functions take. An expiry that cannot be " +
    "fitted keeps its row, with the reason in `Note`. The first row's `Note` also says what was assumed in reading " +
    "the chain. [Chains](chains.md) lists the layouts that are read.",
  parameters: [CHAIN, AS_OF, optionsParameter({ ...CALIBRATION_OPTIONS, ...READING_OPTIONS })],
  examples: [{ about: "The paper's set-up", arguments: [{ range: "Chain" }, null, "preset=paper"] }],
  *compute(grid, asOf, options) {
    const settings = calibrationSettings(options ?? {});
    const { table } = yield* calibrateChain(readChain(grid, readingOptions(options, asOf)), settings);
    return writeModel(table);
  },
});
