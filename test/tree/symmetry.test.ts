import { describe, expect, test } from "vitest";
import { objectiveOf } from "../../shared/solver/core/problem.ts";
import { Random } from "../../shared/solver/core/random.ts";
import { Simplex } from "../../shared/solver/lp/simplex/simplex.ts";
import { NodeLp } from "../../shared/solver/tree/node-lp.ts";
import { Group } from "../../shared/solver/tree/symmetry/group.ts";
import { OrbitalFixing } from "../../shared/solver/tree/symmetry/orbital-fixing.ts";
import { Tree } from "../../shared/solver/tree/tree.ts";
import { enumerate } from "../presolve/oracle.ts";
import { problemOf } from "../presolve/random-problems.ts";
import { recordingStore } from "../solver/recording-search.ts";
import { watching } from "../support/watch.ts";

/** Random rows with all their images, where blocks of columns can be exchanged at will, or only turned in a ring. */
function symmetricProblem(seed) {
  const random = new Random(seed);
  const [blocks, width, upper] = [
    [3, 4, 1],
    [4, 3, 1],
    [4, 2, 2],
    [6, 2, 1],
  ][seed % 4];
  const costs = Array.from({ length: width }, () => -1 - random.below(9));
  const columns = Array.from({ length: blocks * width }, (_, j) => ({ cost: costs[j % width], upper, integer: true }));
  const termsIn = (block, entries) => entries.map((a, k) => [block * width + k, a]).filter(([, a]) => a !== 0);
  const rows = [];
  for (let family = 0; family < 2; family++) {
    const [own, other] = [0, 1].map(() => costs.map(() => random.below(9) - 1));
    const side = Math.floor((upper * [...own, ...other].reduce((sum, a) => sum + a)) / 2) + 0.5;
    for (let a = 0; a < blocks; a++) {
      for (let b = 0; b < blocks; b++) {
        const isLinked = seed & 4 ? a !== b : b === (a + 1 + family) % blocks;
        if (isLinked) rows.push({ terms: [...termsIn(a, own), ...termsIn(b, other)], upper: side });
      }
    }
  }
  return problemOf(columns, rows);
}

function search(problem, usesOrbits) {
  const { run, store } = recordingStore(problem);
  const node = new NodeLp(new Simplex(problem), store, () => false);
  const orbits = usesOrbits ? new OrbitalFixing(node) : undefined;
  const tree = new Tree(node, { foundBy: "tree", orbits, trials: { node, reliability: 1, allowance: 20 } });
  tree.advance();
  node.simplex.release();
  return { objective: run.best()?.objective ?? Infinity, nodes: tree.nodes, store, node };
}

/** Binaries at the vertices of rings, of which no two neighbours are both 1. */
function rings(...sizes) {
  const rows = [];
  for (const size of sizes) {
    const first = rows.length;
    for (let k = 0; k < size; k++) rows.push({ terms: [k, (k + 1) % size].map((at) => [first + at, 1]), upper: 1 });
  }
  return problemOf(Array(rows.length).fill({ cost: -1, upper: 1, integer: true }), rows);
}

describe("symmetry", () => {
  test("loses no optimum that enumeration finds, and spares nodes", async () => {
    const nodes = { plain: 0, orbital: 0 };
    for (let seed = 0; seed < 160; seed++) {
      const problem = symmetricProblem(seed);
      const points = enumerate(problem).sort((a, b) => objectiveOf(problem, a) - objectiveOf(problem, b));
      const { result } = await watching(points.slice(0, 1), () => search(problem, true), `seed ${seed}`);
      expect(result.objective, `seed ${seed}`).toBe(points.length > 0 ? objectiveOf(problem, points[0]) : Infinity);
      nodes.orbital += result.nodes;
      nodes.plain += search(problem, false).nodes;
    }
    expect(nodes.orbital).toBeLessThan(0.8 * nodes.plain);
  });

  test("tells apart the columns that refinement alone cannot", () => {
    const group = new Group(rings(6, 3, 3));
    expect(group.candidatesFor(0)).toHaveLength(12);
    const orbitOf = (column) => [...Array(12).keys()].filter((other) => group.relates(column, other));
    expect(orbitOf(0)).toEqual([0, 1, 2, 3, 4, 5]);
    expect(orbitOf(7)).toEqual([6, 7, 8, 9, 10, 11]);
  });

  test("keeps the labelled columns among themselves", () => {
    const group = new Group(rings(8));
    group.stabilise(new Map([0, 2].map((column) => [column, 1])));
    expect([...group.candidatesFor(3)].sort()).toEqual([3, 7]);
    expect([group.relates(3, 7), group.relates(0, 2), group.isAlone(1)]).toEqual([true, true, true]);
  });
});
