import { describe, expect, it } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { NodeLp } from "../../shared/solver/tree/node-lp.ts";
import { planOf } from "../../shared/solver/walk/pivot.ts";
import { Walk } from "../../shared/solver/walk/walk.ts";
import { highsOptimum, randomProblem } from "./random-problems.ts";
import { recordingStore } from "./recording-search.ts";

describe("the walk", () => {
  it("stands, after each step, at HiGHS's optimum of the LP with the super-basics fixed", () => {
    const seen = { optimal: 0, infeasible: 0, blocked: 0, unblocked: 0 };
    for (let seed = 0; seed < 200; seed++) {
      const problem = randomProblem(seed, { integers: 12, continuous: 4, rows: 9, density: 0.4, width: 5 });
      const simplex = new Simplex(problem);
      if (simplex.solve() !== "optimal") continue;
      const walked = (_, steps) => {
        for (const step of steps) {
          seen[step.blocked ? "blocked" : "unblocked"]++;
          expect(Number.isInteger(step.from)).toBe(false);
          expect(store.best().values[step.variable] + 0).toBe(step.to + 0);
        }
      };
      const { store } = recordingStore(problem, { walked });
      const node = new NodeLp(simplex, store, () => false);
      const walk = new Walk(node, new Random(seed));
      walk.observe = (status) => {
        const { lower, upper } = node.domain;
        const held = (bounds, own) => own.map((bound, j) => (problem.integer[j] ? bounds[j] : bound));
        const expected = highsOptimum(problem, "relaxation", held(lower, problem.lower), held(upper, problem.upper));
        seen[status]++;
        if (status === "optimal") expect(simplex.objective(), `seed ${seed}`).toBeCloseTo(expected, 4);
        else expect([status, expected], `seed ${seed}`).toEqual(["infeasible", Infinity]);
      };
      walk.restart(planOf(seed, 0));
      walk.advance();
    }
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });
});
