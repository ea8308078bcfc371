// The LPs whose solutions are certificates.
import { columnsOf } from "../../../model/certificate.ts";
import { joined } from "../../../model/joined.ts";
import type { Model } from "../../../model/model.ts";
import { type SparseMatrix, transpose } from "../../../model/sparse.ts";
import { Triplets } from "../../../model/triplets.ts";
import { activitiesOf, createProblem, type Problem, type ProblemData } from "../../core/problem.ts";
import { BasisStatus } from "../../lp/simplex/simplex.ts";
import { withSlacks } from "./accurate-lp.ts";

export function changed(problem: Problem, change: Partial<ProblemData>): Problem {
  return createProblem({ ...problem, ...change }, problem.byRow);
}

function filled(count: number, value: number): Float64Array {
  return new Float64Array(count).fill(value);
}

/** Adds column `from` of a matrix to column `to`, with its rows moved down by `below`. */
function copyColumn(entries: Triplets, matrix: SparseMatrix, from: number, to: number, below: number, sign = 1): void {
  const { start, index, value } = matrix;
  for (let p = start[from]; p < start[from + 1]; p++) entries.add(below + index[p], to, sign * value[p]);
}

function lpOf(entries: Triplets, data: Omit<ProblemData, "offset" | "integer" | "byColumn">): Problem {
  const { length } = data.cost;
  const byColumn = entries.compress(data.rowLower.length, length);
  return createProblem({ ...data, offset: 0, integer: new Uint8Array(length), byColumn });
}

/** The least total by which the rows can be missed. Where that is above zero, its duals are Farkas multipliers. */
export function elastic(problem: Problem): Problem {
  const { columns, rows } = problem;
  return withSlacks(problem, [1, -1], {
    cost: filled(columns + 2 * rows, 1).fill(0, 0, columns),
    lower: joined(problem.lower, filled(2 * rows, 0)),
    upper: joined(problem.upper, filled(2 * rows, Infinity)),
  });
}

/** Widened just enough to hold a point that is feasible only within the tolerances. Its duals serve the original too. */
export function widened(problem: Problem, point: Float64Array): Problem {
  const activities = activitiesOf(problem.byColumn, problem.rows, point);
  return changed(problem, {
    lower: problem.lower.map((bound, j) => Math.min(bound, point[j])),
    upper: problem.upper.map((bound, j) => Math.max(bound, point[j])),
    rowLower: problem.rowLower.map((side, i) => Math.min(side, activities[i])),
    rowUpper: problem.rowUpper.map((side, i) => Math.max(side, activities[i])),
  });
}

/**
 * The directions in which the costs fall for ever while the nonlinear terms stay as they are. The optimum moves the
 * variables least for a unit of objective, so it names few of them. `rayOf` reads a solution as a direction.
 */
export function raysOf(problem: Problem, { quadratic, smooth }: Model) {
  const { columns, rows, cost } = problem;
  const held = new Set(columnsOf(smooth));
  // One column for each way in which a variable is free to run.
  const ways: [column: number, sign: number][] = [];
  for (let j = 0; j < columns; j++) {
    if (problem.upper[j] === Infinity && !held.has(j)) ways.push([j, 1]);
    if (problem.lower[j] === -Infinity && !held.has(j)) ways.push([j, -1]);
  }
  const steepest = ways.reduce((most, [j, sign]) => Math.max(most, -sign * cost[j]), 0);
  if (steepest === 0) return undefined;
  const entries = new Triplets();
  for (const [k, [j, sign]] of ways.entries()) {
    copyColumn(entries, problem.byColumn, j, k, 0, sign);
    entries.add(rows, k, (sign * cost[j]) / steepest);
    if (quadratic) copyColumn(entries, quadratic, j, k, rows + 1, sign);
  }
  const sides = (own: Float64Array, objective: number) =>
    filled(rows + 1 + (quadratic ? columns : 0), 0).map((_, i) =>
      i === rows ? objective : i > rows || Number.isFinite(own[i]) ? 0 : own[i],
    );
  const lp = lpOf(entries, {
    cost: filled(ways.length, 1),
    lower: filled(ways.length, 0),
    upper: filled(ways.length, Infinity),
    rowLower: sides(problem.rowLower, -Infinity),
    rowUpper: sides(problem.rowUpper, -1),
  });
  const rayOf = (lengths: Float64Array) => {
    const ray = new Float64Array(columns);
    for (const [k, [j, sign]] of ways.entries()) ray[j] += sign * Math.max(0, lengths[k]);
    return ray;
  };
  return { lp, rayOf };
}

/**
 * The conditions of Karush, Kuhn and Tucker for a convex quadratic, which are linear once it is said which bounds and
 * rows bind. The columns are the variables and then the duals; the rows are the problem's and then the reduced costs.
 */
export function optimalityConditions(problem: Problem, hessian: SparseMatrix, statuses: Uint8Array) {
  const { columns, rows, cost } = problem;
  const total = columns + rows;
  const entries = new Triplets();
  const byRow = transpose(problem.byColumn, rows);
  for (let j = 0; j < columns; j++) {
    copyColumn(entries, problem.byColumn, j, j, 0);
    copyColumn(entries, hessian, j, j, rows);
  }
  for (let i = 0; i < rows; i++) copyColumn(entries, byRow, i, columns + i, rows, -1);
  const least = joined(problem.lower, problem.rowLower);
  const most = joined(problem.upper, problem.rowUpper);
  const atLower = (k: number) => statuses[k] === BasisStatus.lower || least[k] === most[k];
  const atUpper = (k: number) => statuses[k] === BasisStatus.upper || least[k] === most[k];
  const own = {
    lower: least.map((bound, k) => (atUpper(k) ? most[k] : bound)),
    upper: most.map((bound, k) => (atLower(k) ? least[k] : bound)),
  };
  const shift = (k: number) => (k < columns ? -cost[k] : 0);
  const rate = {
    lower: least.map((_, k) => (atUpper(k) ? -Infinity : shift(k))),
    upper: most.map((_, k) => (atLower(k) ? Infinity : shift(k))),
  };
  const lp = lpOf(entries, {
    cost: filled(total, 0),
    lower: joined(own.lower.subarray(0, columns), rate.lower.subarray(columns)),
    upper: joined(own.upper.subarray(0, columns), rate.upper.subarray(columns)),
    rowLower: joined(own.lower.subarray(columns), rate.lower.subarray(0, columns)),
    rowUpper: joined(own.upper.subarray(columns), rate.upper.subarray(0, columns)),
  });
  // Of each value and its rate, the one that is free to move is basic.
  const basis = new Uint8Array(2 * total);
  for (let k = 0; k < total; k++) {
    const binds = atLower(k) || atUpper(k);
    const [value, itsRate] = k < columns ? [k, total + rows + k] : [total + k - columns, k];
    basis[binds ? itsRate : value] = BasisStatus.basic;
  }
  return { lp, basis };
}
