import type { Problem } from "./core/problem.ts";

export interface Solution {
  readonly objective: number;
  readonly values: Float64Array;
}

/** Counts that an engine adds to as it goes. */
export interface Work {
  /** Simplex iterations of the root relaxation and of HiGHS. */
  lpIterations: number;
  /** Basis exchanges on our kernel after the root. */
  pivots: number;
  /** Integer steps. */
  steps: number;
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

/** What an engine sees of the job that it works for. Objectives are those of its `Problem`, so lower is better. */
export interface Search {
  readonly method: "auto" | "pivot";
  readonly gap: number;
  readonly seed: number;
  /** Which of the job's parallel searches this is, from 0. */
  readonly worker: number;
  /** When the time limit ends, on the clock of `performance.now()`. */
  readonly deadline: number;
  readonly work: Work;
  /** The best checked solution, which may have come from a start file or another worker. */
  best(): Solution | undefined;
  /** Checks a point, and publishes it if it passes and is the best so far. Says whether it was. Keeps no reference. */
  offer(values: Float64Array, foundBy: string): boolean;
  /** Reports a proved lower bound. One below an earlier bound is ignored. */
  raiseBound(bound: number): void;
  /** Reports the relaxation's objective and the steps that led from it to a solution. */
  walked(relaxation: number, steps: readonly Step[]): void;
  /** True once time is up, the job is cancelled, `first` is met or the gap is closed. Costs one look at the clock. */
  stopped(): boolean;
}

/**
 * Why an engine ended. `exhausted` proves that nothing beats the best solution by more than the gap or, where there
 * is none, that the problem is infeasible. `unbounded` says so of the relaxation only. `stopped` proves nothing.
 */
export type Ending = "exhausted" | "unbounded" | "local-optimum" | "stopped";

/** What a snapshot can hold. */
export type Storable =
  | undefined
  | boolean
  | number
  | string
  | Uint8Array
  | Int32Array
  | Float64Array
  | readonly Storable[]
  | { readonly [key: string]: Storable };

/** A solver in two stages, which may run in different processes. `Root` passes between them, and must be `Storable`. */
export interface Engine<Root> {
  relax(problem: Problem, search: Search): Promise<{ readonly ending: Ending } | { readonly root: Root }>;
  integerize(problem: Problem, root: Root, search: Search): Promise<Ending>;
}
