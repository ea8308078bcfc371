import { copy } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { Lp } from "../../lp/simplex/lp.ts";

/** The problem with one more row and one more column, whose upper bound caps the objective. */
export function withObjectiveCap(problem: Lp): Lp {
  const { columns, rows, cost } = problem;
  const { start, index, value } = problem.byColumn;
  let nonzeros = start[columns] + 1;
  for (let j = 0; j < columns; j++) if (cost[j] !== 0) nonzeros++;
  const capped = new Lp(columns + 1, rows + 1, nonzeros, problem.offset);
  const { byColumn, byRow } = capped;
  copy(capped.lower, problem.lower);
  copy(capped.upper, problem.upper);
  copy(capped.integer, problem.integer);
  copy(capped.rowLower, problem.rowLower);
  copy(capped.rowUpper, problem.rowUpper);
  copy(byRow.start, problem.byRow.start);
  copy(byRow.index, problem.byRow.index);
  copy(byRow.value, problem.byRow.value);
  capped.lower[columns] = capped.rowLower[rows] = -Infinity;
  capped.upper[columns] = Infinity;
  capped.rowUpper[rows] = -problem.offset;
  byRow.start[rows + 1] = nonzeros;
  let inRow = start[columns];
  let count = 0;
  for (let j = 0; j <= columns; j++) {
    for (let p = start[j], end = start[j < columns ? j + 1 : j]; p < end; p++) {
      byColumn.index[count] = index[p];
      byColumn.value[count++] = value[p];
    }
    const factor = j < columns ? cost[j] : -1;
    if (factor !== 0) {
      byColumn.index[count] = rows;
      byColumn.value[count++] = factor;
      byRow.index[inRow] = j;
      byRow.value[inRow++] = factor;
    }
    byColumn.start[j + 1] = count;
  }
  charge(Work.Sweep, 3 * nonzeros);
  return capped;
}
