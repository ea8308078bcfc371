import type { int } from "../../model/portable.ts";
import { survivors } from "../core/arrays.ts";
import { charge, Work } from "../core/tally.ts";
import { Lp } from "../lp/simplex/lp.ts";
import type { Workspace } from "./workspace.ts";

/** A compact copy of the problem as it stands. */
export class Snapshot {
  /** Its indices ascend within every row and column. */
  readonly problem: Lp;
  /** Each row's and each column's index in the workspace. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The workspace's count of changes when it was taken. */
  readonly changes: int;

  constructor(space: Workspace) {
    this.rows = survivors(space.rowRemoved);
    this.columns = survivors(space.columnRemoved);
    this.changes = space.changes;
    this.problem = new Lp(this.columns.length, this.rows.length, space.matrix.nonzeros, space.offset);
    this.copyColumns(space);
    this.copyRows(space);
    charge(Work.Presolve, space.matrix.nonzeros + space.rows + space.columns);
  }

  private copyColumns(space: Workspace): void {
    const { problem, rows, columns } = this;
    const { start, index, value } = problem.byColumn;
    const { first, next } = space.matrix.rows;
    const { of: columnOf, size } = space.matrix.columns;
    const { value: entries } = space.matrix;
    const place = new Int32Array(space.columns);
    for (let j = 0; j < columns.length; j++) {
      const column = columns[j];
      problem.cost[j] = space.cost[column];
      problem.lower[j] = space.lower[column];
      problem.upper[j] = space.upper[column];
      problem.integer[j] = space.integer[column];
      place[column] = start[j];
      start[j + 1] = start[j] + size[column];
    }
    for (let i = 0; i < rows.length; i++) {
      for (let entry = first[rows[i]]; entry >= 0; entry = next[entry]) {
        const column = columnOf[entry];
        const p = place[column];
        place[column] = p + 1;
        index[p] = i;
        value[p] = entries[entry];
      }
    }
  }

  private copyRows(space: Workspace): void {
    const { problem, rows } = this;
    const { start, index, value } = problem.byRow;
    const { start: columnStart, index: rowOf, value: entries } = problem.byColumn;
    const { size } = space.matrix.rows;
    // Each row's start is kept one place late, and has become the next row's once the row is full.
    for (let i = 0, p = 0; i < rows.length; p += size[rows[i++]]) {
      problem.rowLower[i] = space.rowLower[rows[i]];
      problem.rowUpper[i] = space.rowUpper[rows[i]];
      start[i + 1] = p;
    }
    for (let j = 0; j < problem.columns; j++) {
      for (let q = columnStart[j], end = columnStart[j + 1]; q < end; q++) {
        const after = rowOf[q] + 1;
        const p = start[after];
        start[after] = p + 1;
        index[p] = j;
        value[p] = entries[q];
      }
    }
  }
}
