import type { int } from "../../model/portable.ts";
import type { Matrix } from "../lp/simplex/lp.ts";
import { cleanSum } from "../presolve/tolerances.ts";

/** A sparse vector that is built by adding to it. The first `count` of `index` are the places that may be non-zero. */
export class Accumulator {
  count: int = 0;
  readonly index: Int32Array;
  readonly value: Float64Array;
  private readonly listed: Uint8Array;

  constructor(size: int) {
    this.index = new Int32Array(size);
    this.value = new Float64Array(size);
    this.listed = new Uint8Array(size);
  }

  // @inline
  add(place: int, amount: number): void {
    if (this.listed[place] === 1) this.value[place] = cleanSum(this.value[place], amount);
    else {
      this.listed[place] = 1;
      this.index[this.count++] = place;
      this.value[place] = amount;
    }
  }

  /** Adds a multiple of a binary (literal `2j + 1`) or of its complement (`2j`), and returns the constant left over. */
  addLiteral(literal: int, amount: number): number {
    this.add(literal >> 1, literal & 1 ? amount : -amount);
    return (literal & 1) === 1 ? 0 : amount;
  }

  addLine(matrix: Matrix, line: int, multiplier: number): void {
    const { start, index, value } = matrix;
    for (let p = start[line], end = start[line + 1]; p < end; p++) this.add(index[p], multiplier * value[p]);
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) {
      this.value[this.index[k]] = 0;
      this.listed[this.index[k]] = 0;
    }
    this.count = 0;
  }
}
