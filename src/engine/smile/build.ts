import { NoAnswerError, ParameterError } from "../errors";
import { NeutralSmile } from "./neutral";
import type { SmileParameters } from "./parameters";
import type { Smile } from "./smile";
import { SpliceQuantile } from "./splice";

/** Checks the parameters and builds their smile. Throws a `ParameterError` that names the one at fault. */
export function buildSmile(parameters: SmileParameters): Smile {
  try {
    return new NeutralSmile(new SpliceQuantile(parameters));
  } catch (error) {
    throw error instanceof NoAnswerError ? new ParameterError("Scale", error.message) : error;
  }
}
