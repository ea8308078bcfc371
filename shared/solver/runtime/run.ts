import { isLinear, type Model } from "../../model/model.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { errorResult } from "../core/result-of.ts";
import type { Incoming, Outgoing } from "../portfolio/crew/crew.ts";
import { host } from "./host.ts";
import { Ledger } from "./ledger.ts";
import { decodeSnapshot, encodeSnapshot, type Snapshot, SnapshotError } from "./snapshot.ts";

/** What a solve reports as it goes. Seconds count from the start of reading. */
export type Progress =
  | { readonly event: "stage"; readonly stage: "read" | "relax" | "integerize" | "explain"; readonly seconds: number }
  | { readonly event: "incumbent"; readonly objective: number; readonly foundBy: string; readonly seconds: number }
  | { readonly event: "bound"; readonly bound: number; readonly seconds: number };

export interface Controls {
  /** Ends the search. The result then holds the best solution, with `stop: "cancelled"`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** @internal Takes what a stage has for the job's other workers, and for its own later invocations. */
  readonly onLetter?: (letter: Outgoing) => void;
}

export interface RelaxTask {
  /** The name that the result gives as `model`. */
  readonly name: string;
  /** The model file as stored. */
  readonly bytes: Uint8Array;
  readonly options: Options;
  /** A solution file to begin from. */
  readonly start?: Uint8Array;
  /** The most that this stage may take, where its host has less time than `timeLimit`. */
  readonly maxSeconds?: number;
  /** @internal The host's memory, where the search has to fit that. */
  readonly megabytes?: number;
}

/** A task for a model that has been read already. */
export type ModelTask = Omit<RelaxTask, "bytes"> & { readonly model: Model };

export interface RelaxOutcome {
  /** Final where there is no snapshot; otherwise the state so far, with `stop: "running"`. */
  readonly result: Result;
  readonly snapshot?: Uint8Array;
}

export interface IntegerizeTask {
  /** Holds the model, the options, the basis and all that the first stage found. */
  readonly snapshot: Uint8Array;
  /** Which of the parallel searches this is, from 0. */
  readonly worker: number;
  /** Where an earlier invocation got to: its solution, bound, history and seconds carry on. */
  readonly from?: Result;
  /** @internal As for the first stage. */
  readonly megabytes?: number;
  /** @internal What that one and the other workers have written. */
  readonly letters?: readonly Incoming[];
  /** Where this ends the search before `timeLimit` does, the result has `stop: "running"`. */
  readonly maxSeconds?: number;
}

/** A stage that runs in a thread of its own, which is ended if it overruns. */
export interface Run<Outcome> {
  /** Rejects only for an internal failure; `current()` then still holds the best solution. */
  readonly done: Promise<Outcome>;
  /** The state so far, with `stop: "running"`. */
  current(): Result;
  /** Hands the search another worker's solution. It is checked again, and used if it is better. */
  share(other: Result): void;
  /** @internal Hands it another worker's letter. */
  deliver(letter: Incoming): void;
}

export interface RelaxRun extends Run<RelaxOutcome> {
  /** Once the model is read: a snapshot with no plan, if other workers could do anything with that. */
  opening(): Uint8Array | undefined;
}

/** The first stage: reads the model and solves its relaxation. */
export function startRelax(task: RelaxTask | ModelTask, controls: Controls = {}): RelaxRun {
  const ledger = new Ledger(task, controls);
  const { options } = task;
  const letters = controls.onLetter && options.workers > 1 ? [] : undefined;
  const run = host(ledger, [{ ...ledger.job(task), relaxOnly: true, letters, megabytes: task.megabytes }], controls);
  const done = run.done.then((result) => {
    const { model, plan } = ledger;
    if (result.stop !== "running") return { result };
    if (!model) throw new Error("The model could not be read in the time that this stage may take.");
    return { result, snapshot: encodeSnapshot({ model, options, plan, ...ledger.saved() }) };
  });
  function opening(): Uint8Array | undefined {
    const { model } = ledger;
    const isShared = letters && model && options.method === "auto" && isLinear(model) && model.integer.includes(1);
    return isShared ? encodeSnapshot({ model, options, ...ledger.saved() }) : undefined;
  }
  return { ...run, done, opening };
}

/** The second stage: one of the job's searches, from the first stage's snapshot. */
export function startIntegerize(task: IntegerizeTask, controls: Controls = {}): Run<Result> {
  let snapshot: Snapshot;
  try {
    snapshot = decodeSnapshot(task.snapshot);
  } catch (error) {
    if (!(error instanceof SnapshotError)) throw error;
    const result = errorResult(task.from?.model ?? "", "failed", { code: error.code, message: error.message });
    return { done: Promise.resolve(result), current: () => task.from ?? result, share() {}, deliver() {} };
  }
  const { model, options, plan, summary } = snapshot;
  const ledger = new Ledger({ name: summary.model, options, maxSeconds: task.maxSeconds }, controls);
  ledger.resume(snapshot, task.from);
  const letters = controls.onLetter && (task.letters ?? []);
  return host(
    ledger,
    [{ ...ledger.job({ model, plan }), worker: task.worker, letters, megabytes: task.megabytes }],
    controls,
  );
}

/** Both stages, on `options.workers` threads that share their news. */
export function startSolve(task: RelaxTask | ModelTask, controls: Controls = {}): Run<Result> {
  const ledger = new Ledger(task, controls);
  return host(ledger, ledger.jobs(task), controls);
}
