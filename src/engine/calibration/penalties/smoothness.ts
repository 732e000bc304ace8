/** What a splice on fixed knots is asked besides its quotes: to be smooth in itself, and like other smiles. */
import { doubles } from "../../numerics/doubles";
import { exp } from "../../numerics/exponential";
import { listOf } from "../../numerics/lists";
import { logistic } from "../../numerics/logistic";
import type { FixedKnots } from "../../smile/splice/fixed-knots";
import type { FixedKnotFamily } from "../families/fixed-knot-family";
import type { Penalty } from "../problem";
import { Forms, Pull, difference } from "./pull";

/**
 * The weight of ∫ (dp/dx)² dx, which falls with the tail probability e^(−l): a bend counts by how much of the law sees
 * it. The limit lets one sharp bend stand, as where jumps take over from diffusion, and leaves the rest as smooth.
 */
const BEND = { weight: 70, limit: 10 };
/** The weight of ∫ (p − 1)² dx, which grows as a power of l from `far` on. */
const STRAIGHT = { weight: 0.1, power: 6, far: 5.8 };
/** The two centres overlap, so quotes see little but their sum. This holds their powers at 1 and their slopes alike. */
const OVERLAP = 1000;
/** Knots that are added for a gap count as no closer than the standard ones, and free the centres for a gap there. */
const AT_GAPS = { narrowest: 0.16, weight: 3, overlap: 1 };
/** The weight of a difference in shape from a neighbour, over probability too, and what is left of it `far` out. */
const LIKE = { weight: 20, far: 0.1, limit: 30, narrowest: 0.01 };
/** Between neighbours the stiffness of y grows as this power of l, up to `most` at `l`. It starts `from` an l. */
const TAIL = { from: 3, most: 30, l: 10, power: 6, rate: 0.9 };
/** The pull of a previous model. It comes in over `fade` of l, where the quotes end. */
const PREVIOUS = { weight: 300, limit: 3, fade: 0.3 };

/** Builds once for each set of knots. */
function perKnots<Built>(build: (knots: FixedKnots) => Built): (knots: FixedKnots) => Built {
  const known = new WeakMap<FixedKnots, Built>();
  return (knots) => known.get(knots) ?? known.set(knots, build(knots)).get(knots)!;
}

function roughForms(knots: FixedKnots, limit: number): Forms[] {
  const [bends, tilts] = [new Forms(limit), new Forms()];
  const [weight, overlap] = knots.isStandard ? [BEND.weight, OVERLAP] : [AT_GAPS.weight, AT_GAPS.overlap];
  const atMedian = knots.positions.flatMap((x, side) => {
    const centre = knots.starts[side];
    const width = x.subarray(1).map((end, m) => Math.max(end - x[m], AT_GAPS.narrowest));
    /** p − 1 on a segment. */
    const tilt = (m: number, sign: number) => difference(centre + 1 + m, centre + 2 + m, sign / width[m]);
    for (let m = 0; m < width.length; m++) {
      const l = Math.exp(x[m] + width[m] / 2);
      if (m > 0)
        bends.add((2 * weight * Math.exp(-l)) / (width[m - 1] + width[m]), [...tilt(m - 1, -1), ...tilt(m, 1)]);
      tilts.add(STRAIGHT.weight * width[m] * (1 + (l / STRAIGHT.far) ** STRAIGHT.power), tilt(m, 1));
    }
    tilts.add(overlap, [[centre, 1]]);
    return [...tilt(0, 1), [centre, -1] as const];
  });
  // The density has no kink at the median if the two sides' bends there cancel.
  return [bends, tilts.add(overlap, atMedian).add(overlap, difference(1, knots.starts[1] + 1))];
}

const [yielding, unyielding] = [BEND.limit, Infinity].map((limit) => perKnots((knots) => roughForms(knots, limit)));

/** `firmness` multiplies the weights. Without `yields` no bend is let stand: for prices whose noise is unknown. */
export function roughness(family: FixedKnotFamily, firmness: number, yields: boolean): Pull[] {
  return listOf((yields ? yielding : unyielding)(family.knots), (forms) => new Pull(family, forms, firmness));
}

/** Adds ∫ share(l)·(dy/dx)² dl across both sides: a difference in shape, for which width alone does not count. */
function addShape(forms: Forms, knots: FixedKnots, share: (l: number, side: number) => number = () => 1): Forms {
  for (const side of [0, 1]) {
    const x = knots.positions[side];
    const first = knots.starts[side] + 1;
    for (let m = 0; m + 1 < x.length; m++) {
      const weight = (share(exp(x[m + 1]), side) * exp(x[m])) / (x[m + 1] - x[m]);
      forms.add(weight, difference(first + m, first + m + 1));
    }
  }
  return forms;
}

const neighbourForms = perKnots((knots) => {
  const forms = addShape(new Forms(LIKE.limit), knots, (l) => LIKE.weight * Math.exp(-l) + LIKE.far);
  knots.positions.forEach((x, side) =>
    x.map(Math.exp).forEach((l, k) => {
      if (l > TAIL.from)
        forms.add(TAIL.most * Math.min(1, (l / TAIL.l) ** TAIL.power), [[knots.starts[side] + 1 + k, 1]]);
    }),
  );
  return forms;
});

/**
 * Draws a smile to the shape of a neighbour on the same knots: a fixed vector, or the member before it in the problem.
 * `width` is the log of the ratio of the roots of their times. The weight is over that, so that listing more expiries
 * makes the pull no stronger. The far tails are tied in level too: few quotes reach there, and each expiry's own noise
 * would put them out of order. They widen more slowly than the root of time, since jumps make much of them.
 */
export function likeNeighbour(
  family: FixedKnotFamily,
  neighbour: Float64Array | FixedKnotFamily,
  width: number,
  firmness = 1,
): Pull {
  const { knots, size } = family;
  const isFixed = neighbour instanceof Float64Array;
  const offset = knots.widened(isFixed ? neighbour : doubles(size), Math.exp(TAIL.rate * width));
  const anchor = { offset, follows: isFixed ? undefined : neighbour };
  return new Pull(family, neighbourForms(knots), firmness / (Math.abs(width) + LIKE.narrowest), anchor);
}

/** Draws the wings, beyond an l on each side, to the shape that they had. Proved unlike anywhere, it gives way everywhere. */
export function likePrevious(family: FixedKnotFamily, offset: Float64Array, beyond: readonly number[]): Penalty {
  const { weight, limit, fade } = PREVIOUS;
  const forms = addShape(new Forms(), family.knots, (l, side) => logistic((l - beyond[side]) / fade));
  const whole = new Pull(family, forms, weight, { offset });
  const eased = new Pull(family, forms, weight, { offset });
  return {
    evaluate(equations, start) {
      const unlike = whole.evaluate() / limit;
      eased.weight = weight / (1 + unlike);
      if (equations) eased.evaluate(equations, start);
      return limit * Math.log1p(unlike);
    },
  };
}

const ownForms = perKnots((knots) =>
  addShape(new Forms(), knots)
    .add(OVERLAP, [[0, 1]])
    .add(OVERLAP, [[knots.starts[1], 1]])
    .add(OVERLAP, difference(1, knots.starts[1] + 1)),
);

/** Keeps the whole of a smile's shape, in place of `roughness`, as far as what it is moved to allows. */
export function likeItself(family: FixedKnotFamily, offset: Float64Array): Pull {
  return new Pull(family, ownForms(family.knots), 1, { offset });
}
