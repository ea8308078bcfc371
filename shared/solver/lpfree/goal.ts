import { objectiveOf, type Problem } from "../core/problem.ts";

/** Takes a feasible point that is better than all before it. The receiver may keep the array, but not change it. */
export type Found = (values: Float64Array, foundBy: string) => void;

/** A tenth of the checker's tolerance, which leaves room for undoing presolve. */
const ROW_TOLERANCE = 1e-7;
/** Sums with a large right-hand side carry rounding errors in proportion. */
const RELATIVE_ROW_TOLERANCE = 1e-11;
/** Smaller relative gains are not worth reporting, and would let continuous variables creep for ever. */
const LEAST_GAIN = 1e-6;

/** How far a row may pass this side and still hold. */
export function toleranceAt(side: number): number {
  return ROW_TOLERANCE + RELATIVE_ROW_TOLERANCE * Math.abs(side);
}

export function activityOf(problem: Problem, values: Float64Array, row: number): number {
  const { start, index, value } = problem.byRow;
  let sum = 0;
  for (let p = start[row], end = start[row + 1]; p < end; p++) sum += value[p] * values[index[p]];
  return sum;
}

function rowsHold(problem: Problem, values: Float64Array): boolean {
  const { rows, rowLower, rowUpper } = problem;
  for (let i = 0; i < rows; i++) {
    const activity = activityOf(problem, values, i);
    if (!(activity >= rowLower[i] - toleranceAt(rowLower[i]))) return false;
    if (!(activity <= rowUpper[i] + toleranceAt(rowUpper[i]))) return false;
  }
  return true;
}

/** The nearest point that is within the bounds and whole in the integers. Zero stands in for a missing value. */
export function snapped(problem: Problem, values?: Float64Array): Float64Array {
  const { columns, lower, upper, integer } = problem;
  const point = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    const wanted = values !== undefined && Number.isFinite(values[j]) ? values[j] : 0;
    point[j] = Math.min(upper[j], Math.max(lower[j], integer[j] ? Math.round(wanted) : wanted));
  }
  return point;
}

/** The objective to beat, and the gate that every reported point passes. Searches that work together share one. */
export class Goal {
  /** A point is wanted if its objective is at most this. */
  target = Infinity;
  /** The point to improve on. It is replaced, never changed. */
  incumbent: Float64Array | undefined;
  /** The objective is `base` plus a multiple of `step`. Zero where it is not known to move in steps. */
  private readonly step: number;
  private readonly base: number;

  constructor(private readonly problem: Problem) {
    const { columns, cost, integer, lower, upper } = problem;
    let step = 0;
    let base = problem.offset;
    for (let j = 0; j < columns; j++) {
      if (cost[j] === 0) continue;
      if (lower[j] === upper[j]) base += cost[j] * lower[j];
      else if (integer[j] && Number.isInteger(cost[j])) {
        for (let rest = Math.abs(cost[j]); rest > 0; ) {
          const remainder = step % rest;
          step = rest;
          rest = remainder;
        }
      } else {
        step = -1;
        break;
      }
    }
    // A constant objective moves in steps of any size.
    this.step = step < 0 ? 0 : step || 1;
    this.base = base;
  }

  /** The highest objective that counts as better than the given one. */
  targetBelow(objective: number): number {
    if (!Number.isFinite(objective)) return objective;
    const { step, base } = this;
    const gain = LEAST_GAIN * Math.max(1, Math.abs(objective));
    if (step <= 2 * gain) return objective - gain;
    return base + step * Math.floor((objective - toleranceAt(objective) - base) / step) + gain / 2;
  }

  /** From now on, only points with a lower objective than this are wanted. */
  requireBelow(objective: number): void {
    this.target = Math.min(this.target, this.targetBelow(objective));
  }

  /** Reports a copy of a point within the bounds, if sums made afresh show it to be feasible and wanted. */
  offer(values: Float64Array, foundBy: string, found: Found): boolean {
    const objective = objectiveOf(this.problem, values);
    if (!(objective <= this.target && Number.isFinite(objective) && rowsHold(this.problem, values))) return false;
    this.requireBelow(objective);
    this.incumbent = values.slice();
    found(this.incumbent, foundBy);
    return true;
  }
}

/** The mean size of the costs that are not zero. */
export function typicalCostOf({ columns, cost }: Problem): number {
  let sum = 0;
  let count = 0;
  for (let j = 0; j < columns; j++) {
    sum += Math.abs(cost[j]);
    if (cost[j] !== 0) count++;
  }
  return count > 0 ? sum / count : 1;
}
