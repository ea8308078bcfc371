import { joined } from "../../model/joined.ts";
import { transpose } from "../../model/sparse.ts";
import { chargePasses } from "./clock.ts";
import { createProblem, type Problem } from "./problem.ts";

/** `lower ≤ Σ value · x[index] ≤ upper`, with no column twice and no zero. */
export interface AddedRow {
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
  readonly lower: number;
  readonly upper: number;
}

export type AddedColumn = Readonly<Record<"cost" | "lower" | "upper" | "integer", number>>;

export function rowOf(lower: number, terms: readonly (readonly [number, number])[], upper: number): AddedRow {
  const kept = terms.filter(([, factor]) => factor !== 0);
  return { index: kept.map(([j]) => j), value: kept.map(([, factor]) => factor), lower, upper };
}

/** The problem with further rows, which may use further columns. Both are numbered after its own. */
export function extended(problem: Problem, rows: readonly AddedRow[], columns: readonly AddedColumn[] = []): Problem {
  const own = problem.byRow.start[problem.rows];
  const start = joined(problem.byRow.start, new Int32Array(rows.length));
  for (const [k, row] of rows.entries()) start[problem.rows + k + 1] = start[problem.rows + k] + row.index.length;
  const added = start[start.length - 1] - own;
  const index = joined(problem.byRow.index.subarray(0, own), new Int32Array(added));
  const value = joined(problem.byRow.value.subarray(0, own), new Float64Array(added));
  for (const [k, row] of rows.entries()) {
    index.set(row.index, start[problem.rows + k]);
    value.set(row.value, start[problem.rows + k]);
  }
  const ofColumns = (field: keyof AddedColumn): number[] => columns.map((column) => column[field]);
  const sides = (side: "lower" | "upper"): number[] => rows.map((row) => row[side]);
  chargePasses(problem, 1);
  // The second transposition, in `createProblem`, puts each new row's indices in ascending order.
  return createProblem({
    offset: problem.offset,
    cost: joined(problem.cost, ofColumns("cost")),
    lower: joined(problem.lower, ofColumns("lower")),
    upper: joined(problem.upper, ofColumns("upper")),
    integer: joined(problem.integer, ofColumns("integer")),
    rowLower: joined(problem.rowLower, sides("lower")),
    rowUpper: joined(problem.rowUpper, sides("upper")),
    byColumn: transpose({ start, index, value }, problem.columns + columns.length),
  });
}
