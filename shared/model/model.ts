import type { SparseMatrix } from "./sparse.ts";

export type Sense = "minimize" | "maximize";

/** At most one member (type 1), or two neighbouring members (type 2), may be non-zero. */
export interface SpecialOrderedSet {
  readonly name: string;
  readonly type: 1 | 2;
  /** In order of ascending weight. */
  readonly columns: readonly number[];
  readonly weights: readonly number[];
}

/** Row `row` has to hold only where the binary `column` equals `value`. */
export interface Indicator {
  readonly row: number;
  readonly column: number;
  readonly value: 0 | 1;
}

/** A smooth function of the variables. It is data, and is never evaluated as code. */
export type Expression =
  | { readonly op: "constant"; readonly value: number }
  | { readonly op: "variable"; readonly column: number }
  | { readonly op: "sum" | "product"; readonly args: readonly Expression[] }
  | { readonly op: "quotient" | "power"; readonly args: readonly [Expression, Expression] }
  | { readonly op: "exp" | "log" | "sqrt"; readonly args: readonly [Expression] };

/** One of several linear objectives, in the model's sense: a negative `weight` turns it round. */
export interface Objective {
  readonly name: string;
  /** The highest is solved first. Equal ones are blended by weight. */
  readonly priority: number;
  readonly weight: number;
  /** How far it may worsen for the sake of lower priorities: the larger of this share of its value, and that amount. */
  readonly tolerance: number;
  readonly absoluteTolerance: number;
  readonly offset: number;
  readonly cost: Float64Array;
}

/**
 * A model as its file states it: optimise `offset + cost·x + ½ xᵀ quadratic x + smooth(x)` subject to
 * `rowLower ≤ matrix x ≤ rowUpper` and `lower ≤ x ≤ upper`. A missing bound is ±Infinity.
 */
export interface Model {
  readonly name: string;
  readonly sense: Sense;
  readonly objectiveName: string;
  readonly offset: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 for an integer variable. */
  readonly integer: Uint8Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** By columns, with no zero and no repeated entry. */
  readonly matrix: SparseMatrix;
  readonly columnNames: readonly string[];
  readonly rowNames: readonly string[];
  /** Columns that may be zero as well as within their bounds: semi-continuous, or semi-integer where integer. */
  readonly semi: readonly number[];
  readonly sets: readonly SpecialOrderedSet[];
  readonly indicators: readonly Indicator[];
  /** Symmetric, with both triangles stored. */
  readonly quadratic?: SparseMatrix;
  readonly smooth?: Expression;
  /** Where there are several. `offset` and `cost` are then the blend of those with the highest priority. */
  readonly objectives?: readonly Objective[];
}

export function isLinear(model: Model): boolean {
  return !model.quadratic && !model.smooth;
}
