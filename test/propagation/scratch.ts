// Propagation from scratch, for problems of bounded integers. A condition is `[bound, value]`, numbered as in `Domain`.
import { conflictProblem, randomProblem } from "../presolve/random-problems.ts";

export const smallProblem = (seed) => (seed % 3 ? randomProblem(seed, "integers", 9) : conflictProblem(seed, 10));

export const meets = (point, [bound, value]) => (bound & 1 ? point[bound >> 1] <= value : point[bound >> 1] >= value);

export const conditionsOf = ({ index, value, used }) => Array.from({ length: used }, (_, k) => [index[k], value[k]]);

/** A condition that splits the range of a column that is not fixed, if there is one. */
export function randomSplit({ lower, upper }, random) {
  const open = [...lower.keys()].filter((j) => lower[j] < upper[j]);
  if (open.length === 0) return undefined;
  const j = open[random.below(open.length)];
  const at = lower[j] + random.below(upper[j] - lower[j]);
  return random.below(2) ? [2 * j + 1, at] : [2 * j, at + 1];
}

/** Takes values off the ends of ranges, one at a time, for as long as a row or a nogood rules one out. */
export function fixedPoint(problem, decisions, nogoods = []) {
  const lower = [...problem.lower];
  const upper = [...problem.upper];
  for (const [bound, value] of decisions) {
    if (bound & 1) upper[bound >> 1] = Math.min(upper[bound >> 1], value);
    else lower[bound >> 1] = Math.max(lower[bound >> 1], value);
  }
  const { start, index, value } = problem.byRow;
  const isPossible = (column, at) => {
    const low = (j) => (j === column ? at : lower[j]);
    const high = (j) => (j === column ? at : upper[j]);
    for (let i = 0; i < problem.rows; i++) {
      let [least, most] = [0, 0];
      for (let p = start[i]; p < start[i + 1]; p++) {
        least += Math.min(value[p] * low(index[p]), value[p] * high(index[p]));
        most += Math.max(value[p] * low(index[p]), value[p] * high(index[p]));
      }
      if (least > problem.rowUpper[i] || most < problem.rowLower[i]) return false;
    }
    const holds = ([bound, limit]) => (bound & 1 ? high(bound >> 1) <= limit : low(bound >> 1) >= limit);
    return !nogoods.some((conditions) => conditions.every(holds));
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (let j = 0; j < problem.columns; j++) {
      for (; lower[j] <= upper[j] && !isPossible(j, lower[j]); changed = true) lower[j]++;
      for (; lower[j] <= upper[j] && !isPossible(j, upper[j]); changed = true) upper[j]--;
      if (lower[j] > upper[j]) return "conflict";
    }
  }
  return boundsOf({ lower, upper });
}

export const boundsOf = ({ lower, upper }) => Array.from(lower, (least, j) => `${least}..${upper[j]}`).join(" ");
