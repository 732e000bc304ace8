import fc from "fast-check";
import { minimise } from "../../../src/engine/numerics/least-squares";
import { NormalEquations } from "../../../src/engine/numerics/normal-equations";
import { seededRandom } from "../../../src/engine/numerics/random";

test("a banded solve leaves no gradient, hinges and damping included", () => {
  const blocks = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(blocks, fc.integer({ min: 0, max: 3 }), fc.nat(), (sizes, reach, seed) => {
      const { normal } = seededRandom(seed);
      const equations = new NormalEquations(sizes, reach);
      const { starts, size } = equations;
      const rows = sizes.flatMap((count, block) =>
        Array.from({ length: 3 * count + 1 }, (_, i) => {
          const start = starts[Math.max(0, block - reach)];
          const row = Float64Array.from({ length: starts[block + 1] - start }, normal);
          return { start, row, residual: normal(), isHinge: i === 0 && block % 3 === 0 };
        }),
      );
      for (const { start, row, residual, isHinge } of rows) {
        if (isHinge) equations.addHinge(residual, start, row.length).set(row);
        else equations.addRow(residual, row, start);
      }
      const step = new Float64Array(size);
      const predicted = equations.solve(0.5, step);

      const gradient = step.map((entry) => 0.5 * entry);
      let fall = 0;
      for (const { start, row, residual, isHinge } of rows) {
        const felt = (value) => (isHinge ? Math.min(0, value) : value);
        const after = felt(row.reduce((sum, entry, i) => sum + entry * step[start + i], residual));
        row.forEach((entry, i) => (gradient[start + i] += entry * after));
        fall += felt(residual) ** 2 - after ** 2;
      }
      expect(Math.max(...gradient.map(Math.abs))).toBeLessThan(1e-10);
      expect(predicted).toBeCloseTo(fall, 9);
    }),
  );
});

/** Rosenbrock's valley, with a stiff wall at x ≤ `wall`. */
function valley(wall) {
  const equations = new NormalEquations([2]);
  let [x, y] = [NaN, NaN];
  return {
    equations,
    cost(vector) {
      [x, y] = vector;
      return (10 * (y - x * x)) ** 2 + (1 - x) ** 2 + Math.min(0, 1e4 * (wall - x)) ** 2;
    },
    linearise() {
      equations.addPair(10 * (y - x * x), 0, -20 * x, 1, 10);
      equations.addSingle(1 - x, 0, -1);
      equations.addHinge(1e4 * (wall - x), 0, 1)[0] = -1e4;
    },
  };
}

test.each([
  [5, 1],
  [0.5, 0.5],
])("with a wall at %d the search follows Rosenbrock's valley to %d", (wall, x) => {
  const { vector } = minimise(valley(wall), Float64Array.of(-1.2, 1), { steps: 60, tolerance: 1e-9 });
  expect(vector[0]).toBeCloseTo(x, 5);
  expect(vector[1]).toBeCloseTo(x * x, 5);
});

/** A chain of unknowns, each drawn to zero and weakly to the one before. The middle one is drawn to e^x = 20 instead. */
function chain(length) {
  const equations = new NormalEquations(new Array(length).fill(1), 1);
  const middle = length >> 1;
  const moved = [];
  let x;
  const own = (i) => (i === middle ? Math.exp(x[i]) - 20 : x[i]);
  return {
    equations,
    moved,
    cost(vector) {
      x = vector.slice();
      return x.reduce((sum, _, i) => sum + own(i) ** 2 + (i > 0 ? (0.1 * (x[i] - x[i - 1])) ** 2 : 0), 0);
    },
    linearise() {
      moved.push(equations.moving.filter(Boolean).length);
      x.forEach((_, i) => {
        equations.addSingle(own(i), i, i === middle ? Math.exp(x[i]) : 1);
        if (i > 0) equations.addPair(0.1 * (x[i] - x[i - 1]), i - 1, -0.1, i, 0.1);
      });
    },
  };
}

test("holding the blocks that have settled leaves the answer, and spares most of them the later steps", () => {
  const start = new Float64Array(21).fill(0.5).fill(4, 10, 11);
  const limits = { steps: 60, tolerance: 1e-4, damping: 1e-3 };
  const [whole, local] = [chain(21), chain(21)];
  const expected = minimise(whole, start, limits).vector;
  const { vector } = minimise(local, start, { ...limits, settled: 0.05 });
  vector.forEach((entry, i) => expect(entry).toBeCloseTo(expected[i], 3));
  expect([whole.moved.at(-1), local.moved.at(-1)]).toEqual([21, 3]);
});

test("a search ends as soon as a step does what it promised, and then is at the minimum", () => {
  const equations = new NormalEquations([1]);
  let [x, steps] = [NaN, 0];
  const problem = {
    equations,
    cost: ([given]) => 10 + (30 * ((x = given) - 2)) ** 2,
    linearise() {
      steps++;
      equations.addSingle(30 * (x - 2), 0, 30);
    },
  };
  // No step is longer than 1.5, so the second still has far to go.
  const { vector } = minimise(problem, Float64Array.of(0), { steps: 30, tolerance: 1e-3, damping: 0.01 });
  expect(vector[0]).toBeCloseTo(2, 4);
  expect(steps).toBe(2);
});
