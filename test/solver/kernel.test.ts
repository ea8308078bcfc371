import { describe, expect, it } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { Factor } from "../../shared/solver/lp/simplex/factor.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { SparseVector } from "../../shared/solver/lp/simplex/sparse-vector.ts";
import { highsOptimum, randomProblem } from "./random-problems.ts";

function denseColumn({ byColumn, columns, rows }, variable) {
  const column = new Float64Array(rows);
  if (variable >= columns) column[variable - columns] = 1;
  else
    for (let p = byColumn.start[variable]; p < byColumn.start[variable + 1]; p++)
      column[byColumn.index[p]] = byColumn.value[p];
  return column;
}

function vectorOf(values) {
  const vector = new SparseVector(values.length);
  for (const [i, x] of values.entries()) if (x !== 0) vector.add(i, x);
  return vector;
}

/** The largest residual of B x = b and Bᵀ y = b, by plain multiplication. */
function residual(problem, factor, basic, random) {
  const b = Float64Array.from(basic, () => (random.next() < 0.3 ? random.next() : 0));
  const [x, y] = [vectorOf(b), vectorOf(b)];
  x.density = y.density = 2 * random.below(2);
  factor.ftran(x, x, false);
  factor.btran(y, false);
  const columns = Array.from(basic, (variable) => denseColumn(problem, variable));
  const errors = b.map((side, i) =>
    Math.max(
      Math.abs(columns.reduce((sum, column, k) => sum + column[i] * x.values[k], -side)),
      Math.abs(columns[i].reduce((sum, entry, k) => sum + entry * y.values[k], -side)),
    ),
  );
  return Math.max(...errors);
}

function exchange(problem, factor, basic, entering) {
  const column = vectorOf(denseColumn(problem, entering));
  factor.ftran(column, column, true);
  const sizes = column.values.map(Math.abs);
  const position = sizes.indexOf(Math.max(...sizes));
  if (sizes[position] < 0.01) return;
  factor.btran(vectorOf(sizes.map((_, k) => +(k === position))), true);
  factor.update(position, column.values[position]);
  basic[position] = entering;
}

const outcomeOf = (simplex) => ({ optimal: simplex.objective(), infeasible: Infinity, unbounded: -Infinity });

function expectOptimum(simplex, expected, label) {
  const status = simplex.solve();
  const found = outcomeOf(simplex)[status];
  if (Number.isFinite(expected)) expect(found, label).toBeCloseTo(expected, 4);
  else expect(found, label).toBe(expected);
}

describe("the factorization", () => {
  it("solves with B and its transpose after building, updating and undoing", () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = new Random(seed);
      const problem = randomProblem(seed, { integers: 0, continuous: 70, rows: 40, density: 0.03 + seed / 200 });
      const factor = new Factor(problem.byColumn, problem.rows);
      const variables = Int32Array.from({ length: 110 }, (_, k) => k);
      random.shuffle(variables);
      const basic = variables.slice(0, 40);
      factor.build(basic);
      expect(residual(problem, factor, basic, random)).toBeLessThan(1e-5);
      for (let k = 0; k < 20; k++) exchange(problem, factor, basic, random.below(110));
      const [saved, updates] = [basic.slice(), factor.updates];
      for (let k = 0; k < 20; k++) exchange(problem, factor, basic, random.below(110));
      expect(residual(problem, factor, basic, random)).toBeLessThan(1e-5);
      factor.undoTo(updates);
      expect(residual(problem, factor, saved, random)).toBeLessThan(1e-5);
    }
  });

  it("replaces a dependent column by a logical", () => {
    const matrix = {
      start: Int32Array.of(0, 2, 4),
      index: Int32Array.of(0, 1, 0, 1),
      value: Float64Array.of(1, 2, 2, 4),
    };
    const basic = Int32Array.of(0, 1);
    expect(new Factor(matrix, 2).build(basic)).toBe(1);
    expect(basic.filter((variable) => variable >= 2)).toHaveLength(1);
  });
});

describe("the simplex method", () => {
  it("agrees with HiGHS from any starting basis, on optimal, infeasible and unbounded problems", () => {
    const kinds = new Set();
    for (let seed = 0; seed < 400; seed++) {
      const random = new Random(seed);
      const size = 2 + (seed % 30);
      const problem = randomProblem(seed, {
        integers: size,
        continuous: size,
        rows: 2 + random.below(2 * size),
        density: 0.3,
      });
      const expected = highsOptimum(problem);
      kinds.add(Number.isFinite(expected) ? 0 : expected);
      expectOptimum(new Simplex(problem), expected, `seed ${seed}`);
      const anyBasis = Uint8Array.from({ length: problem.columns + problem.rows }, () => random.below(3));
      expectOptimum(new Simplex(problem, anyBasis), expected, `seed ${seed}, any basis`);
    }
    expect(kinds.size).toBe(3);
  });

  it("takes long steps over hundreds of bound flips", () => {
    for (let seed = 0; seed < 30; seed++) {
      const problem = randomProblem(seed, { integers: 400, continuous: 0, rows: 1 + (seed % 4), density: 0.9 });
      const random = new Random(seed);
      if (seed % 2 === 0) for (let j = 0; j < 400; j++) problem.cost[j] += random.next();
      const simplex = new Simplex(problem);
      expectOptimum(simplex, highsOptimum(problem), `seed ${seed}`);
      expect(simplex.tableau.pivots).toBeLessThan(60);
    }
  });

  it("follows bounds as they tighten and relax, and returns to a saved state", () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const problem = randomProblem(seed, { integers: 15, continuous: 8, rows: 14, density: 0.3 });
      const simplex = new Simplex(problem);
      if (simplex.solve() !== "optimal") continue;
      const root = simplex.objective();
      simplex.save();
      const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
      for (let change = 0; change < 15; change++) {
        const j = random.below(15);
        const fixed = lower[j] === upper[j];
        lower[j] = fixed ? problem.lower[j] : lower[j] + random.below(upper[j] - lower[j] + 1);
        upper[j] = fixed ? problem.upper[j] : lower[j];
        simplex.setBounds(j, lower[j], upper[j]);
        expectOptimum(simplex, highsOptimum(problem, "relaxation", lower, upper), `seed ${seed}`);
      }
      simplex.restore();
      expectOptimum(simplex, root, `seed ${seed}, restored`);
    }
  });
});
