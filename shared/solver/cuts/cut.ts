/** An inequality: the sum of `value` times the columns in `index` is at most `side`. */
export interface Cut {
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly side: number;
  /** Which separator found it. */
  readonly kind: number;
  /** For how many solves it has been slack in the LP. */
  idle: number;
}
