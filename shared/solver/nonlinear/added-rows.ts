import { transpose } from "../../model/sparse.ts";
import { createProblem, type Problem } from "../core/problem.ts";

/** `Σ factor · x[column] ≥ least`. */
export interface AddedRow {
  readonly terms: Iterable<readonly [column: number, factor: number]>;
  readonly least: number;
}

/** The problem with further rows, which may use further columns: it has as many as `cost` has entries. */
export function withRows(problem: Problem, added: readonly AddedRow[]): Problem {
  const count = problem.byRow.start[problem.rows];
  const start = Array.from(problem.byRow.start);
  const index = Array.from(problem.byRow.index.subarray(0, count));
  const value = Array.from(problem.byRow.value.subarray(0, count));
  for (const { terms } of added) {
    for (const [j, factor] of terms) {
      index.push(j);
      value.push(factor);
    }
    start.push(index.length);
  }
  const byRow = { start: Int32Array.from(start), index: Int32Array.from(index), value: Float64Array.from(value) };
  return createProblem({
    ...problem,
    rowLower: Float64Array.from([...problem.rowLower, ...added.map(({ least }) => least)]),
    rowUpper: Float64Array.from([...problem.rowUpper, ...added.map(() => Infinity)]),
    byColumn: transpose(byRow, problem.cost.length),
  });
}
