import type { SparseMatrix } from "../../../model/sparse.ts";
import { chargePasses } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";

/** Only the start and the regularization depend on the scaling, so a rough one will do. */
const SCALING_PASSES = 3;

/** The factor, a power of two, that puts a line's least and largest entries about equally far from 1. */
function balance(
  { start, index, value }: SparseMatrix,
  own: Float64Array,
  across: Float64Array,
  isLast: boolean,
): void {
  for (let line = 0; line < own.length; line++) {
    if (own[line] === 0) continue;
    let least = Infinity;
    let largest = 0;
    for (let p = start[line], last = start[line + 1]; p < last; p++) {
      const size = Math.abs(value[p]) * across[index[p]];
      if (size > 0 && size < least) least = size;
      if (size > largest) largest = size;
    }
    const middle = isLast ? largest : Math.sqrt(Math.max(least, 1e-4 * largest) * largest);
    if (largest > 0) own[line] = 2 ** -Math.round(Math.log2(middle));
  }
}

/** The places of the factors that are not zero, and each one's number among those, or -1. */
function numbered(factors: Float64Array): [kept: Int32Array, numberOf: Int32Array] {
  const kept = new Int32Array(factors.length);
  const numberOf = new Int32Array(factors.length).fill(-1);
  let count = 0;
  for (let k = 0; k < factors.length; k++) {
    if (factors[k] === 0) continue;
    numberOf[k] = count;
    kept[count++] = k;
  }
  return [kept.subarray(0, count), numberOf];
}

/**
 * A problem as the interior point method sees it: minimise `offset + cost·x + ½ xᵀ (diag(curvature) + links) x` where
 * `matrix · x = side`, within a list of bounds. It is scaled, has a slack for each inequality, and has no fixed column.
 */
export class StandardForm {
  readonly columns: number;
  readonly rows: number;
  readonly matrix: SparseMatrix;
  readonly side: Float64Array;
  readonly cost: Float64Array;
  readonly curvature: Float64Array;
  readonly links: SparseMatrix;
  readonly isLinear: boolean;
  offset: number;
  /** Bound `k` is `sign[k] · (x[column[k]] − value[k]) ≥ 0`. A column's lower bound comes just before its upper one. */
  readonly bounds: { readonly column: Int32Array; readonly sign: Int8Array; readonly value: Float64Array };
  /** What one unit of the problem's objective is here, and of each of its rows. */
  costScale = 1;
  readonly rowUnit: Float64Array;

  /** By the problem's rows and columns. 0 for those left out. */
  private readonly rowScale: Float64Array;
  private readonly columnScale: Float64Array;
  private readonly keptRows: Int32Array;
  private readonly keptColumns: Int32Array;

  constructor(
    private readonly problem: Problem,
    quadratic?: SparseMatrix,
  ) {
    const { lower, upper, rowLower, rowUpper } = problem;
    this.columnScale = lower.map((least, j) => Number(least < upper[j]));
    this.rowScale = rowLower.map((least, i) => Number(least > -Infinity || rowUpper[i] < Infinity));
    for (let pass = 1; pass <= SCALING_PASSES; pass++) {
      balance(problem.byRow, this.rowScale, this.columnScale, pass === SCALING_PASSES);
      balance(problem.byColumn, this.columnScale, this.rowScale, pass === SCALING_PASSES);
    }
    const [keptRows, rowOf] = numbered(this.rowScale);
    const [keptColumns, columnOf] = numbered(this.columnScale);
    this.keptRows = keptRows;
    this.keptColumns = keptColumns;
    const inequalities = keptRows.filter((i) => rowLower[i] < rowUpper[i]);
    this.rows = keptRows.length;
    this.columns = keptColumns.length + inequalities.length;
    this.rowUnit = new Float64Array(this.rows).map((_, i) => this.rowScale[keptRows[i]]);
    this.offset = problem.offset;
    this.side = this.rowUnit.map((unit, i) => unit * this.originOf(keptRows[i]));
    this.cost = new Float64Array(this.columns);
    this.curvature = new Float64Array(this.columns);
    this.matrix = this.takeColumns(rowOf, inequalities);
    this.links = this.takeQuadratic(columnOf, quadratic);
    this.isLinear = this.curvature.every((entry) => entry === 0);
    this.bounds = this.listBounds(inequalities);
    this.scaleObjective();
    chargePasses(problem, 2);
    charge(Work.Pass, 3 * (this.columns + this.rows) + (quadratic?.index.length ?? 0) / 4);
  }

  /** The side from which a row's slack is measured: the one nearer to zero. */
  private originOf(row: number): number {
    const { rowLower, rowUpper } = this.problem;
    return Math.abs(rowLower[row]) <= Math.abs(rowUpper[row]) ? rowLower[row] : rowUpper[row];
  }

  private takeColumns(rowOf: Int32Array, inequalities: Int32Array): SparseMatrix {
    const { problem, rowScale, columnScale, side } = this;
    const from = problem.byColumn;
    const start = new Int32Array(this.columns + 1);
    const index = new Int32Array(from.start[problem.columns] + inequalities.length);
    const value = new Float64Array(index.length);
    let column = 0;
    let used = 0;
    for (let j = 0; j < problem.columns; j++) {
      const scale = columnScale[j];
      for (let p = from.start[j], last = from.start[j + 1]; p < last; p++) {
        const row = rowOf[from.index[p]];
        const entry = from.value[p] * rowScale[from.index[p]];
        if (entry === 0) continue;
        if (scale === 0) side[row] -= entry * problem.lower[j];
        else {
          index[used] = row;
          value[used++] = entry * scale;
        }
      }
      if (scale === 0) this.offset += problem.cost[j] * problem.lower[j];
      else {
        this.cost[column] = problem.cost[j] * scale;
        start[++column] = used;
      }
    }
    for (const i of inequalities) {
      index[used] = rowOf[i];
      value[used++] = -1;
      start[++column] = used;
    }
    return { start, index, value };
  }

  private takeQuadratic(columnOf: Int32Array, quadratic?: SparseMatrix): SparseMatrix {
    const { columnScale, cost } = this;
    const { lower } = this.problem;
    const start = new Int32Array(this.columns + 1);
    const index = new Int32Array(quadratic?.index.length ?? 0);
    const value = new Float64Array(index.length);
    let used = 0;
    for (let j = 0; quadratic && j + 1 < quadratic.start.length; j++) {
      const column = columnOf[j];
      for (let p = quadratic.start[j], last = quadratic.start[j + 1]; p < last; p++) {
        const other = quadratic.index[p];
        const entry = quadratic.value[p];
        if (columnOf[other] < 0) {
          if (column < 0) this.offset += 0.5 * entry * lower[j] * lower[other];
          else cost[column] += entry * lower[other] * columnScale[j];
        } else if (other === j) this.curvature[column] = entry * columnScale[j] ** 2;
        else if (column >= 0) {
          index[used] = columnOf[other];
          value[used++] = entry * columnScale[j] * columnScale[other];
        }
      }
      if (column >= 0) start[column + 1] = used;
    }
    for (let column = 0; column < this.columns; column++) start[column + 1] ||= start[column];
    return { start, index: index.subarray(0, used), value: value.subarray(0, used) };
  }

  private listBounds(inequalities: Int32Array): StandardForm["bounds"] {
    const { lower, upper, rowLower, rowUpper } = this.problem;
    const most = 2 * this.columns;
    const [column, sign, value] = [new Int32Array(most), new Int8Array(most), new Float64Array(most)];
    let count = 0;
    const add = (to: number, way: number, bound: number): void => {
      column[count] = to;
      sign[count] = way;
      value[count] = bound;
      if (Number.isFinite(bound)) count++;
    };
    this.keptColumns.forEach((j, to) => {
      add(to, 1, lower[j] / this.columnScale[j]);
      add(to, -1, upper[j] / this.columnScale[j]);
    });
    inequalities.forEach((i, k) => {
      add(this.keptColumns.length + k, 1, (rowLower[i] - this.originOf(i)) * this.rowScale[i]);
      add(this.keptColumns.length + k, -1, (rowUpper[i] - this.originOf(i)) * this.rowScale[i]);
    });
    return { column: column.subarray(0, count), sign: sign.subarray(0, count), value: value.subarray(0, count) };
  }

  /** Brings the geometric mean of the columns' costs or curvatures to about 1. */
  private scaleObjective(): void {
    const { cost, curvature, links } = this;
    let logarithms = 0;
    let count = 0;
    for (let j = 0; j < cost.length; j++) {
      const size = Math.max(Math.abs(cost[j]), curvature[j]);
      if (size === 0) continue;
      logarithms += Math.log2(size);
      count++;
    }
    const scale = 2 ** -Math.round(logarithms / Math.max(1, count));
    for (const array of [cost, curvature, links.value]) for (let k = 0; k < array.length; k++) array[k] *= scale;
    this.offset *= scale;
    this.costScale = scale;
  }

  /** The problem's values at a point, within their bounds. */
  valuesOf(x: Float64Array): Float64Array {
    const { keptColumns, columnScale } = this;
    const { lower, upper } = this.problem;
    const values = lower.slice();
    for (let column = 0; column < keptColumns.length; column++) {
      const j = keptColumns[column];
      values[j] = Math.min(upper[j], Math.max(lower[j], x[column] * columnScale[j]));
    }
    return values;
  }

  /** The problem's duals, each with a sign that its row allows. */
  dualsOf(y: Float64Array): Float64Array {
    const { keptRows, rowScale, costScale } = this;
    const { rowLower, rowUpper, rows } = this.problem;
    const duals = new Float64Array(rows);
    for (let row = 0; row < keptRows.length; row++) {
      const i = keptRows[row];
      if (Number.isFinite(y[row] > 0 ? rowLower[i] : rowUpper[i])) duals[i] = (y[row] * rowScale[i]) / costScale;
    }
    return duals;
  }
}
