import type { int } from "../../../model/portable.ts";

/** A `SparseMatrix`, as WebAssembly can hold it. */
export class Matrix {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;

  constructor(start: Int32Array, index: Int32Array, value: Float64Array) {
    this.start = start;
    this.index = index;
    this.value = value;
  }
}

export function emptyMatrix(lines: int, entries: int): Matrix {
  return new Matrix(new Int32Array(lines + 1), new Int32Array(entries), new Float64Array(entries));
}

/** Room for a `Problem`. */
export class Lp {
  readonly columns: int;
  readonly rows: int;
  readonly offset: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly byColumn: Matrix;
  readonly byRow: Matrix;

  /** `inRows` is 0 where only the columns are read. */
  constructor(columns: int, rows: int, nonzeros: int, offset: number, inRows: int = nonzeros) {
    this.columns = columns;
    this.rows = rows;
    this.offset = offset;
    this.cost = new Float64Array(columns);
    this.lower = new Float64Array(columns);
    this.upper = new Float64Array(columns);
    this.integer = new Uint8Array(columns);
    this.rowLower = new Float64Array(rows);
    this.rowUpper = new Float64Array(rows);
    this.byColumn = emptyMatrix(columns, nonzeros);
    this.byRow = emptyMatrix(rows, inRows);
  }
}
