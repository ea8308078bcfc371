import { describe, expect, test } from "vitest";
import { now, setClock } from "../../shared/solver/core/clock.ts";
import { presolve } from "../../shared/solver/presolve/presolve.ts";
import { watching } from "../support/watch.ts";
import { conflictProblem, randomProblem, rescaled } from "./random-problems.ts";

/** Set PRESOLVE_SEEDS to run many times as many problems. */
const SCALE = Number(process.env.PRESOLVE_SEEDS ?? 1);

describe("each step of presolve", () => {
  test("keeps any solution, or trades it for one as good", { timeout: 120_000 * SCALE }, async () => {
    let watched = 0;
    for (let seed = 0; seed < 6000 * SCALE; seed++) {
      const plain = randomProblem(seed, ["integers", "mixed", "open"][seed % 3], 8 + 4 * (seed % 5));
      const problem = seed % 2 ? rescaled(plain, seed, 2) : plain;
      const { checks } = await watching([problem.hidden], () => presolve(problem, { effort: "full" }), `seed ${seed}`);
      watched += checks.presolve;
    }
    expect(watched).toBeGreaterThan(4000);
  });
});

describe("presolve's work", () => {
  test("is on the clock whenever it asks whether to stop, and is the same each time", () => {
    const problem = conflictProblem(3, 200);
    const run = () => {
      const readings = [];
      setClock(0);
      presolve(problem, { effort: "full", stopped: () => readings.push(now()) < 0 });
      return { readings, total: now() };
    };
    const { readings, total } = run();
    expect(new Set(readings).size).toBeGreaterThan(5);
    expect(readings.at(-1)).toBeGreaterThan(total / 2);
    expect(run()).toEqual({ readings, total });
    setClock(0);
    presolve(problem, { effort: "full" });
    expect(now()).toBe(total);
  });
});
