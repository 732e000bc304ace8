import { NoAnswerError, ParameterError } from "../errors";
import { BetaLogisticSmile } from "./beta-logistic";
import { hybridSmile } from "./hybrid";
import { NeutralSmile } from "./neutral";
import type { SmileParameters } from "./parameters";
import type { Smile } from "./smile";
import { SpliceQuantile } from "./splice";

/** Checks the parameters and builds their smile. Throws a `ParameterError` that names the one at fault. */
export function buildSmile(parameters: SmileParameters): Smile {
  if (parameters.kind === "betalogistic") return new BetaLogisticSmile(parameters);
  if (parameters.kind === "hybrid") {
    return hybridSmile(buildSmile(parameters.first), buildSmile(parameters.second), parameters.weight);
  }
  try {
    return new NeutralSmile(new SpliceQuantile(parameters));
  } catch (error) {
    throw error instanceof NoAnswerError ? new ParameterError("Scale", error.message) : error;
  }
}
