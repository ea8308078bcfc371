import { type RunningScriptOptions, runInThisContext } from "node:vm";
import type { Result } from "../core/result.ts";
import { compileBundle } from "./code-cache.ts";
import { directLink } from "./direct.ts";
import type { runJob } from "./job.ts";
import { Ledger } from "./ledger.ts";
import { solverFile } from "./locate.ts";
import type { Job, Link, Report } from "./messages.ts";
import type { Controls, RelaxTask } from "./run.ts";
import { tuneV8 } from "./tuning.ts";

// Solving in the main thread, for the command alone: starting a thread takes longer than many a first solution.
// The solver awaits nothing but promises that are already settled, so draining the microtasks runs all of it. That
// happens inside calls of `vm`, whose native watchdog can end it anywhere, at a time-out or at Ctrl-C.

const ENTRY = "superbasic.inline";

type Core = { readonly runJob: typeof runJob };
let compiled: ReturnType<typeof compileBundle> | undefined;
let core: Core | undefined;

/** Runs an action under the watchdog, and throws if that ends it. */
function watched(options: RunningScriptOptions, action: () => void): void {
  Reflect.set(globalThis, Symbol.for(ENTRY), action);
  runInThisContext(`globalThis[Symbol.for("${ENTRY}")]()`, options);
}

/** Runs an action, and all the promises that it settles, for at most so many milliseconds. */
function drainWithin(timeout: number, action: () => void): void {
  const { _tickCallback: drainMicrotasks } = process as { _tickCallback?: () => void };
  watched({ timeout }, () => {
    action();
    drainMicrotasks?.();
  });
}

/** Microtasks cannot be drained from inside one. */
function outsideMicrotasks(action: () => Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    setImmediate(() => {
      try {
        resolve(action());
      } catch (error) {
        reject(error);
      }
    });
  });
}

function interruptibly(action: () => void): void {
  // No listener could run before the solve is over, so SIGTERM has to end the process as it does by default.
  const listeners = process.listeners("SIGTERM");
  process.removeAllListeners("SIGTERM");
  try {
    watched({ breakOnSigint: true }, action);
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(ENTRY));
    for (const listener of listeners) process.on("SIGTERM", listener);
  }
}

function loadCore(): Core {
  compiled ??= compileBundle(solverFile("core.cjs"));
  core ??= compiled(require) as Core;
  tuneV8();
  return core;
}

/** Reads under one watchdog and solves under another, since the time to keep for the result depends on the model. */
function runWatched(ledger: Ledger, task: RelaxTask, signal?: AbortSignal): Promise<void> {
  const { runJob } = loadCore();
  let running = Promise.resolve();
  let resume = () => {};
  const proceed = () =>
    new Promise<void>((resolve) => {
      resume = resolve;
    });
  interruptibly(() => {
    drainWithin(ledger.patience(), () => {
      running = runJob(ledger.job(task), { ...directLink(ledger, signal), proceed });
      // Our caller handles a failure, but Node looks for a handler while the microtasks drain.
      running.catch(() => {});
    });
    drainWithin(ledger.patience(), resume);
  });
  return running;
}

/** Both stages with one worker, blocking this thread. Ctrl-C cancels the solve, and is then passed on to listeners. */
export async function solveInline(task: RelaxTask, controls: Controls = {}): Promise<Result> {
  const ledger = new Ledger(task, controls);
  try {
    await outsideMicrotasks(() => runWatched(ledger, task, controls.signal));
  } catch (error) {
    // HiGHS may have been stopped half-way through anything, so the next model gets a new one.
    core = undefined;
    const code = (error as { code?: unknown } | undefined)?.code;
    if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") {
      ledger.cancel();
      process.emit("SIGINT", "SIGINT");
    } else if (code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") ledger.fail(error);
  }
  return ledger.result();
}

/**
 * Searches in this thread for so long, and is ended by force after twice that. A thread must be doing the same job:
 * how it ends, in a failure too, is left for that one to report.
 */
export async function runBriefly(job: Job, milliseconds: number, hear: (report: Report) => void): Promise<void> {
  const end = performance.now() + milliseconds;
  let ended = false;
  const link: Link = {
    report(report) {
      ended ||= report.kind === "ending";
      if (!ended) hear(report);
    },
    poll: () => undefined,
    cancelled: () => ended || performance.now() > end,
  };
  try {
    await outsideMicrotasks(() => {
      const { runJob } = loadCore();
      let running = Promise.resolve();
      drainWithin(2 * milliseconds, () => {
        running = runJob(job, link);
        running.catch(() => {});
      });
      return running;
    });
  } catch {
    core = undefined;
  }
  ended = true;
}
