import { transpose } from "../../shared/model/sparse.ts";
import { createProblem } from "../../shared/solver/core/problem.ts";

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** A problem in binaries, from rows of the form `[lower, upper, [[column, coefficient], ...]]`. */
export function binaryProblem(cost, rows) {
  const entries = rows.flatMap((row) => row[2]);
  const start = new Int32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) start[i + 1] = start[i] + row[2].length;
  const byRow = { start, index: Int32Array.from(entries, (e) => e[0]), value: Float64Array.from(entries, (e) => e[1]) };
  return createProblem({
    offset: 0,
    cost: Float64Array.from(cost),
    lower: new Float64Array(cost.length),
    upper: new Float64Array(cost.length).fill(1),
    integer: new Uint8Array(cost.length).fill(1),
    rowLower: Float64Array.from(rows, (row) => row[0]),
    rowUpper: Float64Array.from(rows, (row) => row[1]),
    byColumn: transpose(byRow, cost.length),
  });
}

export function covering(random) {
  const rows = seeds(60).map(() => [1, Infinity, seeds(400).flatMap((j) => (random.next() < 0.06 ? [[j, 1]] : []))]);
  const cost = seeds(400).map(() => 10 + random.below(90));
  return binaryProblem(cost, rows);
}

/** Gives 30 jobs to 5 machines of limited capacity. */
export function assignment(random) {
  const jobs = seeds(30).map((job) => [1, 1, seeds(5).map((machine) => [5 * job + machine, 1])]);
  const loads = seeds(5).map((machine) => [0, 72, seeds(30).map((job) => [5 * job + machine, 5 + random.below(20)])]);
  const cost = seeds(150).map(() => 10 + random.below(40));
  return binaryProblem(cost, [...jobs, ...loads]);
}
