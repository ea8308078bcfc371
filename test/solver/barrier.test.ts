import { expect, it } from "vitest";
import { transpose } from "../../shared/model/sparse.ts";
import { Triplets } from "../../shared/model/triplets.ts";
import { activitiesOf, createProblem, objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Barrier } from "../../shared/solver/lp/barrier/barrier.ts";
import { Cholesky } from "../../shared/solver/lp/cholesky/cholesky.ts";
import { highsOptimum, randomProblem } from "./random-problems.ts";

const SHAPE = { integers: 6, continuous: 10, rows: 12 };

function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

/** `Σ v vᵀ` over a few short random vectors, so convex and mostly singular. */
function randomHessian(columns, random) {
  const entries = new Triplets();
  for (let k = 0; k < columns / 2; k++) {
    const terms = Array.from({ length: 1 + random.below(3) }, () => [random.below(columns), 1 + random.below(3)]);
    for (const [i, a] of terms) for (const [j, b] of terms) entries.add(i, j, a * b);
  }
  return entries.compress(columns, columns);
}

it("factorizes quasi-definite systems with wide panels and a crowded line", () => {
  for (const [seed, size] of [1, 7, 60, 400, 900].entries()) {
    const random = new Random(seed);
    const positive = Math.ceil(0.7 * size);
    const [links, terms] = [new Triplets(), new Triplets()];
    for (let j = 0; j < size; j++) {
      for (let k = 0; k < 3; k++) terms.add(random.below(positive), j, random.next() - 0.5);
      for (let i = 0; j >= positive && i < positive; i++) {
        const entry = j === size - 1 || random.next() < 2 / positive ? random.next() + 0.1 : 0;
        if (entry !== 0)
          for (const [row, column] of [
            [i, j],
            [j, i],
          ])
            links.add(row, column, entry);
      }
    }
    const [byTerm, linked] = [terms.compress(size, size), links.compress(size, size)];
    const sign = new Int8Array(size).fill(1).fill(-1, positive);
    const cholesky = new Cholesky({ links: linked, byNode: transpose(byTerm, size), terms: size, sign });
    expect(finish(cholesky.analyze(Infinity))).toBe(true);
    cholesky.allocate();
    const { diagonal, weight, vector } = cholesky;
    const wanted = diagonal.map(() => random.next());
    for (let j = 0; j < size; j++) [diagonal[j], weight[j]] = [sign[j] * (0.1 + random.next()), random.next()];
    vector.set(wanted.map((x, j) => x * diagonal[j]));
    for (let j = 0; j < size; j++) {
      for (let p = linked.start[j]; p < linked.start[j + 1]; p++)
        vector[linked.index[p]] += linked.value[p] * wanted[j];
      for (let p = byTerm.start[j]; p < byTerm.start[j + 1]; p++) {
        for (let q = byTerm.start[j]; q < byTerm.start[j + 1]; q++) {
          vector[byTerm.index[p]] += weight[j] * byTerm.value[p] * byTerm.value[q] * wanted[byTerm.index[q]];
        }
      }
    }
    finish(cholesky.factorize(1e-15, 1e-8));
    cholesky.solve();
    expect(Math.max(...vector.map((x, j) => Math.abs(x - wanted[j])))).toBeLessThan(1e-9);
    cholesky.release();
  }
});

it("reaches HiGHS's optimum of an LP, and tells where there is none", () => {
  const told = { infeasible: 0, unbounded: 0, optimal: 0, stalled: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const problem = randomProblem(seed, { integers: seed % 3, continuous: 6, rows: 2 + (seed % 12) });
    const optimum = highsOptimum(problem);
    const barrier = new Barrier(problem);
    const status = barrier.solve(1e-7);
    told[status]++;
    if (Number.isFinite(optimum))
      expect([status, barrier.point().objective]).toEqual(["optimal", expect.closeTo(optimum, 3)]);
    else expect([optimum > 0 ? "infeasible" : "unbounded", "stalled"]).toContain(status);
    barrier.release();
  }
  expect(Math.min(told.infeasible, told.unbounded)).toBeGreaterThan(told.stalled);
});

it("solves a QP in turns, to a point that HiGHS finds optimal for its tangent, and meets its bounds exactly", () => {
  let [solved, exact] = [0, 0];
  for (let seed = 0; seed < 60; seed++) {
    const problem = randomProblem(seed, SHAPE);
    if (!Number.isFinite(highsOptimum(problem))) continue;
    const hessian = randomHessian(problem.columns, new Random(seed));
    const barrier = new Barrier(problem, hessian);
    barrier.interrupted = () => true;
    let status = "limit";
    while (status === "limit") status = barrier.solve(1e-7);
    while (!barrier.polish());
    expect(status).toBe("optimal");
    const { values } = barrier.point();
    for (const [i, activity] of activitiesOf(problem.byColumn, problem.rows, values).entries()) {
      expect(Math.max(problem.rowLower[i] - activity, activity - problem.rowUpper[i])).toBeLessThan(1e-6);
    }
    const cost = activitiesOf(hessian, problem.columns, values).map((slope, j) => slope + problem.cost[j]);
    const tangent = { ...problem, cost };
    const near = (bounds, way) => bounds.map((bound, j) => (Number.isFinite(bound) ? bound : values[j] + way));
    const least = highsOptimum(tangent, "relaxation", near(problem.lower, -1), near(problem.upper, 1));
    expect(objectiveOf(tangent, values)).toBeCloseTo(least, 3);
    solved++;
    exact += Number(barrier.error < 1e-11);
    barrier.release();
  }
  expect(solved).toBeGreaterThan(30);
  expect(exact).toBeGreaterThan(0.9 * solved);
});

it("keeps a dense column out of the normal equations, and begins no factorization that is too large", () => {
  const covering = (rows, perColumn) => {
    const [random, entries] = [new Random(1), new Triplets()];
    for (let i = 0; i < rows; i++) {
      entries.add(i, rows, 1);
      for (let k = 0; k < perColumn; k++) entries.add(k === 0 ? i : random.below(rows), i, 1);
    }
    const filled = (length, value) => new Float64Array(length).fill(value);
    const sides = { rowLower: filled(rows, 1), rowUpper: filled(rows, Infinity) };
    const box = { lower: filled(rows + 1, 0), upper: filled(rows + 1, Infinity), integer: new Uint8Array(rows + 1) };
    const cost = filled(rows + 1, 1).fill(rows / 2, rows);
    return createProblem({ offset: 0, cost, ...box, ...sides, byColumn: entries.compress(rows, rows + 1) });
  };
  const sparse = new Barrier(covering(5000, 1), undefined, 10);
  expect([sparse.solve(1e-8), sparse.point().objective]).toEqual(["optimal", expect.closeTo(2500, 3)]);
  expect(new Barrier(covering(5000, 5), undefined, 10).solve(1e-8)).toBe("too-large");
});
