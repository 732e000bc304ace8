import { report } from "../../engine/calibration/diagnostics";
import { type Solved, solved } from "../../engine/calibration/families/family";
import { InputError } from "../../engine/errors";
import type { ModelRow, ModelTable } from "../model/table";
import type { Chain } from "./chain";
import { plainTicker, underlyingOf } from "./tickers";

/** A smile says little about one whose tenor is further from its own than this factor. */
const LIKE_TENORS = 2;

/**
 * For each expiry of a chain, the smile of an earlier model to go by: that of the same expiry, or else of the nearest
 * tenor. Refuses a model of another underlying.
 */
export function previousSmiles(chain: Chain, previous: ModelTable): (Solved | undefined)[] {
  const [own, other] = [chain, previous].map(({ underlying }) => underlying && underlyingOf(plainTicker(underlying)));
  if (own && other && own !== other) {
    throw new InputError(report.error("calibration.other-underlying", { previous: other, underlying: own }));
  }
  return chain.expiries.map(({ expiry, tenor }) => {
    const distance = (row: ModelRow) => Math.abs(Math.log(row.tenor / tenor));
    const isAlike = (row: ModelRow) => row.parameters && distance(row) < Math.log(LIKE_TENORS);
    const same = previous.rows.find((row) => expiry !== undefined && row.expiry === expiry && isAlike(row));
    const parameters = (same ?? previous.rows.filter(isAlike).sort((a, b) => distance(a) - distance(b))[0])?.parameters;
    return parameters && solved(parameters);
  });
}
