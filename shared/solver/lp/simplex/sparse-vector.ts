import type { int } from "../../../model/portable.ts";

/** A dense array of values with a list of the places that may be non-zero. */
export class SparseVector {
  readonly values: Float64Array;
  readonly index: Int32Array;
  count: int = 0;
  /** A running mean of the operations per row of its solves, from which the next solve picks its method. */
  density: number = 0.01;

  constructor(size: int) {
    this.values = new Float64Array(size);
    this.index = new Int32Array(size);
  }

  clear(): void {
    const { values, index, count } = this;
    if (count > 32 && count * 8 > values.length) values.fill(0);
    else for (let k = 0; k < count; k++) values[index[k]] = 0;
    this.count = 0;
  }

  add(place: int, amount: number): void {
    const old = this.values[place];
    if (old === 0) this.index[this.count++] = place;
    const sum = old + amount;
    // An exact zero would have the place listed twice.
    this.values[place] = sum === 0 ? 1e-100 : sum;
  }

  squaredNorm(): number {
    const { values, index, count } = this;
    let sum: number = 0;
    for (let k = 0; k < count; k++) sum += values[index[k]] * values[index[k]];
    return sum;
  }
}
