import type { Box, Restriction } from "./box.ts";
import type { Extension } from "./extension.ts";

/** A special constraint: a choice between alternatives, each of them a restriction of bounds. */
export interface Disjunction {
  /** The columns whose bounds its formulation rests on. */
  readonly columns: readonly number[];
  /** Narrows the box to the alternatives that are left in it. */
  settle(box: Box): void;
  /** Adds binaries and rows that enforce it within a settled box. Returns false if a missing bound prevents that. */
  formulate(box: Box, extension: Extension): boolean;
  /** How far a point is from meeting it. Zero if the box leaves no choice. */
  violation(box: Box, values: Float64Array): number;
  /** Two smaller parts of the box that hold all its alternatives and, where given, not the point. The nearer is first. */
  split(box: Box, values?: Float64Array): Restriction[][];
  /** The alternative that a solution has taken. */
  taken(values: Float64Array): Restriction[];
}

/** Values up to this are zero to a special constraint, as they are to the checker. */
export const ZERO = 1e-6;
