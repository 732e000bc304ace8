import { findArbitrage } from "../../../engine/surface/arbitrage";
import { Surface } from "../../../engine/surface/surface";
import { complete } from "../../../engine/task";
import { price } from "../../format";
import type { ExpiryView, ModelView } from "../../state/model";

/** Where an expiry is out of order with the fitted one before or after it, if anywhere. No order binds futures. */
export function calendarWarning({ expiries, model }: ModelView, expiry: ExpiryView): string | undefined {
  if (model.surface.onFutures) return undefined;
  const fitted = expiries.filter(({ row }) => row.parameters);
  const at = fitted.indexOf(expiry);
  const { tenor, forward } = expiry.row;
  const clashes = (at < 0 ? [] : [fitted[at - 1], fitted[at + 1]]).flatMap((other) => {
    if (!other) return [];
    const pillars = other.row.tenor < tenor ? [other.row, expiry.row] : [expiry.row, other.row];
    const [worst] = complete(findArbitrage(new Surface({ pillars }))).sort((a, b) => b.size - a.size);
    if (!worst) return [];
    const visible = worst.size > 1e-9 && Number.isFinite(worst.worst);
    const place = visible
      ? `near ${price(forward * Math.exp(worst.worst))}`
      : `in the far ${worst.worst < 0 ? "left" : "right"} tail`;
    return `${other.row.tenor < tenor ? "below" : "above"} ${other.name} ${place}`;
  });
  return clashes.length > 0 ? `Calendar arbitrage: ${clashes.join(", and ")}.` : undefined;
}
