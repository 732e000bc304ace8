/** What `BOOK` and `LADDER` share: the positions argument, and the price of a position. */
import { InputError, NoAnswerError } from "../engine/errors";
import { payoff } from "../engine/risk/greeks";
import { SAME_TIME } from "../engine/risk/shocks";
import type { Surface } from "../engine/surface/surface";
import type { Model } from "../tables/model/model";
import { type Book, type Position, type PositionRow, readPositions } from "../tables/risk/positions";
import { settlementTenor } from "../tables/risk/settlement";
import type { WholeParameter } from "./declaration";
import { modelPrice } from "./pricing";

export const POSITIONS: WholeParameter<Book> = {
  name: "positions",
  description:
    "A range with headers: Quantity, Type, Strike and Expiry, and optionally Root or Symbol, Cost and Multiplier.",
  read: readPositions,
};

/** A position, placed on a model. */
export interface Holding extends Position {
  readonly row: number;
  /** Undefined for the underlying. */
  readonly tenor?: number;
}

export const isLive = (holding: Holding): holding is Holding & { tenor: number } => (holding.tenor ?? 0) > SAME_TIME;

/** Does some work on a row, whose errors then name it. */
export function onRow<Result>(row: number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`positions, row ${row}: ${error.message}`);
    throw error instanceof NoAnswerError ? new NoAnswerError(`positions, row ${row}: ${error.message}`) : error;
  }
}

export function holdingOf(model: Model, { row, position }: PositionRow): Holding {
  if (position instanceof InputError) throw position;
  return { ...position, row, tenor: settlementTenor(model, position) };
}

/** The price of one unit. Forwards come from the model, and smiles from a surface of the same tenors. */
export function unitPrice(model: Model, holding: Holding, smiles: Surface = model.surface): number {
  const { surface } = model;
  const { instrument } = holding;
  if (!isLive(holding)) return "strike" in instrument ? payoff(instrument, surface.spot) : surface.spot;
  const { tenor } = holding;
  const forward = surface.forward(tenor);
  if (!("strike" in instrument)) return forward;
  const slice = { tenor, forward, discount: surface.discount(tenor), smile: smiles.smile(tenor) };
  return modelPrice(model, slice, instrument.strike, instrument.type);
}

export function costOf({ cost }: Holding): number {
  if (cost !== undefined) return cost;
  throw new NoAnswerError('Cost is 0 or blank, so there is no P&L. Give the price traded, or the text "0".');
}
