// Solving in the main thread, for the command alone: starting a thread takes longer than many a first solution.
// Each synchronous stretch of the solver runs inside a call of `vm`, which can end it anywhere, at a time-out or Ctrl-C.
import { runInThisContext } from "node:vm";
import type { Result } from "../core/result.ts";
import { directLink } from "./direct.ts";
import { collectGarbage } from "./garbage.ts";
import { Ledger } from "./ledger.ts";
import { locateParts } from "./locate.ts";
import { type Job, type Link, sharedClock } from "./messages.ts";
import { type Core, compileCore } from "./parts.ts";
import type { Controls, RelaxTask } from "./run.ts";
import { tuneV8 } from "./tuning.ts";

const ENTRY = "superbasic.inline";
const INTERRUPTED = "ERR_SCRIPT_EXECUTION_INTERRUPTED";
/** SIGTERM is heard only in a turn of the event loop, which it gets this often. Each costs a new watchdog. */
const STRETCH_MILLISECONDS = 200;

const codeOf = (error: unknown): unknown => (error as { code?: unknown } | undefined)?.code;

let compiled: (() => Core) | undefined;
let core: Core | undefined;

/** Runs a stretch, and throws if the watchdog ends it: after `timeout`, or at Ctrl-C, which it passes on to listeners. */
function watched<Step>(stretch: () => Step, timeout: number): Step {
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

/** Among several workers a thread sets V8's flags: under them, threads take more than twice as long to start. */
function loadCore({ options }: Job): Core {
  compiled ??= compileCore(locateParts(), "main", require);
  core ??= compiled();
  if (options.workers === 1) tuneV8();
  return core;
}

/** Does a job in this thread. Ctrl-C cancels it at once, and the link after a stretch. */
export async function runInline(ledger: Ledger, job: Job, link: Link): Promise<void> {
  let began = 0;
  const guard: Link["guard"] = (stretch) => {
    began = sharedClock();
    return watched(stretch, ledger.patience());
  };
  const pauses = (): boolean => sharedClock() > began + STRETCH_MILLISECONDS;
  try {
    await loadCore(job).runJob(job, { ...link, guard, pauses, collect: collectGarbage });
  } catch (error) {
    if (codeOf(error) === INTERRUPTED) ledger.cancel();
    else if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") ledger.fail(error);
  }
}

/** Both stages with one worker, in this thread. */
export async function solveInline(task: RelaxTask, controls: Controls = {}): Promise<Result> {
  const ledger = new Ledger(task, controls);
  await runInline(ledger, ledger.job(task), directLink(ledger, controls.signal));
  return ledger.result();
}
