/** A fitted splice has only the segments that its quotes needed. A shock may need more. */
import { knotPosition } from "../smile/branch";
import type { SpliceForm } from "../smile/free-splice";
import type { SpliceParameters, SpliceSide } from "../smile/parameters";

/** As many as every model table has columns for. */
const SEGMENTS = 6;
/** Tail probabilities at which a knot may be added. */
const PLACES = [0.7, 0.55, 0.4, 0.25, 0.12, 0.04, 0.008, 5e-4, 1e-5];

/** The same law, with six segments a side or more. */
export function withRoom({ kind, left, right }: SpliceParameters): SpliceParameters {
  return { kind, left: split(left), right: split(right) };
}

/** The form that leaves everything of a splice free. */
export function freeForm({ left, right }: SpliceParameters): SpliceForm {
  return {
    segments: [left.shapes.length, right.shapes.length],
    freeTailShape: left.shapes[0] !== 1 || right.shapes[0] !== 1,
    twoScales: true,
  };
}

/** A splice close to a lognormal law, from which a fit can reach the smile of another family. */
export function plainSplice(totalVol: number): SpliceParameters {
  const side = { scale: 1.2 * totalVol, shapes: [1, 1.8, 1.8, 1.8, 1.8, 1.8], knots: [1e-5, 0.004, 0.05, 0.22, 0.45] };
  return { kind: "splice", left: side, right: side };
}

function split(side: SpliceSide): SpliceSide {
  if (side.shapes.length >= SEGMENTS) return side;
  const room = (place: number) =>
    Math.min(...side.knots.map((knot) => Math.abs(knotPosition(knot) - knotPosition(place))));
  const place = PLACES.reduce((best, next) => (room(next) > room(best) ? next : best));
  const at = side.knots.filter((knot) => knot < place).length;
  const { scale, shapes, knots } = side;
  return split({ scale, shapes: shapes.toSpliced(at, 0, shapes[at]), knots: knots.toSpliced(at, 0, place) });
}
