import { describe, expect, it } from "vitest";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { coreOf, cores } from "../../shared/solver/heuristics/cores.ts";
import { fixAndPropagate } from "../../shared/solver/heuristics/fix-and-propagate.ts";
import { hardening } from "../../shared/solver/heuristics/hardening.ts";
import { learning } from "../../shared/solver/heuristics/learning.ts";
import { Diver } from "../../shared/solver/heuristics/local/diver.ts";
import { Layout } from "../../shared/solver/heuristics/local/layout.ts";
import { Plan } from "../../shared/solver/heuristics/local/plans.ts";
import { DiveState, Manner, Rule } from "../../shared/solver/heuristics/local/terms.ts";
import { WeightedPoint } from "../../shared/solver/heuristics/local/weighted-point.ts";
import { localRepair } from "../../shared/solver/heuristics/local-repair.ts";
import { chains, exchanges, jumps } from "../../shared/solver/heuristics/local-search.ts";
import { LINE_UPS } from "../../shared/solver/portfolio/line-ups.ts";
import { enumerate, highsOptimum, randomProblem } from "../solver/random-problems.ts";
import { recordingStore, searchWith } from "../solver/recording-search.ts";
import { assignment, binaryProblem, covering, seeds } from "./problems.ts";

function activities({ rowLower, byRow }, values) {
  return rowLower.map((_, i) => {
    let sum = 0;
    for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) sum += byRow.value[p] * values[byRow.index[p]];
    return sum;
  });
}

/** Searches for so many milliseconds of work, and checks that no point is refused. `from` is a solution to start from. */
function search(problem, milliseconds, { lineUp = [...LINE_UPS.local, cores], seed = 0, from } = {}) {
  const { run, store } = recordingStore(problem, { seed, units: milliseconds / 1000 });
  if (from) store.merge({ solutions: [from] });
  searchWith(store, lineUp).run();
  const exhausted = store.ending === "exhausted";
  expect(run.refused).toBe(0);
  return { store, exhausted, best: store.best()?.objective ?? Infinity };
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
      const { best, exhausted } = search(problem, 45, { seed });
      expect(best, `seed ${seed}`).toBeGreaterThanOrEqual(optimum - 1e-4);
      if (exhausted) expect(best, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-4);
      feasible += Number(optimum < Infinity);
      solved += Number(best < Infinity);
      proofs += Number(exhausted);
    }
    expect(solved).toBeGreaterThanOrEqual(share * feasible);
    expect(proofs).toBeGreaterThan(10);
  });

  it.each([covering, assignment])("comes within 1% of HiGHS's optimum: %o", (make) => {
    const problem = make(new Random(1));
    const { best } = search(problem, 400);
    expect(best).toBeLessThanOrEqual(1.01 * highsOptimum(problem, "integer"));
  });

  it("finds the optimum under a cutoff just above it, and nothing under one at it", () => {
    for (const seed of seeds(40)) {
      const problem = { ...randomProblem(seed, { integers: 6, continuous: 0 }), offset: 50_000 };
      const optimum = enumerate(problem);
      if (optimum === Infinity) continue;
      for (const cutoff of [optimum + 1e-3, optimum]) {
        const from = { objective: cutoff, values: new Float64Array([0.4, Number.NaN, 1e9, -1e9, 1, 2]) };
        expect(search(problem, 20, { seed, from }).best).toBe(optimum);
      }
    }
  });

  it("hands over whole values for the integers of a mixed problem", () => {
    const problem = randomProblem(1);
    const { values } = search(problem, 10, { lineUp: [fixAndPropagate] }).store.assignment;
    expect(values.subarray(0, 4).every(Number.isInteger)).toBe(true);
  });

  it.each([
    [[], [], 0],
    [[-2, 3], [], -2],
    [[1], [[1, 2, []]], Infinity],
  ])("copes with costs %j and rows %j", (cost, rows, optimum) => {
    const problem = binaryProblem(cost, rows);
    expect(search(problem, 100)).toMatchObject({ best: optimum, exhausted: true });
  });
});

describe("local search", () => {
  it("predicts the gain of every flip", () => {
    const random = new Random(2);
    const problem = assignment(random);
    const point = new WeightedPoint(new Layout(problem));
    point.reset(problem.lower);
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

  it.each(Object.entries({ jumps, exchanges, chains }))("finds a good cover by %s", (_, style) => {
    const problem = covering(new Random(3));
    const from = { objective: objectiveOf(problem, problem.upper), values: problem.upper };
    expect(search(problem, 200, { lineUp: [style], from }).best).toBeLessThanOrEqual(
      1.05 * highsOptimum(problem, "integer"),
    );
  });
});

it("a repair finds some solution of nearly every small problem that has one, and then rests", () => {
  let [feasible, solved] = [0, 0];
  for (const seed of seeds(60)) {
    const problem = randomProblem(seed, { integers: 7, continuous: 0 });
    const { store, best } = search(problem, 10, { lineUp: [localRepair], seed });
    const optimum = enumerate(problem);
    expect(best, `seed ${seed}`).toBeGreaterThanOrEqual(optimum - 1e-4);
    expect(store.gains).toBeLessThanOrEqual(1);
    feasible += Number(optimum < Infinity);
    solved += Number(best < Infinity);
  }
  expect(solved).toBeGreaterThan(0.9 * feasible);
});

describe("hardening", () => {
  const problem = covering(new Random(4));
  const harden = () => search(problem, 100, { lineUp: [hardening] });

  it("comes near the relaxation's optimum, and near the integer one", () => {
    const { store, best } = harden();
    const relaxed = store.rough.wished.map((x) => Math.min(1, Math.max(0, x)));
    expect(Math.abs(objectiveOf(problem, relaxed) / highsOptimum(problem) - 1)).toBeLessThan(0.03);
    expect(best).toBeLessThanOrEqual(1.05 * highsOptimum(problem, "integer"));
  });

  it("gives a small core that holds the optimum", () => {
    const { wished, rounded } = harden().store.rough;
    const core = coreOf(problem, wished, rounded, 3);
    expect(core.problem.columns).toBeLessThan(problem.columns / 2);
    expect(highsOptimum(core.problem, "integer")).toBeCloseTo(highsOptimum(problem, "integer"), 6);
  });
});

describe("learning", () => {
  /** Each of the pigeons takes a hole, and no hole takes two. */
  function pigeons(count, holes) {
    const homes = seeds(count).map((p) => [1, 1, seeds(holes).map((h) => [holes * p + h, 1])]);
    const rooms = seeds(holes).map((h) => [0, 1, seeds(count).map((p) => [holes * p + h, 1])]);
    return binaryProblem(new Array(count * holes).fill(0), [...homes, ...rooms]);
  }

  it("proves, through restarts and forgetting, that eight pigeons do not fit seven holes", () => {
    expect(search(pigeons(8, 7), 20_000, { lineUp: [learning] })).toMatchObject({ best: Infinity, exhausted: true });
    expect(search(pigeons(8, 8), 20_000, { lineUp: [learning] }).best).toBe(0);
  });

  it.each([Manner.Steady, Manner.Hasty, Manner.Adapting, Manner.Roaming])(
    "meets a cap at the optimum, and none below: %i",
    (manner) => {
      let solved = 0;
      for (const seed of seeds(150)) {
        const problem = randomProblem(seed, { integers: 7, continuous: 0 });
        const optimum = enumerate(problem);
        const diver = new Diver(problem, true);
        const plan = new Plan(problem, new Random(seed));
        const dive = (cap) => {
          plan.make(Rule.Chance, problem.lower);
          diver.follow(plan, true);
          diver.begin(manner, Infinity, false, cap);
          return diver.advance(Infinity);
        };
        if (optimum < Infinity) {
          expect(dive(optimum), `seed ${seed}`).toBe(DiveState.Assigned);
          expect(objectiveOf(problem, diver.values)).toBeCloseTo(optimum, 4);
          solved++;
        }
        expect(dive(optimum - 1e-3), `seed ${seed}`).toBe(DiveState.Exhausted);
      }
      expect(solved).toBeGreaterThan(50);
    },
  );
});
