import type { Problem } from "../core/problem.ts";
import { activitiesOf } from "../core/problem.ts";
import { BasisStatus, Simplex } from "../lp/simplex/simplex.ts";
import { copyOf, restrict } from "./box.ts";
import { formulate, type Parts } from "./formulation.ts";

/** A value this near to a bound, relatively, is taken to be non-basic there. */
const AT_BOUND = 1e-9;

/** For each column and then each row, the bound that a point is at, to within this share, or else `basic`. */
export function statusesAt(problem: Problem, values: Float64Array, share = AT_BOUND): Uint8Array {
  const { columns, rows, lower, upper, rowLower, rowUpper } = problem;
  const statusAt = (value: number, least: number, most: number): number => {
    const margin = share * Math.max(1, Math.abs(value));
    if (value <= least + margin) return BasisStatus.lower;
    return value >= most - margin ? BasisStatus.upper : BasisStatus.basic;
  };
  const activities = activitiesOf(problem.byColumn, rows, values);
  const statuses = new Uint8Array(columns + rows);
  for (let j = 0; j < columns; j++) statuses[j] = statusAt(values[j], lower[j], upper[j]);
  for (let i = 0; i < rows; i++) statuses[columns + i] = statusAt(activities[i], rowLower[i], rowUpper[i]);
  return statuses;
}

/** The basis that a point suggests. From an optimal point, few pivots are left to do. */
export function basisAt(problem: Problem, values: Float64Array): Uint8Array {
  const { columns, rows } = problem;
  const basis = statusesAt(problem, values);
  const moves = new Uint8Array(rows);
  const { start, index } = problem.byColumn;
  for (let j = 0; j < columns; j++) {
    if (basis[j] === BasisStatus.basic) for (let p = start[j]; p < start[j + 1]; p++) moves[index[p]] = 1;
  }
  // A row with no basic column can only be covered by its own logical.
  for (let i = 0; i < rows; i++) if (!moves[i]) basis[columns + i] = BasisStatus.basic;
  return basis;
}

/**
 * Solves the LP that is left when the integers are fixed at a point's values, and each special constraint keeps the
 * alternative that the point has taken. Returns nothing unless it is solved to optimality.
 */
export function solveFixedLp(parts: Parts, values: Float64Array, interrupted: () => boolean): Simplex | undefined {
  const { base, disjunctions } = parts;
  const box = copyOf(base);
  for (let j = 0; j < base.columns; j++) if (base.integer[j]) restrict(box, [[j, values[j], values[j]]]);
  for (const disjunction of disjunctions) restrict(box, disjunction.taken(values));
  const problem = formulate(parts, box)?.problem;
  if (!problem) return undefined;
  const simplex = new Simplex(problem, basisAt(problem, values));
  simplex.interrupted = interrupted;
  if (simplex.solve() === "optimal") return simplex;
  simplex.release();
  return undefined;
}
