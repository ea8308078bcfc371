import { describe, expect, test } from "vitest";
import { Random } from "../../shared/solver/core/random.ts";
import { Entries } from "../../shared/solver/lp/simplex/entries.ts";
import { Domain } from "../../shared/solver/propagation/domain.ts";
import { DECISION } from "../../shared/solver/propagation/reasons.ts";
import { problemOf, randomProblem, rescaled } from "../presolve/random-problems.ts";
import { watching } from "../support/watch.ts";
import { boundsOf, fixedPoint, randomSplit, smallProblem } from "./scratch.ts";

/** Decides and backtracks at random, and calls `visit` with the decisions and whether they were consistent. */
function wander(domain, random, visit) {
  const decisions = [];
  for (let step = 0; step < 25; step++) {
    const split = randomSplit(domain, random);
    const consistent = split !== undefined && domain.decide(...split);
    if (split) visit([...decisions, split], consistent);
    if (split) decisions.push(split);
    if (consistent && random.below(5) > 0) continue;
    decisions.length = random.below(decisions.length);
    domain.backtrackTo(decisions.length);
    visit(decisions, true);
  }
}

function entriesOf(conditions) {
  const entries = new Entries(conditions.length);
  for (const [bound, value] of conditions) {
    entries.index[entries.used] = bound;
    entries.value[entries.used++] = value;
  }
  return entries;
}

const row = (values, sides) => ({ terms: values.map((value, j) => [j, value]).filter(([, a]) => a !== 0), ...sides });

describe("the domain", () => {
  test.each([
    ["rows", 0],
    ["rows and nogoods", 12],
  ])("has the bounds that %s give from scratch, after any decisions and backtracking", (_, count) => {
    const seen = { true: 0, false: 0 };
    for (let seed = 0; seed < 400; seed++) {
      const problem = smallProblem(seed);
      const random = new Random(seed);
      const domain = new Domain(problem);
      const feasible = domain.propagate();
      expect(feasible ? boundsOf(domain) : "conflict", `seed ${seed}`).toBe(fixedPoint(problem, []));
      if (!feasible || !randomSplit(domain, random)) continue;
      const nogoods = Array.from({ length: count }, () => [0, 1, 2].map(() => randomSplit(domain, random))).filter(
        (conditions) => new Set(conditions.map(([bound]) => bound >> 1)).size === 3,
      );
      for (const conditions of nogoods) domain.nogoods.add(entriesOf(conditions));
      wander(domain, random, (decisions, consistent) => {
        expect(consistent ? boundsOf(domain) : "conflict", `seed ${seed}`).toBe(
          fixedPoint(problem, decisions, nogoods),
        );
        seen[consistent]++;
      });
    }
    expect(seen.true).toBeGreaterThan(5000);
    expect(seen.false).toBeGreaterThan(100);
  });

  test("forgets the older half of too many nogoods, and still follows the rest", () => {
    const problem = problemOf(Array(300).fill({ upper: 1, integer: true }), []);
    const random = new Random(1);
    const domain = new Domain(problem);
    const nogoods = [];
    while (!domain.nogoods.isFull()) {
      const conditions = [0, 100, 200].map((first) => [2 * (first + random.below(100)), 1]);
      nogoods.push(conditions);
      domain.nogoods.add(entriesOf(conditions));
    }
    expect(domain.nogoods.settle() && !domain.nogoods.isFull()).toBe(true);
    const decisions = [0, 1, 2, 3, 4, 5, 100, 101, 102, 103, 104, 105].map((j) => [2 * j, 1]);
    expect(decisions.every((decision) => domain.decide(...decision))).toBe(true);
    expect(domain.trailSize).toBeGreaterThan(decisions.length);
    expect(boundsOf(domain)).toBe(fixedPoint(problem, decisions, nogoods.slice(nogoods.length >> 1)));
  });

  test("lists each integer whose bounds have changed", () => {
    for (let seed = 0; seed < 100; seed++) {
      const domain = new Domain(smallProblem(seed));
      const before = boundsOf(domain).split(" ");
      if (!domain.propagate()) continue;
      wander(domain, new Random(seed), () => {
        const after = boundsOf(domain).split(" ");
        for (const j of domain.touched.subarray(0, domain.touchedCount)) before[j] = after[j];
        expect(after, `seed ${seed}`).toEqual(before);
        domain.touchedCount = 0;
        domain.isTouched.fill(0);
      });
    }
  });

  test("says by how much a row with one side is sure to hold", () => {
    let positive = 0;
    for (let seed = 0; seed < 100; seed++) {
      const problem = smallProblem(seed);
      const { start, index, value } = problem.byRow;
      const domain = new Domain(problem);
      if (!domain.propagate()) continue;
      wander(domain, new Random(seed), () => {
        for (let half = 0; half < 2 * problem.rows; half++) {
          if (domain.sideOf(half) === Infinity || domain.sideOf(half ^ 1) < Infinity) continue;
          let margin = domain.sideOf(half);
          for (let p = start[half >> 1]; p < start[(half >> 1) + 1]; p++) {
            const a = half & 1 ? -value[p] : value[p];
            margin -= Math.max(a * domain.lower[index[p]], a * domain.upper[index[p]]);
          }
          if (Math.max(0, domain.margin(half)) !== Math.max(0, margin)) expect.fail(`seed ${seed}, half-row ${half}`);
          if (margin > 0) positive++;
        }
      });
    }
    expect(positive).toBeGreaterThan(500);
  });

  test("keeps a solution with continuous and free columns, in any units, on the way to it", async () => {
    let changes = 0;
    for (let seed = 0; seed < 2000; seed++) {
      const problem = rescaled(randomProblem(seed, seed % 2 ? "open" : "mixed", 14), seed, seed % 7);
      const order = Int32Array.from(problem.hidden.keys());
      new Random(seed).shuffle(order);
      const { checks } = await watching(
        [problem.hidden],
        () => {
          const domain = new Domain(problem, seed % 4 < 2);
          const within = (j) => Math.min(Math.max(problem.hidden[j], domain.lower[j]), domain.upper[j]);
          return domain.propagate() && order.every((j) => domain.fix(j, within(j)));
        },
        `seed ${seed}`,
      );
      changes += checks.bound;
    }
    expect(changes).toBeGreaterThan(5000);
  });

  test("concludes nothing from the rounding error of large terms", () => {
    // The fixed terms cancel exactly, but a sum from the left loses the 0.75 and then the side.
    const fixed = (at) => ({ lower: at, upper: at });
    const columns = [fixed(1e17), fixed(1), fixed(1e17), { upper: 10 }, { upper: 10, integer: true }];
    const domain = new Domain(problemOf(columns, [row([1, -0.75, -1, 1, 1], { upper: 2.25 })]));
    expect(domain.propagate()).toBe(true);
    expect(Math.min(domain.upper[3], domain.upper[4])).toBeGreaterThanOrEqual(3);
  });

  test("fixes a continuous column exactly where its switch is off", () => {
    const domain = new Domain(
      problemOf([{ upper: 7.3 }, { upper: 1, integer: true }], [row([0.1, -0.73], { upper: 0 })]),
    );
    expect(domain.propagate() && domain.fix(1, 0)).toBe(true);
    expect(domain.upper[0]).toBe(0);
  });

  test.each([
    ["continuous", { upper: 1e8 }],
    ["wide", { upper: 1e8, integer: true }],
    ["unbounded", {}],
  ])("stops where two rows push %s columns on in small steps", (_, column) => {
    const domain = new Domain(problemOf([column, column], [row([1, -1], { lower: 1 }), row([-1, 1], { lower: 1 })]));
    domain.propagate();
    expect(domain.trailSize).toBeLessThan(100);
  });

  test("refuses a decision that crosses a bound, and is whole after backtracking", () => {
    const domain = new Domain(problemOf([{ upper: 3, integer: true }], []));
    expect(domain.decide(0, 4)).toBe(false);
    expect(domain.conflict).toBe(DECISION);
    domain.backtrackTo(0);
    expect(boundsOf(domain)).toBe("0..3");
  });
});
