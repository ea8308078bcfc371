// Solving in the main thread, for the command alone: starting a thread takes longer than many a first solution.
// Each synchronous stretch of the solver runs inside a call of `vm`, which can end it anywhere, at a time-out or Ctrl-C.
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

const ENTRY = "superbasic.inline";

type Core = { readonly runJob: typeof runJob };
let compiled: ReturnType<typeof compileBundle> | undefined;
let core: Core | undefined;

/** Runs a stretch, and throws if the watchdog ends it. */
function watched<Step>(stretch: () => Step, options: RunningScriptOptions): Step {
  Reflect.set(globalThis, Symbol.for(ENTRY), stretch);
  try {
    return runInThisContext(`globalThis[Symbol.for("${ENTRY}")]()`, options);
  } catch (error) {
    // HiGHS may have been stopped half-way through anything, so the next model gets a new one.
    core = undefined;
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(ENTRY));
  }
}

function loadCore(): Core {
  compiled ??= compileBundle(solverFile("core.cjs"));
  core ??= compiled(require) as Core;
  tuneV8();
  return core;
}

/** Both stages with one worker, blocking this thread. Ctrl-C cancels the solve, and is then passed on to listeners. */
export async function solveInline(task: RelaxTask, controls: Controls = {}): Promise<Result> {
  const ledger = new Ledger(task, controls);
  const guard: Link["guard"] = (stretch) => watched(stretch, { timeout: ledger.patience(), breakOnSigint: true });
  // No listener could run before the solve is over, so SIGTERM has to end the process as it does by default.
  const listeners = process.listeners("SIGTERM");
  process.removeAllListeners("SIGTERM");
  try {
    await loadCore().runJob(ledger.job(task), { ...directLink(ledger, controls.signal), guard });
  } catch (error) {
    const code = (error as { code?: unknown } | undefined)?.code;
    if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") {
      ledger.cancel();
      for (const listener of process.listeners("SIGINT")) listener("SIGINT");
    } else if (code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") ledger.fail(error);
  } finally {
    for (const listener of listeners) process.on("SIGTERM", listener);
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
    guard: (stretch) => watched(stretch, { timeout: 2 * milliseconds }),
  };
  await loadCore()
    .runJob(job, link)
    .catch(() => {});
}
