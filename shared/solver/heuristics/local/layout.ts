import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { type Lp, Matrix } from "../../lp/simplex/lp.ts";
import { toleranceAt } from "./sums.ts";

/** A move updates the stored gains of a row up to this long. Longer rows are cheaper to look at when asked. */
const LONGEST_STORED_ROW = 60;

/** What the local searches on one problem share, and never change. */
export class Layout {
  readonly problem: Lp;
  /** 1 for a variable with two values. */
  readonly binary: Int8Array;
  /** The sides of each row, widened by half the tolerance. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** The mean size of each row's coefficients. */
  readonly typical: Float64Array;
  /** For a row whose gains are stored with its binaries, the most that a flip changes it. Otherwise 0. */
  readonly reach: Float64Array;
  /** The entries that stored gains do not cover, by column. */
  readonly live: Matrix;

  constructor(problem: Lp) {
    const { columns, rows, lower, upper, integer } = problem;
    this.problem = problem;
    this.binary = new Int8Array(columns);
    this.low = new Float64Array(rows);
    this.high = new Float64Array(rows);
    this.typical = new Float64Array(rows);
    this.reach = new Float64Array(rows);
    for (let j = 0; j < columns; j++) if (integer[j] && upper[j] - lower[j] === 1) this.binary[j] = 1;
    for (let i = 0; i < rows; i++) this.measureRow(i);
    this.live = this.liveEntries();
    charge(Work.Sweep, 3 * (problem.byRow.start[rows] + columns + rows));
  }

  private measureRow(row: int): void {
    const { rowLower, rowUpper } = this.problem;
    const { start, index, value } = this.problem.byRow;
    const length = start[row + 1] - start[row];
    let sum: number = 0;
    let reach: number = 0;
    for (let p = start[row]; p < start[row + 1]; p++) {
      const size = Math.abs(value[p]);
      sum += size;
      if (size > reach && this.binary[index[p]] !== 0) reach = size;
    }
    this.typical[row] = sum > 0 ? sum / length : 1;
    this.reach[row] = length <= LONGEST_STORED_ROW ? reach : 0;
    this.low[row] = rowLower[row] - toleranceAt(rowLower[row]) / 2;
    this.high[row] = rowUpper[row] + toleranceAt(rowUpper[row]) / 2;
  }

  private liveEntries(): Matrix {
    const { binary, reach } = this;
    const { columns, byColumn } = this.problem;
    const start = new Int32Array(columns + 1);
    const index = new Int32Array(byColumn.start[columns]);
    const value = new Float64Array(index.length);
    let count = 0;
    for (let j = 0; j < columns; j++) {
      for (let p = byColumn.start[j], end = byColumn.start[j + 1]; p < end; p++) {
        if (binary[j] !== 0 && reach[byColumn.index[p]] > 0) continue;
        index[count] = byColumn.index[p];
        value[count++] = byColumn.value[p];
      }
      start[j + 1] = count;
    }
    return new Matrix(start, index, value);
  }
}
