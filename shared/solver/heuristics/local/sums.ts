// Sums over a problem that the searches without an LP have in common.
import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Lp } from "../../lp/simplex/lp.ts";

/** A tenth of the checker's tolerance, which leaves room for undoing presolve. */
const ROW_TOLERANCE = 1e-7;
/** Sums with a large right-hand side carry rounding errors in proportion. */
const RELATIVE_ROW_TOLERANCE = 1e-11;
/** A bound beyond this is no place to start from. */
const FARTHEST_START = 1e6;

/** How far a row may pass this side and still hold. */
export function toleranceAt(side: number): number {
  return ROW_TOLERANCE + RELATIVE_ROW_TOLERANCE * Math.abs(side);
}

export function activityOf(problem: Lp, values: Float64Array, row: int): number {
  const { start, index, value } = problem.byRow;
  let sum: number = 0;
  for (let p = start[row], end = start[row + 1]; p < end; p++) sum += value[p] * values[index[p]];
  return sum;
}

export function costOf(problem: Lp, values: Float64Array): number {
  const { columns, cost } = problem;
  let sum = problem.offset;
  for (let j = 0; j < columns; j++) sum += cost[j] * values[j];
  return sum;
}

export function rowsHold(problem: Lp, values: Float64Array): boolean {
  const { rows, rowLower, rowUpper } = problem;
  for (let i = 0; i < rows; i++) {
    const activity = activityOf(problem, values, i);
    charge(Work.Sweep, problem.byRow.start[i + 1] - problem.byRow.start[i] + 2);
    if (!(activity >= rowLower[i] - toleranceAt(rowLower[i]))) return false;
    if (!(activity <= rowUpper[i] + toleranceAt(rowUpper[i]))) return false;
  }
  return true;
}

/** Moves to the nearest point that is within the bounds and whole in the integers. Zero stands in for what is no number. */
export function snap(problem: Lp, values: Float64Array): void {
  const { columns, lower, upper, integer } = problem;
  for (let j = 0; j < columns; j++) {
    const wanted = Math.abs(values[j]) < Infinity ? values[j] : 0;
    values[j] = Math.min(upper[j], Math.max(lower[j], integer[j] === 1 ? Math.floor(wanted + 0.5) : wanted));
  }
}

/** Puts each integer at its upper bound where that can break fewer rows than its lower one, and the rest at zero. */
export function leastLocked(problem: Lp, values: Float64Array): void {
  const { columns, upper, integer, rowLower, rowUpper } = problem;
  const { start, index, value } = problem.byColumn;
  for (let j = 0; j < columns; j++) {
    let balance = 0;
    for (let p = start[j], end = start[j + 1]; p < end && integer[j] === 1; p++) {
      const side = (rowUpper[index[p]] < Infinity ? 1 : 0) - (rowLower[index[p]] > -Infinity ? 1 : 0);
      balance += value[p] > 0 ? side : -side;
    }
    values[j] = balance < 0 && upper[j] < FARTHEST_START ? upper[j] : 0;
  }
  charge(Work.Sweep, columns + start[columns]);
}

/** The mean size of the costs that are not zero. */
export function typicalCostOf(problem: Lp): number {
  const { columns, cost } = problem;
  let sum: number = 0;
  let count: number = 0;
  for (let j = 0; j < columns; j++) {
    sum += Math.abs(cost[j]);
    if (cost[j] !== 0) count++;
  }
  return count > 0 ? sum / count : 1;
}
