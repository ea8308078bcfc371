import type { int } from "../../../model/portable.ts";
import { DROP } from "../../core/tolerances.ts";
import { CountLists } from "./count-lists.ts";
import { Entries } from "./entries.ts";
import type { Matrix } from "./lp.ts";

/** A pivot is at least this share of its column's largest entry, which bounds the growth of entries. */
const THRESHOLD = 0.1;
/** A column with nothing larger depends on the others. */
const SINGULAR = 1e-9;
/** Lines looked at for one pivot. More finds little less fill. */
const SEARCH_LIMIT = 4;
const SPARE = 4;

/** Gaussian elimination with Markowitz pivoting, on what is left of a basis once its singletons are gone. */
export class Nucleus {
  /** The multipliers of each step, by row: step `k` has those from `lowerStart[k]`. */
  readonly lower: Entries = new Entries(64);
  readonly lowerStart: Int32Array;
  /** The entries of each step's pivot row, by basis position. */
  readonly upper: Entries = new Entries(64);
  readonly upperStart: Int32Array;
  pivotRow: int = 0;
  pivotColumn: int = 0;
  pivot: number = 0.5;
  steps: int = 0;
  operations: number = 0;

  private size: int = 0;
  private readonly columns: Entries = new Entries(64);
  private readonly columnStart: Int32Array;
  private readonly columnCount: Int32Array;
  private readonly columnRoom: Int32Array;
  private readonly columnLargest: Float64Array;
  private readonly rows: Entries = new Entries(64);
  private readonly rowStart: Int32Array;
  private readonly rowCount: Int32Array;
  private readonly rowRoom: Int32Array;
  private readonly columnLists: CountLists;
  private readonly rowLists: CountLists;
  private readonly multiplier: Float64Array;
  private readonly seenIn: Int32Array;

  constructor(size: int) {
    this.lowerStart = new Int32Array(size + 1);
    this.upperStart = new Int32Array(size + 1);
    this.columnStart = new Int32Array(size);
    this.columnCount = new Int32Array(size);
    this.columnRoom = new Int32Array(size);
    this.columnLargest = new Float64Array(size);
    this.rowStart = new Int32Array(size);
    this.rowCount = new Int32Array(size);
    this.rowRoom = new Int32Array(size);
    this.columnLists = new CountLists(size);
    this.rowLists = new CountLists(size);
    this.multiplier = new Float64Array(size);
    this.seenIn = new Int32Array(size);
  }

  /** Takes the `size` rows and basis positions that have no slot yet. `counts` has each such row's entries. */
  load(
    matrix: Matrix,
    basic: Int32Array,
    slotOfRow: Int32Array,
    slotOfPosition: Int32Array,
    counts: Int32Array,
    size: int,
  ): void {
    const { columns, rows, rowStart, rowCount } = this;
    this.size = size;
    this.operations = 0;
    this.steps = this.lower.used = this.upper.used = columns.used = rows.used = 0;
    if (size === 0) return;
    this.columnLists.first.fill(-1, 0, size + 2);
    this.rowLists.first.fill(-1, 0, size + 2);
    for (let row = 0; row < basic.length; row++) {
      if (slotOfRow[row] >= 0) continue;
      this.rowRoom[row] = counts[row] + SPARE;
      rowStart[row] = rows.relocate(0, 0, counts[row] + SPARE);
      rowCount[row] = 0;
      this.rowLists.add(row, counts[row]);
    }
    for (let position = 0; position < basic.length; position++) {
      if (slotOfPosition[position] < 0) this.loadColumn(matrix, basic[position], position, slotOfRow);
    }
  }

  private loadColumn(matrix: Matrix, variable: int, position: int, slotOfRow: Int32Array): void {
    const { columns, rows, rowStart, rowCount } = this;
    const last = matrix.start[variable + 1];
    columns.reserve(last - matrix.start[variable] + SPARE);
    let q = columns.used;
    let largest: number = 0;
    for (let p = matrix.start[variable]; p < last; p++) {
      const row = matrix.index[p];
      if (slotOfRow[row] >= 0) continue;
      columns.index[q] = row;
      columns.value[q++] = matrix.value[p];
      largest = Math.max(largest, Math.abs(matrix.value[p]));
      rows.index[rowStart[row] + rowCount[row]] = position;
      rowCount[row]++;
    }
    const count = q - columns.used;
    this.columnStart[position] = columns.used;
    this.columnCount[position] = count;
    this.columnRoom[position] = count + SPARE;
    this.columnLargest[position] = largest;
    this.columnLists.add(position, count);
    columns.used = q + SPARE;
  }

  /** Finds the stable entry with the least (row count − 1)(column count − 1). False where none is left. */
  choosePivot(): boolean {
    const { columnStart, columnCount, columnLargest, rowStart, rowCount, columnLists, rowLists } = this;
    const { index, value } = this.columns;
    const rowIndex = this.rows.index;
    let best = Infinity;
    let searched = 0;
    for (let count = 1; count <= this.size - this.steps; count++) {
      for (let column = columnLists.first[count]; column >= 0; column = columnLists.next[column]) {
        const least = Math.max(SINGULAR, THRESHOLD * columnLargest[column]);
        for (let p = columnStart[column], last = p + count; p < last; p++) {
          const merit: number = (count - 1) * (rowCount[index[p]] - 1);
          if (merit >= best || Math.abs(value[p]) < least) continue;
          best = merit;
          this.pivotRow = index[p];
          this.pivotColumn = column;
        }
        if (best <= (count - 1) * (count - 1) || (++searched >= SEARCH_LIMIT && best < Infinity)) return true;
      }
      for (let row = rowLists.first[count]; row >= 0; row = rowLists.next[row]) {
        for (let q = rowStart[row], last = q + count; q < last; q++) {
          const column = rowIndex[q];
          const merit: number = (count - 1) * (columnCount[column] - 1);
          if (merit >= best) continue;
          let p = columnStart[column];
          while (index[p] !== row) p++;
          if (Math.abs(value[p]) < Math.max(SINGULAR, THRESHOLD * columnLargest[column])) continue;
          best = merit;
          this.pivotRow = row;
          this.pivotColumn = column;
        }
        if (best <= count * (count - 1) || (++searched >= SEARCH_LIMIT && best < Infinity)) return true;
      }
    }
    return best < Infinity;
  }

  /** Eliminates the chosen pivot's column from the other rows. */
  eliminate(): void {
    const { pivotRow, pivotColumn, lower, upper, multiplier, rowLists } = this;
    this.columnLists.remove(pivotColumn);
    rowLists.remove(pivotRow);
    const pivot = this.takeEntry(pivotColumn, pivotRow);
    this.pivot = pivot;
    const from = lower.used;
    lower.reserve(this.columnCount[pivotColumn]);
    for (let p = this.columnStart[pivotColumn], last = p + this.columnCount[pivotColumn]; p < last; p++) {
      const row = this.columns.index[p];
      lower.index[lower.used] = row;
      multiplier[row] = this.columns.value[p] / pivot;
      lower.value[lower.used++] = multiplier[row];
      this.seenIn[row] = -1;
      this.dropFromRow(row, pivotColumn);
      rowLists.remove(row);
    }
    upper.reserve(this.rowCount[pivotRow]);
    for (let q = this.rowStart[pivotRow], last = q + this.rowCount[pivotRow]; q < last; q++) {
      const column = this.rows.index[q];
      if (column === pivotColumn) continue;
      const entry = this.takeEntry(column, pivotRow);
      upper.index[upper.used] = column;
      upper.value[upper.used++] = entry;
      this.updateColumn(column, entry, from);
    }
    for (let p = from; p < lower.used; p++) {
      multiplier[lower.index[p]] = 0;
      rowLists.add(lower.index[p], this.rowCount[lower.index[p]]);
    }
    this.steps++;
    this.lowerStart[this.steps] = lower.used;
    this.upperStart[this.steps] = upper.used;
  }

  /** column −= entry · multipliers. */
  private updateColumn(column: int, entry: number, from: int): void {
    const { columns, lower, multiplier, seenIn } = this;
    const count = this.columnCount[column];
    const most = count + lower.used - from;
    if (most > this.columnRoom[column]) {
      this.columnRoom[column] = most + (most >> 1);
      this.columnStart[column] = columns.relocate(this.columnStart[column], count, this.columnRoom[column]);
    }
    const { index, value } = columns;
    const first = this.columnStart[column];
    let kept = first;
    let largest: number = 0;
    for (let p = first; p < first + count; p++) {
      const row = index[p];
      const updated = value[p] - entry * multiplier[row];
      const size = Math.abs(updated);
      seenIn[row] = column;
      if (size > DROP) {
        index[kept] = row;
        value[kept++] = updated;
        if (size > largest) largest = size;
      } else this.dropCancelled(row, column);
    }
    for (let p = from; p < lower.used; p++) {
      const row = lower.index[p];
      if (seenIn[row] === column) continue;
      const fill = -entry * lower.value[p];
      index[kept] = row;
      value[kept++] = fill;
      if (Math.abs(fill) > largest) largest = Math.abs(fill);
      this.addToRow(row, column);
    }
    this.operations += most;
    this.columnLargest[column] = largest;
    this.columnCount[column] = kept - first;
    this.columnLists.remove(column);
    this.columnLists.add(column, kept - first);
  }

  private dropCancelled(row: int, column: int): void {
    this.dropFromRow(row, column);
    // The rows of the pivot column are out of the lists until the step ends.
    if (this.multiplier[row] !== 0) return;
    this.rowLists.remove(row);
    this.rowLists.add(row, this.rowCount[row]);
  }

  private takeEntry(column: int, row: int): number {
    const { index, value } = this.columns;
    let p = this.columnStart[column];
    const last = p + --this.columnCount[column];
    while (index[p] !== row) p++;
    const entry = value[p];
    index[p] = index[last];
    value[p] = value[last];
    return entry;
  }

  private dropFromRow(row: int, column: int): void {
    const { index } = this.rows;
    let q = this.rowStart[row];
    const last = q + --this.rowCount[row];
    while (index[q] !== column) q++;
    index[q] = index[last];
  }

  private addToRow(row: int, column: int): void {
    const count = this.rowCount[row]++;
    if (count === this.rowRoom[row]) {
      this.rowRoom[row] = 2 * count + SPARE;
      this.rowStart[row] = this.rows.relocate(this.rowStart[row], count, this.rowRoom[row]);
    }
    this.rows.index[this.rowStart[row] + count] = column;
  }
}
