// The plain data that a search finds. Objectives are those of a `Problem`, so lower is better.
import type { Problem } from "./problem.ts";

export interface Solution {
  readonly objective: number;
  readonly values: Float64Array;
}

/** One integer step. Variables are numbered columns first, then the rows' logical variables. */
export interface Step {
  readonly variable: number;
  readonly from: number;
  readonly to: number;
  /** The variable that was released into the basis, or -1 where none was needed. */
  readonly released: number;
  readonly blocked: boolean;
  /** The relaxation's objective after the step. */
  readonly objective: number;
}

/** An optimum of the linear relaxation. */
export interface Root {
  /** The store's problem, perhaps with cuts as further rows. */
  readonly problem: Problem;
  readonly basis: Uint8Array;
  readonly objective: number;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
}

/** A point near an optimum of the linear relaxation. It is a guide, and proves nothing. */
export interface Approximate {
  /** Within their bounds, but the rows may be missed. */
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;
  readonly objective: number;
  /** The largest relative error: in the rows, in the reduced costs' signs, or between the primal and dual objective. */
  readonly error: number;
}

/** A point of a nonlinear relaxation. Without `basic`, the basis is that of the logical variables. */
export interface Start {
  readonly values: Float64Array;
  readonly basic?: Int32Array;
}

/** Bounds on integers that no wanted solution meets all at once. They are numbered as in `Domain`. */
export interface Conflict {
  readonly bounds: Int32Array;
  readonly values: Float64Array;
}

/** A subsolver's recent gains and milliseconds. Both fade as the search goes on. */
export interface Payoff {
  gain: number;
  spent: number;
}

/** What one store tells another of the same problem. News can be merged in any order, and any number of times. */
export interface News {
  readonly solutions?: readonly Solution[];
  readonly bound?: number;
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  readonly conflicts?: readonly Conflict[];
  readonly relaxation?: Relaxed;
}

/** How far the relaxation has got. Of two, the one that took more work is the further. */
export interface Relaxed {
  readonly milliseconds: number;
  readonly basis?: Uint8Array;
  /** The nearest point so far, each better one a new object. It stays at the end only if there is nothing to branch on. */
  readonly approximate?: Approximate;
  /** Of a nonlinear objective, with whether that is shown to be convex, and whether the descent was put off. */
  readonly start?: Start & { readonly convex: boolean; readonly isRough?: boolean };
}
