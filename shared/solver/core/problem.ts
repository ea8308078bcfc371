import { type SparseMatrix, transpose } from "../../model/sparse.ts";
import { charge, Work } from "./tally.ts";

/** What defines a problem, and all that a snapshot needs to hold of it. */
export interface ProblemData {
  readonly offset: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly byColumn: SparseMatrix;
}

/**
 * The solver's view of a model: minimise `offset + cost·x` under linear rows, bounds and integrality.
 * It has no names and no special constraints, and the bounds of its integer variables are whole.
 */
export interface Problem extends ProblemData {
  readonly columns: number;
  readonly rows: number;
  readonly byRow: SparseMatrix;
}

/** Every problem is made here, so that hot loops meet objects of one shape. */
export function createProblem(data: ProblemData, byRow?: SparseMatrix): Problem {
  if (!byRow) charge(Work.Pass, 3 * data.byColumn.index.length);
  return {
    columns: data.cost.length,
    rows: data.rowLower.length,
    offset: data.offset,
    cost: data.cost,
    lower: data.lower,
    upper: data.upper,
    integer: data.integer,
    rowLower: data.rowLower,
    rowUpper: data.rowUpper,
    byColumn: data.byColumn,
    byRow: byRow ?? transpose(data.byColumn, data.rowLower.length),
  };
}

export function objectiveOf(problem: Problem, values: Float64Array): number {
  const { cost, columns } = problem;
  let sum = problem.offset;
  for (let j = 0; j < columns; j++) sum += cost[j] * values[j];
  charge(Work.Pass, columns >> 2);
  return sum;
}

export function integerColumns({ integer }: Problem): Int32Array {
  const columns = new Int32Array(integer.length);
  let count = 0;
  for (let j = 0; j < integer.length; j++) if (integer[j] === 1) columns[count++] = j;
  return columns.subarray(0, count);
}

export function activitiesOf(byColumn: SparseMatrix, rows: number, values: Float64Array): Float64Array {
  const { start, index, value } = byColumn;
  const activities = new Float64Array(rows);
  for (let j = 0; j < values.length; j++) {
    const x = values[j];
    if (x !== 0) for (let p = start[j], end = start[j + 1]; p < end; p++) activities[index[p]] += value[p] * x;
  }
  return activities;
}
