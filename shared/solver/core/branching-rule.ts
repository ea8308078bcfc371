/** Bounds on columns. Every branch of a special constraint can be said with these alone. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Keeps a column within an interval. */
export type Restriction = readonly [column: number, lower: number, upper: number];

/** A constraint that a problem's rows leave out, and that the tree enforces by branching. */
export interface BranchingRule {
  /** Whether every point of the problem within the box meets it. */
  isDecided(box: Box): boolean;
  /** How far a point is from meeting it, in a box that leaves it undecided. */
  violation(box: Box, values: Float64Array): number;
  /** Smaller parts of such a box that hold all that meets it and, where given, not the point. The nearer is first. */
  split(box: Box, values?: Float64Array): Restriction[][];
}
