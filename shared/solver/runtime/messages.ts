import type { Model } from "../../model/model.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { Ending, Solution, Storable, Work } from "../engine.ts";
import type { Box } from "../reformulate/box.ts";

// What passes between a host and the solver, which may be in another thread. Objectives and bounds are in the
// minimising sense, and values are those of the model's columns.

/** Where the first stage got to. */
export interface Plan {
  /** The bounds of the problem that the engine relaxed. */
  readonly box: Box;
  readonly root: Storable;
}

export type Source =
  | { readonly bytes: Uint8Array; readonly start?: Uint8Array }
  | { readonly model: Model; readonly plan?: Plan; readonly start?: Uint8Array };

export interface Job {
  readonly source: Source;
  readonly options: Options;
  readonly worker: number;
  readonly relaxOnly: boolean;
  /** On the clock of `sharedClock`. */
  readonly deadline: number;
  /** False where a later invocation will carry on after the deadline. */
  readonly last: boolean;
  readonly best?: Solution;
  readonly bound: number;
}

/** Multipliers in the model's own sense, for the solution with this objective. */
export interface Duals {
  readonly objective: number;
  /** Checked values with the same objective, where that solution is not at the vertex of the multipliers' LP. */
  readonly vertex?: Float64Array;
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

export interface Explanation {
  readonly conflict?: Result["conflict"];
  readonly ray?: Result["ray"];
  readonly duals?: Duals;
}

export type Report =
  | { readonly kind: "stage"; readonly stage: "read" | "relax" | "integerize" | "explain" }
  | { readonly kind: "model"; readonly model: Model }
  | { readonly kind: "invalid"; readonly error: NonNullable<Result["error"]> }
  | { readonly kind: "warnings"; readonly warnings: Result["warnings"] }
  | { readonly kind: "solution"; readonly solution: Solution; readonly foundBy: string }
  | { readonly kind: "bound"; readonly bound: number }
  | { readonly kind: "walk"; readonly walk: NonNullable<Result["walk"]> }
  /** What was done since the last such report. */
  | { readonly kind: "work"; readonly work: Work }
  | { readonly kind: "plan"; readonly plan?: Plan }
  /** Here `exhausted` and `unbounded` are said of the model itself. */
  | { readonly kind: "ending"; readonly ending: Ending }
  | { readonly kind: "explanation"; readonly explanation: Explanation };

/** The solver's line to its host. */
export interface Link {
  report(report: Report): void;
  /** A checked solution from elsewhere, if one has come since the last call. It is called very often. */
  poll(): Solution | undefined;
  cancelled(): boolean;
  /** Awaited once the model is read, for a host that has something to do before the search. */
  proceed?(): Promise<void>;
}

/** Milliseconds on a clock that all the threads of a process share. */
export function sharedClock(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
