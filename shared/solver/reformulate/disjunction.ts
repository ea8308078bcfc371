import type { Box, BranchingRule, Restriction } from "../core/branching-rule.ts";
import type { Extension } from "./extension.ts";

/** A special constraint: a choice between alternatives, each of them a restriction of bounds. */
export interface Disjunction {
  /** The columns whose bounds its formulation rests on. */
  readonly columns: readonly number[];
  /** Narrows the box to the alternatives that are left in it. */
  settle?(box: Box): void;
  /** Adds binaries and rows that enforce it within a settled box. Where a missing bound prevents that, gives a rule. */
  formulate(box: Box, extension: Extension): BranchingRule | undefined;
  /** For a constraint that the checker can judge only roughly: whether a point really meets it. */
  holds?(values: Float64Array): boolean;
  /** The alternative that a solution has taken. */
  taken(values: Float64Array): Restriction[];
}
