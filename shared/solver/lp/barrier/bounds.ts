import type { int } from "../../../model/portable.ts";

/** Bound `k` is `sign[k] · (x[column[k]] − value[k]) ≥ 0`. A column's lower bound comes just before its upper one. */
export class Bounds {
  count: int = 0;
  readonly column: Int32Array;
  readonly sign: Int8Array;
  readonly value: Float64Array;

  constructor(most: int) {
    this.column = new Int32Array(most);
    this.sign = new Int8Array(most);
    this.value = new Float64Array(most);
  }

  /** Lists those of a column's bounds that are finite. */
  add(column: int, lower: number, upper: number): void {
    for (let side = 0; side < 2; side++) {
      this.column[this.count] = column;
      this.sign[this.count] = side === 0 ? 1 : -1;
      this.value[this.count] = side === 0 ? lower : upper;
      if (Math.abs(this.value[this.count]) < Infinity) this.count++;
    }
  }

  /** Whether a bound's column has the other one too. */
  isPaired(k: int): boolean {
    const other = k + this.sign[k];
    return other >= 0 && other < this.count && this.column[other] === this.column[k];
  }
}
