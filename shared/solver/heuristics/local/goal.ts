import { chargePasses } from "../../core/clock.ts";
import type { Solution } from "../../core/findings.ts";
import { objectiveOf, type Problem } from "../../core/problem.ts";
import type { Store } from "../../core/store.ts";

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

/** The store as a local search sees it: the objective to beat, the point to improve on, and where its own points go. */
export class Goal {
  /** How many variables have a cost. */
  readonly costs: number;
  private seen: Solution | undefined;
  private point: Float64Array | undefined;

  constructor(private readonly store: Store) {
    this.costs = store.problem.cost.reduce((count, cost) => count + Number(cost !== 0), 0);
  }

  /** A point is wanted if its objective is at most this. */
  get target(): number {
    const best = this.store.best();
    return Math.min(this.store.cutoff(), best ? this.targetBelow(best.objective) : Infinity);
  }

  /** The best solution, within the bounds. It is replaced, never changed. */
  get incumbent(): Float64Array | undefined {
    const best = this.store.best();
    if (best !== this.seen) this.point = snapped(this.store.problem, best?.values);
    this.seen = best;
    return this.point;
  }

  /** The highest objective that counts as better than the given one. */
  targetBelow(objective: number): number {
    const { lattice } = this.store;
    if (lattice.holdsAt(objective)) return lattice.cutoff(objective - toleranceAt(objective));
    return objective - LEAST_GAIN * Math.max(1, Math.abs(objective));
  }

  /** Offers a point within the bounds, if sums made afresh show it to be feasible and wanted. */
  offer(values: Float64Array, foundBy: string): boolean {
    const { store } = this;
    if (!(objectiveOf(store.problem, values) <= this.target)) return false;
    chargePasses(store.problem, 1);
    if (!rowsHold(store.problem, values) || !store.offer(values, foundBy)) return false;
    store.assignment = { values: values.slice(), foundBy, isBest: true };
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
