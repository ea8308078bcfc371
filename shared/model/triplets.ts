import type { SparseMatrix } from "./sparse.ts";
import { grown } from "./text/grow.ts";

const FIRST_CAPACITY = 64;
/** Many a list stays empty, and making its arrays would be much of the time of a tiny model. */
const NONE = { indices: new Int32Array(0), values: new Float64Array(0) };

/** Entries of a matrix in any order, repeats allowed. */
export class Triplets {
  count = 0;
  row = NONE.indices;
  column = NONE.indices;
  value = NONE.values;

  add(row: number, column: number, value: number): void {
    const at = this.count++;
    if (at === this.row.length) this.reserve(Math.max(FIRST_CAPACITY, 2 * at));
    this.row[at] = row;
    this.column[at] = column;
    this.value[at] = value;
  }

  /** Makes room ahead of time. Memory that is never written costs nothing. */
  reserve(capacity: number): void {
    if (capacity <= this.row.length) return;
    this.row = grown(this.row, capacity);
    this.column = grown(this.column, capacity);
    this.value = grown(this.value, capacity);
  }

  /** By columns, each in the order given, with repeats added up and zeros left out. */
  compress(rows: number, columns: number): SparseMatrix {
    const { count, row, column, value: given } = this;
    const start = new Int32Array(columns + 1);
    const index = new Int32Array(count);
    const value = new Float64Array(count);
    for (let p = 0; p < count; p++) start[column[p]]++;
    for (let j = 0; j < columns; j++) start[j + 1] += start[j];
    for (let p = count - 1; p >= 0; p--) {
      const q = --start[column[p]];
      index[q] = row[p];
      value[q] = given[p];
    }
    return tidied({ start, index, value }, rows);
  }
}

/** With repeats added up and zeros left out. The arrays that are passed are used up. */
export function tidied(matrix: SparseMatrix, rows: number): SparseMatrix {
  return addRepeats(matrix, rows) || matrix.value.includes(0) ? withoutZeros(matrix) : matrix;
}

/** Moves the value of each repeated entry to its first mention. Returns whether there was any. */
function addRepeats({ start, index, value }: SparseMatrix, rows: number): boolean {
  const latest = new Int32Array(rows).fill(-1);
  let found = false;
  for (let j = 0; j + 1 < start.length; j++) {
    for (let first = start[j], p = first, end = start[j + 1]; p < end; p++) {
      const earlier = latest[index[p]];
      if (earlier < first) latest[index[p]] = p;
      else {
        value[earlier] += value[p];
        value[p] = 0;
        found = true;
      }
    }
  }
  return found;
}

function withoutZeros({ start, index, value }: SparseMatrix): SparseMatrix {
  let kept = 0;
  for (let j = 1, p = 0; j < start.length; j++) {
    for (; p < start[j]; p++) {
      if (value[p] === 0) continue;
      index[kept] = index[p];
      value[kept++] = value[p];
    }
    start[j] = kept;
  }
  return { start, index: index.slice(0, kept), value: value.slice(0, kept) };
}
