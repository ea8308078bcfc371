import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { ROUNDING } from "../core/tolerances.ts";
import { Lp } from "../lp/simplex/lp.ts";
import { LinkedMatrix } from "./linked-matrix.ts";
import { FEASIBLE, REDUNDANT } from "./tolerances.ts";
import { Workspace } from "./workspace.ts";

/** For each row, four sums: of the fixed terms, of their sizes, and the least and most of the free terms. */
const SUMS = 4;

function addFixed(problem: Lp, column: int, at: number, sums: Float64Array): void {
  const { start, index, value } = problem.byColumn;
  for (let p = start[column], end = start[column + 1]; p < end; p++) {
    sums[SUMS * index[p]] += value[p] * at;
    sums[SUMS * index[p] + 1] += Math.abs(value[p] * at);
  }
}

function addFree(problem: Lp, column: int, lower: number, upper: number, sums: Float64Array): void {
  const { start, index, value } = problem.byColumn;
  for (let p = start[column], end = start[column + 1]; p < end; p++) {
    const a = value[p];
    if (a === 0) continue;
    sums[SUMS * index[p] + 2] += a * (a > 0 ? lower : upper);
    sums[SUMS * index[p] + 3] += a * (a > 0 ? upper : lower);
  }
}

/** Numbers the rows that can still be violated, and gives the others -1. Returns their count, or -1 if one must be. */
function numberRows(problem: Lp, sums: Float64Array, rowNumber: Int32Array): int {
  let count = 0;
  for (let i = 0; i < problem.rows; i++) {
    const lower = problem.rowLower[i] - sums[SUMS * i];
    const upper = problem.rowUpper[i] - sums[SUMS * i];
    if (lower > upper + FEASIBLE || lower === Infinity || upper === -Infinity) return -1;
    const redundant = sums[SUMS * i + 2] >= lower - REDUNDANT && sums[SUMS * i + 3] <= upper + REDUNDANT;
    rowNumber[i] = redundant ? -1 : count++;
  }
  return count;
}

function copyColumn(problem: Lp, column: int, rowNumber: Int32Array, to: LinkedMatrix, k: int): void {
  const { start, index, value } = problem.byColumn;
  for (let p = start[column + 1] - 1; p >= start[column]; p--) {
    if (rowNumber[index[p]] >= 0 && value[p] !== 0) to.insert(rowNumber[index[p]], k, value[p]);
  }
}

/** A workspace without the fixed columns and the redundant rows, or null where the problem is infeasible. */
export function trim(problem: Lp): Workspace | null {
  const { lower, upper } = problem;
  const { start } = problem.byColumn;
  const sums = new Float64Array(SUMS * problem.rows);
  const fixed = new Float64Array(problem.columns);
  const origin = new Int32Array(problem.columns);
  let columns = 0;
  let entries = 0;
  let offset = problem.offset;
  for (let j = 0; j < problem.columns; j++) {
    if (lower[j] < upper[j]) {
      origin[columns++] = j;
      entries += start[j + 1] - start[j];
      addFree(problem, j, lower[j], upper[j], sums);
    } else if (!(lower[j] - upper[j] <= FEASIBLE)) {
      return null;
    } else if (lower[j] !== 0) {
      fixed[j] = lower[j];
      offset += problem.cost[j] * lower[j];
      addFixed(problem, j, lower[j], sums);
    }
  }
  const rowNumber = new Int32Array(problem.rows);
  const rows = numberRows(problem, sums, rowNumber);
  if (rows < 0) return null;

  charge(Work.Load, entries + rows + columns);
  const data = new Lp(columns, rows, 0, offset);
  const matrix = new LinkedMatrix(rows, columns, entries);
  // Entries are linked in front, so going backwards leaves the lists in order.
  for (let k = columns - 1; k >= 0; k--) {
    const j = origin[k];
    data.cost[k] = problem.cost[j];
    data.lower[k] = lower[j];
    data.upper[k] = upper[j];
    data.integer[k] = problem.integer[j];
    copyColumn(problem, j, rowNumber, matrix, k);
  }
  const space = new Workspace(data, matrix, origin, fixed);
  for (let i = 0; i < problem.rows; i++) {
    const row = rowNumber[i];
    if (row < 0) continue;
    space.rowOrigin[row] = i;
    data.rowUpper[row] = problem.rowUpper[i] - sums[SUMS * i];
    data.rowLower[row] = Math.min(problem.rowLower[i] - sums[SUMS * i], data.rowUpper[row]);
    space.noise[row] = ROUNDING * sums[SUMS * i + 1];
  }
  return space;
}
