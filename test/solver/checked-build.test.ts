import { describe, expect, test } from "vitest";
import { Instance } from "../../shared/solver/lp/simplex/instance.ts";
import { presolve } from "../../shared/solver/presolve/presolve.ts";
import { fixedChargeNetwork } from "../presolve/random-problems.ts";

// Each index is just past its array and well inside the memory, where a build without checks reads on in silence.
describe("the kernels that tests run", () => {
  test("trap where the simplex is asked for a variable that it does not have", () => {
    const { kernel } = Instance.take();
    kernel.allocate(3, 0, 0, 0);
    kernel.create();
    expect(kernel.reducedCostOf(2)).toBe(0);
    expect(() => kernel.reducedCostOf(3)).toThrow(WebAssembly.RuntimeError);
  });

  test("trap where presolve meets an entry in a row that does not exist", () => {
    const problem = fixedChargeNetwork(1, 4);
    problem.byColumn.index[0] = problem.rows;
    expect(() => presolve(problem, { effort: "quick" })).toThrow(WebAssembly.RuntimeError);
  });
});
