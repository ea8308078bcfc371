import { expect, test } from "vitest";
import { now } from "../../shared/solver/core/clock.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { charge, Work } from "../../shared/solver/core/tally.ts";
import { randomProblem } from "./random-problems.ts";
import { recordingStore, searchWith } from "./recording-search.ts";

const drawn = randomProblem(0, { integers: 3, continuous: 1, rows: 2, width: 9 });
const problem = { ...drawn, cost: drawn.cost.map((cost) => cost + Math.PI) };
const solution = (objective, ...values) => ({ objective, values: Float64Array.from(values) });

test("news merges in any order, and any number of times", () => {
  const conflict = (bound) => ({ bounds: Int32Array.of(bound, 4), values: Float64Array.of(1, 1) });
  const raised = problem.lower.map((bound, j) => bound + Number(j === 0));
  const lowered = problem.upper.map((bound, j) => bound - Number(j === 1));
  const news = [
    { solutions: [solution(90, 1, 1, 1, 0)], bound: -500.5, conflicts: [conflict(0)] },
    { solutions: [solution(80, 1, 1, 1, 0.5), solution(95, 0, 1, 1, 0)], lower: raised, upper: problem.upper },
    { solutions: [solution(70, 1, 0, 1, 0)], bound: -400.5, conflicts: [conflict(0), conflict(2)] },
    { lower: problem.lower, upper: lowered, relaxation: { milliseconds: 9, basis: Uint8Array.of(1) } },
    { relaxation: { milliseconds: 4, basis: Uint8Array.of(0) } },
  ];
  const random = new Random(0);
  for (let trial = 0; trial < 20; trial++) {
    const order = Int32Array.from({ length: 2 * news.length }, (_, k) => k % news.length);
    random.shuffle(order);
    const { store } = recordingStore(problem);
    for (const k of order) store.merge(news[k]);
    const merged = store.news();
    // The solution at 90 has the same integers as a better one.
    expect(merged.solutions.map(({ objective }) => objective)).toEqual([95, 80, 70]);
    expect(merged).toMatchObject({ bound: -400.5, lower: raised, upper: lowered, relaxation: news[3].relaxation });
    expect(merged.conflicts.map(({ bounds }) => bounds[0]).sort()).toEqual([0, 2]);
  }
});

/** A subsolver that only uses up its turns, and counts them. `gain` is called in each. */
function idler(spent, name, share, gain = () => {}) {
  return (context) => ({
    name,
    share: () => share,
    run() {
      const began = now();
      while (now() < context.until) charge(Work.Call, 1000);
      spent[name] = (spent[name] ?? 0) + now() - began;
      gain(context.store);
    },
  });
}

test("the scheduler shares the work as it is claimed", () => {
  const spent = {};
  const { store } = recordingStore(problem, { units: 60 });
  searchWith(store, [idler(spent, "one", 1), idler(spent, "three", 3), idler(spent, "never", 0)]).run();
  expect(spent.three / spent.one).toBeCloseTo(3, 0);
  expect(spent.never).toBeUndefined();
});

test("the scheduler gives more to what pays", () => {
  const spent = {};
  let objective = 1e9;
  const judge = () => {
    objective *= 0.9;
    return objective;
  };
  const { store } = recordingStore(problem, { units: 20, judge, nonlinear: {} });
  const gain = () => store.offer(Float64Array.of(objective, 0, 0, 0), "paying");
  searchWith(store, [idler(spent, "idle", 2), idler(spent, "paying", 2, gain)]).run();
  expect(spent.paying).toBeGreaterThan(4 * spent.idle);
});
