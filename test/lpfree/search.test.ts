import { describe, expect, it } from "vitest";
import { transpose } from "../../shared/model/sparse.ts";
import { createProblem, objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Context } from "../../shared/solver/lpfree/context.ts";
import { coreOf } from "../../shared/solver/lpfree/core.ts";
import { Goal, snapped } from "../../shared/solver/lpfree/goal.ts";
import { Hardening } from "../../shared/solver/lpfree/hardening.ts";
import { Chains } from "../../shared/solver/lpfree/local/chains.ts";
import { Exchanges } from "../../shared/solver/lpfree/local/exchanges.ts";
import { Jumps } from "../../shared/solver/lpfree/local/jumps.ts";
import { Layout } from "../../shared/solver/lpfree/local/layout.ts";
import { WeightedPoint } from "../../shared/solver/lpfree/local/weighted-point.ts";
import { LpFreeSearch } from "../../shared/solver/lpfree/search.ts";
import { enumerate, highsOptimum, randomProblem } from "../solver/random-problems.ts";
import { useCountingClock } from "../support/clock.ts";

useCountingClock(0.1);

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

function activities({ rowLower, byRow }, values) {
  return rowLower.map((_, i) => {
    let sum = 0;
    for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) sum += byRow.value[p] * values[byRow.index[p]];
    return sum;
  });
}

function isFeasible(problem, values) {
  const { lower, upper, integer, rowLower, rowUpper } = problem;
  return (
    values.every((x, j) => x >= lower[j] && x <= upper[j] && (!integer[j] || Number.isInteger(x))) &&
    activities(problem, values).every((sum, i) => sum >= rowLower[i] - 1e-6 && sum <= rowUpper[i] + 1e-6)
  );
}

/** Runs a search in slices, checks that each report is feasible and better, and returns the best objective. */
function bestOf(search, problem, slices, from = Infinity) {
  let best = from;
  for (let slice = 0; slice < slices; slice++) {
    search.run(performance.now() + 1, (values) => {
      expect(isFeasible(problem, values)).toBe(true);
      expect(objectiveOf(problem, values)).toBeLessThan(best);
      best = objectiveOf(problem, values);
    });
  }
  return best;
}

/** A problem in binaries, from rows of the form `[lower, upper, [[column, coefficient], ...]]`. */
function binaryProblem(cost, rows) {
  const entries = rows.flatMap((row) => row[2]);
  const start = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) start[i + 1] = start[i] + row[2].length;
  const byRow = { start, index: Int32Array.from(entries, (e) => e[0]), value: Float64Array.from(entries, (e) => e[1]) };
  return createProblem({
    offset: 0,
    cost: Float64Array.from(cost),
    lower: new Float64Array(cost.length),
    upper: new Float64Array(cost.length).fill(1),
    integer: new Uint8Array(cost.length).fill(1),
    rowLower: Float64Array.from(rows, (row) => row[0]),
    rowUpper: Float64Array.from(rows, (row) => row[1]),
    byColumn: transpose(byRow, cost.length),
  });
}

function covering(random) {
  const rows = seeds(60).map(() => [1, Infinity, seeds(400).flatMap((j) => (random.next() < 0.06 ? [[j, 1]] : []))]);
  const cost = seeds(400).map(() => 10 + random.below(90));
  return binaryProblem(cost, rows);
}

/** Gives 30 jobs to 5 machines of limited capacity. */
function assignment(random) {
  const jobs = seeds(30).map((job) => [1, 1, seeds(5).map((machine) => [5 * job + machine, 1])]);
  const loads = seeds(5).map((machine) => [0, 72, seeds(30).map((job) => [5 * job + machine, 5 + random.below(20)])]);
  const cost = seeds(100).map(() => 10 + random.below(40));
  return binaryProblem(cost, [...jobs, ...loads]);
}

describe("the whole search", () => {
  it.each([
    ["integers only", { integers: 7, continuous: 0 }, 0.99],
    ["mixed", { integers: 4, continuous: 3 }, 0.9],
  ])("agrees with enumeration on small problems: %s", (_, shape, share) => {
    let [feasible, solved, proofs] = [0, 0, 0];
    for (const seed of seeds(100)) {
      const problem = randomProblem(seed, shape);
      const optimum = enumerate(problem);
      const search = new LpFreeSearch(problem, new Random(seed));
      const best = bestOf(search, problem, 40);
      expect(best, `seed ${seed}`).toBeGreaterThanOrEqual(optimum - 1e-4);
      if (search.exhausted) expect(best, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-4);
      feasible += Number(optimum < Infinity);
      solved += Number(best < Infinity);
      proofs += Number(search.exhausted);
    }
    expect(solved).toBeGreaterThanOrEqual(share * feasible);
    expect(proofs).toBeGreaterThan(15);
  });

  it.each([covering, assignment])("comes within 1% of HiGHS's optimum: %o", (make) => {
    const problem = make(new Random(1));
    const best = bestOf(new LpFreeSearch(problem, new Random(0)), problem, 400);
    expect(best).toBeLessThanOrEqual(1.01 * highsOptimum(problem, "integer"));
  });

  it("finds the optimum under a cutoff just above it, and nothing under one at it", () => {
    for (const seed of seeds(40)) {
      const problem = { ...randomProblem(seed, { integers: 6, continuous: 0 }), offset: 50_000 };
      const optimum = enumerate(problem);
      if (optimum === Infinity) continue;
      for (const cutoff of [optimum + 1e-3, optimum]) {
        const search = new LpFreeSearch(problem, new Random(seed));
        search.requireBelow(cutoff);
        search.moveTo(new Float64Array([0.4, Number.NaN, 1e9, -1e9, 1, 2]));
        expect(bestOf(search, problem, 100, cutoff)).toBe(optimum);
      }
    }
  });

  it("hands over whole values for the integers of a mixed problem, once", () => {
    const problem = randomProblem(1);
    const search = new LpFreeSearch(problem, new Random(0));
    bestOf(search, problem, 10);
    const values = search.takeAssignment();
    expect(values.subarray(0, 4).every(Number.isInteger)).toBe(true);
    expect(search.takeAssignment()).toBeUndefined();
  });

  it.each([
    [[], [], 0],
    [[-2, 3], [], -2],
    [[1], [[1, 2, []]], Infinity],
  ])("copes with costs %j and rows %j", (cost, rows, optimum) => {
    const problem = binaryProblem(cost, rows);
    const search = new LpFreeSearch(problem, new Random(0));
    expect(bestOf(search, problem, 100)).toBe(optimum);
    expect(search.exhausted).toBe(true);
  });
});

describe("local search", () => {
  it("predicts the gain of every flip", () => {
    const random = new Random(2);
    const problem = assignment(random);
    const point = new WeightedPoint(new Layout(problem));
    point.reset(snapped(problem));
    const pain = () =>
      activities(problem, point.values).reduce((sum, activity, i) => {
        expect(point.activity[i]).toBe(activity);
        return sum + point.pain(i);
      }, 0);
    for (const _ of seeds(300)) {
      point.addWeight(random.below(problem.rows), random.next());
      const j = random.below(problem.columns);
      const expected = pain() - point.gain(j, point.flip[j]);
      point.set(j, 1 - point.values[j]);
      expect(pain()).toBeCloseTo(expected, 6);
    }
  });

  it.each([Jumps, Exchanges, Chains])("finds a good cover in the style %o", (Kind) => {
    const problem = covering(new Random(3));
    const search = new Context(problem, new Random(0)).createLocalSearch(Kind, snapped(problem));
    expect(bestOf(search, problem, 60)).toBeLessThanOrEqual(1.05 * highsOptimum(problem, "integer"));
  });
});

describe("hardening", () => {
  const problem = covering(new Random(4));
  const harden = () => {
    const hardening = new Hardening(problem, new Random(0), new Goal(problem));
    return { hardening, best: bestOf(hardening, problem, 300) };
  };

  it("comes near the relaxation's optimum, and near the integer one", () => {
    const { hardening, best } = harden();
    const relaxed = hardening.relaxed.map((x) => Math.min(1, Math.max(0, x)));
    expect(Math.abs(objectiveOf(problem, relaxed) / highsOptimum(problem) - 1)).toBeLessThan(0.03);
    expect(best).toBeLessThanOrEqual(1.05 * highsOptimum(problem, "integer"));
  });

  it("gives a small core that holds the optimum", () => {
    const { hardening } = harden();
    const core = coreOf(problem, hardening.relaxed, hardening.point.best, 3);
    expect(core.problem.columns).toBeLessThan(problem.columns / 2);
    expect(highsOptimum(core.problem, "integer")).toBeCloseTo(highsOptimum(problem, "integer"), 6);
  });
});
