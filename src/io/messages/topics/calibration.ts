import type { CalibrationTopic } from "../../../engine/calibration/diagnostics";
import { counted, significant } from "../phrases";
import { type Wordings, opening } from "../voice";

const points = (vol: number) => (100 * vol).toFixed(2);

export function poorFit({ inside, rmse }: { inside?: number; rmse: number }): string {
  const share = inside === undefined ? "" : `${Math.round(100 * inside)}% of quotes are inside, and `;
  return `Poor fit: ${share}the error is ${points(rmse)} volatility points.`;
}

const strikeGap = ({ from, to }: { from: number; to: number }, what: string): string =>
  `No usable strike lies between ${significant(100 * from)}% and ${significant(100 * to)}% of the forward, where ` +
  `${what}: the volatility at the money comes from the smile's shape.`;

export const CALIBRATION: Wordings<CalibrationTopic> = {
  "calibration.tenors-not-rising": ({ before }, _, { expiry }) =>
    `The expiry ${expiry} is not later than ${before}, which comes before it. List the expiries by rising tenor.`,
  "calibration.no-volume": (_, voice) =>
    `With ${voice.option("weights", "volume")} the chain needs volumes, but no quote has a traded volume. ` +
    "Add a Volume column, or choose other weights.",
  "calibration.no-spreads": (_, voice) =>
    `With ${voice.option("weights", "ivspread")} the chain needs spreads, but it has no bids and asks. ` +
    `Use ${voice.option("weights", "vega2")}.`,
  "calibration.path-needs-calendar": (_, voice) =>
    `${opening(voice.option("interpolation", "parameters"))} fits the expiries together, but calendar is off. ` +
    `Add ${voice.option("calendar", "on")}.`,
  "calibration.path-needs-splice": ({ model }, voice) =>
    `${opening(voice.option("interpolation", "parameters"))} needs a splice, not ${model}. ` +
    `Use ${voice.option("interpolation", "quantile")}.`,
  "calibration.no-common-model": (_, voice) =>
    `No one model fits every expiry. Use ${voice.option("interpolation", "quantile")}.`,
  "calibration.no-ordered-path": (_, voice) =>
    "No smooth path of parameters through these quotes is free of calendar arbitrage. " +
    `Use ${voice.option("interpolation", "quantile")}.`,
  "calibration.unlike-hybrid": () => "Only a hybrid of two splices with equal numbers of segments can be polished.",
  "calibration.other-underlying": ({ previous, underlying }) =>
    `The previous model is of ${previous}, and the chain is of ${underlying}. Give a model of ${underlying}, or none.`,

  "calibration.too-few-strikes": ({ strikes, fewest }) =>
    `Not fitted: ${counted(strikes, "usable strike")}, and a smile needs ${fewest}.`,
  "calibration.no-smile": () => "Not fitted: no smile with a finite mean comes near these quotes.",
  "calibration.out-of-order": () =>
    "Not fitted: no smile near these quotes is free of calendar arbitrage against the other expiries.",

  "calibration.few-strikes": ({ strikes }) =>
    `Only ${strikes} usable strikes: the smile's shape is mostly assumed, or taken from the other expiries.`,
  "calibration.outliers": ({ count }, voice) =>
    `${counted(count, "quote")} far from the neighbouring strikes left out; see ${voice.result("FIT")}.`,
  "calibration.one-sided": ({ side }) =>
    `Every usable strike is ${side} the forward; the rest of the smile is extrapolated.`,
  "calibration.strike-gap": (gap) => strikeGap(gap, `${Math.round(100 * gap.probability)}% of the probability is`),
  "calibration.steep-gap": (gap) =>
    strikeGap(gap, `volatility goes from ${significant(100 * gap.fromVol)}% to ${significant(100 * gap.toVol)}%`),
  "calibration.conflict": ({ near, far, strikes, from, to }) =>
    `The quotes of ${near} and ${far} conflict: total variance falls ` +
    `at ${strikes} strikes from ${significant(100 * from)}% to ${significant(100 * to)}% of the forward.`,
  "calibration.overruled": ({ rivals }) =>
    `Its quotes contradict ${rivals} other expiries, so its smile follows theirs.`,
  "calibration.family-changed": ({ model }, voice) =>
    `No ${model} smile near these quotes is in calendar order with the neighbouring expiries, ` +
    `so this one is fitted as under ${voice.option("model", "auto")}.`,
  "calibration.noisy-quotes": (misfit) =>
    `${poorFit(misfit)} The quotes scatter by ${points(misfit.scatter)} points from strike to strike` +
    (Number.isFinite(misfit.inHalfSpreads) ? `, or ${misfit.inHalfSpreads!.toFixed(1)} half spreads` : "") +
    ". That is noise, which no smooth smile follows.",
  "calibration.stray-quotes": (misfit, voice) =>
    `${poorFit(misfit)} Some quotes stray from their neighbours, as stale ones do; see ${voice.result("FIT")}.`,
  "calibration.missed-shape": (misfit, voice) => {
    const apart = voice.option("calendar", "off");
    if (misfit.isInConflict)
      return `${poorFit(misfit)} The calendar order holds it off its quotes; ${apart} follows them.`;
    const tries = [
      ...(misfit.model === "auto" ? [] : [voice.option("model", "auto")]),
      ...(misfit.calendar ? [apart] : []),
    ];
    return (
      `${poorFit(misfit)} The model misses the quotes' shape. See ${voice.result("FIT")} for runs of bad quotes` +
      (tries.length > 0 ? `, or try ${tries.join(", or ")}.` : ".")
    );
  },
};
