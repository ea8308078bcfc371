import type { int } from "../../model/portable.ts";
import { Queue } from "../core/queue.ts";
import { ROUNDING } from "../core/tolerances.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { Activities } from "./activities.ts";
import { Eliminations } from "./eliminations.ts";
import type { LinkedMatrix } from "./linked-matrix.ts";
import { cleanSum, FEASIBLE } from "./tolerances.ts";

const REWRITTEN = 1 << 26;

/** The problem as presolve changes it. Every change goes through here, and queues the rows and columns it touches. */
export class Workspace {
  readonly rows: int;
  readonly columns: int;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** By row: the rounding error that its sides may carry. */
  readonly noise: Float64Array;
  readonly matrix: LinkedMatrix;
  readonly activities: Activities;
  readonly rowRemoved: Uint8Array;
  readonly columnRemoved: Uint8Array;
  /** By row: the changes that its columns have not been queued for. One to a side or an entry counts as `REWRITTEN`. */
  readonly news: Int32Array;
  /** The rows and columns that would have narrowed a continuous column, had that been allowed. */
  readonly waitingRows: Uint8Array;
  readonly waitingColumns: Uint8Array;
  readonly rowQueue: Queue;
  readonly columnQueue: Queue;
  offset: number;
  infeasible: boolean = false;
  /** Whether continuous bounds are tightened. They are not at first, as they would hide columns that are free. */
  narrowsContinuous: boolean = false;
  /** Entries looked at. */
  work: number = 0;
  /** Reductions made. */
  changes: int = 0;
  /** Each column's original index, and each row's. */
  readonly origin: Int32Array;
  readonly rowOrigin: Int32Array;
  /** By original column: its value where it is fixed. */
  readonly fixed: Float64Array;
  readonly eliminations: Eliminations = new Eliminations();

  /** Takes over the arrays of `data`, whose entries are those of `matrix`. */
  constructor(data: Lp, matrix: LinkedMatrix, origin: Int32Array, fixed: Float64Array) {
    this.rows = data.rowLower.length;
    this.columns = data.cost.length;
    this.cost = data.cost;
    this.lower = data.lower;
    this.upper = data.upper;
    this.integer = data.integer;
    this.rowLower = data.rowLower;
    this.rowUpper = data.rowUpper;
    this.noise = new Float64Array(this.rows);
    this.matrix = matrix;
    this.activities = new Activities(this.matrix, data.lower, data.upper);
    this.rowRemoved = new Uint8Array(this.rows);
    this.columnRemoved = new Uint8Array(this.columns);
    this.news = new Int32Array(this.rows);
    this.waitingRows = new Uint8Array(this.rows);
    this.waitingColumns = new Uint8Array(this.columns);
    this.rowQueue = new Queue(this.rows);
    this.columnQueue = new Queue(this.columns);
    this.offset = data.offset;
    this.origin = origin;
    this.rowOrigin = new Int32Array(this.rows);
    this.fixed = fixed;
    for (let i = 0; i < this.rows; i++) this.rowQueue.push(i);
    for (let j = 0; j < this.columns; j++) this.columnQueue.push(j);
  }

  isEquation(row: int): boolean {
    return this.rowLower[row] === this.rowUpper[row];
  }

  /** Narrows a column's bounds, and fixes it where they meet. */
  narrow(column: int, least: number, most: number): void {
    const lower = Math.max(least, this.lower[column]);
    const upper = Math.min(most, this.upper[column]);
    if (lower > upper + FEASIBLE) this.infeasible = true;
    else if (upper - lower <= ROUNDING) this.fix(column, Math.min(lower, this.upper[column]));
    else if (lower > this.lower[column] || upper < this.upper[column]) {
      this.accountColumn(column, -1);
      this.lower[column] = lower;
      this.upper[column] = upper;
      this.accountColumn(column, 1);
      this.columnQueue.push(column);
      this.changes++;
    }
  }

  private accountColumn(column: int, sign: int): void {
    const { rows, columns, value } = this.matrix;
    const { activities, news, rowQueue } = this;
    for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
      const row = rows.of[entry];
      activities.account(row, value[entry], column, sign);
      if (sign > 0) continue;
      news[row]++;
      rowQueue.push(row);
    }
    this.work += columns.size[column];
  }

  fix(column: int, at: number): void {
    if (this.columnRemoved[column] === 1) return;
    const { rows, columns, value } = this.matrix;
    if (at !== 0) {
      for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
        this.shiftSides(rows.of[entry], -value[entry] * at);
      }
      this.offset += this.cost[column] * at;
      this.fixed[this.origin[column]] = at;
    }
    this.removeColumn(column);
    this.lower[column] = at;
    this.upper[column] = at;
  }

  removeColumn(column: int): void {
    const { columns } = this.matrix;
    this.accountColumn(column, -1);
    for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) this.matrix.remove(entry);
    this.columnRemoved[column] = 1;
    this.cost[column] = 0;
    this.changes++;
  }

  removeRow(row: int): void {
    const { rows } = this.matrix;
    this.rowLower[row] = -Infinity;
    this.rowUpper[row] = Infinity;
    this.queueColumns(row);
    this.changes++;
    for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) this.matrix.remove(entry);
    this.rowRemoved[row] = 1;
  }

  setSides(row: int, lower: number, upper: number): void {
    if (lower > upper + FEASIBLE + this.noise[row]) this.infeasible = true;
    this.rowLower[row] = upper - lower <= ROUNDING ? upper : lower;
    this.rowUpper[row] = upper;
    this.news[row] = REWRITTEN;
    this.rowQueue.push(row);
    this.changes++;
  }

  shiftSides(row: int, shift: number): void {
    this.rowLower[row] += shift;
    this.rowUpper[row] += shift;
    this.noise[row] += ROUNDING * Math.abs(shift);
  }

  queueColumns(row: int): void {
    const { first, next, size } = this.matrix.rows;
    const { of: columnOf } = this.matrix.columns;
    const { columnQueue } = this;
    this.news[row] = 0;
    if (columnQueue.size === this.columns) return;
    for (let entry = first[row]; entry >= 0; entry = next[entry]) columnQueue.push(columnOf[entry]);
    this.work += size[row];
  }

  setEntry(entry: int, value: number): void {
    const { matrix, activities } = this;
    const row = matrix.rows.of[entry];
    const column = matrix.columns.of[entry];
    activities.account(row, matrix.value[entry], column, -1);
    if (value === 0) matrix.remove(entry);
    else {
      matrix.value[entry] = value;
      activities.account(row, value, column, 1);
    }
    this.touch(row, column);
  }

  /** Adds to a coefficient, which need not exist yet. */
  addToEntry(row: int, column: int, amount: number): void {
    const { matrix } = this;
    const known = matrix.lastFound;
    const entry = matrix.find(row, column);
    this.work += entry >= 0 && entry === known ? 1 : Math.min(matrix.rows.size[row], matrix.columns.size[column]);
    if (entry >= 0) this.setEntry(entry, cleanSum(matrix.value[entry], amount));
    else {
      matrix.insert(row, column, amount);
      this.activities.account(row, amount, column, 1);
      this.touch(row, column);
    }
  }

  private touch(row: int, column: int): void {
    this.news[row] = REWRITTEN;
    this.rowQueue.push(row);
    this.columnQueue.push(column);
    this.changes++;
  }

  /** Notes that `restore` is to find a column's value within these bounds, from the rows that `recordRow` adds. */
  recordColumn(column: int, lower: number, upper: number): void {
    this.eliminations.begin(this.origin[column], this.integer[column], lower, upper);
  }

  /** Adds the row of one of the recorded column's entries. */
  recordRow(pivot: int): void {
    const { rows, columns, value } = this.matrix;
    const row = rows.of[pivot];
    this.eliminations.addRow(value[pivot], this.rowLower[row], this.rowUpper[row], rows.size[row] - 1);
    for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
      if (entry !== pivot) this.eliminations.addPair(this.origin[columns.of[entry]], value[entry]);
    }
    this.work += rows.size[row];
  }

  /** Notes that `restore` is to give a column the value `constant + slope * other`. */
  recordAffine(column: int, other: int, constant: number, slope: number): void {
    this.recordColumn(column, -Infinity, Infinity);
    this.eliminations.addRow(1, constant, constant, 1);
    this.eliminations.addPair(this.origin[other], -slope);
  }
}
