import type { int } from "../../model/portable.ts";
import { copyOfIntegers, copyOfNumbers } from "../core/arrays.ts";

/** For each line of one dimension, the doubly linked list of its entries. -1 ends a list. */
export class Lines {
  readonly first: Int32Array;
  readonly size: Int32Array;
  /** By entry: the line that it lies in. */
  of: Int32Array;
  next: Int32Array;
  previous: Int32Array;

  constructor(lines: int, capacity: int) {
    this.first = new Int32Array(lines).fill(-1);
    this.size = new Int32Array(lines);
    this.of = new Int32Array(capacity);
    this.next = new Int32Array(capacity);
    this.previous = new Int32Array(capacity);
  }

  link(line: int, entry: int): void {
    const head = this.first[line];
    this.of[entry] = line;
    this.next[entry] = head;
    this.previous[entry] = -1;
    if (head >= 0) this.previous[head] = entry;
    this.first[line] = entry;
    this.size[line]++;
  }

  /** The entry keeps its `next`, so a loop may remove the entry that it stands on. */
  // @inline
  unlink(entry: int): void {
    const next = this.next[entry];
    const previous = this.previous[entry];
    if (next >= 0) this.previous[next] = previous;
    if (previous >= 0) this.next[previous] = next;
    else this.first[this.of[entry]] = next;
    this.size[this.of[entry]]--;
  }

  grow(capacity: int): void {
    this.of = copyOfIntegers(this.of, capacity);
    this.next = copyOfIntegers(this.next, capacity);
    this.previous = copyOfIntegers(this.previous, capacity);
  }
}

/** A sparse matrix that gains and loses an entry in constant time. `insert` may replace the arrays of entries. */
export class LinkedMatrix {
  readonly rows: Lines;
  readonly columns: Lines;
  value: Float64Array;
  nonzeros: int = 0;
  /** The entry that `find` last gave, or -1. A run of substitutions asks again and again where two long lines cross. */
  lastFound: int = -1;
  private used: int = 0;

  constructor(rows: int, columns: int, entries: int) {
    const capacity = entries + (entries >> 5) + 16;
    this.rows = new Lines(rows, capacity);
    this.columns = new Lines(columns, capacity);
    this.value = new Float64Array(capacity);
  }

  /**
   * Links the first entries, given the rows' `size` and each entry's column and value. They lie row after row, since
   * rows are read far more often than columns.
   */
  linkAll(entries: int): void {
    const { first, size, of: rowOf, next, previous } = this.rows;
    const { first: top, size: height, of: columnOf, next: below, previous: above } = this.columns;
    let end = entries;
    for (let row = size.length - 1; row >= 0; row--) {
      const begin = end - size[row];
      if (begin === end) continue;
      for (let entry = end - 1; entry >= begin; entry--) {
        const column = columnOf[entry];
        const head = top[column];
        rowOf[entry] = row;
        next[entry] = entry + 1;
        previous[entry] = entry - 1;
        below[entry] = head;
        above[entry] = -1;
        if (head >= 0) above[head] = entry;
        top[column] = entry;
        height[column]++;
      }
      first[row] = begin;
      previous[begin] = next[end - 1] = -1;
      end = begin;
    }
    this.used = this.nonzeros = entries;
  }

  insert(row: int, column: int, value: number): void {
    if (this.used === this.value.length) this.grow();
    const entry = this.used++;
    this.rows.link(row, entry);
    this.columns.link(column, entry);
    this.value[entry] = value;
    this.nonzeros++;
  }

  remove(entry: int): void {
    if (entry === this.lastFound) this.lastFound = -1;
    this.rows.unlink(entry);
    this.columns.unlink(entry);
    this.nonzeros--;
  }

  /** The entry at this place, or -1. Searches the shorter of the two lines. */
  find(row: int, column: int): int {
    const { rows, columns } = this;
    let entry: int = this.lastFound;
    if (entry >= 0 && rows.of[entry] === row && columns.of[entry] === column) return entry;
    if (rows.size[row] < columns.size[column]) {
      for (entry = rows.first[row]; entry >= 0 && columns.of[entry] !== column; ) entry = rows.next[entry];
    } else {
      for (entry = columns.first[column]; entry >= 0 && rows.of[entry] !== row; ) entry = columns.next[entry];
    }
    this.lastFound = entry;
    return entry;
  }

  private grow(): void {
    const capacity = this.used + (this.used >> 1);
    this.rows.grow(capacity);
    this.columns.grow(capacity);
    this.value = copyOfNumbers(this.value, capacity);
  }
}
