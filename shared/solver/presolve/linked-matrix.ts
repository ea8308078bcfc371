import type { int } from "../../model/portable.ts";
import { copyOfIntegers, copyOfNumbers } from "../core/arrays.ts";

/** For each line of one dimension, the doubly linked list of its entries. -1 ends a list. */
export class Lines {
  readonly first: Int32Array;
  readonly size: Int32Array;
  /** By entry: the line that it lies in. */
  of: Int32Array;
  next: Int32Array;
  private previous: Int32Array;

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
    const capacity = entries + (entries >> 3) + 16;
    this.rows = new Lines(rows, capacity);
    this.columns = new Lines(columns, capacity);
    this.value = new Float64Array(capacity);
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
