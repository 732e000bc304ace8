/**
 * Smiles that move along a path of parameters. To leave the path moves every unlisted date by some basis points, which
 * would swamp a small shock, so scenarios and marks try this first.
 */
import type { Solved } from "../calibration/families/family";
import { FreeKnotFamily } from "../calibration/families/free-knot-family";
import { widened } from "../calibration/models/splice-forms";
import { Pull, eachEntry } from "../calibration/penalties/pull";
import { MoneyShape, type Target, pointPenalty, targetPoints } from "../calibration/penalties/target-vols";
import { Refitter } from "../calibration/refit";
import { solveAlone } from "../calibration/solve";
import { SeqsError } from "../errors";
import { severalDoubles } from "../numerics/doubles";
import { buildSmile } from "../smile/build";
import { totalVol } from "../smile/pricing";
import { fixedKnotsOf } from "../smile/splice/fixed-knots";
import { sharedForm } from "../smile/splice/free-splice";
import { findArbitrage } from "../surface/arbitrage";
import { Surface, type SurfaceDefinition } from "../surface/surface";
import { isLater } from "../surface/tenor";
import type { Task } from "../task";

/** In logits, as far as a target's points go. */
const REACH = 12;
/** The points are those of a splice of this many unknowns, so that no miss hides between them. */
const POINTS_FOR = 34;
/** The miss that a change of 1 in a parameter costs. It holds still those that the target hardly sees. */
const STILLNESS = 3;
const LIMITS = { steps: 30, tolerance: 0.01, leastCost: 1 };

export const hasPath = ({ interpolation, smileTenors }: Surface): boolean =>
  interpolation === "parameters" && smileTenors.length > 1;

/** The splice of the path's own kind that is nearest to a target, whatever the calendar order. */
export function refitOnPath(surface: Surface, tenor: number, target: Target): Solved | undefined {
  const splices = surface.pillars.flatMap(({ parameters }) => (parameters?.kind === "splice" ? parameters : []));
  const near = surface.smileTenors.findLastIndex((listed, i) => i === 0 || !isLater(listed, tenor));
  const start = widened(splices[near], target.curve(0) / totalVol(surface.smile(surface.smileTenors[near]), 0));
  if (fixedKnotsOf(start)) return new Refitter(buildSmile(start), start).refit(target)?.solved;
  const family = new FreeKnotFamily(sharedForm(splices), [REACH, REACH]);
  const vector = family.splice.vectorOf(start);
  const rows = severalDoubles(4, family.size);
  const penalties = [
    pointPenalty(family, targetPoints(target, POINTS_FOR)),
    new MoneyShape(family, target, rows),
    new Pull(family, eachEntry(family.size), STILLNESS ** 2, { offset: vector }),
  ];
  return solveAlone({ family, vector, varianceTime: target.varianceTime, penalties }, LIMITS)?.solved;
}

/** The surface whose smiles are joined by a path, if they form one that is free of arbitrage. */
export function* cleanPath(definition: SurfaceDefinition): Task<Surface | undefined> {
  try {
    const surface = new Surface({ ...definition, interpolation: "parameters" });
    return (yield* findArbitrage(surface)).length === 0 ? surface : undefined;
  } catch (error) {
    if (error instanceof SeqsError) return undefined;
    throw error;
  }
}
