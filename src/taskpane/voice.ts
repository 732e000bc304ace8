/** What the pane calls the things that a message points to: its own boxes and views. */
import { CELL_VOICE, type Voice } from "../io/messages/voice";

/** The label of the box that sets each option. */
export const BOX_LABELS: Readonly<Record<string, string>> = {
  asOf: "Quote time",
  underlying: "Underlying",
  expiry: "Expiry",
  spot: "Spot",
  forward: "Forward",
  rate: "Rate",
  borrow: "Borrow",
  dividends: "Dividends",
  events: "Events",
  exchange: "Exchange",
  clock: "Clock",
  exercise: "Exercise",
  quotes: "Bids and asks",
  dates: "Date order",
  tenors: "Tenor unit",
  expiryDay: "Day of expiry",
  model: "Model",
  weights: "Weights",
  tails: "Tails",
  vol: "Vol",
  skew: "Skew",
  curvature: "Curvature",
  days: "Days",
};

/** What an empty box shows of its form. */
export const BOX_EXAMPLES: Readonly<Record<string, string>> = {
  asOf: "yyyy-mm-dd hh:mm",
  expiry: "yyyy-mm-dd, or 30d",
  forward: "For one expiry",
  rate: "As in 4.5%",
  borrow: "As in 2%",
  dividends: "yyyy-mm-dd:amount",
  events: "yyyy-mm-dd amc",
  expiryDay: "As in third Friday",
};

/** The ladder's switch, by the value of `refit`. */
export const REFITS = { on: "Free of arbitrage", off: "As asked" };

const VIEWS: Readonly<Record<string, string>> = {
  CHAIN: "the Chain view",
  FIT: "the Fit view",
  ARBITRAGE: "the Surface view",
  SCENARIO: "the What-if view",
};

export const PANE_VOICE: Voice = {
  ...CELL_VOICE,
  option(name, value) {
    if (name === "columns") return "each column’s meaning under “Correct a column”";
    if (name === "refit") return `the ladder’s “${REFITS[value === "on" ? "on" : "off"]}”`;
    const label = BOX_LABELS[name];
    if (!label) return `${CELL_VOICE.option(name, value)} in the formula`;
    return value === undefined ? `a value in the ${label} box` : `“${value}” in the ${label} box`;
  },
  result: (functionName) => VIEWS[functionName] ?? `=SEQS.${functionName} on a sheet`,
};

/** The pane's boxes of these names are the chain's, and a book has none. */
const BOOK_OPTIONS = ["underlying", "dates", "columns", "multiplier", "cost"];

const BOOK_VOICE: Voice = {
  ...PANE_VOICE,
  option: (name, value) =>
    BOOK_OPTIONS.includes(name) ? `${CELL_VOICE.option(name, value)} in a formula` : PANE_VOICE.option(name, value),
};

export const voiceOf = (functionName: string): Voice =>
  ["BOOK", "RISK", "EXPLAIN", "LADDER"].includes(functionName) ? BOOK_VOICE : PANE_VOICE;
