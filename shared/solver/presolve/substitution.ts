import type { int } from "../../model/portable.ts";
import { movesInSteps } from "./coefficients.ts";
import { cleanSum, FEASIBLE, isWhole, MAX_MULTIPLIER, REDUNDANT } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/** The most entries that a substitution may add to the matrix, net of those that it removes. */
const MAX_FILL = 4;

/** Whether an equation can be solved for the column of `pivot`: stably, and to a whole number for an integer. */
function canSolveFor(space: Workspace, pivot: int): boolean {
  const { rows, columns, value } = space.matrix;
  const row = rows.of[pivot];
  const column = columns.of[pivot];
  const a = value[pivot];
  if (space.integer[column] === 1 && !(isWhole(space.rowUpper[row] / a) && movesInSteps(space, row, a))) return false;
  const limit = MAX_MULTIPLIER * Math.abs(a);
  space.work += rows.size[row] + columns.size[column];
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    // An integer carries no error of the LP, so a large multiple of one does no harm.
    if (Math.abs(value[entry]) > (space.integer[columns.of[entry]] === 1 ? MAX_MULTIPLIER * limit : limit))
      return false;
  }
  if (space.integer[column] === 1) return true;
  for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
    if (Math.abs(value[entry]) > MAX_MULTIPLIER * limit) return false;
  }
  return true;
}

/** Moves the cost of the column of `pivot` to the other columns of its equation. */
function spreadCost(space: Workspace, pivot: int): void {
  const { rows, columns, value } = space.matrix;
  const row = rows.of[pivot];
  const multiplier = space.cost[columns.of[pivot]] / value[pivot];
  if (multiplier === 0) return;
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    const column = columns.of[entry];
    space.cost[column] = cleanSum(space.cost[column], -multiplier * value[entry]);
  }
  space.offset += multiplier * space.rowUpper[row];
}

/** Adds a multiple of an equation to another row, but for the entry `pivot`, which may be -1. */
export function addEquation(space: Workspace, row: int, multiplier: number, target: int, pivot: int): void {
  const { matrix } = space;
  for (let entry = matrix.rows.first[row]; entry >= 0; entry = matrix.rows.next[entry]) {
    if (entry !== pivot) space.addToEntry(target, matrix.columns.of[entry], multiplier * matrix.value[entry]);
  }
  space.shiftSides(target, multiplier * space.rowUpper[row]);
  space.noise[target] += Math.abs(multiplier) * space.noise[row];
}

/** Replaces the column of `pivot` everywhere by its equation. Its bounds must follow from what stays. */
function substitute(space: Workspace, pivot: int): void {
  const { matrix } = space;
  const row = matrix.rows.of[pivot];
  const column = matrix.columns.of[pivot];
  space.recordColumn(column, -Infinity, Infinity);
  space.recordRow(pivot);
  spreadCost(space, pivot);
  for (let entry = matrix.columns.first[column]; entry >= 0; entry = matrix.columns.next[entry]) {
    if (entry !== pivot)
      addEquation(space, row, -matrix.value[entry] / matrix.value[pivot], matrix.rows.of[entry], pivot);
  }
  space.removeRow(row);
  space.removeColumn(column);
}

/** Removes one column of an equation with two entries. Says whether it did. */
export function substituteDoubleton(space: Workspace, row: int): boolean {
  const { rows, columns, value } = space.matrix;
  const first = rows.first[row];
  const second = rows.next[first];
  // Continuous columns go before integers, and short ones before long ones.
  const alike = space.integer[columns.of[first]] === space.integer[columns.of[second]];
  const shorter = columns.size[columns.of[first]] < columns.size[columns.of[second]];
  let pivot = (alike ? shorter : space.integer[columns.of[first]] === 0) ? first : second;
  if (!canSolveFor(space, pivot)) {
    pivot = first + second - pivot;
    if (!canSolveFor(space, pivot)) return false;
  }
  const other = first + second - pivot;
  const kept = columns.of[other];
  const a = value[pivot];
  const b = value[other];
  if (space.integer[kept] === 0 && Math.abs(a) > MAX_MULTIPLIER * Math.abs(b)) return false;
  const fromLower = (space.rowUpper[row] - a * space.lower[columns.of[pivot]]) / b;
  const fromUpper = (space.rowUpper[row] - a * space.upper[columns.of[pivot]]) / b;
  let least = Math.min(fromLower, fromUpper);
  let most = Math.max(fromLower, fromUpper);
  if (space.integer[kept] === 1) {
    const slack = (FEASIBLE * Math.min(1, Math.min(Math.abs(a), Math.abs(b))) + space.noise[row]) / Math.abs(b);
    least = Math.ceil(least - slack);
    most = Math.floor(most + slack);
  }
  // Whether bounds that cross prove anything is for the row's own tolerance to say.
  if (least > space.upper[kept] || most < space.lower[kept]) return false;
  substitute(space, pivot);
  space.narrow(kept, least, most);
  return true;
}

/** Whether the rows keep a column within its bounds by themselves. */
function isImpliedFree(space: Workspace, column: int): boolean {
  const { activities } = space;
  const { rows, columns, value } = space.matrix;
  let needsLower = space.lower[column] > -Infinity;
  let needsUpper = space.upper[column] < Infinity;
  // An integer stays within a bound that it cannot pass by a whole step.
  const slack = space.integer[column] === 1 ? 0.5 : REDUNDANT;
  for (let entry = columns.first[column]; entry >= 0 && (needsLower || needsUpper); entry = columns.next[entry]) {
    const row = rows.of[entry];
    const a = value[entry];
    space.work += activities.refresh(row);
    // The row's tolerance, divided by a small coefficient, would let the column stray.
    if (Math.abs(a) * MAX_MULTIPLIER < 1) continue;
    const fromUpper = (space.rowUpper[row] - activities.without(2 * row, a, column)) / a;
    const fromLower = (space.rowLower[row] - activities.without(2 * row + 1, a, column)) / a;
    if ((a > 0 ? fromLower : fromUpper) >= space.lower[column] - slack) needsLower = false;
    if ((a > 0 ? fromUpper : fromLower) <= space.upper[column] + slack) needsUpper = false;
  }
  return !needsLower && !needsUpper;
}

/** Substitutes a column whose bounds are implied, by its shortest equation, if that adds few entries. */
export function substituteFree(space: Workspace, column: int): void {
  const { rows, columns } = space.matrix;
  const size: number = columns.size[column];
  // Only an equation of two entries would do for a longer column, and that is tried with the rows.
  if (size > MAX_FILL + 4) return;
  let pivot = -1;
  let least: number = MAX_FILL + 1;
  for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
    const row = rows.of[entry];
    if (!space.isEquation(row)) continue;
    const fill = (rows.size[row] - 2) * (size - 2) - 2;
    // A column of two entries has the same fill by either row, but the longer row would be copied and recorded whole.
    if (fill > least || (fill === least && (pivot < 0 || rows.size[row] >= rows.size[rows.of[pivot]]))) continue;
    least = fill;
    pivot = entry;
  }
  space.work += size;
  if (pivot >= 0 && isImpliedFree(space, column) && canSolveFor(space, pivot)) substitute(space, pivot);
}

/** Removes a column that is the slack of its only row, and widens the row by the column's range. */
export function absorbSlack(space: Workspace, column: int): void {
  const { rows, columns, value } = space.matrix;
  const pivot = columns.first[column];
  const row = rows.of[pivot];
  const a = value[pivot];
  const equation = space.isEquation(row);
  if (!equation && (space.cost[column] !== 0 || space.integer[column] === 1)) return;
  if (Math.abs(a) * MAX_MULTIPLIER < 1 || !canSolveFor(space, pivot)) return;
  const least = space.activities.term(2 * row, a, column);
  const most = space.activities.term(2 * row + 1, a, column);
  space.recordColumn(column, space.lower[column], space.upper[column]);
  space.recordRow(pivot);
  spreadCost(space, pivot);
  space.removeColumn(column);
  space.setSides(row, space.rowLower[row] - most, space.rowUpper[row] - least);
}
