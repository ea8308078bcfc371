import type { int } from "../../../model/portable.ts";
import { Entries } from "./entries.ts";
import type { Matrix } from "./lp.ts";
import { Nucleus } from "./nucleus.ts";
import { Triangle } from "./triangle.ts";

/** A singleton below this is left to the nucleus, which finds the basis singular. */
const LEAST_SINGLETON = 1e-9;

/**
 * Splits a basis into L and U. Pivots are numbered by "slot": logicals first, then column singletons, then row
 * singletons, none of which needs any arithmetic, then the nucleus.
 */
export class Decomposition {
  readonly slotOfRow: Int32Array;
  readonly rowOfSlot: Int32Array;
  readonly slotOfPosition: Int32Array;
  readonly positionOfSlot: Int32Array;
  readonly inversePivot: Float64Array;
  readonly lowerByColumn: Triangle;
  readonly lowerByRow: Triangle;
  readonly upperByColumn: Triangle;
  readonly upperByRow: Triangle;
  /** Roughly the operations that the last `build` took. */
  operations: number = 0;

  private readonly matrix: Matrix;
  private readonly columns: int;
  private readonly rows: int;
  private slots: int = 0;
  private readonly nucleus: Nucleus;
  private readonly pattern: Entries = new Entries(64);
  private readonly patternStart: Int32Array;
  private readonly rowCount: Int32Array;
  private readonly columnCount: Int32Array;
  private readonly stack: Int32Array;

  constructor(matrix: Matrix, rows: int, capacity: int) {
    this.matrix = matrix;
    this.columns = matrix.start.length - 1;
    this.rows = rows;
    this.slotOfRow = new Int32Array(rows);
    this.rowOfSlot = new Int32Array(capacity);
    this.slotOfPosition = new Int32Array(rows);
    this.positionOfSlot = new Int32Array(capacity);
    this.inversePivot = new Float64Array(capacity);
    const ones = new Float64Array(capacity).fill(1);
    this.lowerByColumn = new Triangle(ones);
    this.lowerByRow = new Triangle(ones);
    this.upperByColumn = new Triangle(this.inversePivot);
    this.upperByRow = new Triangle(this.inversePivot);
    this.nucleus = new Nucleus(rows);
    this.patternStart = new Int32Array(rows + 1);
    this.rowCount = new Int32Array(rows);
    this.columnCount = new Int32Array(rows);
    this.stack = new Int32Array(rows);
  }

  /** Returns how many dependent columns it replaced, in `basic`, by logicals. */
  build(basic: Int32Array): int {
    const { rows, columns, nucleus, slotOfRow, slotOfPosition } = this;
    slotOfRow.fill(-1);
    slotOfPosition.fill(-1);
    this.slots = 0;
    for (let position = 0; position < rows; position++) {
      if (basic[position] >= columns) this.assign(basic[position] - columns, position, 1);
    }
    this.lowerByRow.firstLine = this.upperByColumn.firstLine = this.slots;
    this.buildPattern(basic);
    this.takeColumnSingletons(basic);
    this.lowerByColumn.firstLine = this.slots;
    this.takeRowSingletons(basic);
    const singletons = this.slots;
    nucleus.load(this.matrix, basic, slotOfRow, slotOfPosition, this.rowCount, rows - singletons);
    while (nucleus.choosePivot()) {
      nucleus.eliminate();
      this.assign(nucleus.pivotRow, nucleus.pivotColumn, nucleus.pivot);
    }
    const rank = this.slots;
    for (let row = 0, position = 0; this.slots < rows; row++) {
      if (slotOfRow[row] >= 0) continue;
      while (slotOfPosition[position] >= 0) position++;
      basic[position] = columns + row;
      this.assign(row, position, 1);
    }
    this.assemble(basic, singletons, rank);
    this.lowerByRow.transposeOf(this.lowerByColumn, rows, 0);
    this.upperByRow.transposeOf(this.upperByColumn, rows, 3);
    const entries = this.lowerByColumn.entries.used + this.upperByColumn.entries.used;
    this.operations = 12 * rows + 6 * entries + 40 * nucleus.steps + 4 * nucleus.operations;
    return rows - rank;
  }

  private assign(row: int, position: int, pivot: number): void {
    const slot = this.slots++;
    this.slotOfRow[row] = this.slotOfPosition[position] = slot;
    this.rowOfSlot[slot] = row;
    this.positionOfSlot[slot] = position;
    this.inversePivot[slot] = 1 / pivot;
  }

  /** Lists, for each row without a logical, the positions that have an entry in it. */
  private buildPattern(basic: Int32Array): void {
    const { rows, columns, slotOfRow, rowCount, columnCount, patternStart, pattern } = this;
    const { start, index } = this.matrix;
    rowCount.fill(0);
    for (let position = 0; position < rows; position++) {
      const variable = basic[position];
      let count = 0;
      if (variable < columns) {
        for (let p = start[variable], last = start[variable + 1]; p < last; p++) {
          if (slotOfRow[index[p]] >= 0) continue;
          rowCount[index[p]]++;
          count++;
        }
      }
      columnCount[position] = count;
    }
    let used = 0;
    for (let row = 0; row < rows; row++) {
      used += rowCount[row];
      patternStart[row] = used;
    }
    patternStart[rows] = used;
    pattern.reserve(used);
    const positions = pattern.index;
    for (let position = 0; position < rows; position++) {
      const variable = basic[position];
      if (variable >= columns) continue;
      for (let p = start[variable], last = start[variable + 1]; p < last; p++) {
        if (slotOfRow[index[p]] < 0) positions[--patternStart[index[p]]] = position;
      }
    }
  }

  private takeColumnSingletons(basic: Int32Array): void {
    const { slotOfRow, columnCount, patternStart, stack } = this;
    const { start, index, value } = this.matrix;
    const positions = this.pattern.index;
    let top = 0;
    for (let position = 0; position < this.rows; position++) if (columnCount[position] === 1) stack[top++] = position;
    while (top > 0) {
      const position = stack[--top];
      if (columnCount[position] !== 1) continue;
      let p = start[basic[position]];
      while (slotOfRow[index[p]] >= 0) p++;
      if (Math.abs(value[p]) < LEAST_SINGLETON) continue;
      const row = index[p];
      this.assign(row, position, value[p]);
      for (let q = patternStart[row]; q < patternStart[row + 1]; q++) {
        if (--columnCount[positions[q]] === 1) stack[top++] = positions[q];
      }
    }
  }

  private takeRowSingletons(basic: Int32Array): void {
    const { slotOfRow, slotOfPosition, rowCount, patternStart, stack } = this;
    const { start, index, value } = this.matrix;
    const positions = this.pattern.index;
    let top = 0;
    for (let row = 0; row < this.rows; row++) if (rowCount[row] === 1 && slotOfRow[row] < 0) stack[top++] = row;
    while (top > 0) {
      const row = stack[--top];
      if (rowCount[row] !== 1) continue;
      let q = patternStart[row];
      while (slotOfPosition[positions[q]] >= 0) q++;
      const variable = basic[positions[q]];
      let at = start[variable];
      while (index[at] !== row) at++;
      if (Math.abs(value[at]) < LEAST_SINGLETON) continue;
      this.assign(row, positions[q], value[at]);
      for (let p = start[variable]; p < start[variable + 1]; p++) {
        if (slotOfRow[index[p]] < 0 && --rowCount[index[p]] === 1) stack[top++] = index[p];
      }
    }
  }

  /** Writes L and U by columns, in slot numbers. The rows of singletons still hold the matrix's own entries. */
  private assemble(basic: Int32Array, singletons: int, rank: int): void {
    const { rows, columns, slotOfRow, nucleus, lowerByColumn, upperByColumn, columnCount } = this;
    const { start, index, value } = this.matrix;
    const lower = lowerByColumn.entries;
    const upper = upperByColumn.entries;
    lower.used = upper.used = 0;
    columnCount.fill(0);
    for (let p = 0; p < nucleus.upper.used; p++) columnCount[nucleus.upper.index[p]]++;
    for (let slot = 0; slot < rows; slot++) {
      const position = this.positionOfSlot[slot];
      const variable = basic[position];
      lowerByColumn.start[slot] = lower.used;
      upperByColumn.start[slot] = upper.used;
      let room = 0;
      if (variable < columns) {
        const last = start[variable + 1];
        room = columnCount[position];
        lower.reserve(last - start[variable]);
        upper.reserve(last - start[variable] + room);
        for (let p = start[variable]; p < last; p++) {
          const target = slotOfRow[index[p]];
          if (target < slot && target < singletons) {
            upper.index[upper.used] = target;
            upper.value[upper.used++] = value[p];
          } else if (target > slot && slot < singletons) {
            lower.index[lower.used] = target;
            lower.value[lower.used++] = value[p] * this.inversePivot[slot];
          }
        }
        if (slot >= singletons) this.copyMultipliers(slot - singletons);
      }
      lowerByColumn.end[slot] = lower.used;
      upperByColumn.end[slot] = upper.used;
      upper.used += room;
    }
    this.copyPivotRows(singletons, rank);
  }

  private copyMultipliers(step: int): void {
    const { lower: from, lowerStart } = this.nucleus;
    const lower = this.lowerByColumn.entries;
    lower.reserve(lowerStart[step + 1] - lowerStart[step]);
    for (let p = lowerStart[step]; p < lowerStart[step + 1]; p++) {
      lower.index[lower.used] = this.slotOfRow[from.index[p]];
      lower.value[lower.used++] = from.value[p];
    }
  }

  private copyPivotRows(singletons: int, rank: int): void {
    const { upper: from, upperStart } = this.nucleus;
    const { end, entries } = this.upperByColumn;
    for (let slot = singletons; slot < rank; slot++) {
      for (let p = upperStart[slot - singletons]; p < upperStart[slot - singletons + 1]; p++) {
        const target = this.slotOfPosition[from.index[p]];
        if (target >= rank) continue;
        entries.index[end[target]] = slot;
        entries.value[end[target]++] = from.value[p];
      }
    }
  }
}
