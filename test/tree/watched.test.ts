import { afterEach, describe, expect, test, vi } from "vitest";
import { setClock } from "../../shared/solver/core/clock.ts";
import { createProblem, objectiveOf } from "../../shared/solver/core/problem.ts";
import { Store } from "../../shared/solver/core/store.ts";
import { CutsInstance } from "../../shared/solver/cuts/instance.ts";
import { perform } from "../../shared/solver/lp/highs.ts";
import { LINE_UPS } from "../../shared/solver/portfolio/line-ups.ts";
import { integerize, relax } from "../../shared/solver/portfolio/stages.ts";
import { presolve } from "../../shared/solver/presolve/presolve.ts";
import { Propagator } from "../../shared/solver/propagation/propagator.ts";
import { branchAndCut } from "../../shared/solver/tree/branch-and-cut.ts";
import { NodeLp } from "../../shared/solver/tree/node-lp.ts";
import { exactOptimum } from "../presolve/oracle.ts";
import { loadProblem } from "../presolve/problems.ts";
import { conflictProblem, fixedChargeNetwork, randomProblem, tightProblem } from "../presolve/random-problems.ts";
import { recordingStore, searchWith } from "../solver/recording-search.ts";
import { hasSharedModels } from "../support/shared-files.ts";
import { watching } from "../support/watch.ts";

/** Set PRESOLVE_SEEDS to run many times as many problems. */
const SCALE = Number(process.env.PRESOLVE_SEEDS ?? 1);
/** The work that a search gets, and the milliseconds after which the tree has stopped giving way. */
const UNITS = 0.3;
const LATE = 2000;

async function bothStages(store) {
  const handover = await perform(relax(store));
  if (!store.stopped()) await perform(integerize(store, handover));
}

/** One walk, and then cuts, restarts and the tree with no heuristic beside them, late enough that they wait for none. */
function proofAlone(store) {
  searchWith(store, LINE_UPS.smallOpening).run();
  setClock(LATE);
  searchWith(store, [branchAndCut]).run();
}

/**
 * Searches under the watch of an optimum. Much of a proof comes after the optimum is found, when the cutoff is free to
 * drop it. So if it `stays` wanted, the cutoff is kept just above the best solution.
 */
async function solve(search, problem, point, { seed = 0, stays = true, label = `seed ${seed}` } = {}) {
  const optimum = objectiveOf(problem, point);
  const { run, store } = recordingStore(problem, { seed, units: UNITS + (search === proofAlone ? LATE / 1000 : 0) });
  const above = (objective) => objective + 1e-5 * (1 + Math.abs(objective));
  if (stays) store.upstream.cutoff = () => above(store.best()?.objective ?? Infinity);
  const { checks } = await watching([point], () => search(store), label);
  if (store.ending) expect((run.best().objective - optimum) / (1 + Math.abs(optimum)), label).toBeCloseTo(0, 5);
  return { ...checks, ended: Number(store.ending !== undefined) };
}

const FAMILIES = [
  (seed) => tightProblem(seed, 16, 6),
  (seed) => fixedChargeNetwork(seed, 12),
  (seed) => conflictProblem(seed, 30),
  (seed) => randomProblem(seed, "mixed", 30),
];

describe("a known optimum", () => {
  test.each([
    ["whole solves", bothStages, 16],
    ["proofs", proofAlone, 80],
  ])("outlasts every deduction in %s of random problems", { timeout: 120_000 * SCALE }, async (_, search, seeds) => {
    const total = {};
    for (let seed = 0; seed < seeds * SCALE; seed++) {
      const problem = FAMILIES[(seed >> 1) % FAMILIES.length](seed);
      const point = exactOptimum(problem);
      if (!point) continue;
      const checks = await solve(search, problem, point, { seed, stays: seed % 3 > 0 });
      for (const [kind, count] of Object.entries(checks)) total[kind] = (total[kind] ?? 0) + count;
    }
    expect(total.ended).toBeGreaterThan(seeds / 2);
    // Only the search of tiny models calls `within`.
    const { within: _within, ...used } = total;
    for (const [kind, count] of Object.entries(used)) expect(count, kind).toBeGreaterThan(0);
  });

  describe.skipIf(!hasSharedModels("the watch on public models"))("of a public model", () => {
    test.each(["p0033", "flugpl", "egout", "lseu", "p0548"])("outlasts the search of %s", async (name) => {
      const { problem, optimum } = loadProblem(name);
      const point = exactOptimum(problem, {});
      expect(objectiveOf(problem, point) / optimum).toBeCloseTo(1, 6);
      expect((await solve(bothStages, problem, point, { label: name })).presolve).toBeGreaterThan(0);
      expect((await solve(proofAlone, problem, point, { label: name })).proved).toBeGreaterThan(0);
    });
  });
});

describe("an injected fault", () => {
  afterEach(() => vi.restoreAllMocks());

  /** Puts `faulty` in a method's place, and hands it the real one. */
  function inject({ prototype }, method, faulty) {
    const real = prototype[method];
    vi.spyOn(prototype, method).mockImplementation(function (...given) {
      return faulty.call(this, real.bind(this), ...given);
    });
  }

  const examples = Array.from({ length: 12 }, (_, seed) => tightProblem(seed, 16, 6))
    .map((problem) => ({ problem, point: exactOptimum(problem) }))
    .filter(({ point }) => point);

  const deeper = (real, place) => ({ ...real(place), side: real(place).side - 1 });
  const tighter = (real, problem) => real({ ...problem, rowUpper: problem.rowUpper.map((side) => side - 20) });
  const shorter = (real) => ({ bounds: real().bounds.slice(0, 1), values: real().values.slice(0, 1) });
  const stronger = (real, { coefficients, side }) => real({ coefficients, side: side - 0.3 * Math.abs(side) - 1 });

  test.each([
    ["a cut that is too deep", CutsInstance, "chosen", deeper, /a cut has it/],
    ["a row that asks too much", Propagator, "load", tighter, /er bound|called a conflict/],
    ["a conflict that is too short", Propagator, "learned", shorter, /every condition/],
    ["a proof that is too strong", Propagator, "keepProof", stronger, /er bound|called a conflict/],
    ["a node's objective that is too high", NodeLp, "objective", (real) => real() + 3, /pruned|and the bound/],
    [
      "a reduced cost that is too large",
      Store,
      "fixByReducedCost",
      (real, root) => real({ ...root, reducedCosts: root.reducedCosts.map((rate) => 100 * rate) }),
      /for good/,
    ],
    ["a bound that is too high", Store, "raiseBound", (real, bound) => real(bound + 20), /and the bound/],
  ])("is caught where it is %s", async (_, owner, method, faulty, message) => {
    inject(owner, method, faulty);
    const solveAll = async () => {
      for (const { problem, point } of examples) await solve(proofAlone, problem, point);
    };
    await expect(solveAll()).rejects.toThrow(message);
  });

  test("is caught in presolve, with the line that acted on it", async () => {
    // The watcher reads the matrix by rows, and presolve by columns.
    const sound = fixedChargeNetwork(1, 6);
    const byColumn = { ...sound.byColumn, value: sound.byColumn.value.map((a) => (a < -1 ? a / 50 : a)) };
    const run = () => presolve(createProblem({ ...sound, byColumn }, sound.byRow), { effort: "full" });
    await expect(watching([exactOptimum(sound)], run)).rejects.toThrow(/in presolve, .* after .*presolve\/\w+\.ts:\d+/);
  });
});
