// Presolve for LPs and QPs. It makes only reductions that duals can be carried back through. A row or column that shows
// the problem to be infeasible or unbounded is left as it is, for the solver to prove that.
import type { SparseMatrix } from "../../../model/sparse.ts";
import { chargePasses, extentOf } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";
import { Draft, plus } from "./draft.ts";
import type { Trail } from "./postsolve.ts";

/** It ends after this many looks for each row, column and non-zero. */
const PASSES = 30;
/** A pivot is at least this share of the other entries in its row and in its column, so that errors hardly grow. */
const PIVOT_SHARE = 0.01;
/** The most entries that a substitution may add, net of those that it removes. */
const MOST_FILL = 0;

export interface Reduced {
  readonly problem: Problem;
  readonly quadratic?: SparseMatrix;
  readonly trail: Trail;
}

/** The least or the most that a row's terms can add up to: the finite ones, and how many are not. */
class Extreme {
  sum = 0.5;
  infinite = 0;

  add(term: number): void {
    if (Number.isFinite(term)) this.sum = plus(this.sum, term);
    else this.infinite++;
  }

  /** Without one of the terms, or 0. `beyond` is the infinity on its side. */
  without(term: number, beyond: number): number {
    if (Number.isFinite(term)) return this.infinite > 0 ? beyond : plus(this.sum, -term);
    return this.infinite > 1 ? beyond : this.sum;
  }
}

class Reducer {
  private readonly least = new Extreme();
  private readonly most = new Extreme();
  private largest = 0.5;

  constructor(private readonly draft: Draft) {}

  reduceRow(row: number): void {
    const { draft } = this;
    const [lower, upper] = [draft.rowLower[row], draft.rowUpper[row]];
    this.measure(row);
    const [least, most] = [this.least.without(0, -Infinity), this.most.without(0, Infinity)];
    if (plus(least, -upper) > 0 || plus(most, -lower) < 0) return;
    if (!(plus(least, -lower) < 0 || plus(most, -upper) > 0)) draft.dropRow(row);
    else if (draft.matrix.rows.size[row] === 1) {
      const entry = draft.matrix.value[draft.matrix.rows.first[row]];
      draft.absorb(row, (entry > 0 ? lower : upper) / entry + 0, (entry > 0 ? upper : lower) / entry + 0);
    } else if (plus(least, -upper) === 0) this.force(row, -1);
    else if (plus(most, -lower) === 0) this.force(row, 1);
    else if (lower === upper) this.solveEquation(row);
  }

  /** Fixes a column that nothing keeps from the bound to which its cost draws it. */
  reduceColumn(column: number): void {
    const { draft } = this;
    const { rows, columns, value } = draft.matrix;
    const [cost, lower, upper] = [draft.cost[column], draft.lower[column], draft.upper[column]];
    if (lower === upper) return void draft.fix(column, lower);
    if (draft.isCurved(column)) return;
    let [falls, rises] = [cost >= 0, cost <= 0];
    for (let entry = columns.first[column]; entry >= 0 && (falls || rises); entry = columns.next[entry]) {
      const [below, above] = [draft.rowLower[rows.of[entry]] > -Infinity, draft.rowUpper[rows.of[entry]] < Infinity];
      falls &&= !(value[entry] > 0 ? below : above);
      rises &&= !(value[entry] > 0 ? above : below);
      draft.looks++;
    }
    if (falls && rises) draft.fix(column, Math.min(upper, Math.max(lower, 0)));
    else if (falls && lower > -Infinity) draft.fix(column, lower);
    else if (rises && upper < Infinity) draft.fix(column, upper);
    else if (columns.size[column] === 1) this.tighten(columns.first[column]);
  }

  private measure(row: number): void {
    const { least, most, draft } = this;
    const { rows, columns, value } = draft.matrix;
    least.sum = most.sum = least.infinite = most.infinite = this.largest = 0;
    for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
      const one = value[entry] * draft.lower[columns.of[entry]];
      const other = value[entry] * draft.upper[columns.of[entry]];
      least.add(Math.min(one, other));
      most.add(Math.max(one, other));
      this.largest = Math.max(this.largest, Math.abs(value[entry]));
    }
    draft.looks += rows.size[row] + 2;
  }

  private force(row: number, side: number): void {
    const { draft } = this;
    const { trail } = draft;
    const entries = draft.copy(draft.matrix.rows, row);
    trail.steps.push({ kind: "force", row, side, entries });
    draft.dropRow(row);
    for (let p = entries.from; p < entries.to; p++) {
      draft.fix(trail.index[p], (side * trail.value[p] > 0 ? draft.upper : draft.lower)[trail.index[p]]);
    }
  }

  /** A column of one entry, whose cost draws it where it has no bound, makes its row an equation. */
  private tighten(entry: number): void {
    const { draft } = this;
    const { rows, columns, value } = draft.matrix;
    const [row, column] = [rows.of[entry], columns.of[entry]];
    const cost = draft.cost[column];
    const side = cost * value[entry] > 0 ? draft.rowLower[row] : draft.rowUpper[row];
    const isDrawn = cost !== 0 && !Number.isFinite(cost > 0 ? draft.lower[column] : draft.upper[column]);
    if (isDrawn && Number.isFinite(side)) draft.rowLower[row] = draft.rowUpper[row] = side;
    if (draft.rowLower[row] === draft.rowUpper[row]) draft.rowQueue.push(row);
  }

  /** Substitutes a column if the measured row then goes or becomes bounds, or else one that is only its slack. */
  private solveEquation(row: number): void {
    const { draft } = this;
    const { rows, columns, value } = draft.matrix;
    const others = rows.size[row] - 1;
    let [pivot, leastFill] = [-1, MOST_FILL + 1];
    for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
      const size = columns.size[columns.of[entry]];
      if (draft.isCurved(columns.of[entry]) || Math.abs(value[entry]) < PIVOT_SHARE * this.largest) continue;
      const goes = others === 1 || this.impliesBounds(row, entry);
      const fill = goes ? (others - 1) * (size - 2) - 2 : size === 1 ? -1 : Infinity;
      const isShorter = fill === leastFill && pivot >= 0 && size < columns.size[columns.of[pivot]];
      if ((fill < leastFill || isShorter) && this.isStable(entry)) [pivot, leastFill] = [entry, fill];
    }
    draft.looks += others;
    if (pivot >= 0) draft.substitute(pivot);
  }

  private impliesBounds(row: number, entry: number): boolean {
    const { draft } = this;
    const { columns, value } = draft.matrix;
    const one = value[entry] * draft.lower[columns.of[entry]];
    const other = value[entry] * draft.upper[columns.of[entry]];
    const [low, high] = [Math.min(one, other), Math.max(one, other)];
    const side = draft.rowUpper[row];
    return side - this.most.without(high, Infinity) >= low && side - this.least.without(low, -Infinity) <= high;
  }

  private isStable(pivot: number): boolean {
    const { columns, value } = this.draft.matrix;
    this.draft.looks += columns.size[columns.of[pivot]];
    for (let entry = columns.first[columns.of[pivot]]; entry >= 0; entry = columns.next[entry]) {
      if (PIVOT_SHARE * Math.abs(value[entry]) > Math.abs(value[pivot])) return false;
    }
    return true;
  }
}

/** The same input gives the same result, unless `stopped` ends it. No bounds or sides may cross. */
export function reduceContinuous(
  problem: Problem,
  quadratic: SparseMatrix | undefined,
  stopped: () => boolean,
): Reduced {
  const draft = new Draft(problem, quadratic);
  const reducer = new Reducer(draft);
  const { rowQueue, columnQueue, isRowGone, isColumnGone } = draft;
  chargePasses(problem, 2);
  while (rowQueue.size + columnQueue.size > 0 && draft.looks < PASSES * extentOf(problem) && !stopped()) {
    const before = draft.looks;
    while (columnQueue.size > 0) {
      const column = columnQueue.pop();
      if (!isColumnGone[column]) reducer.reduceColumn(column);
    }
    for (let left = rowQueue.size; left > 0 && draft.looks < PASSES * extentOf(problem); left--) {
      const row = rowQueue.pop();
      if (!isRowGone[row]) reducer.reduceRow(row);
    }
    charge(Work.Presolve, draft.looks - before);
  }
  return { ...draft.finish(), trail: draft.trail };
}
