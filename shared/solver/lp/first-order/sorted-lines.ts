import { fewer, type int } from "../../../model/portable.ts";
import type { Matrix } from "../simplex/lp.ts";

/** Lines are sorted within blocks of this many, which keeps neighbours near in memory, and up to this length. */
const BLOCK = 2048;
const LONG = 32;

/** A matrix for products. Lines of one length lie together, so that the processor foresees where each loop ends. */
export class SortedLines {
  private readonly line: Int32Array;
  private readonly end: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;

  constructor(matrix: Matrix) {
    const lines = matrix.start.length - 1;
    this.line = new Int32Array(lines);
    this.end = new Int32Array(lines);
    this.index = new Int32Array(matrix.index.length);
    this.value = new Float64Array(matrix.index.length);
    const next = new Int32Array(LONG + 2);
    for (let from = 0; from < lines; from += BLOCK) {
      this.sort(matrix.start, from, fewer(from + BLOCK, lines), next);
    }
    let used = 0;
    for (let k = 0; k < lines; k++) {
      for (let p = matrix.start[this.line[k]]; p < matrix.start[this.line[k] + 1]; p++) {
        this.index[used] = matrix.index[p];
        this.value[used++] = matrix.value[p];
      }
      this.end[k] = used;
    }
  }

  private sort(start: Int32Array, from: int, to: int, next: Int32Array): void {
    next.fill(0);
    next[0] = from;
    for (let line = from; line < to; line++) next[classOf(start, line) + 1]++;
    for (let length = 0; length <= LONG; length++) next[length + 1] += next[length];
    for (let line = from; line < to; line++) this.line[next[classOf(start, line)]++] = line;
  }

  /** Each line times the vector. */
  multiply(vector: Float64Array, out: Float64Array): void {
    const { line, end, index, value } = this;
    for (let k = 0, p = 0, lines = line.length; k < lines; k++) {
      const last = end[k];
      let even: number = 0;
      let odd: number = 0;
      for (; p + 1 < last; p += 2) {
        even += value[p] * vector[index[p]];
        odd += value[p + 1] * vector[index[p + 1]];
      }
      if (p < last) even += value[p] * vector[index[p]];
      p = last;
      out[line[k]] = even + odd;
    }
  }
}

function classOf(start: Int32Array, line: int): int {
  return fewer(start[line + 1] - start[line], LONG);
}
