import { type SparseMatrix, transpose } from "../../../model/sparse.ts";
import { survivors } from "../../core/arrays.ts";
import { createProblem, type Problem } from "../../core/problem.ts";
import { Queue } from "../../core/queue.ts";
import { type Lines, LinkedMatrix } from "../linked-matrix.ts";
import { type Line, Trail } from "./postsolve.ts";

/** A sum below this share of its terms is what rounding has left of zero. */
const CANCELLED = 1e-13;

export function plus(a: number, b: number): number {
  return Math.abs(a + b) < CANCELLED * Math.abs(a) ? 0 : a + b;
}

/** An LP or QP while it is reduced. Each change leaves its step on the trail, and queues the lines that it touches. */
export class Draft {
  readonly matrix: LinkedMatrix;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly isRowGone: Uint8Array;
  readonly isColumnGone: Uint8Array;
  readonly rowQueue: Queue;
  readonly columnQueue: Queue;
  readonly trail: Trail;
  /** The entries looked at so far. */
  looks = 0;
  private offset: number;

  /** `quadratic` has a line for every column. */
  constructor(
    problem: Problem,
    private readonly quadratic?: SparseMatrix,
  ) {
    const { columns, rows } = problem;
    const { start, index, value } = problem.byRow;
    this.matrix = new LinkedMatrix(rows, columns, start[rows]);
    this.offset = problem.offset;
    this.cost = problem.cost.slice();
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
    this.rowLower = problem.rowLower.slice();
    this.rowUpper = problem.rowUpper.slice();
    this.isRowGone = new Uint8Array(rows);
    this.isColumnGone = new Uint8Array(columns);
    this.rowQueue = new Queue(rows);
    this.columnQueue = new Queue(columns);
    this.trail = new Trail(columns, rows, quadratic);
    for (let j = 0; j < columns; j++) this.columnQueue.push(j);
    for (let i = 0; i < rows; i++) {
      this.rowQueue.push(i);
      for (let p = start[i]; p < start[i + 1]; p++) if (value[p] !== 0) this.matrix.insert(i, index[p], value[p]);
    }
  }

  isCurved(column: number): boolean {
    return this.quadratic !== undefined && this.quadratic.start[column + 1] > this.quadratic.start[column];
  }

  /** Puts a line's entries on the trail, but for one. */
  copy(lines: Lines, line: number, without = -1): Line {
    const { index, value } = this.trail;
    const { matrix } = this;
    const across = lines === matrix.rows ? matrix.columns : matrix.rows;
    const from = index.length;
    for (let entry = lines.first[line]; entry >= 0; entry = lines.next[entry]) {
      if (entry === without) continue;
      index.push(across.of[entry]);
      value.push(matrix.value[entry]);
    }
    this.looks += 2 * lines.size[line] + 10;
    return { from, to: index.length };
  }

  dropRow(row: number): void {
    const { rows, columns } = this.matrix;
    this.isRowGone[row] = 1;
    for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
      this.columnQueue.push(columns.of[entry]);
      this.matrix.remove(entry);
    }
  }

  fix(column: number, value: number): void {
    const { matrix, cost, quadratic } = this;
    const { rows, columns } = matrix;
    this.trail.steps.push({ kind: "fix", column, value, cost: cost[column], entries: this.copy(columns, column) });
    this.offset += cost[column] * value;
    for (let p = quadratic?.start[column] ?? 0; quadratic && p < quadratic.start[column + 1]; p++) {
      if (quadratic.index[p] === column) this.offset += 0.5 * quadratic.value[p] * value * value;
      else cost[quadratic.index[p]] += quadratic.value[p] * value;
    }
    for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) {
      this.shiftSides(rows.of[entry], -matrix.value[entry] * value);
      matrix.remove(entry);
    }
    this.isColumnGone[column] = 1;
  }

  /** Turns a row with one entry into these bounds, which must leave its column a value. */
  absorb(row: number, least: number, most: number): void {
    const { rows, columns, value } = this.matrix;
    const column = columns.of[rows.first[row]];
    const [lower, upper] = [least > this.lower[column], most < this.upper[column]];
    this.trail.steps.push({ kind: "bound", row, column, entry: value[rows.first[row]], lower, upper });
    if (lower) this.lower[column] = Math.min(least, this.upper[column]);
    if (upper) this.upper[column] = Math.max(most, this.lower[column]);
    this.dropRow(row);
    for (let entry = columns.first[column]; entry >= 0; entry = columns.next[entry]) this.rowQueue.push(rows.of[entry]);
    this.looks += columns.size[column] + 10;
  }

  /** Replaces the column of `pivot` everywhere by its equation, whose sides then say what its bounds did. */
  substitute(pivot: number): void {
    const { matrix, cost, trail } = this;
    const { rows, columns } = matrix;
    const [row, column, entry] = [rows.of[pivot], columns.of[pivot], matrix.value[pivot]];
    const side = this.rowUpper[row];
    const [inRow, inColumn] = [this.copy(rows, row, pivot), this.copy(columns, column, pivot)];
    trail.steps.push({ kind: "substitute", row, column, pivot: entry, side, cost: cost[column], inRow, inColumn });
    for (let own = columns.first[column]; own >= 0; own = columns.next[own]) matrix.remove(own);
    for (let q = inColumn.from; q < inColumn.to; q++) this.addRow(inRow, side, -trail.value[q] / entry, trail.index[q]);
    const price = cost[column] / entry;
    for (let p = inRow.from; p < inRow.to; p++) {
      cost[trail.index[p]] = plus(cost[trail.index[p]], -price * trail.value[p]);
      this.columnQueue.push(trail.index[p]);
    }
    this.offset += price * side;
    const ends = [plus(side, -entry * this.lower[column]), plus(side, -entry * this.upper[column])];
    this.rowLower[row] = Math.min(...ends);
    this.rowUpper[row] = Math.max(...ends);
    this.rowQueue.push(row);
    this.isColumnGone[column] = 1;
  }

  private addRow({ from, to }: Line, side: number, times: number, target: number): void {
    const { matrix } = this;
    const { index, value } = this.trail;
    for (let p = from; p < to; p++) {
      const entry = matrix.find(target, index[p]);
      const sum = plus(entry < 0 ? 0 : matrix.value[entry], times * value[p]);
      this.looks += Math.min(matrix.rows.size[target], matrix.columns.size[index[p]]);
      if (entry < 0) matrix.insert(target, index[p], sum);
      else if (sum === 0) matrix.remove(entry);
      else matrix.value[entry] = sum;
    }
    this.shiftSides(target, times * side);
  }

  private shiftSides(row: number, by: number): void {
    this.rowLower[row] = plus(this.rowLower[row], by);
    this.rowUpper[row] = plus(this.rowUpper[row], by);
    this.rowQueue.push(row);
  }

  /** What is left. The trail then leads back from it. */
  finish(): { problem: Problem; quadratic?: SparseMatrix } {
    const { matrix, trail } = this;
    const [keptRows, keptColumns] = [survivors(this.isRowGone), survivors(this.isColumnGone)];
    Object.assign(trail, { keptRows, keptColumns });
    const columnOf = new Int32Array(this.cost.length).fill(-1);
    for (let k = 0; k < keptColumns.length; k++) columnOf[keptColumns[k]] = k;
    const start = new Int32Array(keptRows.length + 1);
    const [index, value] = [new Int32Array(matrix.nonzeros), new Float64Array(matrix.nonzeros)];
    for (let k = 0, used = 0; k < keptRows.length; start[++k] = used) {
      for (let entry = matrix.rows.first[keptRows[k]]; entry >= 0; entry = matrix.rows.next[entry]) {
        index[used] = columnOf[matrix.columns.of[entry]];
        value[used++] = matrix.value[entry];
      }
    }
    const pick = (from: Float64Array, kept: Int32Array) => new Float64Array(kept.length).map((_, k) => from[kept[k]]);
    const problem = createProblem({
      offset: this.offset,
      cost: pick(this.cost, keptColumns),
      lower: pick(this.lower, keptColumns),
      upper: pick(this.upper, keptColumns),
      integer: new Uint8Array(keptColumns.length),
      rowLower: pick(this.rowLower, keptRows),
      rowUpper: pick(this.rowUpper, keptRows),
      byColumn: transpose({ start, index, value }, keptColumns.length),
    });
    return { problem, quadratic: this.quadratic && submatrix(this.quadratic, keptColumns, columnOf) };
  }
}

function submatrix(whole: SparseMatrix, kept: Int32Array, numberOf: Int32Array): SparseMatrix {
  const start = new Int32Array(kept.length + 1);
  const [index, value] = [new Int32Array(whole.index.length), new Float64Array(whole.index.length)];
  let used = 0;
  for (let k = 0; k < kept.length; start[++k] = used) {
    for (let p = whole.start[kept[k]]; p < whole.start[kept[k] + 1]; p++) {
      if (numberOf[whole.index[p]] < 0) continue;
      index[used] = numberOf[whole.index[p]];
      value[used++] = whole.value[p];
    }
  }
  return { start, index: index.subarray(0, used), value: value.subarray(0, used) };
}
