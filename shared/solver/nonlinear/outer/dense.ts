// Dense symmetric matrices, stored whole by rows. The work may pause after each row.
import { charge, Work } from "../../core/tally.ts";

/** Work that yields wherever it may pause. */
export type Pausing<Outcome> = Generator<undefined, Outcome>;

/** So many multiplications along unbroken rows cost as much as one elsewhere. */
const DENSE_SPEED = 3;

export function chargeDense(multiplications: number): void {
  charge(Work.Multiply, multiplications / DENSE_SPEED);
}

export function dot(a: Float64Array, p: number, b: Float64Array, q: number, length: number): number {
  let even = 0;
  let odd = 0;
  let k = 0;
  for (; k + 3 < length; k += 4) {
    even += a[p + k] * b[q + k] + a[p + k + 2] * b[q + k + 2];
    odd += a[p + k + 1] * b[q + k + 1] + a[p + k + 3] * b[q + k + 3];
  }
  for (; k < length; k++) even += a[p + k] * b[q + k];
  return even + odd;
}

/** Solves `L x = vector` in place, from place `from` on, where the vector is zero before that. */
function forward(factor: Float64Array, size: number, vector: Float64Array, from: number, to: number): void {
  for (let k = from; k < to; k++) {
    vector[k] = (vector[k] - dot(factor, k * size + from, vector, from, k - from)) / factor[k * size + k];
  }
  chargeDense(((to - from) * (to - from + 20)) / 2);
}

/** Writes Cholesky's factor of `matrix − diag(less)`. False where that is not positive definite. */
export function* factorize(matrix: Float64Array, less: Float64Array, factor: Float64Array): Pausing<boolean> {
  const size = less.length;
  for (let i = 0; i < size; i++) {
    const row = factor.subarray(i * size, i * size + i + 1);
    row.set(matrix.subarray(i * size, i * size + i + 1));
    forward(factor, size, row, 0, i);
    const pivot = row[i] - less[i] - dot(row, 0, row, 0, i);
    if (!(pivot > 0)) return false;
    row[i] = Math.sqrt(pivot);
    yield;
  }
  return true;
}

/** Solves `L Lᵀ x = vector` in place. */
export function solveFactored(factor: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  forward(factor, size, vector, 0, size);
  for (let i = size - 1; i >= 0; i--) {
    vector[i] /= factor[i * size + i];
    for (let k = 0; k < i; k++) vector[k] -= factor[i * size + k] * vector[i];
  }
  chargeDense(size * size);
}

/** Writes the lower triangle of `(L Lᵀ)⁻¹`. */
export function* invert(factor: Float64Array, size: number, inverse: Float64Array): Pausing<void> {
  // Row i is first L⁻¹eᵢ. No later row needs its entries up to the diagonal, so the inverse's take their place.
  for (let i = 0; i < size; i++) {
    const row = inverse.subarray(i * size, (i + 1) * size).fill(0);
    row[i] = 1;
    forward(factor, size, row, i, size);
    for (let k = 0; k <= i; k++) row[k] = dot(row, i, inverse, k * size + i, size - i);
    chargeDense(i * (size - i + 10));
    yield;
  }
}

/**
 * The first columns of Cholesky's factor of `matrix − diag(less)`, the largest pivot first. What they leave of a
 * semidefinite matrix is semidefinite. Also returns the largest diagonal entry of that.
 */
export function* leadingColumns(
  matrix: Float64Array,
  less: Float64Array,
  isEnough: (found: number, pivot: number) => boolean,
): Pausing<{ columns: Float64Array[]; left: number }> {
  const size = less.length;
  const pivots = less.map((entry, j) => matrix[j * size + j] - entry);
  const taken: number[] = [];
  const columns: Float64Array[] = [];
  for (;;) {
    let top = 0;
    for (let j = 1; j < size; j++) if (pivots[j] > pivots[top]) top = j;
    if (!(pivots[top] > 0) || isEnough(columns.length, pivots[top])) return { columns, left: pivots[top] };
    const column = matrix.slice(top * size, (top + 1) * size);
    for (const earlier of columns) {
      const times = earlier[top];
      if (times !== 0) for (let j = 0; j < size; j++) column[j] -= times * earlier[j];
    }
    for (const j of taken) column[j] = 0;
    column[top] = pivots[top];
    const root = Math.sqrt(pivots[top]);
    for (let j = 0; j < size; j++) {
      column[j] /= root;
      pivots[j] -= column[j] ** 2;
    }
    pivots[top] = 0;
    taken.push(top);
    columns.push(column);
    chargeDense(2 * size * (columns.length + 5));
    yield;
  }
}
