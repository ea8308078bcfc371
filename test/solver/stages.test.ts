import { describe, expect, it } from "vitest";
import { enumerate, highsOptimum, randomProblem } from "./random-problems.ts";
import { runStages } from "./recording-search.ts";

const small = Array.from({ length: 300 }, (_, seed) => {
  const problem = randomProblem(seed, { integers: 3 + (seed % 4), continuous: seed % 3, rows: 2 + (seed % 5) });
  return { seed, problem, optimum: enumerate(problem) };
});

describe("against enumeration", () => {
  it("pivot contradicts nothing, and solves at least 95% of the feasible problems", async () => {
    let [feasible, solved] = [0, 0];
    for (const { seed, problem, optimum } of small) {
      const { ending, objective, run } = await runStages(problem, { method: "pivot" });
      expect(ending === "unbounded", `seed ${seed}`).toBe(optimum === -Infinity);
      if (ending === "unbounded") continue;
      expect(objective, `seed ${seed}`).toBeGreaterThanOrEqual(optimum - 1e-5);
      expect(run.bound, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-5);
      if (ending === "exhausted") expect(objective, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-5);
      feasible += +(optimum < Infinity);
      solved += +(objective < Infinity);
    }
    expect(feasible).toBeGreaterThan(150);
    expect(solved).toBeGreaterThanOrEqual(0.95 * feasible);
  });

  it("auto proves every optimum, and every infeasibility", async () => {
    for (const { seed, problem, optimum } of small) {
      const { ending, objective, run } = await runStages(problem, {});
      expect(ending, `seed ${seed}`).toBe(optimum === -Infinity ? "unbounded" : "exhausted");
      if (ending === "unbounded") continue;
      expect(objective, `seed ${seed}`).toBeCloseTo(optimum, 4);
      expect(run.bound, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-5);
    }
  });
});

describe("pivot", () => {
  it("calls no feasible problem infeasible where propagation moves a wide integer past its target", async () => {
    for (let seed = 0; seed < 600; seed++) {
      const problem = randomProblem(seed, { integers: 5, continuous: seed % 2, rows: 4, density: 0.6, width: 12 });
      const { ending, objective } = await runStages(problem, { method: "pivot", first: true });
      if (ending === "exhausted" && objective === Infinity)
        expect(highsOptimum(problem, "integer"), `seed ${seed}`).toBe(Infinity);
    }
  });

  const problems = Array.from({ length: 60 }, (_, seed) =>
    randomProblem(seed, { integers: 10, continuous: seed % 3, rows: 5, density: 0.7, width: 6 }),
  );

  it("ends where no move of one integer, or of two that share a row, is better", async () => {
    let checked = 0;
    for (const problem of problems.slice(0, 24)) {
      const { ending, objective, run } = await runStages(problem, { method: "pivot" });
      if (ending !== "local-optimum") continue;
      checked++;
      const rowsOf = (j) => problem.byColumn.index.subarray(problem.byColumn.start[j], problem.byColumn.start[j + 1]);
      const moves = Array.from({ length: 20 }, (_, k) => [k >> 1, k & 1 ? 1 : -1]);
      const pairs = moves.flatMap((a) =>
        moves.filter((b) => b[0] > a[0] && rowsOf(a[0]).some((i) => rowsOf(b[0]).includes(i))).map((b) => [a, b]),
      );
      for (const changes of [...moves.map((move) => [move]), ...pairs]) {
        const point = run.best().values.slice();
        for (const [j, way] of changes) point[j] += way;
        if (changes.some(([j]) => point[j] < problem.lower[j] || point[j] > problem.upper[j])) continue;
        const held = (bounds) => bounds.map((bound, j) => (problem.integer[j] ? point[j] : bound));
        expect(highsOptimum(problem, "relaxation", held(problem.lower), held(problem.upper))).toBeGreaterThan(
          objective - 1e-5,
        );
      }
    }
    expect(checked).toBeGreaterThan(5);
  });

  it("gives the same sequence of solutions for the same seed", async () => {
    for (const problem of problems) {
      const [first, second] = [
        await runStages(problem, { method: "pivot", seed: 5 }),
        await runStages(problem, { method: "pivot", seed: 5 }),
      ];
      expect(second.run.solutions).toEqual(first.run.solutions);
    }
  });
});

describe("auto", () => {
  it("proves HiGHS's optimum on problems that need a tree", async () => {
    let pivots = 0;
    for (let seed = 0; seed < 60; seed++) {
      const problem = randomProblem(seed, { integers: 18, continuous: seed % 5, rows: 10, density: 0.4, width: 4 });
      if (highsOptimum(problem) === -Infinity) continue;
      const optimum = highsOptimum(problem, "integer");
      const { ending, objective, run } = await runStages(problem, { seed });
      expect(ending, `seed ${seed}`).toBe("exhausted");
      expect(objective, `seed ${seed}`).toBeCloseTo(optimum, 3);
      expect(run.bound, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-4);
      pivots += run.counts.pivots;
    }
    expect(pivots).toBeGreaterThan(3000);
  });
});
