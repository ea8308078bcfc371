import { objectiveOf } from "../../shared/solver/core/problem.ts";

export function isFeasible({ byRow, lower, upper, integer, rowLower, rowUpper }, values) {
  const within = (x, low, high) =>
    x >= low - 1e-6 * Math.max(1, Math.abs(low)) && x <= high + 1e-6 * Math.max(1, Math.abs(high));
  return (
    values.every((x, j) => within(x, lower[j], upper[j]) && (!integer[j] || Math.abs(x - Math.round(x)) <= 1e-6)) &&
    rowLower.every((low, i) => {
      let activity = 0;
      for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) activity += byRow.value[p] * values[byRow.index[p]];
      return within(activity, low, rowUpper[i]);
    })
  );
}

/** A `Search` that checks and keeps what an engine offers. It stops only after `seconds`, or `first`. */
export function recordingSearch(problem, { method = "auto", seed = 0, seconds = 60, gap = 0, first = false } = {}) {
  const deadline = performance.now() + 1000 * seconds;
  const search = {
    method,
    gap,
    seed,
    worker: 0,
    deadline,
    work: { lpIterations: 0, pivots: 0, steps: 0 },
    solutions: [],
    bound: -Infinity,
    best: () => search.solutions.at(-1),
    offer(values, foundBy) {
      const objective = objectiveOf(problem, values);
      if (!(objective < (search.best()?.objective ?? Infinity) - 1e-9) || !isFeasible(problem, values)) return false;
      search.solutions.push({ objective, values: values.slice(), foundBy });
      return true;
    },
    raiseBound(bound) {
      search.bound = Math.max(search.bound, bound);
    },
    walked() {},
    stopped: () => performance.now() > deadline || (first && search.solutions.length > 0),
  };
  return search;
}
