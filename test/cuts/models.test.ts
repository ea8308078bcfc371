import { describe, expect, test } from "vitest";
import { addCuts } from "../../shared/solver/cuts/cuts.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { presolve } from "../../shared/solver/presolve/presolve.ts";
import { solveWithHighs, violation } from "../presolve/oracle.ts";
import { loadProblem } from "../presolve/problems.ts";
import { hasSharedModels } from "../support/shared-files.ts";

function strengthen(name) {
  const { problem: original, optimum } = loadProblem(name);
  const { problem } = presolve(original, { effort: "full" });
  const simplex = new Simplex(problem);
  expect(simplex.solve()).toBe("optimal");
  const relaxation = simplex.objective();
  const result = addCuts(problem, simplex, { rounds: 30, stopped: () => false });
  const closed = (result.simplex.objective() - relaxation) / (optimum - relaxation);
  return { problem, strengthened: result.problem, closed };
}

describe.skipIf(!hasSharedModels("cuts on the public models"))("cuts on the public models", () => {
  test.each(["egout", "flugpl", "gen", "khb05250", "p0548", "vpm1"])(
    "keep HiGHS's optimum of %s",
    { timeout: 120_000 },
    (name) => {
      const { problem, strengthened } = strengthen(name);
      expect(strengthened.rows).toBeGreaterThan(problem.rows);
      expect(violation(strengthened, solveWithHighs(problem).values)).toBeLessThan(1e-6);
    },
  );

  test.each(["fiber", "gesa2", "p0282", "p2756", "pp08a", "set1ch"])(
    "close most of the gap of %s, and no more",
    { timeout: 120_000 },
    (name) => {
      const { closed } = strengthen(name);
      expect(closed).toBeGreaterThan(0.8);
      expect(closed).toBeLessThan(1 + 1e-5);
    },
  );
});
