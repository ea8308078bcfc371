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

/** Keeps a rating from being zero or infinite where a cost or a move is none. */
const TINY = 1e-6;
/** Under `locks`, a variable counts as this much nearer to its target than it is, so that the locks weigh more. */
const LOCK_BIAS = 0.1;
/** Under `conflicts`, a fraction weighs this much beside dead ends, and rounding up is this much more likely. */
const CONFLICTS = { fraction: 1e-3, upwards: 0.2 };

const towardsNearest = (fraction: number): number => (fraction >= 0.5 ? fraction : fraction - 1);

/** The rules for one relaxation, whose optimum is `root`. They fail on different models. */
export function createRules(node: NodeLp, root: Float64Array, random: Random): Record<RuleName, () => Rule> {
  const { problem, domain } = node;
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
        return up < down ? (LOCK_BIAS + fraction) / (1 + up) : (fraction - 1 - LOCK_BIAS) / (1 + down);
      };
    },
    // The least objective lost for each row that the variable settles.
    length: () => (j, fraction) => {
      const rows = problem.byColumn.start[j + 1] - problem.byColumn.start[j] + 1;
      const cost = problem.cost[j];
      return cost >= 0 ? rows / ((1 - fraction) * (cost + TINY)) : rows / (fraction * cost);
    },
    // First what has been part of dead ends, so that the next one comes early.
    conflicts: () => (j, fraction) =>
      (domain.activity[j] + CONFLICTS.fraction * fraction) * (random.next() < fraction + CONFLICTS.upwards ? 1 : -1),
    guided: () => {
      const guide = node.store.best()?.values ?? root;
      return (j, fraction) => (guide[j] > value[j] ? fraction : fraction - 1);
    },
    // On along the line from the relaxation's optimum.
    line: () => (j, fraction) => {
      const moved = value[j] - root[j];
      if (Math.abs(moved) < TINY) return TINY * fraction;
      return moved / (moved > 0 ? 1 - fraction : fraction);
    },
    dice: () => (_, fraction) => (random.next() < fraction ? fraction : (fraction - 1) / 2) * random.next(),
  };
}
