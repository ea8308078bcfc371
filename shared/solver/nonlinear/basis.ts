import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { Factor } from "../lp/simplex/factor.ts";
import { SparseVector } from "../lp/simplex/sparse-vector.ts";

/** A pivot computed by row and by column must agree to this share, or the factorization is made again. */
const PIVOT_AGREEMENT = 1e-7;

/** Solves with the basis of `[A | I] x = 0`, on vectors with an entry for every variable. */
export class Basis {
  /** The variable at each position. */
  readonly basic: Int32Array;
  /** By position, what `solveColumns` found. */
  readonly column: SparseVector;
  private readonly multipliers: SparseVector;
  private readonly inverseRow: SparseVector;
  private readonly factor: Factor;
  /** The basis that `rewind` returns to. */
  private readonly marked: Int32Array;
  private markedBuilds = 0;
  private markedUpdates = 0;

  constructor(private readonly problem: Problem) {
    const { rows, columns } = problem;
    this.basic = Int32Array.from({ length: rows }, (_, i) => columns + i);
    this.marked = new Int32Array(rows);
    this.column = new SparseVector(rows);
    this.multipliers = new SparseVector(rows);
    this.inverseRow = new SparseVector(rows);
    this.factor = new Factor(problem.byColumn, rows);
  }

  /** Says whether the basis was regular. Otherwise logical variables have replaced its dependent columns. */
  factorize(): boolean {
    return this.factor.build(this.basic) === 0;
  }

  /** Adds to the sum of columns that the next `solveColumns` takes. Start with `column.clear()`. */
  addColumn(variable: number, times: number): void {
    const { columns, byColumn } = this.problem;
    if (variable >= columns) this.column.add(variable - columns, times);
    else {
      const { start, index, value } = byColumn;
      for (let p = start[variable], end = start[variable + 1]; p < end; p++)
        this.column.add(index[p], times * value[p]);
    }
  }

  /** `column = B⁻¹ column`. */
  solveColumns(): void {
    this.factor.ftran(this.column, this.column, false);
  }

  /** `reduced = vector − [A | I]ᵀπ` with `Bᵀπ = vector_B` (16, 18, 20). The two arrays may be the same. */
  reduce(vector: Float64Array, reduced: Float64Array): void {
    const { basic, multipliers } = this;
    // The factorization drops entries below an absolute size, so it is given a vector of size one.
    let scale = 0;
    for (let i = 0; i < basic.length; i++) scale = Math.max(scale, Math.abs(vector[basic[i]]));
    multipliers.clear();
    for (let i = 0; i < basic.length; i++) if (vector[basic[i]] !== 0) multipliers.add(i, vector[basic[i]] / scale);
    charge(Work.Multiply, 4 * basic.length + 2 * vector.length);
    if (reduced !== vector) reduced.set(vector);
    if (scale === 0) return;
    this.factor.btran(multipliers, false);
    this.addRows(multipliers, -scale, reduced);
    for (let i = 0; i < basic.length; i++) reduced[basic[i]] = 0;
  }

  /** Writes a row of `B⁻¹[A | I]` (34, 35). */
  priceRow(position: number, row: Float64Array): void {
    const { inverseRow } = this;
    inverseRow.clear();
    inverseRow.add(position, 1);
    this.factor.btran(inverseRow, true);
    charge(Work.Multiply, 8 * row.length);
    row.fill(0);
    this.addRows(inverseRow, 1, row);
  }

  /**
   * Puts `entering` at the position last priced, where its entry was `pivot`, and leaves its column as it was before in
   * `column`. Says whether the factorization is still fit for use.
   */
  exchange(position: number, entering: number, pivot: number): boolean {
    const { column, factor } = this;
    column.clear();
    this.addColumn(entering, 1);
    factor.ftran(column, column, true);
    this.basic[position] = entering;
    const agrees = Math.abs(column.values[position] - pivot) <= PIVOT_AGREEMENT * Math.abs(pivot);
    if (!agrees || factor.isWorn(this.problem.columns)) return false;
    factor.update(position, column.values[position]);
    return true;
  }

  mark(): void {
    this.marked.set(this.basic);
    this.markedBuilds = this.factor.builds;
    this.markedUpdates = this.factor.updates;
  }

  /** Returns to the marked basis. Says whether it was regular. */
  rewind(): boolean {
    this.basic.set(this.marked);
    if (this.factor.builds === this.markedBuilds) {
      this.factor.undoTo(this.markedUpdates);
      return true;
    }
    const regular = this.factorize();
    this.mark();
    return regular;
  }

  private addRows(weights: SparseVector, times: number, result: Float64Array): void {
    const { columns, byRow } = this.problem;
    const { start, index, value } = byRow;
    for (let k = 0; k < weights.count; k++) {
      const i = weights.index[k];
      const weight = times * weights.values[i];
      charge(Work.Multiply, start[i + 1] - start[i] + 4);
      result[columns + i] += weight;
      for (let p = start[i], end = start[i + 1]; p < end; p++) result[index[p]] += weight * value[p];
    }
  }
}
