import { charge, Work } from "../core/tally.ts";

/** Keeps a diagonal entry that an update cancels from dividing by zero. */
const LEAST_DIAGONAL = 1e-30;

/** An upper triangular `R` with `RᵀR ≈ ZᵀGZ`: a row and a column for each super-basic. Every update is O(size²). */
export class ReducedHessian {
  size = 0;
  /** By rows, `stride` apart. */
  private entries = new Float64Array(0);
  private stride = 0;
  private left = new Float64Array(0);
  private right = new Float64Array(0);

  /** Overwrites `vector` with the solution of `Rᵀy = vector`. */
  solveTransposed(vector: Float64Array): void {
    const { entries, stride, size } = this;
    charge(Work.Multiply, (size * size) / 2);
    for (let i = 0; i < size; i++) {
      if (vector[i] === 0) continue;
      const row = i * stride;
      const y = vector[i] / (entries[row + i] || LEAST_DIAGONAL);
      vector[i] = y;
      for (let k = i + 1; k < size; k++) vector[k] -= y * entries[row + k];
    }
  }

  /** Overwrites `vector` with the solution of `Ry = vector`. */
  solve(vector: Float64Array): void {
    const { entries, stride, size } = this;
    charge(Work.Multiply, (size * size) / 2);
    for (let i = size - 1; i >= 0; i--) {
      const row = i * stride;
      let sum = vector[i];
      for (let k = i + 1; k < size; k++) sum -= entries[row + k] * vector[k];
      vector[i] = sum / (entries[row + i] || LEAST_DIAGONAL);
    }
  }

  /** Adds a last column: `above`, then `diagonal`. */
  append(above: Float64Array, diagonal: number): void {
    this.reserve(this.size + 1);
    const { entries, stride } = this;
    const last = this.size++;
    for (let i = 0; i < last; i++) entries[i * stride + last] = above[i];
    entries.fill(0, last * stride, last * stride + last);
    entries[last * stride + last] = diagonal;
  }

  /** Takes out a column; the later ones move up. */
  remove(column: number): void {
    const { entries, stride, size } = this;
    for (let i = 0; i < size; i++) {
      const from = i * stride + Math.max(column + 1, i);
      entries.copyWithin(from - 1, from, i * stride + size);
    }
    this.size--;
    for (let i = column; i < this.size; i++) this.eliminateBelow(i);
  }

  /** Takes out a column whose variable is from now on `Σ weights[k] · variable k` of the others. */
  substitute(column: number, weights: Float64Array): void {
    const { entries, stride, left } = this;
    for (let i = 0; i <= column; i++) left[i] = entries[i * stride + column];
    weights[column] = 0;
    this.addOuterProduct(left, column, weights);
    this.remove(column);
  }

  /** The BFGS update, after which `RᵀR step = change`. Skipped where the step met no upward curvature. */
  learn(step: Float64Array, change: Float64Array): void {
    const { entries, stride, size, left, right } = this;
    let curvature = 0;
    let expected = 0;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = i; k < size; k++) sum += entries[i * stride + k] * step[k];
      left[i] = sum;
      expected += sum * sum;
      curvature += step[i] * change[i];
    }
    if (!(curvature > 0 && expected > 0)) return;
    for (let k = 0; k < size; k++) right[k] = change[k] / Math.sqrt(curvature);
    for (let i = 0; i < size; i++) {
      left[i] /= Math.sqrt(expected);
      for (let k = i; k < size; k++) right[k] -= left[i] * entries[i * stride + k];
    }
    this.addOuterProduct(left, size - 1, right);
  }

  copyFrom(other: ReducedHessian): void {
    this.reserve(other.size);
    const { size, stride, entries } = other;
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < size; k++) this.entries[i * this.stride + k] = entries[i * stride + k];
    }
    this.size = size;
  }

  /** `R + u vᵀ`, made triangular again. `u` ends at `last`, and is overwritten. */
  private addOuterProduct(u: Float64Array, last: number, v: Float64Array): void {
    if (v.subarray(0, this.size).every((entry) => entry === 0)) return;
    for (let i = last - 1; i >= 0; i--) u[i] = this.rotate(i, u[i], u[i + 1]);
    for (let k = 0; k < this.size; k++) this.entries[k] += u[0] * v[k];
    for (let i = 0; i < last; i++) this.eliminateBelow(i);
  }

  private eliminateBelow(i: number): void {
    const { entries, stride } = this;
    this.rotate(i, entries[i * stride + i], entries[(i + 1) * stride + i]);
    entries[(i + 1) * stride + i] = 0;
  }

  /** Applies to rows `i` and `i + 1` the rotation that takes `(a, b)` to `(length, 0)`, and returns that length. */
  private rotate(i: number, a: number, b: number): number {
    if (b === 0) return a;
    const { entries, stride, size } = this;
    const length = Math.sqrt(a * a + b * b) || Math.abs(a) + Math.abs(b);
    const cosine = a / length;
    const sine = b / length;
    charge(Work.Multiply, 2 * (size - i));
    for (let p = i * stride + i, end = i * stride + size; p < end; p++) {
      const upper = entries[p];
      const lower = entries[p + stride];
      entries[p] = cosine * upper + sine * lower;
      entries[p + stride] = cosine * lower - sine * upper;
    }
    return length;
  }

  private reserve(size: number): void {
    if (size <= this.stride) return;
    const stride = Math.ceil(1.5 * size) + 8;
    const entries = new Float64Array(stride * stride);
    charge(Work.Multiply, (this.size * this.size) / 4 + 40 * this.size);
    for (let i = 0; i < this.size; i++) {
      entries.set(this.entries.subarray(i * this.stride, i * this.stride + this.size), i * stride);
    }
    this.entries = entries;
    this.stride = stride;
    this.left = new Float64Array(stride);
    this.right = new Float64Array(stride);
  }
}
