import { describe, expect, it } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { Context } from "../../shared/solver/core/subsolver.ts";
import { freshStart } from "../../shared/solver/heuristics/fresh-start.ts";
import { threshold } from "../../shared/solver/heuristics/guide.ts";
import { Holding } from "../../shared/solver/heuristics/local/holding.ts";
import { locality } from "../../shared/solver/heuristics/locality.ts";
import { rens } from "../../shared/solver/heuristics/rens.ts";
import { rounding } from "../../shared/solver/heuristics/rounding.ts";
import { WarmBasis } from "../../shared/solver/heuristics/warm-basis.ts";
import { rootLp } from "../../shared/solver/lp/root-lp.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { portfolio } from "../../shared/solver/portfolio/stages.ts";
import { presolve } from "../../shared/solver/presolve/presolve.ts";
import { enumerate, highsOptimum, randomProblem } from "../solver/random-problems.ts";
import { recordingStore, searchWith } from "../solver/recording-search.ts";
import { assignment, binaryProblem, covering, seeds } from "./problems.ts";

/** Keeps the clock going while the others wait. */
const idle = () => ({ name: "idle", share: () => 0.1, run() {} });

function search(problem, milliseconds, lineUp, seed = 0) {
  const { run, store } = recordingStore(problem, { seed, units: milliseconds / 1000 });
  searchWith(store, [rootLp, idle, ...lineUp]).run();
  expect(run.refused).toBe(0);
  return { run, store, best: store.best()?.objective ?? Infinity };
}

describe("the roundings of the relaxation", () => {
  it.each(Object.entries({ rounding, rens }))("reach the optimum of most small mixed problems: %s", (_, recipe) => {
    let [feasible, optimal] = [0, 0];
    for (const seed of seeds(40)) {
      const problem = randomProblem(seed, { integers: 4, continuous: 3 });
      const optimum = enumerate(problem);
      const { best } = search(problem, 15, [recipe], seed);
      expect(best, `seed ${seed}`).toBeGreaterThanOrEqual(optimum - 1e-4);
      feasible += Number(optimum < Infinity);
      optimal += Number(optimum < Infinity && best <= optimum + 1e-4);
    }
    expect(optimal).toBeGreaterThan(0.8 * feasible);
  });
});

it("a fresh start leaves a poor solution behind, and passes on only what beats it", () => {
  const problem = assignment(new Random(5));
  const optimum = highsOptimum(problem, "integer");
  const poor = search({ ...problem, cost: problem.cost.map((cost) => -cost) }, 20, [rounding]).store.best().values;
  const { run, store } = recordingStore(problem, { units: 0.8 });
  store.offer(poor, "start");
  searchWith(store, [rootLp, idle, freshStart]).run();
  expect(run.solutions[0].objective).toBeGreaterThan(1.2 * optimum);
  expect(run.best().objective).toBeLessThanOrEqual(1.01 * optimum);
  expect(run.refused).toBe(0);
});

it.each(["plain", "guided"])("%s regions lead from a poor solution to near HiGHS's optimum", (kind) => {
  const problem = covering(new Random(7));
  const { run, store } = recordingStore(problem, { units: 0.25 });
  store.offer(problem.upper, "start");
  searchWith(store, [rootLp, idle, locality("integers", kind)]).run();
  expect(run.best().objective).toBeLessThanOrEqual(1.02 * highsOptimum(problem, "integer"));
  expect(run.refused).toBe(0);
});

it("holding leaves free what propagation rules out, and fixes what it implies", () => {
  const exclusive = [
    0,
    1,
    [
      [0, 1],
      [1, 1],
    ],
  ];
  const implies = [
    0,
    1,
    [
      [2, 1],
      [0, -1],
    ],
  ];
  const { store } = recordingStore(binaryProblem([0, 0, 0, 0], [exclusive, implies]));
  const holding = new Context(store, portfolio).shared(Holding);
  holding.hold([0, 1], Float64Array.of(0.9, 1, 0, 0));
  expect(holding.box()).toEqual({ lower: Float64Array.of(1, 0, 1, 0), upper: Float64Array.of(1, 0, 1, 1) });
  holding.hold([1], Float64Array.of(1, 1, 0, 0));
  expect(holding.box()).toEqual({ lower: Float64Array.of(0, 1, 0, 0), upper: Float64Array.of(0, 1, 1, 1) });
});

it("the root's basis is still optimal for a part that holds only what the root leaves at zero", () => {
  const problem = covering(new Random(6));
  const { store } = search(problem, 20, []);
  const upper = problem.upper.map((most, j) => (j % 3 === 0 && store.root.reducedCosts[j] > 1 ? 0 : most));
  const part = presolve(problem, { upper, effort: "quick" });
  const basis = new Context(store, portfolio).shared(WarmBasis).read(problem, part);
  const [warm, cold] = [new Simplex(part.problem, basis), new Simplex(part.problem)];
  expect([warm.solve(), cold.solve()]).toEqual(["optimal", "optimal"]);
  expect(warm.objective()).toBeCloseTo(highsOptimum(problem), 6);
  expect(warm.tableau.pivots).toBeLessThan(cold.tableau.pivots / 5);
});

it.each([
  [100, 7, 0],
  [50_000, 5000, 0.2],
  [50_000, 100, 0.6],
])("of %i ratings, a threshold lets about %i through", (length, count, error) => {
  const random = new Random(length + count);
  const ratings = Float64Array.from({ length }, () => random.next());
  const least = threshold(ratings, Int32Array.from(ratings.keys()), count, random);
  expect(Math.abs(ratings.filter((rating) => rating >= least).length / count - 1)).toBeLessThanOrEqual(error);
});
