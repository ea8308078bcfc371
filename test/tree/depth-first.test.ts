// The tree of a tiny model runs here as JavaScript, where a known optimum can watch it, and then as WebAssembly.
import { expect, test, vi } from "vitest";
import { parseOptions } from "../../shared/solver/core/options.ts";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Lp } from "../../shared/solver/lp/simplex/lp.ts";
import { Proof } from "../../shared/solver/lp/simplex/proof.ts";
import { OPTIMAL } from "../../shared/solver/lp/simplex/status.ts";
import { tryTiny } from "../../shared/solver/runtime/tiny.ts";
import { branchAndBound } from "../../shared/solver/tiny/depth-first.ts";
import { Loaded } from "../../shared/solver/tiny/loaded.ts";
import { Relaxation } from "../../shared/solver/tiny/relaxation.ts";
import { Tightening } from "../../shared/solver/tiny/tightening.ts";
import { modelOf } from "../pipeline/models.ts";
import { exactOptimum, violation } from "../presolve/oracle.ts";
import { conflictProblem, fixedChargeNetwork, randomProblem, tightProblem } from "../presolve/random-problems.ts";
import { watching } from "../support/watch.ts";

/** Set PRESOLVE_SEEDS to run many times as many problems. */
const SEEDS = 60 * Number(process.env.PRESOLVE_SEEDS ?? 1);
const BUDGET = 20_000;

const FAMILIES = [
  (seed) => tightProblem(seed, 12, 4),
  (seed) => fixedChargeNetwork(seed, 6),
  (seed) => conflictProblem(seed, 14),
  (seed) => randomProblem(seed, "mixed", 14),
];

function lpOf(problem) {
  const lp = new Lp(problem.columns, problem.rows, problem.byColumn.index.length, problem.offset);
  for (const name of ["cost", "lower", "upper", "integer", "rowLower", "rowUpper"]) lp[name].set(problem[name]);
  for (const name of ["start", "index", "value"]) lp.byColumn[name].set(problem.byColumn[name]);
  new Loaded(lp, 1);
  return lp;
}

/** The objective that the tree proves optimal, if it proves one. */
function search(problem) {
  const relaxation = new Relaxation(lpOf(problem));
  if (relaxation.solveRoot(true) !== OPTIMAL) return undefined;
  return branchAndBound(relaxation, BUDGET) ? relaxation.bestObjective : undefined;
}

async function searchAll() {
  const counts = { proved: 0, tried: 0, watched: 0 };
  for (let seed = 0; seed < SEEDS; seed++) {
    const problem = FAMILIES[seed % FAMILIES.length](seed);
    const point = exactOptimum(problem);
    if (!point) continue;
    const optimum = objectiveOf(problem, point);
    const { result, checks } = await watching([point], () => search(problem), `seed ${seed}`);
    const tried = tryTiny(modelOf(problem), parseOptions({}), false);
    for (const objective of [result, tried?.proof && (tried.found.at(-1)?.objective ?? Infinity)]) {
      if (objective !== undefined)
        expect((objective - optimum) / (1 + Math.abs(optimum)), `seed ${seed}`).toBeCloseTo(0, 5);
    }
    counts.proved += Number(result !== undefined);
    counts.tried += Number(tried?.proof !== undefined);
    counts.watched += checks.within;
  }
  return counts;
}

test("it never cuts off HiGHS's optimum, and proves that", async () => {
  const { proved, tried, watched } = await searchAll();
  expect(Math.min(proved, tried)).toBeGreaterThan(0.6 * SEEDS);
  expect(watched).toBeGreaterThan(SEEDS / 2);
});

test("tightening keeps every solution, and lets no other point in", () => {
  const counts = { changed: 0, solutions: 0, others: 0 };
  for (let seed = 0; seed < 4 * SEEDS; seed++) {
    const random = new Random(seed);
    const between = (least, most) => least + random.below(most - least + 1);
    const lp = new Lp(4, 2, 8, 0);
    lp.integer.set([1, 1, 0, 0]);
    lp.byColumn.start.set([0, 2, 4, 6, 8]);
    for (let p = 0; p < 8; p++) {
      lp.byColumn.index[p] = p % 2;
      lp.byColumn.value[p] = (random.below(2) ? 1 : -1) * between(1, p < 4 ? 40 : 3);
    }
    for (let j = 0; j < 4; j++) {
      lp.lower[j] = between(-1, 1);
      lp.upper[j] = lp.lower[j] + between(1, j < 2 ? 2 : 4);
    }
    for (let i = 0; i < 2; i++) {
      const [side, kind] = [between(-30, 30), random.below(5)];
      [lp.rowLower[i], lp.rowUpper[i]] = [kind < 2 ? -Infinity : side, kind > 2 ? Infinity : side + 9];
    }
    new Loaded(lp, 1);
    const { problem, hasChanged } = new Tightening(lp);
    counts.changed += Number(hasChanged);
    for (let k = 0; k < 100; k++) {
      const point = lp.lower.map(
        (least, j) => least + between(0, (lp.upper[j] - least) * (j < 2 ? 1 : 2)) / (j < 2 ? 1 : 2),
      );
      const isSolution = violation(lp, point) <= 1e-9;
      if (isSolution !== violation(problem, point) <= 1e-9) expect.fail(`Seed ${seed} differs at ${point}.`);
      counts[isSolution ? "solutions" : "others"]++;
    }
  }
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(SEEDS / 2);
});

test("the watch notices a proof that claims too much", async ({ onTestFinished }) => {
  const { ofCutoff } = Proof.prototype;
  const spy = vi.spyOn(Proof.prototype, "ofCutoff").mockImplementation(function (cutoff) {
    ofCutoff.call(this, cutoff - 0.1 * Math.abs(cutoff));
  });
  onTestFinished(() => spy.mockRestore());
  await expect(searchAll()).rejects.toThrow("The known solution is cut off");
});
