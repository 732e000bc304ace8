/** Moves one smile to where the shocks ask, without regard to its neighbours. */
import { curveProblem } from "../calibration/curve-model";
import { NoAnswerError, brief } from "../errors";
import { Minimiser } from "../numerics/least-squares";
import type { SpliceForm } from "../smile/free-splice";
import type { SmileParameters } from "../smile/parameters";
import { totalVol } from "../smile/pricing";
import type { Smile } from "../smile/smile";
import { type VolCurve, aimAt } from "./aim";
import { AimedSmile } from "./aimed-smile";
import type { Movable } from "./movable";
import { MovableSplice } from "./movable-splice";
import { freeForm, plainSplice, withRoom } from "./roomy-splice";
import type { AskedSmile } from "./shocks";

/** A smile at its aim. The model has `vector` loaded. */
export interface Followed {
  readonly model: AimedSmile;
  readonly vector: Float64Array;
}

/** One fit crosses this much of `AskedSmile.distance`; a longer way is gone in stages. */
const STAGE = 0.4;
const MOST_STAGES = 6;
/** The money is held loosely at first, since steps along a stiff, curved constraint are short. */
const EMPHASIS = 20;
const ROUGH = { steps: 8, tolerance: 0.2 };
const FINE = { steps: 25, tolerance: 0.03 };

/** The smile as a splice that can move: in `form` if the surface shares one, else with all the freedom it can have. */
export function movable(parameters: SmileParameters, smile: Smile, form?: SpliceForm): Movable {
  if (parameters.kind === "splice") {
    const roomy = form ? parameters : withRoom(parameters);
    const own = new MovableSplice(roomy, form ?? freeForm(roomy));
    if (form || own.load(own.start)) return own;
  }
  return imitation(smile);
}

/** `lift` is added to the total volatility that is asked for. */
export function follow(smile: Movable, asked: AskedSmile, lift: number): Followed {
  const stages = Math.min(MOST_STAGES, Math.max(1, Math.ceil(asked.distance() / STAGE)));
  const curves = Array.from({ length: stages }, (_, stage): VolCurve => {
    const progress = (stage + 1) / stages;
    return (logMoneyness) => asked.totalVol(logMoneyness, progress) + progress * lift;
  });
  return fitThrough(smile, totalVol(asked.base, 0), curves);
}

function imitation(smile: Smile): Movable {
  const atm = totalVol(smile, 0);
  const plain = plainSplice(atm);
  const curve: VolCurve = (logMoneyness) => totalVol(smile, logMoneyness);
  const halfway: VolCurve = (logMoneyness) => (curve(logMoneyness) + atm) / 2;
  const splice = new MovableSplice(plain, freeForm(plain));
  fitThrough(splice, atm, [halfway, curve, curve]);
  return new MovableSplice(splice.parameters(), freeForm(plain));
}

function fitThrough(smile: Movable, atmTotalVol: number, curves: readonly VolCurve[]): Followed {
  const aims = curves.map(aimAt);
  const model = new AimedSmile(smile, aims[0]);
  const problem = curveProblem(model, smile.start.length);
  let vector = smile.start;
  const run = ({ steps, tolerance }: typeof FINE) => {
    const minimiser = new Minimiser(problem, vector);
    minimiser.run(steps, tolerance);
    vector = minimiser.vector;
  };
  aims.forEach((aim, stage) => {
    model.aim = aim;
    // A wider smile may have no finite mean, and the fit then has to thin its tail on the way.
    const widened = vector.slice();
    smile.widen(widened, Math.log(aim.atmTotalVol / (aims[stage - 1]?.atmTotalVol ?? atmTotalVol)));
    if (model.cost(widened) < model.cost(vector)) vector = widened;
    run(ROUGH);
  });
  model.emphasis = EMPHASIS;
  run(FINE);
  if (model.cost(vector) < Infinity) return { model, vector };
  throw new NoAnswerError(
    `A smile with a total volatility of ${brief(atmTotalVol)} is too extreme to be shocked. ` +
      "Remove its row, or use only the spot and rate shocks.",
  );
}
