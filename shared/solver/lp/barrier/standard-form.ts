import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { emptyMatrix, type Lp, type Matrix } from "../simplex/lp.ts";
import { nearestPowerOfTwo } from "../simplex/scaling.ts";
import { Bounds } from "./bounds.ts";
import { scale } from "./vectors.ts";

/** Only the start and the regularization depend on the scaling, so a rough one will do. */
const SCALING_PASSES = 3;
/** An entry below this share of its line's largest does not pull the scale further. */
const WIDEST_SPREAD = 1e-4;
/** No factor is farther from 1. */
const MOST_SCALE = 1e100;

function powerNear(factor: number): number {
  return nearestPowerOfTwo(Math.min(MOST_SCALE, Math.max(1 / MOST_SCALE, factor)));
}

/** Puts each line's least and largest entries about equally far from 1, or at last its largest near 1. */
function balance(lines: Matrix, own: Float64Array, across: Float64Array, isLast: boolean): void {
  const { start, index, value } = lines;
  for (let line = 0; line < own.length; line++) {
    if (own[line] === 0) continue;
    let least = Infinity;
    let largest: number = 0;
    for (let p = start[line], last = start[line + 1]; p < last; p++) {
      const size = Math.abs(value[p]) * across[index[p]];
      if (size > 0) least = Math.min(least, size);
      largest = Math.max(largest, size);
    }
    const middle = isLast ? largest : Math.sqrt(Math.max(least, WIDEST_SPREAD * largest) * largest);
    if (largest > 0) own[line] = powerNear(1 / middle);
  }
}

/**
 * A problem as the interior point method sees it: minimise `offset + cost·x + ½ xᵀ (diag(curvature) + links) x` where
 * `matrix · x = side`, within a list of bounds. It is scaled, has a slack for each inequality, and has no fixed column.
 */
export class StandardForm {
  columns: int = 0;
  rows: int = 0;
  /** These have room for more than the `columns` and `rows`. */
  readonly matrix: Matrix;
  readonly links: Matrix;
  readonly side: Float64Array;
  readonly cost: Float64Array;
  readonly curvature: Float64Array;
  readonly bounds: Bounds;
  offset: number = 0;
  isLinear: boolean = true;
  /** What one unit of each of its rows is here. */
  readonly rowUnit: Float64Array;

  /** By the problem's rows and columns: their factors, and their numbers here. 0 and -1 for those left out. */
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  costScale: number = 1;

  private readonly problem: Lp;

  /** `quadratic` has a line for every column. */
  constructor(problem: Lp, quadratic: Matrix) {
    const { columns, rows } = problem;
    this.problem = problem;
    this.matrix = emptyMatrix(columns + rows, problem.byColumn.index.length + rows);
    this.links = emptyMatrix(columns + rows, quadratic.index.length);
    this.side = new Float64Array(rows);
    this.cost = new Float64Array(columns + rows);
    this.curvature = new Float64Array(columns + rows);
    this.bounds = new Bounds(2 * (columns + rows));
    this.rowUnit = new Float64Array(rows);
    this.rowScale = new Float64Array(rows);
    this.columnScale = new Float64Array(columns);
    this.rowOf = new Int32Array(rows).fill(-1);
    this.columnOf = new Int32Array(columns).fill(-1);
    this.offset = problem.offset;
    this.findScales();
    this.takeRows();
    this.takeColumns();
    this.takeSlacks();
    this.takeQuadratic(quadratic);
    this.scaleObjective();
    charge(Work.Copy, 3 * problem.byColumn.index.length + quadratic.index.length + 25 * (columns + rows));
  }

  private findScales(): void {
    const { problem, rowScale, columnScale } = this;
    const { lower, upper, rowLower, rowUpper } = problem;
    for (let j = 0; j < problem.columns; j++) if (lower[j] < upper[j]) columnScale[j] = 1;
    for (let i = 0; i < problem.rows; i++) if (rowLower[i] > -Infinity || rowUpper[i] < Infinity) rowScale[i] = 1;
    for (let pass = 1; pass <= SCALING_PASSES; pass++) {
      balance(problem.byRow, rowScale, columnScale, pass === SCALING_PASSES);
      balance(problem.byColumn, columnScale, rowScale, pass === SCALING_PASSES);
    }
  }

  /** The side from which a row's slack is measured: the one nearer to zero. */
  private originOf(row: int): number {
    const { rowLower, rowUpper } = this.problem;
    return Math.abs(rowLower[row]) <= Math.abs(rowUpper[row]) ? rowLower[row] : rowUpper[row];
  }

  private takeRows(): void {
    const { rowScale } = this;
    for (let i = 0; i < rowScale.length; i++) {
      if (rowScale[i] === 0) continue;
      this.rowUnit[this.rows] = rowScale[i];
      this.side[this.rows] = rowScale[i] * this.originOf(i);
      this.rowOf[i] = this.rows++;
    }
  }

  private takeColumns(): void {
    const { problem, rowScale, rowOf, side } = this;
    const { lower, upper, cost, byColumn } = problem;
    const { start, index, value } = this.matrix;
    for (let j = 0, used = 0; j < problem.columns; j++) {
      const factor = this.columnScale[j];
      for (let p = byColumn.start[j], last = byColumn.start[j + 1]; p < last; p++) {
        const entry = byColumn.value[p] * rowScale[byColumn.index[p]];
        if (entry === 0) continue;
        if (factor === 0) side[rowOf[byColumn.index[p]]] -= entry * lower[j];
        else {
          index[used] = rowOf[byColumn.index[p]];
          value[used++] = entry * factor;
        }
      }
      if (factor === 0) this.offset += cost[j] * lower[j];
      else {
        this.cost[this.columns] = cost[j] * factor;
        this.bounds.add(this.columns, lower[j] / factor, upper[j] / factor);
        this.columnOf[j] = this.columns++;
        start[this.columns] = used;
      }
    }
  }

  private takeSlacks(): void {
    const { rowScale, rowOf } = this;
    const { rowLower, rowUpper } = this.problem;
    const { start, index, value } = this.matrix;
    for (let i = 0, used = start[this.columns]; i < rowOf.length; i++) {
      if (rowOf[i] < 0 || rowLower[i] === rowUpper[i]) continue;
      const origin = this.originOf(i);
      index[used] = rowOf[i];
      value[used++] = -1;
      this.bounds.add(this.columns++, (rowLower[i] - origin) * rowScale[i], (rowUpper[i] - origin) * rowScale[i]);
      start[this.columns] = used;
    }
  }

  private takeQuadratic(quadratic: Matrix): void {
    const { columnScale, columnOf } = this;
    const { lower } = this.problem;
    const { start, index, value } = this.links;
    for (let j = 0, used = 0; j < columnOf.length; j++) {
      const column = columnOf[j];
      for (let p = quadratic.start[j], last = quadratic.start[j + 1]; p < last; p++) {
        const other = quadratic.index[p];
        const entry = quadratic.value[p] * (columnOf[other] < 0 ? lower[other] : columnScale[other]);
        if (columnOf[other] < 0) {
          if (column < 0) this.offset += 0.5 * entry * lower[j];
          else this.cost[column] += entry * columnScale[j];
        } else if (other === j) this.curvature[column] = entry * columnScale[j];
        else if (column >= 0) {
          index[used] = columnOf[other];
          value[used++] = entry * columnScale[j];
        }
      }
      if (column >= 0) start[column + 1] = used;
    }
    for (let column = 0; column < this.columns; column++)
      if (start[column + 1] === 0) start[column + 1] = start[column];
  }

  /** Brings the geometric mean of the columns' costs or curvatures to about 1. */
  private scaleObjective(): void {
    const { cost, curvature } = this;
    let logarithms: number = 0;
    let count: number = 0;
    for (let j = 0; j < this.columns; j++) {
      const size = Math.max(Math.abs(cost[j]), curvature[j]);
      if (curvature[j] !== 0) this.isLinear = false;
      if (size === 0) continue;
      logarithms += Math.log(size);
      count++;
    }
    this.costScale = powerNear(Math.exp(-logarithms / Math.max(1, count)));
    scale(cost, this.costScale);
    scale(curvature, this.costScale);
    scale(this.links.value, this.costScale);
    this.offset *= this.costScale;
  }
}
