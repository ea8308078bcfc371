// Many a small model is solved in less time than it takes to reach a thread, so the library tries it in this one first.
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import type { Result } from "../core/result.ts";
import { asksMore } from "../questions/answers.ts";
import { tryHere } from "./direct.ts";
import { host } from "./host.ts";
import { Ledger } from "./ledger.ts";
import { locateParts } from "./locate.ts";
import { type Job, type Report, sharedClock } from "./messages.ts";
import { type Core, compileCore } from "./parts.ts";
import { type Controls, type ModelTask, type RelaxTask, startSolve } from "./run.ts";
import { tryTiny } from "./tiny.ts";
import { reportTiny, tinyResult } from "./tiny-outcome.ts";

/** Up to these sizes, no step between two looks at the clock takes long. */
const SMALL_BYTES = 2 ** 14;
export const SMALL_ENTRIES = 1000;
/** How long a try may keep the caller's event loop waiting. The first also has to compile the solver. */
const TRY_MILLISECONDS = { first: 150, later: 50 };
/** Tries follow each other for this long before the event loop has a turn, which costs as much as a tiny solve. */
const RUN_MILLISECONDS = 5;

interface Tried {
  readonly ledger: Ledger;
  readonly reports: readonly Report[];
  /** The job, if a thread has to do it again. */
  readonly unfinished: Job | undefined;
}

let core: Core | undefined;
let hasTried = false;
/** Tries take turns. */
let queue: Promise<unknown> = Promise.resolve();
/** When the event loop last had a turn from them. */
let yielded = -Infinity;

function isSmall(task: RelaxTask | ModelTask): boolean {
  if ((task.start?.length ?? 0) > SMALL_BYTES) return false;
  // A packed file may hold a model of any size.
  if ("bytes" in task) return task.bytes.length <= SMALL_BYTES && isUtf8(task.bytes);
  const { cost, rowLower, matrix, quadratic, smooth } = task.model;
  return !quadratic && !smooth && cost.length + rowLower.length + matrix.index.length <= SMALL_ENTRIES;
}

/** Loading HiGHS takes too long for this thread, so a job that needs it is left to another. */
function loadCore(): Core {
  core ??= compileCore(locateParts(), "guest", createRequire(process.execPath), "highs-glue.cjs")();
  core.reclaimKernels();
  return core;
}

/** `findings` are the reports so far. */
async function attempt(ledger: Ledger, job: Job, findings: Report[]): Promise<Tried> {
  const milliseconds = hasTried ? TRY_MILLISECONDS.later : TRY_MILLISECONDS.first;
  hasTried = true;
  const solver = loadCore();
  const halfWay = sharedClock() + milliseconds / 2;
  let used: NodeJS.CpuUsage | undefined;
  function late(): boolean {
    if (sharedClock() < halfWay) return false;
    // The second half is CPU time, since a wait for a core is no reason to start a thread.
    used ??= process.cpuUsage();
    return process.cpuUsage(used).user / 1000 > milliseconds / 2;
  }
  const rest = await tryHere(solver, job, { report: (heard) => findings.push(heard), late });
  return { ledger, reports: findings.concat(rest ?? []), unfinished: rest ? undefined : job };
}

function tryNow(task: RelaxTask | ModelTask, controls: Controls): Result | Tried | Promise<Tried> {
  const began = sharedClock();
  const { name, options } = task;
  const isAborted = controls.signal?.aborted;
  const model = "model" in task && !task.start && !isAborted && !asksMore(task.model, options) && task.model;
  const tiny = model && tryTiny(model, options, false);
  const result =
    tiny && !controls.onProgress && tinyResult(tiny, name, model, Math.round(1e3 * (sharedClock() - began)) / 1e6);
  if (result) return result;
  const ledger = new Ledger(task, controls, began);
  const job = ledger.job(task);
  if (isAborted) return { ledger, reports: [], unfinished: job };
  const reports: Report[] = [];
  const rest = tiny ? reportTiny(tiny, job, (report) => reports.push(report)) : job;
  return rest ? attempt(ledger, rest, reports) : { ledger, reports, unfinished: undefined };
}

async function letLoopTurn(): Promise<void> {
  await setImmediate();
  yielded = sharedClock();
}

function tryInTurn(task: RelaxTask | ModelTask, controls: Controls): Result | Tried | Promise<Result | Tried> {
  if (sharedClock() < yielded + RUN_MILLISECONDS) return tryNow(task, controls);
  return letLoopTurn().then(() => tryNow(task, controls));
}

function conclude({ ledger, reports, unfinished }: Tried, signal?: AbortSignal): Result | Promise<Result> {
  reports.forEach(ledger.apply, ledger);
  if (unfinished) return host(ledger, [unfinished], { signal }).done;
  if (signal?.aborted) ledger.cancel();
  return ledger.result();
}

/** The caller may change its bytes as soon as it has the promise. */
function withOwnBytes(task: RelaxTask | ModelTask): RelaxTask | ModelTask {
  const own = "bytes" in task ? { ...task, bytes: Buffer.from(task.bytes) } : task;
  return own.start ? { ...own, start: Buffer.from(own.start) } : own;
}

/** `startSolve`, for the library. The outcome is the same in either thread. A task's `model` must not change. */
export function solveSmallHere(task: RelaxTask | ModelTask, controls: Controls): Promise<Result> {
  if (task.options.workers > 1 || !isSmall(task)) return startSolve(task, controls).done;
  const own = withOwnBytes(task);
  const turn = queue.then(() => tryInTurn(own, controls));
  queue = turn.catch(() => {});
  return turn.then((tried) => ("ledger" in tried ? conclude(tried, controls.signal) : tried));
}
