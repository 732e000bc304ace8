import { type NoFigures, reporter } from "../diagnostic";
import type { ModelName } from "./settings";

/** A fit that should not be traded on as it is. Errors are in annualised volatility. */
interface Misfit {
  inside?: number;
  rmse: number;
}

export interface CalibrationTopic {
  "calibration.tenors-not-rising": { before: string };
  "calibration.no-volume": NoFigures;
  "calibration.no-spreads": NoFigures;
  "calibration.path-needs-calendar": NoFigures;
  "calibration.path-needs-splice": { model: ModelName };
  "calibration.no-common-model": NoFigures;
  "calibration.no-ordered-path": NoFigures;
  "calibration.unlike-hybrid": NoFigures;
  "calibration.other-underlying": { previous: string; underlying: string };

  "calibration.too-few-strikes": { strikes: number; fewest: number };
  "calibration.no-smile": NoFigures;
  "calibration.out-of-order": NoFigures;

  "calibration.few-strikes": { strikes: number };
  "calibration.outliers": { count: number };
  "calibration.one-sided": { side: "above" | "below" };
  /** The strikes are shares of the forward, here and in a conflict. */
  "calibration.strike-gap": { from: number; to: number; probability: number };
  "calibration.steep-gap": { from: number; to: number; fromVol: number; toVol: number };
  "calibration.conflict": { near: string; far: string; strikes: number; from: number; to: number };
  "calibration.overruled": { rivals: number };
  "calibration.family-changed": { model: ModelName };
  /** `scatter` is that of the mids from strike to strike, which no smooth smile follows. */
  "calibration.noisy-quotes": Misfit & { scatter: number; inHalfSpreads?: number };
  "calibration.stray-quotes": Misfit;
  "calibration.missed-shape": Misfit & { model: ModelName; calendar: boolean; isInConflict: boolean };
}

export const report = reporter<CalibrationTopic>();
