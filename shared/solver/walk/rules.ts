import type { Problem } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import type { NodeLp } from "../tree/node-lp.ts";

/**
 * Rates making a fractional variable whole, where `fraction` is its distance from its floor. The walk takes the
 * largest rating in size, to the ceiling if that is positive and to the floor if not.
 */
export type Rule = (column: number, fraction: number) => number;

export const RULE_NAMES = ["up", "nearest", "locks", "length", "conflicts", "guided", "line", "dice"] as const;
export type RuleName = (typeof RULE_NAMES)[number];

/** For each bound, numbered as in `Domain`, how many rows a move towards it can break. */
function countLocks({ byColumn, columns, rowLower, rowUpper }: Problem): Int32Array {
  const locks = new Int32Array(2 * columns);
  for (let j = 0; j < columns; j++) {
    for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++) {
      const rising = +(byColumn.value[p] > 0);
      if (rowUpper[byColumn.index[p]] < Infinity) locks[2 * j + rising]++;
      if (rowLower[byColumn.index[p]] > -Infinity) locks[2 * j + 1 - rising]++;
    }
  }
  return locks;
}

const towardsNearest = (fraction: number): number => (fraction >= 0.5 ? fraction : fraction - 1);

/** The rules for one relaxation, whose optimum is `root`. They fail on different models. */
export function createRules(node: NodeLp, root: Float64Array, random: Random): Record<RuleName, () => Rule> {
  const { problem, analysis } = node;
  const { value } = node.simplex.tableau;
  let locks: Int32Array | undefined;
  return {
    up: () => (_, fraction) => fraction,
    nearest: () => (_, fraction) => towardsNearest(fraction),
    // The way that can break fewer rows.
    locks: () => {
      locks ??= countLocks(problem);
      const counts = locks;
      return (j, fraction) => {
        const [down, up] = [counts[2 * j], counts[2 * j + 1]];
        if (down === up) return towardsNearest(fraction) / (1 + up);
        return up < down ? (0.1 + fraction) / (1 + up) : (fraction - 1.1) / (1 + down);
      };
    },
    // The least objective lost for each row that the variable settles.
    length: () => (j, fraction) => {
      const rows = problem.byColumn.start[j + 1] - problem.byColumn.start[j] + 1;
      const cost = problem.cost[j];
      return cost >= 0 ? rows / ((1 - fraction) * (cost + 1e-6)) : rows / (fraction * cost);
    },
    // First what has been part of dead ends, so that the next one comes early.
    conflicts: () => (j, fraction) =>
      (analysis.activity[j] + 1e-3 * fraction) * (random.next() < fraction + 0.2 ? 1 : -1),
    guided: () => {
      const guide = node.aim.best()?.values ?? root;
      return (j, fraction) => (guide[j] > value[j] ? fraction : fraction - 1);
    },
    // On along the line from the relaxation's optimum.
    line: () => (j, fraction) => {
      const moved = value[j] - root[j];
      if (Math.abs(moved) < 1e-6) return 1e-6 * fraction;
      return moved / (moved > 0 ? 1 - fraction : fraction);
    },
    dice: () => (_, fraction) => (random.next() < fraction ? fraction : (fraction - 1) / 2) * random.next(),
  };
}
