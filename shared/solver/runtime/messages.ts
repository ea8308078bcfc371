import type { Certificate } from "../../model/certificate.ts";
import type { Model } from "../../model/model.ts";
import type { News, Solution } from "../core/findings.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { Explanation } from "../explain/explain.ts";
import type { Incoming, Outgoing } from "../portfolio/crew/crew.ts";
import type { Plan } from "../portfolio/search.ts";
import type { Answers } from "../questions/answers.ts";

// What passes between a host and the solver, which may be in another thread. Objectives and bounds are in the
// minimising sense, and values are those of the model's columns.

/**
 * Why a search ended. `exhausted` proves that nothing beats the best solution by more than the gap or, where there is
 * none, that the model is infeasible. Only that and `unbounded` prove anything.
 */
export type Ending = "exhausted" | "unbounded" | "local-optimum" | "work-limit" | "stopped";

export type Source =
  | { readonly bytes: Uint8Array; readonly start?: Uint8Array }
  | { readonly model: Model; readonly plan?: Plan; readonly start?: Uint8Array };

export interface Job {
  readonly source: Source;
  readonly options: Options;
  readonly worker: number;
  /** The worker from which the host has the model, if not the first. */
  readonly reader?: number;
  readonly relaxOnly: boolean;
  /** On the clock of `sharedClock`. */
  readonly deadline: number;
  /** False where a later invocation will carry on after the deadline. */
  readonly last: boolean;
  /** What is known of the model, and where the work clock stands. */
  readonly news: News;
  readonly units: number;
  /** The host's memory, where the search has to fit that. */
  readonly megabytes?: number;
  /** Those that have come already. Absent where the host carries none. */
  readonly letters?: readonly Incoming[];
}

/** What a host tells a running solver. */
export type Letter = { readonly kind: "news"; readonly news: News } | Incoming;

export type Report =
  | { readonly kind: "stage"; readonly stage: "read" | "relax" | "integerize" | "explain" }
  | { readonly kind: "model"; readonly model: Model }
  | { readonly kind: "invalid"; readonly error: NonNullable<Result["error"]> }
  | { readonly kind: "warnings"; readonly warnings: Result["warnings"] }
  | { readonly kind: "solution"; readonly solution: Solution; readonly foundBy: string; readonly units?: number }
  | { readonly kind: "bound"; readonly bound: number }
  /** Takes back whatever has been said, or will be, of a greater bound. */
  | { readonly kind: "ceiling"; readonly bound: number }
  /** With the bound that it proves. */
  | { readonly kind: "certificate"; readonly certificate: Certificate; readonly bound: number }
  | { readonly kind: "walk"; readonly walk: NonNullable<Result["walk"]> }
  /** What was done since the last such report, but `units` since the job began. */
  | { readonly kind: "work"; readonly work: Result["work"]; readonly subsolvers: NonNullable<Result["subsolvers"]> }
  | { readonly kind: "plan"; readonly plan?: Plan }
  | { readonly kind: "letter"; readonly letter: Outgoing }
  | { readonly kind: "ending"; readonly ending: Ending }
  | { readonly kind: "explanation"; readonly explanation: Explanation }
  /** All that one worker has found out since its search. */
  | { readonly kind: "answers"; readonly answers: Answers; readonly worker: number };

/** The solver's line to its host. */
export interface Link {
  report(report: Report): void;
  /** The next letter, if one has come. It is called very often. */
  poll(): Letter | undefined;
  cancelled(): boolean;
  /** Ends the search as that limit would, but leaves time for its explanation. */
  enough?(): "work-limit" | "stopped" | undefined;
  /** Called as soon as the model's bytes are of no more use. */
  read?(): void;
  /** Called once the model is read, for a host that has something to do before the search. */
  proceed?(): void;
  /** Has garbage collected, in a host that may. */
  readonly collect?: () => void;
  /** Runs each synchronous stretch of the job, for a host that has no other way to end an overrun. */
  readonly guard?: <Step>(stretch: () => Step) => Step;
  /** Whether the event loop is to have a turn, for a host in the same thread. It is asked between subsolvers. */
  readonly pauses?: () => boolean;
}

/** Milliseconds on a clock that all the threads of a process share. */
export function sharedClock(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
