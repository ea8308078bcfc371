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
    this.copyRows(space);
    this.copyColumns(space);
    charge(Work.Load, space.matrix.nonzeros + space.rows + space.columns);
  }

  private copyRows(space: Workspace): void {
    const { problem } = this;
    const { start, index, value } = problem.byRow;
    const { matrix } = space;
    const { rows, columns } = matrix;
    const next = new Int32Array(space.rows);
    for (let i = 0; i < problem.rows; i++) {
      const row = this.rows[i];
      problem.rowLower[i] = space.rowLower[row];
      problem.rowUpper[i] = space.rowUpper[row];
      next[row] = start[i];
      start[i + 1] = start[i] + rows.size[row];
    }
    for (let j = 0; j < problem.columns; j++) {
      for (let entry = columns.first[this.columns[j]]; entry >= 0; entry = columns.next[entry]) {
        const row = rows.of[entry];
        index[next[row]] = j;
        value[next[row]] = matrix.value[entry];
        next[row]++;
      }
    }
  }

  private copyColumns(space: Workspace): void {
    const { problem } = this;
    const { byRow, byColumn } = problem;
    const next = new Int32Array(problem.columns);
    for (let j = 0; j < problem.columns; j++) {
      const column = this.columns[j];
      problem.cost[j] = space.cost[column];
      problem.lower[j] = space.lower[column];
      problem.upper[j] = space.upper[column];
      problem.integer[j] = space.integer[column];
      next[j] = byColumn.start[j];
      byColumn.start[j + 1] = next[j] + space.matrix.columns.size[column];
    }
    for (let i = 0; i < problem.rows; i++) {
      for (let p = byRow.start[i], end = byRow.start[i + 1]; p < end; p++) {
        const j = byRow.index[p];
        byColumn.index[next[j]] = i;
        byColumn.value[next[j]] = byRow.value[p];
        next[j]++;
      }
    }
  }
}
