import type { int } from "../../../model/portable.ts";
import { DROP } from "../../core/tolerances.ts";
import { Entries } from "./entries.ts";
import type { SparseVector } from "./sparse-vector.ts";

/**
 * A triangular matrix, by lines in pivot order ("slots").
 *
 * A solve keeps one bit for each slot that may be non-zero and visits the set bits in order. So it costs its
 * arithmetic plus one word for 32 slots, however sparse it is, with no search of the graph beforehand.
 */
export class Triangle {
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** Where each line's room ends. */
  private readonly limit: Int32Array;
  readonly entries: Entries;
  /** The slots before this have no line, and a pivot of 1. */
  firstLine: int = 0;
  /** The arithmetic of the last sweep. */
  operations: int = 0;
  /** One over each pivot; zero for a slot that an update has retired. */
  private readonly inversePivot: Float64Array;

  constructor(inversePivot: Float64Array) {
    const slots = inversePivot.length;
    this.start = new Int32Array(slots);
    this.end = new Int32Array(slots);
    this.limit = new Int32Array(slots);
    this.entries = new Entries(2 * slots);
    this.inversePivot = inversePivot;
  }

  /** Becomes the transpose of the first `slots` lines of `other`, with `spare` room in each line. */
  transposeOf(other: Triangle, slots: int, spare: int): void {
    const { start, end, limit, entries } = this;
    const { index: fromIndex, value: fromValue, used: count } = other.entries;
    end.fill(0, 0, slots);
    for (let p = 0; p < count; p++) end[fromIndex[p]]++;
    let used = 0;
    for (let slot = 0; slot < slots; slot++) {
      const length = end[slot];
      start[slot] = end[slot] = used;
      used += length + spare;
      limit[slot] = used;
    }
    entries.used = 0;
    entries.reserve(used);
    entries.used = used;
    const { index, value } = entries;
    const { start: fromStart, end: fromEnd } = other;
    for (let slot = 0; slot < slots; slot++) {
      for (let p = fromStart[slot], last = fromEnd[slot]; p < last; p++) {
        const q = end[fromIndex[p]]++;
        index[q] = slot;
        value[q] = fromValue[p];
      }
    }
  }

  clearLine(slot: int): void {
    this.start[slot] = this.end[slot] = this.limit[slot] = 0;
  }

  append(slot: int, target: int, entry: number): void {
    const { start, end, limit, entries } = this;
    if (end[slot] === limit[slot]) {
      const count = end[slot] - start[slot];
      start[slot] = entries.relocate(start[slot], count, 2 * count + 4);
      end[slot] = start[slot] + count;
      limit[slot] = entries.used;
    }
    const p = end[slot]++;
    entries.index[p] = target;
    entries.value[p] = entry;
  }

  /** Solves in place where lines point to later slots. */
  sweepUp(work: Float64Array, marks: Int32Array, slots: int): void {
    const { start, end, inversePivot } = this;
    const { index, value } = this.entries;
    let operations = 0;
    for (let word = this.firstLine >> 5, words = (slots + 31) >> 5; word < words; word++) {
      let pending = marks[word];
      while (pending !== 0) {
        const bit = 31 - Math.clz32(pending & ((~pending + 1) | 0));
        const slot = (word << 5) | bit;
        const x = work[slot] * inversePivot[slot];
        if (Math.abs(x) > DROP) {
          work[slot] = x;
          const last = end[slot];
          operations += last - start[slot] + 2;
          for (let p = start[slot]; p < last; p++) {
            const target = index[p];
            work[target] -= x * value[p];
            marks[target >> 5] |= 1 << target;
          }
        } else work[slot] = 0;
        pending = marks[word] & (-2 << bit);
      }
    }
    this.operations = operations;
  }

  /** Solves where lines point to earlier slots, and moves the result to the places `placeOf` of the empty `out`. */
  sweepDown(work: Float64Array, marks: Int32Array, slots: int, placeOf: Int32Array, out: SparseVector): void {
    const { start, end, inversePivot } = this;
    const { index, value } = this.entries;
    const { values: outValues, index: outIndex } = out;
    let count = 0;
    let operations = 0;
    for (let word = (slots - 1) >> 5; word >= 0; word--) {
      let pending = marks[word];
      while (pending !== 0) {
        const bit = 31 - Math.clz32(pending);
        const slot = (word << 5) | bit;
        const x = work[slot] * inversePivot[slot];
        work[slot] = 0;
        if (Math.abs(x) > DROP) {
          const place = placeOf[slot];
          outValues[place] = x;
          outIndex[count++] = place;
          const last = end[slot];
          operations += last - start[slot] + 2;
          for (let p = start[slot]; p < last; p++) {
            const target = index[p];
            work[target] -= x * value[p];
            marks[target >> 5] |= 1 << target;
          }
        }
        pending = marks[word] & ~(-1 << bit);
      }
      marks[word] = 0;
    }
    out.count = count;
    this.operations = operations;
  }

  /** Either sweep without marks: it visits every slot that has a line, going up (`step` 1) or down (-1). */
  sweepAll(work: Float64Array, slots: int, step: int): void {
    const { start, end, inversePivot, firstLine } = this;
    const { index, value } = this.entries;
    let operations = 0;
    for (let left = slots - firstLine, slot = step > 0 ? firstLine : slots - 1; left > 0; left--, slot += step) {
      const x = work[slot] * inversePivot[slot];
      work[slot] = x;
      if (Math.abs(x) <= DROP) continue;
      const last = end[slot];
      let p = start[slot];
      operations += last - p + 2;
      for (; p + 1 < last; p += 2) {
        work[index[p]] -= x * value[p];
        work[index[p + 1]] -= x * value[p + 1];
      }
      if (p < last) work[index[p]] -= x * value[p];
    }
    this.operations = operations;
  }
}
