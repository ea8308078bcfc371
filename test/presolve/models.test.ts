import { describe, expect, test } from "vitest";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { presolve, restore } from "../../shared/solver/presolve/presolve.ts";
import { hasSharedModels } from "../support/shared-files.ts";
import { solveWithHighs, violation } from "./oracle.ts";
import { loadProblem } from "./problems.ts";

const QUICK_TO_SOLVE = ["egout", "flugpl", "gen", "gt2", "khb05250", "p0033", "p0548", "vpm1", "h80x6320"];

describe.skipIf(!hasSharedModels("presolve of the public models"))("presolve of the public models", () => {
  test.each(QUICK_TO_SOLVE)("keeps the optimum of %s", { timeout: 120_000 }, (name) => {
    const { problem, optimum } = loadProblem(name);
    const { problem: reduced, map } = presolve(problem, { effort: "full" });
    expect(reduced.columns).toBeLessThan(problem.columns);
    const { status, values } = solveWithHighs(reduced);
    expect(status).toBe("optimal");
    const rounded = values.map((value, j) => (reduced.integer[j] ? Math.round(value) : value));
    const restored = restore(structuredClone(map), rounded);
    expect(violation(problem, restored)).toBeLessThan(1e-6);
    expect(objectiveOf(problem, restored) / optimum).toBeCloseTo(1, 6);
  });

  test("gives the same result twice, and a sound one wherever it is stopped", { timeout: 120_000 }, () => {
    const { problem, optimum } = loadProblem("egout");
    expect(presolve(problem, { effort: "full" })).toEqual(presolve(problem, { effort: "full" }));
    for (const looks of [0, 1, 3, 8]) {
      let left = looks;
      const { problem: reduced, map } = presolve(problem, { effort: "full", stopped: () => left-- <= 0 });
      expect(objectiveOf(problem, restore(map, solveWithHighs(reduced).values))).toBeCloseTo(optimum, 3);
    }
  });
});
