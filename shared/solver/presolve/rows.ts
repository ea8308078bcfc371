import type { int } from "../../model/portable.ts";
import { FEASIBLE, MAX_BOUND, REDUNDANT, worthNarrowing } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/** A wider integer range is narrowed like a continuous one, or two rows could go on shaving it by one. */
const WIDE_INTEGER = 100;

/** Finds a measured row infeasible or redundant, or drops a side of it that is. Says whether the row is settled. */
export function dropRedundantSides(space: Workspace, row: int): boolean {
  const { activities } = space;
  const lower = space.rowLower[row];
  const upper = space.rowUpper[row];
  const least = activities.total(2 * row);
  const most = activities.total(2 * row + 1);
  const tolerance = FEASIBLE + space.noise[row];
  if (
    least > upper + tolerance + activities.noise[2 * row] ||
    most < lower - tolerance - activities.noise[2 * row + 1]
  ) {
    space.infeasible = true;
    return true;
  }
  const lowerHolds = least >= lower - REDUNDANT;
  const upperHolds = most <= upper + REDUNDANT;
  if ((lowerHolds && upperHolds) || space.matrix.rows.size[row] === 0) {
    space.removeRow(row);
    return true;
  }
  if (lowerHolds && lower > -Infinity) space.setSides(row, -Infinity, upper);
  else if (upperHolds && upper < Infinity) space.setSides(row, lower, Infinity);
  return false;
}

/** Turns a row with one entry into bounds. */
export function absorbSingleton(space: Workspace, row: int): void {
  const { rows, columns, value } = space.matrix;
  const a = value[rows.first[row]];
  const column = columns.of[rows.first[row]];
  let least = (a > 0 ? space.rowLower[row] : space.rowUpper[row]) / a;
  let most = (a > 0 ? space.rowUpper[row] : space.rowLower[row]) / a;
  if (space.integer[column] === 1) {
    const slack = Math.min(FEASIBLE, FEASIBLE / Math.abs(a)) + space.noise[row] / Math.abs(a);
    least = Math.ceil(least - slack);
    most = Math.floor(most + slack);
  }
  space.removeRow(row);
  // The row passed the test of feasibility, so a bound that it crosses is within the tolerance.
  space.narrow(column, Math.min(least, space.upper[column]), Math.max(most, space.lower[column]));
}

/**
 * Tightens bounds from one side of a measured row: the upper one where `sign` is 1, the lower one where it is -1.
 * A forcing row is the case in which every column is left a single value.
 */
export function propagateSide(space: Workspace, row: int, sign: int): void {
  const { activities } = space;
  const end = sign > 0 ? 2 * row : 2 * row + 1;
  const sides = sign > 0 ? space.rowUpper : space.rowLower;
  if (sign * sides[row] === Infinity || activities.infinite[end] > 1) return;
  const slack = sign * (sides[row] - activities.sum[end]);
  const infinite = activities.infinite[end];
  if (infinite === 0 && slack >= activities.widest[row]) return;

  // Tightening from this side changes neither its slack nor the other columns' terms in it.
  const noise = space.noise[row] + activities.noise[end];
  const { rows, columns, value } = space.matrix;
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    const a = sign * value[entry];
    const column = columns.of[entry];
    const from = a > 0 ? space.lower[column] : space.upper[column];
    if (infinite === 0) limitMove(space, row, column, a, from, Math.max(slack, 0), noise);
    else if (Math.abs(from) === Infinity) limitFree(space, row, column, a, slack, noise);
  }
  space.work += rows.size[row];
}

/** Whether a row may narrow a continuous column. If not yet, it is put on the list for later. */
function mayNarrow(space: Workspace, row: int): boolean {
  space.waitingRows[row] = 1;
  return space.narrowsContinuous;
}

/** Lets a column move from the bound `from` only so far that `a` times the move stays within `slack`. */
function limitMove(
  space: Workspace,
  row: int,
  column: int,
  a: number,
  from: number,
  slack: number,
  noise: number,
): void {
  const size = Math.abs(a);
  const width = space.upper[column] - space.lower[column];
  let move = slack / size;
  if (move >= width) return;
  if (space.integer[column] === 1) {
    move = Math.floor((slack + noise + FEASIBLE) / size);
    if (move >= width || (move > WIDE_INTEGER && !worthNarrowing(width, move))) return;
  } else if (move <= REDUNDANT && noise <= FEASIBLE * size) move = 0;
  else if (!(noise <= REDUNDANT * size && worthNarrowing(width, move) && mayNarrow(space, row))) return;
  if (move > MAX_BOUND) return;
  if (a > 0) space.narrow(column, -Infinity, from + move);
  else space.narrow(column, from - move, Infinity);
}

/** Bounds the one column whose term is infinite, from `a` times the column being at most `limit`. */
function limitFree(space: Workspace, row: int, column: int, a: number, limit: number, noise: number): void {
  const size = Math.abs(a);
  const present = a > 0 ? space.upper[column] : -space.lower[column];
  let bound = limit / size;
  if (space.integer[column] === 1) bound = Math.floor((limit + noise + FEASIBLE) / size);
  if (present < Infinity || Math.abs(bound) > MAX_BOUND) return;
  if (space.integer[column] === 0 && (noise > REDUNDANT * size || !mayNarrow(space, row))) return;
  if (a > 0) space.narrow(column, -Infinity, bound);
  else space.narrow(column, -bound, Infinity);
}
