import { type ReactNode, useMemo } from "react";
import { Model } from "../../../domain/model/model";
import { counted } from "../../../io/messages/phrases";
import { basisPoints, signed } from "../../format";
import { volAt } from "../../smiles/sample";
import type { ModelView } from "../../state/model";

const LEAST_TOLD = 1e-4;

function inWords({ expiries, model, unmarked }: ModelView): string | undefined {
  const moved = expiries.filter(({ markNote }) => markNote !== undefined);
  if (moved.length === 0) return undefined;
  const models = [model, new Model(unmarked)];
  const [{ name, move }] = moved
    .map(({ name, row: { tenor } }) => {
      const [after, before] = models.map(({ surface }) => volAt(surface.smile(tenor), tenor, 0));
      return { name, move: after - before };
    })
    .sort((first, second) => Math.abs(second.move) - Math.abs(first.move));
  const most = Math.abs(move) > LEAST_TOLD ? ` ${name} is ${signed(basisPoints(move))} from the fit at the money.` : "";
  return `Priced with your marks, which move ${counted(moved.length, "expiry", "expiries")}.${most}`;
}

/** Yesterday's level can be far from today's market, and a book's figures show no quotes to tell it by. */
export function MarksInForce({ view }: { view: ModelView }): ReactNode {
  const text = useMemo(() => inWords(view), [view]);
  return text && <p className="remark">{text}</p>;
}
