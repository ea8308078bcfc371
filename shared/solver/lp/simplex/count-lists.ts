import type { int } from "../../../model/portable.ts";

/** Lines grouped by how many entries they have, for Markowitz's search. */
export class CountLists {
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** The line before, or `-1 - count` for the first of a group. */
  private readonly previous: Int32Array;

  constructor(size: int) {
    this.first = new Int32Array(size + 2);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
  }

  add(line: int, count: int): void {
    const head = this.first[count];
    this.previous[line] = -1 - count;
    this.next[line] = head;
    this.first[count] = line;
    if (head >= 0) this.previous[head] = line;
  }

  remove(line: int): void {
    const before = this.previous[line];
    const after = this.next[line];
    if (before >= 0) this.next[before] = after;
    else this.first[-1 - before] = after;
    if (after >= 0) this.previous[after] = before;
  }
}
