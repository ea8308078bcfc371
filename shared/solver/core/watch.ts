// A known optimum watches every proof, after HiGHS's HighsDebugSol. Only tests arm a watcher (test/support/watch.ts).
// In portable code a call stands on a line of its own, which the build drops or hands to scripts/build/wasm/watch.as.
import type { Box } from "./branching-rule.ts";
import type { Problem } from "./problem.ts";

/** A part of a problem, such as a `Domain` or a `Store`. */
export interface Region {
  readonly problem: Problem;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

interface Terms {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** Each call states a deduction, and throws where that cuts the optimum off. */
export interface Watcher {
  /** Before presolve and after it: the optimum is carried into the reduced problem. */
  presolving(region: Region, reductions: object): void;
  presolved(result: object | "infeasible"): void;
  /** Presolve's workspace is whole again. */
  step(space: object): void;
  /** A dual reduction counts on a column's moving as far as it can, or to `target` while its partner makes up for it. */
  push(space: object, column: number, direction: number): void;
  trade(space: object, column: number, target: number, partner: number, rate: number): void;
  cut(problem: Problem, terms: Terms, side: number): void;
  /** Column `j` of any solution can move to `image[j]`, at the same cost. */
  symmetry(problem: Problem, image: Int32Array): void;
  /** Before a bound changes, and where a reason cannot hold. */
  bound(region: Region, bound: number, value: number, reason: number): void;
  conflict(region: Region, reason: number): void;
  /** Before and after a `Propagator` draws consequences out of the watcher's sight. */
  propagating(region: Region): void;
  propagated(region: Region, holds: boolean): void;
  nogood(region: Region, conditions: Terms, count: number): void;
  /** A node's domain may drop what its store does not want, and anything once the node is not sound. */
  node(node: { readonly domain: Region; readonly store: Region; readonly sound: boolean }): void;
  cutoff(store: Region, cutoff: number): void;
  /** A tree is done with one of its nodes, and what it dropped without proof is no better than `dropped`. */
  closed(domain: Region, node: object, dropped: number): void;
  /**
   * In the tree of a tiny model: the solutions up to `cutoff` whose integers lie in the box have the column between these
   * bounds. With no column, there are none.
   */
  within(problem: Problem, box: Box, cutoff: number, column?: number, lower?: number, upper?: number): void;
  narrowed(store: Region, column: number, lower: number, upper: number): void;
  /** No solution of a store's problem is better. */
  proved(store: Region, bound: number): void;
}

export let watcher: Watcher | undefined;

export function arm(next: Watcher | undefined): void {
  watcher = next;
}
