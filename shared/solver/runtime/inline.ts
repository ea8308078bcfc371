// Solving in the main thread, for the command alone: starting a thread takes longer than many a first solution.
// Each synchronous stretch of the solver runs inside a call of `vm`, which can end it anywhere, at a time-out or Ctrl-C.
import { runInThisContext } from "node:vm";
import type { Result } from "../core/result.ts";
import { directLink } from "./direct.ts";
import { Ledger } from "./ledger.ts";
import { locateParts } from "./locate.ts";
import type { Link } from "./messages.ts";
import { type Core, compileCore } from "./parts.ts";
import type { Controls, RelaxTask } from "./run.ts";
import { tuneV8 } from "./tuning.ts";

const ENTRY = "superbasic.inline";
const INTERRUPTED = "ERR_SCRIPT_EXECUTION_INTERRUPTED";

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

let compiled: (() => Core) | undefined;
let core: Core | undefined;

/** Runs a stretch, and throws if the watchdog ends it: after `timeout`, or at Ctrl-C, which it passes on to listeners. */
export function watched<Step>(stretch: () => Step, timeout: number): Step {
  Reflect.set(globalThis, Symbol.for(ENTRY), stretch);
  try {
    return runInThisContext(`globalThis[Symbol.for("${ENTRY}")]()`, { timeout, breakOnSigint: true });
  } catch (error) {
    // HiGHS may have been stopped half-way through anything, so the next model gets a new one.
    core = undefined;
    if (codeOf(error) === INTERRUPTED) for (const listener of process.listeners("SIGINT")) listener("SIGINT");
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(ENTRY));
  }
}

export function loadCore(): Core {
  compiled ??= compileCore(locateParts(), "make", require);
  core ??= compiled();
  tuneV8();
  return core;
}

/** Both stages with one worker, blocking this thread. Ctrl-C cancels the solve. */
export async function solveInline(task: RelaxTask, controls: Controls = {}): Promise<Result> {
  const ledger = new Ledger(task, controls);
  const guard: Link["guard"] = (stretch) => watched(stretch, ledger.patience());
  // No listener could run before the solve is over, so SIGTERM has to end the process as it does by default.
  const listeners = process.listeners("SIGTERM");
  process.removeAllListeners("SIGTERM");
  try {
    await loadCore().runJob(ledger.job(task), { ...directLink(ledger, controls.signal), guard });
  } catch (error) {
    if (codeOf(error) === INTERRUPTED) ledger.cancel();
    else if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") ledger.fail(error);
  } finally {
    for (const listener of listeners) process.on("SIGTERM", listener);
  }
  return ledger.result();
}
