import type { ModelRow } from "../../../tables/model/table";
import { percentile } from "../../charts/layers";
import { basisPoints, counted, shareOf } from "../../format";

/** An expiry with fewer of its quotes inside their spreads is marked. */
export const GOOD_SHARE = 0.95;

export const isMisfit = ({ parameters, report }: ModelRow): boolean =>
  !parameters || (report?.statistics?.inside ?? 1) < GOOD_SHARE;

/** The fit of a whole chain, in a sentence. */
export function fitSummary(rows: readonly ModelRow[]): string {
  const reports = rows.flatMap((row) => row.report?.statistics ?? []);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const scored = reports.filter(({ inside }) => inside !== undefined);
  const quotes = sum(scored.map(({ quotes = 0 }) => quotes));
  const inside = sum(scored.map(({ quotes = 0, inside = 0 }) => Math.round(quotes * inside)));
  const error = percentile(
    reports.map(({ rmse = NaN }) => rmse),
    0.5,
  );
  const unfitted = rows.filter((row) => !row.parameters).length;
  return [
    quotes > 0
      ? `${shareOf(inside / quotes)} of ${counted(quotes, "quote")} inside bid-ask`
      : counted(rows.length, "expiry", "expiries"),
    Number.isFinite(error) && `median error ${basisPoints(error).replace(" ", "\u00a0")}`,
    unfitted > 0 && `${counted(unfitted, "expiry", "expiries")} not fitted`,
  ]
    .filter(Boolean)
    .join(", ");
}
