import { copy, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Matrix } from "./lp.ts";
import type { SparseVector } from "./sparse-vector.ts";

/** Entries of a pivot row below this are rounding noise. */
const NOISE = 1e-12;

/**
 * Row-wise pricing: `α_j = vᵀ a_j` (35). Each row keeps the entries of the columns that can enter at its front, so
 * basic and fixed columns cost nothing, and a walk gets quicker as it fixes variables.
 */
export class Pricing {
  /** The pivot row: `count` variables, logicals included, and their entries. */
  readonly variables: Int32Array;
  readonly entries: Float64Array;
  count: int = 0;
  /** The columns that can enter, in no order. */
  readonly active: Int32Array;
  activeCount: int = 0;

  private readonly matrix: Matrix;
  private readonly columns: int;
  private readonly placeInActive: Int32Array;
  private readonly rowStart: Int32Array;
  private readonly rowActiveEnd: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  /** Where each entry by column lies by row, and the reverse. */
  private readonly toRow: Int32Array;
  private readonly toColumn: Int32Array;
  private readonly sums: Float64Array;

  /** Starts with every column active. */
  constructor(matrix: Matrix, rowStart: Int32Array) {
    const columns = matrix.start.length - 1;
    const rows = rowStart.length - 1;
    const size = matrix.start[columns];
    this.matrix = matrix;
    this.columns = this.activeCount = columns;
    this.variables = new Int32Array(columns + rows + 1);
    this.entries = new Float64Array(columns + rows + 1);
    this.active = new Int32Array(columns);
    this.placeInActive = new Int32Array(columns);
    this.rowStart = rowStart;
    this.rowActiveEnd = new Int32Array(rows + 1);
    copy(this.rowActiveEnd, rowStart);
    this.index = new Int32Array(size);
    this.value = new Float64Array(size);
    this.toRow = new Int32Array(size);
    this.toColumn = new Int32Array(size);
    this.sums = new Float64Array(columns);
    for (let j = 0; j < columns; j++) this.addColumn(j);
  }

  private addColumn(column: int): void {
    const { matrix, rowActiveEnd, index, value, toRow, toColumn } = this;
    this.active[column] = this.placeInActive[column] = column;
    for (let p = matrix.start[column], last = matrix.start[column + 1]; p < last; p++) {
      const q = rowActiveEnd[matrix.index[p]]++;
      index[q] = column;
      value[q] = matrix.value[p];
      toRow[p] = q;
      toColumn[q] = p;
    }
  }

  isActive(column: int): boolean {
    return this.placeInActive[column] >= 0;
  }

  setActive(column: int, active: boolean): void {
    const { placeInActive, matrix, rowActiveEnd, index, value, toRow, toColumn } = this;
    const place = placeInActive[column];
    if (place >= 0 === active) return;
    if (active) {
      placeInActive[column] = this.activeCount;
      this.active[this.activeCount++] = column;
    } else {
      const moved = this.active[--this.activeCount];
      this.active[place] = moved;
      placeInActive[moved] = place;
      placeInActive[column] = -1;
    }
    charge(Work.Update, 4 * (matrix.start[column + 1] - matrix.start[column]));
    for (let p = matrix.start[column], last = matrix.start[column + 1]; p < last; p++) {
      const row = matrix.index[p];
      const edge = active ? rowActiveEnd[row]++ : --rowActiveEnd[row];
      const q = toRow[p];
      const other = toColumn[edge];
      index[q] = index[edge];
      value[q] = value[edge];
      toColumn[q] = other;
      toRow[other] = q;
      index[edge] = column;
      value[edge] = matrix.value[p];
      toColumn[edge] = p;
      toRow[p] = edge;
    }
  }

  /** Computes `vᵀ [A | I]` for the active columns and every logical. */
  price(v: SparseVector): void {
    const { rowStart, rowActiveEnd, variables, entries, sums } = this;
    let operations = 0;
    for (let k = 0; k < v.count; k++) operations += rowActiveEnd[v.index[k]] - rowStart[v.index[k]];
    const dense = 3 * operations > this.activeCount;
    const candidates = dense ? this.active : variables;
    const listed = dense ? this.sumDense(v) : this.sumSparse(v);
    let count = 0;
    for (let k = 0; k < listed; k++) {
      const column = candidates[k];
      const sum = sums[column];
      sums[column] = 0;
      // Written before the test, so that the loop has no branch to mispredict.
      variables[count] = column;
      entries[count] = sum;
      count += +(Math.abs(sum) > NOISE);
    }
    for (let k = 0; k < v.count; k++) {
      variables[count] = this.columns + v.index[k];
      entries[count++] = v.values[v.index[k]];
    }
    charge(Work.Price, operations + listed + 4 * count + 2 * v.count);
    this.count = count;
  }

  private sumDense(v: SparseVector): int {
    const { rowStart, rowActiveEnd, index, value, sums } = this;
    for (let k = 0; k < v.count; k++) {
      const row = v.index[k];
      const multiplier = v.values[row];
      const last = rowActiveEnd[row];
      let q = rowStart[row];
      for (; q + 3 < last; q += 4) {
        sums[index[q]] += multiplier * value[q];
        sums[index[q + 1]] += multiplier * value[q + 1];
        sums[index[q + 2]] += multiplier * value[q + 2];
        sums[index[q + 3]] += multiplier * value[q + 3];
      }
      for (; q < last; q++) sums[index[q]] += multiplier * value[q];
    }
    return this.activeCount;
  }

  /** Lists a column once for each of its entries. Only the first visit finds its sum. */
  private sumSparse(v: SparseVector): int {
    const { rowStart, rowActiveEnd, index, value, sums, variables } = this;
    let listed = 0;
    for (let k = 0; k < v.count; k++) {
      const row = v.index[k];
      const multiplier = v.values[row];
      for (let q = rowStart[row], last = rowActiveEnd[row]; q < last; q++) {
        variables[listed++] = index[q];
        sums[index[q]] += multiplier * value[q];
      }
    }
    return listed;
  }
}
