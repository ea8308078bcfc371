// Sums of products as if in twice the precision: Dekker's exact product and Knuth's exact sum.
import type { SparseMatrix } from "./sparse.ts";

/** 2²⁷ + 1, which cuts a number into halves whose products are exact. */
const SPLITTER = 134217729;

function upperHalf(x: number): number {
  const spread = SPLITTER * x;
  return spread - (spread - x);
}

/** Several sums side by side. Each knows the size of its terms, against which it can be called zero in any units. */
export class Sums {
  /** The sum of the terms' absolute values. */
  readonly size: Float64Array;
  private readonly rounded: Float64Array;
  private readonly lost: Float64Array;

  constructor(count: number) {
    this.size = new Float64Array(count);
    this.rounded = new Float64Array(count);
    this.lost = new Float64Array(count);
  }

  /** Adds `a · b` to sum `k`. */
  add(k: number, a: number, b: number): void {
    if (a === 0 || b === 0) return;
    const term = a * b;
    const aUpper = upperHalf(a);
    const bUpper = upperHalf(b);
    const aLower = a - aUpper;
    const bLower = b - bUpper;
    const before = this.rounded[k];
    const sum = before + term;
    const taken = sum - before;
    const ofProduct = aUpper * bUpper - term + aUpper * bLower + aLower * bUpper + aLower * bLower;
    this.lost[k] += before - (sum - taken) + (term - taken) + ofProduct;
    this.rounded[k] = sum;
    this.size[k] += Math.abs(term);
  }

  /** Adds `sign · matrix · vector`, where the matrix is stored by columns. */
  addProduct({ start, index, value }: SparseMatrix, vector: Float64Array, sign = 1): this {
    for (let j = 0; j + 1 < start.length; j++) {
      if (vector[j] !== 0) for (let p = start[j]; p < start[j + 1]; p++) this.add(index[p], value[p], sign * vector[j]);
    }
    return this;
  }

  /** The same with the matrix transposed. */
  addTransposed({ start, index, value }: SparseMatrix, vector: Float64Array, sign = 1): this {
    for (let j = 0; j + 1 < start.length; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) this.add(j, value[p], sign * vector[index[p]]);
    }
    return this;
  }

  /** NaN after an overflow, or a term that is not finite. */
  total(k: number): number {
    return this.rounded[k] + this.lost[k];
  }

  /** The total, or zero where it is at most this share of its terms. */
  beyond(k: number, share: number): number {
    const total = this.total(k);
    return Math.abs(total) <= share * this.size[k] ? 0 : total;
  }
}
