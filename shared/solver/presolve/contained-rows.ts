import type { int } from "../../model/portable.ts";
import { ROUNDING } from "../core/tolerances.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { spreadOrder } from "./order.ts";
import type { Snapshot } from "./snapshot.ts";
import { addEquation } from "./substitution.ts";
import { MAX_MULTIPLIER, REDUNDANT } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/** A pass gets this much work for each non-zero, up to a cap, and more for each row that it changes. */
const WORK_PER_NONZERO: number = 8;
const WORK_PER_SUCCESS: number = 5_000;
const MAX_UNEARNED_WORK = 3e5;
const MAX_WORK = 1e7;

/** An equation is subtracted from another that lacks one of its entries only if it is at least this long. */
const MIN_NEARLY_CONTAINED = 5;

/** The entry of a row whose column is the shortest. */
function rarestEntry(problem: Lp, row: int): int {
  const { byRow, byColumn } = problem;
  let best = -1;
  let shortest = Infinity;
  for (let p = byRow.start[row], end = byRow.start[row + 1]; p < end; p++) {
    const size = byColumn.start[byRow.index[p] + 1] - byColumn.start[byRow.index[p]];
    if (size >= shortest) continue;
    shortest = size;
    best = p;
  }
  return best;
}

/** Whether row `outer` holds `ratio` times all but `misses` of the entries of row `inner`. */
function contains(space: Workspace, problem: Lp, outer: int, inner: int, ratio: number, misses: int): boolean {
  const { start, index, value } = problem.byRow;
  const last = start[outer + 1];
  let left = misses;
  let q = start[outer];
  for (let p = start[inner], end = start[inner + 1]; p < end && left >= 0; p++) {
    while (q < last && index[q] < index[p]) q++;
    if (q === last || index[q] !== index[p] || Math.abs(value[q] - ratio * value[p]) > ROUNDING * Math.abs(value[q]))
      left--;
  }
  space.work += 2 + q - start[outer];
  return left >= 0;
}

/** Removes row `outer` if it follows from the row that it contains and the bounds of its other columns. */
function dropIfImplied(space: Workspace, snapshot: Snapshot, outer: int, inner: int, ratio: number): void {
  const { problem, rows } = snapshot;
  const { byRow, lower, upper } = problem;
  const { start, index, value } = byRow;
  let least = ratio * (ratio > 0 ? space.rowLower[rows[inner]] : space.rowUpper[rows[inner]]);
  let most = ratio * (ratio > 0 ? space.rowUpper[rows[inner]] : space.rowLower[rows[inner]]);
  for (let q = start[outer], p = start[inner]; q < start[outer + 1]; q++) {
    if (p < start[inner + 1] && index[p] === index[q]) p++;
    else {
      least += value[q] * (value[q] > 0 ? lower[index[q]] : upper[index[q]]);
      most += value[q] * (value[q] > 0 ? upper[index[q]] : lower[index[q]]);
    }
  }
  space.work += start[outer + 1] - start[outer];
  const row = rows[outer];
  if (least >= space.rowLower[row] - REDUNDANT && most <= space.rowUpper[row] + REDUNDANT) space.removeRow(row);
}

/** Looks for the rows that contain a multiple of `inner`. `changed` marks the rows that the snapshot no longer shows. */
function reduceBy(space: Workspace, snapshot: Snapshot, inner: int, changed: Uint8Array): int {
  const { problem, rows } = snapshot;
  const { byRow, byColumn } = problem;
  const size = byRow.start[inner + 1] - byRow.start[inner];
  const anchor = rarestEntry(problem, inner);
  const column = byRow.index[anchor];
  const isEquation = space.isEquation(rows[inner]);
  let successes = 0;
  space.work += size + byColumn.start[column + 1] - byColumn.start[column];
  for (let p = byColumn.start[column], end = byColumn.start[column + 1]; p < end; p++) {
    const outer = byColumn.index[p];
    const misses = isEquation && size >= MIN_NEARLY_CONTAINED && space.isEquation(rows[outer]) ? 1 : 0;
    if (outer === inner || changed[outer] === 1 || byRow.start[outer + 1] - byRow.start[outer] < size - misses)
      continue;
    const ratio = byColumn.value[p] / byRow.value[anchor];
    if (Math.abs(ratio) > MAX_MULTIPLIER || !contains(space, problem, outer, inner, ratio, misses)) continue;
    if (isEquation) addEquation(space, rows[inner], -ratio, rows[outer], -1);
    else dropIfImplied(space, snapshot, outer, inner, ratio);
    changed[outer] = isEquation ? 1 : space.rowRemoved[rows[outer]];
    successes += changed[outer];
  }
  return successes;
}

/** Subtracts an equation from the rows that contain it, and removes the rows that an inequality inside them implies. */
export function reduceContainedRows(space: Workspace, snapshot: Snapshot): void {
  const { rows, byRow } = snapshot.problem;
  const changed = new Uint8Array(rows);
  const began = space.work;
  let allowance = Math.min(WORK_PER_NONZERO * space.matrix.nonzeros, MAX_UNEARNED_WORK) + WORK_PER_SUCCESS;
  const order = spreadOrder(rows);
  for (let k = 0; k < rows && space.work - began < Math.min(allowance, MAX_WORK); k++) {
    const row = order[k];
    if (changed[row] === 1 || byRow.start[row + 1] - byRow.start[row] < 2) continue;
    allowance += WORK_PER_SUCCESS * reduceBy(space, snapshot, row, changed);
  }
}
