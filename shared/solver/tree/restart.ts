// Starting again on a smaller problem, with what the root and the tree have learnt.
import type { Box } from "../core/branching-rule.ts";
import type { Problem } from "../core/problem.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import type { Cut } from "../cuts/cut.ts";
import { eliminatedColumns } from "../presolve/map.ts";
import type { Presolved } from "../presolve/presolve.ts";
import { propagateObjective } from "./objective.ts";
import { Group } from "./symmetry/group.ts";
import { MAX_VERTICES } from "./symmetry/partition.ts";

/** A makespan's cap is worth a restart where it leaves less than this share of the range. */
const CAPPED = 0.9;
/** Orbits of so many `candidates` are lost where less than `kept` of that is left, and half the `columns` still are. */
const SYMMETRY = { candidates: 3, kept: 0.5, columns: 0.5 };

/** The store's bounds, with the integers' within a tree's own, and all within the cutoff. */
export function narrowedBox(store: Store, whole: Uint8Array, within?: Box): Box {
  const box = { lower: store.lower.slice(), upper: store.upper.slice() };
  charge(Work.Pass, store.integers.length);
  for (const j of within ? store.integers : []) {
    box.lower[j] = Math.max(box.lower[j], (within as Box).lower[j]);
    box.upper[j] = Math.min(box.upper[j], (within as Box).upper[j]);
  }
  propagateObjective(store, box, whole, (bound, value) => {
    (bound & 1 ? box.upper : box.lower)[bound >> 1] = value;
  });
  for (let j = 0; j < box.lower.length && !within; j++) {
    watcher?.narrowed(store, j, box.lower[j], box.upper[j]);
  }
  return box;
}

/** The cuts whose columns presolve has all kept or fixed, in the reduced problem's terms. */
export function carriedCuts(cuts: readonly Cut[], { problem, map }: Presolved): Cut[] {
  const reduced = new Int32Array(map.fixed.length).fill(-1);
  for (const [k, j] of map.columns.entries()) reduced[j] = k;
  const isEliminated = eliminatedColumns(map);
  return cuts.flatMap((cut) => {
    charge(Work.Pass, 3 * cut.index.length);
    if (cut.index.some((j) => isEliminated[j] === 1)) return [];
    const side = cut.value.reduce(
      (rest, a, k) => (reduced[cut.index[k]] < 0 ? rest - a * map.fixed[cut.index[k]] : rest),
      cut.side,
    );
    const value = cut.value.filter((_, k) => reduced[cut.index[k]] >= 0);
    const index = cut.index.map((j) => reduced[j]).filter((k) => k >= 0);
    if (index.length === 0) return [];
    watcher?.cut(problem, { index, value }, side);
    return [{ ...cut, index, value, side }];
  });
}

/** Whether the objective is one column, of which the box leaves so little that its rows become knapsacks. */
export function capsMakespan({ cost, lower, upper }: Problem, box: Box): boolean {
  const column = cost.findIndex((each) => each !== 0);
  if (column < 0 || column !== cost.findLastIndex((each) => each !== 0)) return false;
  return box.upper[column] - box.lower[column] < CAPPED * (upper[column] - lower[column]);
}

/** Whether presolve has broken a symmetry that is worth more than what it has removed. */
export function losesSymmetry(before: Problem, after: Problem): boolean {
  if (after.columns < SYMMETRY.columns * before.columns || before.columns + before.rows >= MAX_VERTICES) return false;
  const had = new Group(before).meanCandidates();
  return had >= SYMMETRY.candidates && new Group(after).meanCandidates() < SYMMETRY.kept * had;
}
