import { describe, expect, it } from "vitest";
import { now } from "../../shared/solver/core/clock.ts";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Objective } from "../../shared/solver/nonlinear/objective.ts";
import { Approximation } from "../../shared/solver/nonlinear/outer/approximation.ts";
import { largestDiagonal } from "../../shared/solver/nonlinear/outer/diagonal.ts";
import { separate } from "../../shared/solver/nonlinear/outer/separable.ts";
import { findSwitches } from "../../shared/solver/nonlinear/outer/switches.ts";
import { firstSolution } from "../../shared/solver/nonlinear/subsolvers/first-solution.ts";
import { outerApproximation } from "../../shared/solver/nonlinear/subsolvers/outer.ts";
import { perspectiveRounding } from "../../shared/solver/nonlinear/subsolvers/perspective-rounding.ts";
import { nonlinearRoot } from "../../shared/solver/nonlinear/subsolvers/root.ts";
import { separableForm } from "../../shared/solver/nonlinear/subsolvers/separable-form.ts";
import { tabu } from "../../shared/solver/nonlinear/subsolvers/tabu.ts";
import { tangentTree } from "../../shared/solver/nonlinear/subsolvers/tangent-tree.ts";
import { searchWith } from "../solver/recording-search.ts";
import { watching } from "../support/watch.ts";
import { nonlinearStore, runEngine } from "./engine-run.ts";
import { checked, gram, highsQuadratic, modelOf, overAssignments, problemOf, sparse } from "./models.ts";

const range = (count) => Array.from({ length: count }, (_, k) => k);
const square = (size, entry) => range(size).map((i) => range(size).map((j) => entry(i, j)));
const finish = (work) => {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
};

/** A covariance from so many factors, and each variable's own variance. */
function covariance(random, size, factors) {
  const loadings = range(size).map(() => range(factors).map(() => random.next() - 0.5));
  const own = range(size).map(() => 0.1 + random.next());
  const shared = (i, j) => loadings[i].reduce((sum, loading, k) => sum + loading * loadings[j][k], 0);
  return { own, dense: square(size, (i, j) => shared(i, j) + (i === j ? own[i] : 0)) };
}

/** Weights, then a binary for each. `switchRows` gives each pair's rows as `[lower, ofWeight, ofBinary, upper]`. */
function switched(dense, { bounds, switchRows, total, held, cost }) {
  const size = dense.length;
  const line = (ofWeight, ofBinary) => [...range(size).map(ofWeight), ...range(size).map(ofBinary)];
  const only = (j, entry) => (k) => (k === j ? entry : 0);
  const [one, zero] = [() => 1, () => 0];
  const problem = problemOf(
    [...range(size).map(bounds), ...range(size).map(() => [0, 1, true])],
    [
      [total, line(one, zero), total],
      [held[0], line(zero, one), held[1]],
      ...range(size).flatMap((j) => switchRows(j).map(([lo, x, z, up]) => [lo, line(only(j, x), only(j, z)), up])),
    ],
    cost,
  );
  return { problem, quadratic: sparse(square(2 * size, (i, j) => dense[i]?.[j] ?? 0)) };
}

/** Five variables: long only, long and short, switched off by a one, held away from zero, or whole. */
function smallModel(seed) {
  const random = new Random(seed + 4e6);
  const size = 5;
  const unit = [1, 1e-4, 1e4][seed % 3];
  const matrices = [
    () => square(size, (i, j) => (i === j ? 0.2 + 2 * random.next() : 0)),
    () => covariance(random, size, 1).dense,
    () => covariance(random, size, 4).dense,
    () => gram(random, size, 3),
  ];
  const kinds = range(size).map(() => random.below(5));
  const switchRows = (j) => {
    const [least, most] = [1 + random.below(3), 5 + random.below(8)];
    return [
      [
        [0, 1, -least, Infinity],
        [0, -2, 2 * most, Infinity],
      ],
      [
        [0, 1, most, Infinity],
        [-Infinity, 1, -most, 0],
      ],
      [
        [least, 1, least, Infinity],
        [-Infinity, 1, most, most],
      ],
      [[-Infinity, 1, -most, 1.5]],
      [[-Infinity, 1, -2, 0]],
    ][kinds[j]];
  };
  const bounds = (j) =>
    [
      [0, Infinity],
      [-Infinity, Infinity],
      [0, Infinity],
      [1.5, Infinity],
      [0, 2, true],
    ][kinds[j]];
  const cost = range(2 * size).map((j) => unit * (j < size ? random.below(9) - 4 : random.below(30)));
  const dense = matrices[seed % matrices.length]().map((row) => row.map((entry) => unit * entry));
  return { unit, ...switched(dense, { bounds, switchRows, total: 3 + 25 * random.next(), held: [0, 4], cost }) };
}

/** HiGHS's tolerances are absolute, so it gets the objective in its own units. */
function optimumOf({ problem, quadratic, unit }) {
  const plain = { ...problem, cost: problem.cost.map((c) => c / unit) };
  const terms = { ...quadratic, value: quadratic.value.map((q) => q / unit) };
  return unit * overAssignments(problem, (lower, upper) => highsQuadratic(plain, terms, lower, upper));
}

/** Exactly two of many assets are held, so every choice can be weighed in closed form. */
function pairsModel(dense, random) {
  const size = dense.length;
  const cost = range(2 * size).map((j) => (j < size ? 0.1 * random.next() : 0));
  const switchRows = () => [[-Infinity, 1, -1, 0]];
  const model = switched(dense, { bounds: () => [0, 1], switchRows, total: 1, held: [2, 2], cost });
  let best = { objective: Infinity };
  for (const i of range(size)) {
    for (const j of range(i)) {
      const [a, b, c] = [dense[i][i], dense[i][j], dense[j][j]];
      const x = Math.min(1, Math.max(0, (c - b + cost[j] - cost[i]) / (a - 2 * b + c)));
      const objective = (a * x * x + c * (1 - x) ** 2) / 2 + b * x * (1 - x) + cost[i] * x + cost[j] * (1 - x);
      if (objective < best.objective)
        best = { objective, entries: { [i]: x, [j]: 1 - x, [size + i]: 1, [size + j]: 1 } };
    }
  }
  return { ...model, optimum: best.objective, values: Float64Array.from(cost, (_, j) => best.entries[j] ?? 0) };
}

/** A search by one prover, with no other after the root. `separable` runs it until that form is there. */
function searchOf({ problem, quadratic }, prover) {
  const { store, run } = nonlinearStore(problem, { quadratic }, { gap: 1e-6 });
  let approximation: Approximation;
  const held = (context) => {
    approximation = context.shared(Approximation);
    return prover(context);
  };
  const search = searchWith(store, [nonlinearRoot, firstSolution, separableForm, held]);
  const separable = () => {
    search.run(() => approximation.isReady());
    return approximation.separable;
  };
  return { store, run, search, separable };
}

describe("the diagonal", () => {
  const unitOf = (dense) =>
    Float64Array.from(square(dense.length, (i, j) => dense[i][j] / Math.sqrt(dense[i][i] * dense[j][j])).flat());

  it("is each variable's own variance in a factor model that was saved with seven digits", () => {
    const { own, dense } = covariance(new Random(1), 80, 6);
    const saved = dense.map((row) => row.map((entry) => Number(entry.toPrecision(7))));
    const diagonal = finish(largestDiagonal(unitOf(saved), 80, range(80))).entries;
    for (const j of range(80)) {
      expect(diagonal[j]).toBeLessThan(own[j] / dense[j][j]);
      expect(diagonal[j]).toBeGreaterThan(own[j] / dense[j][j] - 1e-3);
    }
  });

  it("comes within 2% of the known optimum where there are no factors to find", () => {
    // With Q = D + P and P singular along a vector of ones and minus ones, no diagonal has a larger sum than D's.
    const random = new Random(2);
    const size = 30;
    const signs = range(size).map(() => (random.next() < 0.5 ? -1 : 1));
    const rows = range(size).map(() => {
      const row = range(size).map(() => random.next() - 0.5);
      const along = row.reduce((sum, entry, j) => sum + entry * signs[j], 0) / size;
      return row.map((entry, j) => (entry - along * signs[j]) / 2.5);
    });
    const singular = square(size, (i, j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0));
    const most = range(size).reduce((sum, j) => sum + 1 - singular[j][j], 0);
    const matrix = Float64Array.from(square(size, (i, j) => (i === j ? 1 : singular[i][j])).flat());
    const sum = finish(largestDiagonal(matrix, size, range(size))).entries.reduce((total, entry) => total + entry);
    expect(sum).toBeLessThan(most);
    expect(sum).toBeGreaterThan(0.98 * most);
  });

  it("is zero for a singular matrix", () => {
    const dense = covariance(new Random(3), 12, 8);
    const singular = square(12, (i, j) => dense.dense[i][j] - (i === j ? dense.own[i] : 0));
    expect(Math.max(...finish(largestDiagonal(unitOf(singular), 12, range(12))).entries)).toBe(0);
  });
});

it("finds a switch through a chain of rows, and none where the variable stays free", () => {
  // x ≤ a ≤ 9z and x ≥ 2z, and y ≤ 1 + 5z.
  const problem = problemOf(
    [
      [0, Infinity],
      [0, Infinity],
      [0, Infinity],
      [0, 1, true],
    ],
    [
      [-Infinity, [1, -1, 0, 0], 0],
      [-Infinity, [0, 1, 0, -9], 0],
      [0, [1, 0, 0, -2], Infinity],
      [-Infinity, [0, 0, 1, -5], 1],
    ],
  );
  expect([...findSwitches(problem, (j) => j !== 1).of]).toEqual([[0, { binary: 3, off: 0, held: 0, from: 2, to: 9 }]]);
});

it("the separable form has the checker's objective at any point, with a rest and without", () => {
  for (const [size, factors, hasRest] of [
    [8, 8, false],
    [200, 200, true],
  ]) {
    const random = new Random(size);
    const { problem, quadratic, values } = pairsModel(covariance(random, size, factors).dense, random);
    const origin = problem.cost.map(() => random.next());
    const separable = finish(separate(problem, new Objective(problem, { quadratic }), origin, values));
    expect(separable.rest >= 0).toBe(hasRest);
    const objective = objectiveOf(separable.problem, separable.lift(values)) / separable.scale;
    expect(objective).toBeCloseTo(checked(modelOf(problem, { quadratic }), values), 8);
  }
});

const smallModels = range(30).map((seed) => {
  const model = smallModel(seed);
  let optimum: number | undefined;
  return { ...model, seed, optimum: () => (optimum ??= optimumOf(model)) };
});

describe.each([
  ["the tangent tree", tangentTree],
  ["the linear search on tangents", outerApproximation],
])("%s alone", { timeout: 120_000 }, (_, prover) => {
  it("proves what enumeration finds, whatever the switches and the units", () => {
    for (const model of smallModels) {
      const { store, run, search } = searchOf(model, prover);
      search.run();
      const optimum = model.optimum();
      const slack = 2e-6 * (model.unit + Math.abs(optimum));
      expect(store.ending, `seed ${model.seed}`).toBe("exhausted");
      if (optimum === Infinity) expect(store.best(), `seed ${model.seed}`).toBeUndefined();
      else {
        expect(Math.abs(store.best().objective - optimum), `seed ${model.seed}`).toBeLessThan(slack);
        expect(run.bound, `seed ${model.seed}`).toBeLessThan(optimum + slack);
      }
    }
    expect(smallModels.map(({ optimum }) => optimum())).toContain(Infinity);
  });

  it.each([
    [30, 3],
    [12, 12],
  ])("keeps the best pair of %i assets with %i factors through every cut and node", async (size, factors) => {
    const random = new Random(size);
    const model = pairsModel(covariance(random, size, factors).dense, random);
    const { store, search, separable } = searchOf(model, prover);
    const { checks } = await watching([separable().lift(model.values)], () => search.run());
    expect(checks.cut).toBeGreaterThan(size);
    expect(checks.proved).toBeGreaterThan(0);
    expect(store.ending).toBe("exhausted");
    expect(store.best().objective).toBeCloseTo(model.optimum, 7);
  });
});

it("repeats a search of a portfolio exactly", { timeout: 120_000 }, async () => {
  const random = new Random(5);
  const { problem, quadratic, optimum } = pairsModel(covariance(random, 60, 5).dense, random);
  const trace = async () => {
    const { solutions, bound, ending } = await runEngine(problem, { quadratic });
    return { objectives: solutions.map(({ objective }) => objective), bound, ending, work: now() };
  };
  const first = await trace();
  expect(first.objectives.at(-1)).toBeCloseTo(optimum, 7);
  expect(await trace()).toEqual(first);
});

it("rounding the tangent tree's first points finds the best pair", () => {
  const random = new Random(6);
  const { problem, quadratic, optimum } = pairsModel(covariance(random, 60, 5).dense, random);
  const { store, run } = nonlinearStore(problem, { quadratic });
  searchWith(store, [nonlinearRoot, firstSolution, separableForm, tangentTree, perspectiveRounding]).run();
  expect(run.best().foundBy).toBe("perspective-rounding");
  expect(run.best().objective).toBeCloseTo(optimum, 7);
});

it("tabu search reaches the optimum of a colouring in which no pair of moves changes who has the last colour", () => {
  const [nodes, colours] = [9, 3];
  const size = nodes * colours;
  for (const seed of range(3)) {
    const random = new Random(seed);
    const drawn = square(size, () => random.below(19) - 9);
    const dense = square(size, (i, j) => drawn[i][j] + drawn[j][i]);
    const exactly = (count, counts) => [count, range(size).map((j) => Number(counts(j))), count];
    const problem = problemOf(
      range(size).map(() => [0, 1, true]),
      [
        ...range(nodes).map((node) => exactly(1, (j) => Math.floor(j / colours) === node)),
        exactly(4, (j) => j % colours === 0),
      ],
    );
    let optimum = Infinity;
    for (const code of range(colours ** nodes)) {
      const chosen = range(nodes).map((node) => colours * node + (Math.floor(code / colours ** node) % colours));
      if (chosen.filter((j) => j % colours === 0).length !== 4) continue;
      optimum = Math.min(
        optimum,
        chosen.reduce((sum, i) => chosen.reduce((inner, j) => inner + dense[i][j] / 2, sum), 0),
      );
    }
    const { store, run } = nonlinearStore(problem, { quadratic: sparse(dense) });
    searchWith(store, [nonlinearRoot, firstSolution, tabu]).run();
    expect(run.best()).toMatchObject({ objective: optimum, foundBy: "tabu" });
    expect(run.refused).toBe(0);
  }
});
