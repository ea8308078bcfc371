import { describe, expect, test } from "vitest";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { NodeLp } from "../../shared/solver/tree/node-lp.ts";
import { Tree } from "../../shared/solver/tree/tree.ts";
import { enumerate } from "../presolve/oracle.ts";
import { tightProblem } from "../presolve/random-problems.ts";
import { isFeasible, recordingStore } from "../solver/recording-search.ts";
import { watching } from "../support/watch.ts";

const cases = Array.from({ length: 200 }, (_, seed) => {
  const problem = tightProblem(seed, 8, 3 + (seed % 3));
  const points = enumerate(problem).sort((a, b) => objectiveOf(problem, a) - objectiveOf(problem, b));
  return { seed, problem, points, optimum: points.length > 0 ? objectiveOf(problem, points[0]) : Infinity };
});

/** A tree on a store of its own. Every other pair of seeds branches by trial solves. */
function plant({ seed, problem }, options = {}, interrupted = () => false) {
  const { run, store } = recordingStore(problem, options);
  const node = new NodeLp(new Simplex(problem), store, interrupted);
  const trials = seed & 2 ? { node, reliability: 2, allowance: 1000 } : undefined;
  return { run, store, node, tree: new Tree(node, { foundBy: "tree", trials }) };
}

const found = (run) => run.best()?.objective ?? Infinity;

describe("the tree", () => {
  test("finds what enumeration does, and its bound is true after every node", async () => {
    let [nodes, infeasible] = [0, 0];
    for (const example of cases) {
      const { seed, points, optimum } = example;
      const search = () => {
        const { run, store, node, tree } = plant(example);
        while (!tree.advance(tree.nodes + 1)) {
          if (optimum <= store.cutoff()) expect(tree.bound(), `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-6);
        }
        expect(found(run), `seed ${seed}`).toBeCloseTo(optimum, 6);
        expect([tree.bound(), run.refused], `seed ${seed}`).toEqual([Infinity, 0]);
        if (!node.exhausted) expect(tree.closed, `seed ${seed}`).toBeCloseTo(1, 9);
        nodes += tree.nodes;
        node.simplex.release();
      };
      await watching(points.slice(0, 1), search, `seed ${seed}`);
      infeasible += +(optimum === Infinity);
    }
    expect(nodes).toBeGreaterThan(1200);
    expect(infeasible).toBeGreaterThan(5);
  });

  test("prunes no solution within a cutoff that stays where it is", async () => {
    let checks = 0;
    for (const example of cases.filter(({ points }) => points.length > 5)) {
      const { seed, problem, points } = example;
      const cutoff = objectiveOf(problem, points[4]) + 1e-4;
      // A leaf stands for all the solutions in it, so the watched one is kept if its leaf counts towards the bound.
      const search = () => {
        const { store, node, tree } = plant(example);
        store.upstream.cutoff = () => cutoff;
        tree.advance();
        expect(tree.bound(), `seed ${seed}`).toBeCloseTo(example.optimum, 6);
        node.simplex.release();
      };
      checks += (await watching([points[seed % 5]], search, `seed ${seed}`)).checks.closed;
    }
    expect(checks).toBeGreaterThan(500);
  });

  test("goes on after interruptions to the same optimum", () => {
    for (const example of cases) {
      let asked = 0;
      const { run, node, tree } = plant(example, {}, () => ++asked % 4 === 0);
      while (!tree.advance());
      expect(found(run), `seed ${example.seed}`).toBeCloseTo(example.optimum, 6);
      node.simplex.release();
    }
  });

  test("proves no bound above a solution that the checker refuses", () => {
    for (const example of cases.filter(({ points }) => points.length > 0)) {
      const { problem, optimum } = example;
      const isAccepted = (values) => isFeasible(problem, values) && objectiveOf(problem, values) > optimum + 1e-6;
      const judge = (values) => (isAccepted(values) ? objectiveOf(problem, values) : Infinity);
      const { run, node, tree } = plant(example, { judge });
      tree.advance();
      expect(run.refused, `seed ${example.seed}`).toBeGreaterThan(0);
      expect(tree.bound(), `seed ${example.seed}`).toBeCloseTo(optimum, 6);
      node.simplex.release();
    }
  });

  test("branches on a rule that the rows leave out", async () => {
    // At most one of the first two columns is off zero.
    const rule = {
      columns: [0, 1],
      isDecided: ({ upper }) => upper[0] === 0 || upper[1] === 0,
      violation: (_, values) => Math.min(values[0], values[1]),
      split: () => [[[0, 0, 0]], [[1, 0, 0]]],
    };
    let binding = 0;
    for (const { seed, problem, points } of cases) {
      const best = points.find((point) => rule.violation(problem, point) === 0);
      const search = () => {
        const { run, store } = recordingStore(problem);
        store.rules = [rule];
        const node = new NodeLp(new Simplex(problem), store, () => false);
        new Tree(node, { foundBy: "tree" }).advance();
        expect(found(run), `seed ${seed}`).toBeCloseTo(best ? objectiveOf(problem, best) : Infinity, 6);
        node.simplex.release();
      };
      await watching(best ? [best] : [], search, `seed ${seed}`);
      binding += +(best !== points[0]);
    }
    expect(binding).toBeGreaterThan(20);
  });
});
