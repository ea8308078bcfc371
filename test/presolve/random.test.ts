import { describe, expect, test } from "vitest";
import { createProblem, objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { presolve, project, restore } from "../../shared/solver/presolve/presolve.ts";
import { enumerate, solveWithHighs, violation } from "./oracle.ts";
import { conflictProblem, randomProblem, rescaled } from "./random-problems.ts";

/** Set PRESOLVE_SEEDS to run many times as many problems. */
const SCALE = Number(process.env.PRESOLVE_SEEDS ?? 1);
const TIMEOUT = 120_000 * SCALE;
const EFFORTS = ["quick", "full"];

const least = (problem, points) =>
  points.reduce((best, point) => Math.min(best, objectiveOf(problem, point)), Infinity);

function expectRestores(problem, presolved, point, label) {
  const restored = restore(presolved.map, point);
  if (violation(problem, restored) > 1e-6) expect.fail(`${label}: the restored point is infeasible`);
  const difference = objectiveOf(problem, restored) - objectiveOf(presolved.problem, point);
  if (Math.abs(difference) > 1e-6) expect.fail(`${label}: restoring changed the objective by ${difference}`);
  if (project(presolved.map, restored).some((value, j) => value !== point[j])) expect.fail(`${label}: a column moved`);
}

/** The optimum, Infinity for an infeasible problem, or -Infinity for an unbounded one. HiGHS's presolve stays out of it. */
function optimumOf(problem) {
  const solve = (target, kind) => solveWithHighs(target, kind, { presolve: "off", mip_max_nodes: 2000 });
  const withoutCost = createProblem({ ...problem, cost: new Float64Array(problem.columns) });
  const bounded = solve(problem, "relaxation").status === "optimal";
  const { status, objective, values } = solve(bounded ? problem : withoutCost, "integer");
  if (status === "optimal") return { optimum: bounded ? objective : -Infinity, values };
  return { optimum: status === "infeasible" ? Infinity : Number.NaN };
}

describe("presolve of random problems", () => {
  test("keeps the optimum that enumeration finds, and restores every feasible point", { timeout: TIMEOUT }, () => {
    let remaining = 0;
    for (let seed = 0; seed < 1500 * SCALE; seed++) {
      const problem = seed % 3 ? randomProblem(seed, "integers") : conflictProblem(seed, 10);
      const optimum = least(problem, enumerate(problem));
      for (const effort of EFFORTS) {
        const label = `seed ${seed}, ${effort}`;
        const presolved = presolve(problem, { effort });
        const points = presolved === "infeasible" ? [] : enumerate(presolved.problem);
        for (const point of points) expectRestores(problem, presolved, point, label);
        expect(least(presolved.problem, points), label).toBeCloseTo(optimum, 6);
        if (points.length > 1) remaining++;
      }
    }
    expect(remaining).toBeGreaterThan(250);
  });

  test.each(["mixed", "open"])("keeps HiGHS's verdict and optimum on %s problems", { timeout: TIMEOUT }, (kind) => {
    const verdicts = new Set();
    for (let seed = 0; seed < 200 * SCALE; seed++) {
      const problem = randomProblem(seed, kind, 8 + 4 * (seed % 3));
      const { optimum } = optimumOf(problem);
      if (Number.isNaN(optimum)) continue;
      verdicts.add(Number.isFinite(optimum) || optimum);
      const label = `seed ${seed}`;
      const posed = seed % 2 ? rescaled(problem, seed, 2) : problem;
      const presolved = presolve(posed, { effort: seed % 4 ? "full" : "quick" });
      const reduced = presolved === "infeasible" ? { optimum: Infinity } : optimumOf(presolved.problem);
      if (Number.isNaN(reduced.optimum)) continue;
      expect(reduced.optimum, label).toBeCloseTo(optimum, 3);
      if (reduced.values && violation(presolved.problem, reduced.values) < 1e-8) {
        expectRestores(posed, presolved, reduced.values, label);
      }
    }
    expect(verdicts.size).toBe(kind === "open" ? 3 : 2);
  });

  test("takes bounds in place of the problem's own, and changes neither", { timeout: TIMEOUT }, () => {
    for (let seed = 0; seed < 300 * SCALE; seed++) {
      const problem = randomProblem(seed, "integers", 12);
      const random = new Random(seed);
      const lower = problem.lower.map((bound, j) => bound + random.below(problem.upper[j] - bound + 1) * (j % 2));
      const upper = problem.upper.map((bound, j) => (j % 2 ? lower[j] : bound));
      const before = structuredClone({ problem, lower, upper });
      const presolved = presolve(problem, { lower, upper, effort: "quick" });
      expect({ problem, lower, upper }).toEqual(before);
      const narrowed = createProblem({ ...problem, lower, upper });
      const points = presolved === "infeasible" ? [] : enumerate(presolved.problem);
      for (const point of points) expectRestores(narrowed, presolved, point, `seed ${seed}`);
      expect(least(presolved.problem, points)).toBeCloseTo(least(narrowed, enumerate(narrowed)), 6);
    }
  });
});
