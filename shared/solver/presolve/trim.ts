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

function addFree(problem: Lp, column: int, sums: Float64Array, sizes: Int32Array): void {
  const { start, index, value } = problem.byColumn;
  const lower = problem.lower[column];
  const upper = problem.upper[column];
  for (let p = start[column], end = start[column + 1]; p < end; p++) {
    const a = value[p];
    const row = index[p];
    if (a === 0) continue;
    sizes[row]++;
    sums[SUMS * row + 2] += a * (a > 0 ? lower : upper);
    sums[SUMS * row + 3] += a * (a > 0 ? upper : lower);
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

/** The entries of the columns `origin` in the numbered rows. Uses up `sizes`, which counts them by row. */
function matrixOf(problem: Lp, data: Lp, origin: Int32Array, rowNumber: Int32Array, sizes: Int32Array): LinkedMatrix {
  const { start, index, value } = problem.byColumn;
  let entries = 0;
  for (let i = 0; i < sizes.length; i++) if (rowNumber[i] >= 0) entries += sizes[i];
  const matrix = new LinkedMatrix(data.rows, data.columns, entries);
  const { of: columnOf } = matrix.columns;
  const { value: values } = matrix;
  const place = sizes;
  for (let i = 0, next = 0; i < sizes.length; i++) {
    const size = sizes[i];
    place[i] = rowNumber[i] < 0 ? -1 : next;
    if (rowNumber[i] < 0) continue;
    matrix.rows.size[rowNumber[i]] = size;
    next += size;
  }
  for (let k = 0; k < data.columns; k++) {
    for (let p = start[origin[k]], end = start[origin[k] + 1]; p < end; p++) {
      const entry = place[index[p]];
      if (entry < 0 || value[p] === 0) continue;
      place[index[p]] = entry + 1;
      columnOf[entry] = k;
      values[entry] = value[p];
    }
  }
  matrix.linkAll(entries);
  return matrix;
}

/** A workspace without the fixed columns and the redundant rows, or null where the problem is infeasible. */
export function trim(problem: Lp): Workspace | null {
  const { lower, upper } = problem;
  const { start } = problem.byColumn;
  const sums = new Float64Array(SUMS * problem.rows);
  const fixed = new Float64Array(problem.columns);
  const origin = new Int32Array(problem.columns);
  const sizes = new Int32Array(problem.rows);
  let columns = 0;
  let entries = 0;
  let offset = problem.offset;
  for (let j = 0; j < problem.columns; j++) {
    if (lower[j] < upper[j]) {
      origin[columns++] = j;
      entries += start[j + 1] - start[j];
      addFree(problem, j, sums, sizes);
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
  for (let k = 0; k < columns; k++) {
    const j = origin[k];
    data.cost[k] = problem.cost[j];
    data.lower[k] = lower[j];
    data.upper[k] = upper[j];
    data.integer[k] = problem.integer[j];
  }
  const space = new Workspace(data, matrixOf(problem, data, origin, rowNumber, sizes), origin, fixed);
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
