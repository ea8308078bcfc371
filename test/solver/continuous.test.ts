import { expect, it } from "vitest";
import { isConvex } from "../../shared/model/convexity.ts";
import { Triplets } from "../../shared/model/triplets.ts";
import { activitiesOf, createProblem, objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Barrier } from "../../shared/solver/lp/barrier/barrier.ts";
import { FirstOrder } from "../../shared/solver/lp/first-order/first-order.ts";
import { rootLp } from "../../shared/solver/lp/root-lp.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { reduceContinuous } from "../../shared/solver/presolve/continuous/reduce.ts";
import { highsOptimum, randomProblem } from "./random-problems.ts";
import { isFeasible, recordingStore, searchWith } from "./recording-search.ts";

const never = () => false;
const filled = (length, value) => new Float64Array(length).fill(value);

/** Lagrange's bound from a point's duals alone, with a quadratic replaced by its tangent there. */
function dualBound(problem, { values, duals }, hessian) {
  const slopes = hessian ? activitiesOf(hessian, problem.columns, values) : filled(problem.columns, 0);
  const prices = activitiesOf(problem.byRow, problem.columns, duals);
  const worth = (rate, lower, upper) => (Math.abs(rate) < 1e-8 ? 0 : rate * (rate > 0 ? lower : upper));
  let bound = problem.offset;
  for (const [i, dual] of duals.entries()) bound += worth(dual, problem.rowLower[i], problem.rowUpper[i]);
  for (const [j, cost] of problem.cost.entries()) {
    bound += worth(cost + slopes[j] - prices[j], problem.lower[j], problem.upper[j]) - (slopes[j] * values[j]) / 2;
  }
  return bound;
}

it("carries the values and duals of LPs and QPs back through every kind of reduction", () => {
  const kinds = new Map();
  for (let seed = 0; seed < 200; seed++) {
    const problem = randomProblem(seed, { integers: 0, continuous: 14, rows: 10, density: 0.12 + (seed % 3) * 0.08 });
    const optimum = highsOptimum(problem);
    const squares = new Triplets();
    for (const i of [0, 1, 2]) for (const j of [0, 1, 2]) squares.add(i, j, i === j ? 3 : 1);
    const hessian = seed % 2 && Number.isFinite(optimum) ? squares.compress(14, 14) : undefined;
    const { problem: reduced, quadratic, trail } = reduceContinuous(problem, hessian, never);
    if (!hessian && reduced.columns > 0) expect(highsOptimum(reduced)).toBeCloseTo(optimum, 6);
    if (!Number.isFinite(optimum)) continue;
    for (const { kind } of trail.steps) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
    const barrier = new Barrier(reduced, quadratic);
    barrier.solve(1e-10);
    barrier.polish();
    const point = trail.restore(barrier.point());
    expect(isFeasible(problem, point.values)).toBe(true);
    expect(trail.restoreValues(barrier.point().values)).toEqual(point.values);
    barrier.release();
    const slopes = hessian ? activitiesOf(hessian, 14, point.values) : filled(14, 0);
    const objective = point.values.reduce((sum, x, j) => sum + (x * slopes[j]) / 2, objectiveOf(problem, point.values));
    expect(point.objective).toBeCloseTo(objective, 5);
    expect(dualBound(problem, point, hessian)).toBeCloseTo(objective, 5);
  }
  for (const kind of ["fix", "bound", "force", "substitute"]) expect(kinds.get(kind)).toBeGreaterThan(5);
});

it("crosses over to an optimal basis with no further pivot, and from a rough point with some", () => {
  let [solved, direct] = [0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const problem = randomProblem(seed, { integers: 10, continuous: 30, rows: 25, density: 0.2 });
    const optimum = highsOptimum(problem);
    if (!Number.isFinite(optimum)) continue;
    const [barrier, rough] = [new Barrier(problem), new FirstOrder(problem)];
    barrier.solve(1e-9);
    rough.solve(0, 20);
    for (const method of [barrier, rough]) {
      const simplex = new Simplex(problem);
      simplex.crossOverFrom(method.point());
      const isDirect = simplex.solve(Infinity, 0) === "optimal";
      expect([simplex.solve(), simplex.objective()]).toEqual(["optimal", expect.closeTo(optimum, 5)]);
      direct += Number(isDirect && method === barrier);
      simplex.release();
      method.release();
    }
    solved++;
  }
  expect(solved).toBeGreaterThan(25);
  expect(direct).toBeGreaterThan(0.9 * solved);
});

/** A random covering LP, on which the simplex method needs several times its head start. */
function covering(rows) {
  const [random, entries, columns] = [new Random(1), new Triplets(), 2 * rows];
  for (let i = 0; i < rows; i++) for (let k = 0; k < 12; k++) entries.add(i, random.below(columns), 1);
  return createProblem({
    offset: 0,
    cost: filled(columns, 1).map(() => 1 + random.next() / 10),
    lower: filled(columns, 0),
    upper: filled(columns, 1),
    integer: new Uint8Array(columns),
    rowLower: filled(rows, 1),
    rowUpper: filled(rows, Infinity),
    byColumn: entries.compress(rows, columns),
  });
}

it("reaches HiGHS's root whichever method a worker puts first, and the others need fewer pivots than the simplex", () => {
  const problem = covering(350);
  const optimum = highsOptimum(problem);
  const [mixed, simplex, barrier] = [0, 1, 2, 3].map((worker) => {
    const { store, run } = recordingStore(problem);
    Object.assign(store.settings, { worker });
    searchWith(store, [rootLp]).run();
    expect(store.root.objective).toBeCloseTo(optimum, 6);
    return run.counts.lpIterations;
  });
  expect(Math.max(mixed, barrier)).toBeLessThan(simplex);
});

it("tells whether a large Hessian with no narrow order is convex", () => {
  const size = 3000;
  const laplacian = (shift) => {
    const [random, entries] = [new Random(1), new Triplets()];
    for (let j = 0; j < size; j++) {
      // Each square vanishes where all are equal.
      const terms = [j, random.below(size), random.below(size)].map((column, k) => [column, k === 0 ? 2 : -1]);
      for (const [i, a] of terms) for (const [k, b] of terms) entries.add(i, k, a * b);
      entries.add(j, j, shift);
    }
    return entries.compress(size, size);
  };
  expect([isConvex(laplacian(0), never), isConvex(laplacian(-1e-6), never)]).toEqual([true, false]);
});
