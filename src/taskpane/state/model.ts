import type { Grid } from "../../tables/cells";
import { Model } from "../../tables/model/model";
import type { ModelRow, ModelTable } from "../../tables/model/table";
import { writeModel } from "../../tables/model/write";
import { nearestIndex } from "../charts/layers";
import { expiryName } from "../format";
import type { ChainView, ExpiryQuotes } from "../jobs/types";
import { type Edits, type State, usePane } from "./store";

/** One expiry of the model in view, with its quotes if they are loaded. */
export interface ExpiryView {
  readonly name: string;
  readonly row: ModelRow;
  readonly market?: ExpiryQuotes;
  readonly byHand: boolean;
}

/** The model that every view draws: the fit with its hand edits, or a table selected on a sheet. */
export class ModelView {
  readonly table: ModelTable;
  readonly model: Model;
  readonly expiries: readonly ExpiryView[];
  private cells?: Grid;

  constructor(base: ModelTable, edits: Edits, chain: ChainView | undefined) {
    // A refit may move a forward a little, and an edit keeps only its shape.
    const rows = base.rows.map((row) => {
      const edit = edits.get(row.tenor);
      return edit ? { ...row, parameters: edit.parameters, report: edit.report } : row;
    });
    this.table = { ...base, rows };
    this.model = new Model(this.table);
    const sameMarket = chain?.underlying === base.underlying && chain?.asOf === base.asOf;
    this.expiries = rows.map((row) => ({
      name: expiryName(row, rows),
      row,
      market: sameMarket ? chain?.expiries.find(({ tenor }) => Math.abs(tenor - row.tenor) < 1e-9) : undefined,
      byHand: edits.has(row.tenor),
    }));
  }

  /** The table as a function takes it. */
  get grid(): Grid {
    return (this.cells ??= writeModel(this.table));
  }

  indexNear(tenor: number): number {
    return nearestIndex(
      this.table.rows.map((row) => row.tenor),
      tenor,
    );
  }
}

const UNEDITED: Edits = new Map();
let last: { readonly inputs: readonly unknown[]; readonly view: ModelView } | undefined;

export function modelView({ selected, fit, edits, chain }: State): ModelView | undefined {
  const base = selected?.table ?? fit?.table;
  if (!base) return undefined;
  const inputs = [base, selected ? UNEDITED : edits, chain] as const;
  if (!last || last.inputs.some((input, at) => input !== inputs[at])) last = { inputs, view: new ModelView(...inputs) };
  return last.view;
}

export function useExpiry(view: ModelView): ExpiryView {
  return view.expiries[view.indexNear(usePane((state) => state.tenor))];
}
