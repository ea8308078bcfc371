import type { int } from "../../model/portable.ts";
import { ROUNDING } from "../core/tolerances.ts";
import type { LinkedMatrix } from "./linked-matrix.ts";

/** Taking a term this large out of a sum would leave too much rounding error, so the row is summed again. */
const MAX_UPDATE = 1e6;

/**
 * The least and the most that each row can sum to within the bounds. End `2 * row` is the least and end `2 * row + 1`
 * the most; each is a sum of the finite terms and a count of the infinite ones.
 */
export class Activities {
  readonly sum: Float64Array;
  readonly infinite: Int32Array;
  /** By end: the rounding error that its sum may carry. */
  readonly noise: Float64Array;
  /** By row, as of `measure`: the most that one term can vary. */
  readonly widest: Float64Array;
  private readonly current: Uint8Array;
  private readonly matrix: LinkedMatrix;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(matrix: LinkedMatrix, lower: Float64Array, upper: Float64Array) {
    const rows = matrix.rows.size.length;
    this.sum = new Float64Array(2 * rows);
    this.infinite = new Int32Array(2 * rows);
    this.noise = new Float64Array(2 * rows);
    this.widest = new Float64Array(rows);
    this.current = new Uint8Array(rows);
    this.matrix = matrix;
    this.lower = lower;
    this.upper = upper;
  }

  /** Sums a row afresh. */
  measure(row: int): void {
    const { first, next } = this.matrix.rows;
    const { of: columnOf } = this.matrix.columns;
    const { value } = this.matrix;
    const { lower, upper } = this;
    let least: number = 0;
    let most: number = 0;
    let leastSize: number = 0;
    let mostSize: number = 0;
    let leastInfinite = 0;
    let mostInfinite = 0;
    let widest: number = 0;
    for (let entry = first[row]; entry >= 0; entry = next[entry]) {
      const a = value[entry];
      const j = columnOf[entry];
      const low = a * (a > 0 ? lower[j] : upper[j]);
      const high = a * (a > 0 ? upper[j] : lower[j]);
      if (high - low > widest) widest = high - low;
      if (low === -Infinity) leastInfinite++;
      else {
        least += low;
        leastSize += Math.abs(low);
      }
      if (high === Infinity) mostInfinite++;
      else {
        most += high;
        mostSize += Math.abs(high);
      }
    }
    this.sum[2 * row] = least;
    this.sum[2 * row + 1] = most;
    this.noise[2 * row] = ROUNDING * leastSize;
    this.noise[2 * row + 1] = ROUNDING * mostSize;
    this.infinite[2 * row] = leastInfinite;
    this.infinite[2 * row + 1] = mostInfinite;
    this.widest[row] = widest;
    this.current[row] = 1;
  }

  isCurrent(row: int): boolean {
    return this.current[row] === 1;
  }

  /** Makes a row's sums usable. Returns the work that it took. */
  // @inline
  refresh(row: int): int {
    if (this.current[row] === 1) return 1;
    this.measure(row);
    return this.matrix.rows.size[row];
  }

  /** Adds (`sign` 1) or takes out (-1) the term `a` times a column, at the column's present bounds. */
  account(row: int, a: number, column: int, sign: int): void {
    if (this.current[row] === 0) return;
    this.accountEnd(a > 0 ? 2 * row : 2 * row + 1, a * this.lower[column], sign);
    this.accountEnd(a > 0 ? 2 * row + 1 : 2 * row, a * this.upper[column], sign);
  }

  // @inline
  private accountEnd(end: int, term: number, sign: int): void {
    const size = Math.abs(term);
    if (size === Infinity) this.infinite[end] += sign;
    else if (size > MAX_UPDATE) this.current[end >> 1] = 0;
    else this.sum[end] += sign * term;
  }

  /** One end of a row, which may be infinite. */
  // @inline
  total(end: int): number {
    if (this.infinite[end] === 0) return this.sum[end];
    return end & 1 ? Infinity : -Infinity;
  }

  /** A column's term in one end of a row. */
  // @inline
  term(end: int, a: number, column: int): number {
    return a * (a > 0 === ((end & 1) === 1) ? this.upper[column] : this.lower[column]);
  }

  /** One end of a row without the term `a` times a column, widened by the rounding error of taking it out. */
  // @inline
  without(end: int, a: number, column: int): number {
    const term = this.term(end, a, column);
    const finite = Math.abs(term) < Infinity;
    const outward = end & 1 ? 1 : -1;
    if (this.infinite[end] > (finite ? 0 : 1)) return outward * Infinity;
    const rest = finite ? this.sum[end] - term : this.sum[end];
    return this.noise[end] > ROUNDING * MAX_UPDATE ? rest + outward * this.noise[end] : rest;
  }
}
