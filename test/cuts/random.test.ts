import { describe, expect, test } from "vitest";
import { createProblem } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { CutLoop } from "../../shared/solver/cuts/cut-loop.ts";
import { addCuts } from "../../shared/solver/cuts/cuts.ts";
import { Separators } from "../../shared/solver/cuts/separators.ts";
import { BasisStatus, Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { enumerate, solveWithHighs, violation } from "../presolve/oracle.ts";
import { conflictProblem, fixedChargeNetwork, problemOf, randomProblem } from "../presolve/random-problems.ts";

/** Set PRESOLVE_SEEDS to run many times as many problems. */
const SCALE = Number(process.env.PRESOLVE_SEEDS ?? 1);
const TIMEOUT = 120_000 * SCALE;

function cut(problem, rounds = 10, stopped = () => false) {
  const simplex = new Simplex(problem);
  if (simplex.solve() !== "optimal") return undefined;
  const before = simplex.objective();
  return { before, ...addCuts(problem, simplex, { rounds, stopped }) };
}

/** The most by which a solution violates each cut, found by having HiGHS maximise the cut over the problem. */
function expectCutsValid(problem, strengthened, label) {
  const { start, index, value } = strengthened.byRow;
  for (let row = problem.rows; row < strengthened.rows; row++) {
    const cost = new Float64Array(problem.columns);
    for (let p = start[row]; p < start[row + 1]; p++) cost[index[p]] = -value[p];
    const worst = solveWithHighs(createProblem({ ...problem, cost, offset: 0 }), "integer", { mip_max_nodes: 500 });
    if (worst.status === "optimal") expect(-worst.objective, label).toBeLessThan(strengthened.rowUpper[row] + 1e-4);
    else expect(["infeasible", "stopped"], label).toContain(worst.status);
  }
}

describe("cuts", () => {
  test("remove no point that enumeration finds", { timeout: TIMEOUT }, () => {
    let cuts = 0;
    for (let seed = 0; seed < 2000 * SCALE; seed++) {
      const problem = seed % 4 ? randomProblem(seed, "integers", 10) : conflictProblem(seed, 10);
      const result = cut(problem, 1 + (seed % 3));
      if (!result || result.problem === problem) continue;
      cuts += result.problem.rows - problem.rows;
      for (const point of enumerate(problem)) {
        if (violation(result.problem, point) > 1e-9) expect.fail(`seed ${seed} loses the point ${point}`);
      }
    }
    expect(cuts).toBeGreaterThan(500);
  });

  test.each([
    ["mixed problems", 150, (seed) => randomProblem(seed, "mixed", 14)],
    ["problems with missing bounds", 150, (seed) => randomProblem(seed, "open", 14)],
    ["fixed-charge networks", 15, (seed) => fixedChargeNetwork(seed, 5)],
  ])("hold for all solutions of %s", { timeout: TIMEOUT }, (_, seeds, generate) => {
    let cuts = 0;
    for (let seed = 0; seed < seeds * SCALE; seed++) {
      const problem = generate(seed);
      const result = cut(problem, 1 + (seed % 4));
      if (!result) continue;
      cuts += result.problem.rows - problem.rows;
      expectCutsValid(problem, result.problem, `seed ${seed}`);
    }
    expect(cuts).toBeGreaterThan(20);
  });

  test("leave a solved LP whose bound HiGHS confirms, and close most of a network's gap", { timeout: TIMEOUT }, () => {
    const problem = fixedChargeNetwork(1, 12);
    const { before, problem: strengthened, simplex } = cut(problem, 30);
    const optimum = solveWithHighs(problem).objective;
    expect(simplex.problem).toBe(strengthened);
    expect(simplex.objective()).toBeCloseTo(solveWithHighs(strengthened, "relaxation").objective, 4);
    expect(simplex.objective()).toBeLessThan(optimum + 1e-6);
    expect((simplex.objective() - before) / (optimum - before)).toBeGreaterThan(0.9);
  });

  test("go on after interruptions, and keep only the cuts that bind", { timeout: TIMEOUT }, () => {
    const problem = fixedChargeNetwork(2, 30);
    const uncut = new Simplex(problem);
    uncut.solve();
    const loop = new CutLoop(new Separators(problem), uncut);
    let interruptions = 0;
    while (!loop.isSpent && loop.bounds.length < 8) loop.advance(() => ++interruptions > 0);
    const { simplex } = loop.finish();
    expect(interruptions).toBeGreaterThan(0);
    expect(simplex.objective()).toBeGreaterThan(loop.bounds[1]);
    expect(violation(simplex.problem, solveWithHighs(problem).values)).toBeLessThan(1e-6);
    expect([...simplex.getBasis().subarray(problem.columns + problem.rows)]).not.toContain(BasisStatus.basic);
  });

  test("hold for all solutions of flows in whole numbers, and of flows both ways", { timeout: TIMEOUT }, () => {
    for (let seed = 0; seed < 10 * SCALE; seed++) {
      const network = fixedChargeNetwork(seed, 6);
      const isChosen = (j) => j % 2 === 0 && (j + seed) % 3 === 0;
      const integer = network.integer.map((whole, j) => (seed % 2 && isChosen(j) ? 1 : whole));
      const lower = network.lower.map((bound, j) => (seed % 2 === 0 && isChosen(j) ? -2 : bound));
      const problem = createProblem({ ...network, integer, lower });
      expectCutsValid(problem, cut(problem, 2).problem, `seed ${seed}`);
    }
  });

  test("find the odd ring that no clique covers", () => {
    const columns = Array(41).fill({ cost: -1, upper: 1, integer: true });
    const rows = columns.map((_, a) => ({ terms: [a, (a + 1) % 41].map((column) => [column, 1]), upper: 1 }));
    const problem = problemOf(columns, rows);
    const simplex = new Simplex(problem);
    simplex.solve();
    // With no tableau row to read, only a sum of the rows can give the cut.
    simplex.tableau.solveRow = () => 0;
    const [ring] = new Separators(problem).separate({ cuts: [], simplex }, 0);
    expect([ring.side, ...ring.value]).toEqual([20, ...Array(41).fill(1)]);
  });

  test("find the clique that edge rows hide", () => {
    const random = new Random(1);
    const columns = Array.from({ length: 12 }, () => ({ cost: -10 - random.next(), upper: 1, integer: true }));
    const edge = (a, b) => ({ terms: [a, b].map((column) => [column, 1]), upper: 1 });
    const rows = columns.flatMap((_, a) => columns.slice(0, a).map((_, b) => edge(a, b)));
    const { simplex } = cut(problemOf(columns, rows), 1);
    expect(simplex.objective()).toBeCloseTo(Math.min(...columns.map(({ cost }) => cost)), 6);
  });

  test("return what they were given when stopped at once", () => {
    const problem = fixedChargeNetwork(1, 8);
    const result = cut(problem, 10, () => true);
    expect(result.problem).toBe(problem);
    expect(result.simplex.objective()).toBe(result.before);
  });
});
