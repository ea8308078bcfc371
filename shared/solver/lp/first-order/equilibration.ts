// Scales a matrix for the first-order method, as PDLP does: Ruiz's passes, then Pock and Chambolle's, after which its
// spectral norm is at most 1.
import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Lp, Matrix } from "../simplex/lp.ts";

/** Each pass takes the root of the spread that is left, so few are enough. */
const RUIZ_PASSES = 5;

/** For each line, the largest of its scaled entries or their sum. */
function measure(lines: Matrix, own: Float64Array, across: Float64Array, sums: boolean, sizes: Float64Array): void {
  const { start, index, value } = lines;
  for (let line = 0; line < own.length; line++) {
    let size: number = 0;
    for (let p = start[line], last = start[line + 1]; p < last; p++) {
      const entry = Math.abs(value[p]) * across[index[p]];
      size = sums ? size + entry : Math.max(size, entry);
    }
    sizes[line] = size * own[line];
  }
  charge(Work.Stream, 2 * value.length + 4 * own.length);
}

/** Says whether any factor changed. */
function divideByRoots(factors: Float64Array, sizes: Float64Array): boolean {
  let changed = false;
  for (let k = 0; k < factors.length; k++) {
    if (sizes[k] === 0 || sizes[k] === 1) continue;
    factors[k] /= Math.sqrt(sizes[k]);
    changed = true;
  }
  return changed;
}

function apply(lines: Matrix, own: Float64Array, across: Float64Array): void {
  const { start, index, value } = lines;
  for (let line: int = 0; line < own.length; line++) {
    for (let p = start[line], last = start[line + 1]; p < last; p++) value[p] *= own[line] * across[index[p]];
  }
}

/** Scales both of the problem's matrices in place, to `row[i] · A[i, j] · column[j]`, and fills in the factors. */
export function equilibrate(problem: Lp, row: Float64Array, column: Float64Array): void {
  const rowSizes = new Float64Array(problem.rows);
  const columnSizes = new Float64Array(problem.columns);
  row.fill(1);
  column.fill(1);
  for (let pass = 0; pass <= RUIZ_PASSES; pass++) {
    measure(problem.byRow, row, column, pass === RUIZ_PASSES, rowSizes);
    measure(problem.byColumn, column, row, pass === RUIZ_PASSES, columnSizes);
    const rowsChanged = divideByRoots(row, rowSizes);
    const columnsChanged = divideByRoots(column, columnSizes);
    if (!rowsChanged && !columnsChanged && pass < RUIZ_PASSES) pass = RUIZ_PASSES - 1;
  }
  apply(problem.byRow, row, column);
  apply(problem.byColumn, column, row);
}
