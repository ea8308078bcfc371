// Many a small model is solved in less time than it takes to reach a thread, so the library tries it in this one first.
import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import type { Result } from "../core/result.ts";
import { tryHere } from "./direct.ts";
import { host } from "./host.ts";
import { Ledger } from "./ledger.ts";
import { locateParts } from "./locate.ts";
import { type Job, type Report, sharedClock } from "./messages.ts";
import { type Core, compileCore } from "./parts.ts";
import { type Controls, type ModelTask, type RelaxTask, startSolve } from "./run.ts";

/** Up to these sizes, no step between two looks at the clock takes long. */
const SMALL = { bytes: 2 ** 14, entries: 1000 };
/** How long a try may keep the caller's event loop waiting. The first also has to compile the solver. */
const TRY_MILLISECONDS = { first: 150, later: 50 };

let core: Core | undefined;
/** Tries take turns, with a turn of the event loop between them. */
let queue: Promise<unknown> = Promise.resolve();

function isSmall(task: RelaxTask | ModelTask): boolean {
  if ((task.start?.length ?? 0) > SMALL.bytes) return false;
  // A packed file may hold a model of any size.
  if ("bytes" in task) return task.bytes.length <= SMALL.bytes && isUtf8(task.bytes);
  const { cost, rowLower, matrix, quadratic, smooth } = task.model;
  return !quadratic && !smooth && cost.length + rowLower.length + matrix.index.length <= SMALL.entries;
}

/** Loading HiGHS takes too long for this thread, so a job that needs it is left to another. */
function attempt(job: Job, report: (heard: Report) => void): Promise<Report[] | undefined> {
  const milliseconds = core ? TRY_MILLISECONDS.later : TRY_MILLISECONDS.first;
  core ??= compileCore(locateParts(), "read", createRequire(process.execPath), "highs-glue.cjs")();
  const halfWay = sharedClock() + milliseconds / 2;
  let used: NodeJS.CpuUsage | undefined;
  function late(): boolean {
    if (sharedClock() < halfWay) return false;
    // The second half is CPU time, since a wait for a core is no reason to start a thread.
    used ??= process.cpuUsage();
    return process.cpuUsage(used).user / 1000 > milliseconds / 2;
  }
  core.reclaimKernels();
  return tryHere(core, job, { report, late });
}

/** `startSolve`, for the library. The outcome is the same in either thread. */
export async function solveSmallHere(task: RelaxTask | ModelTask, controls: Controls): Promise<Result> {
  if (task.options.workers > 1 || !isSmall(task)) return startSolve(task, controls).done;
  // The caller may change its arrays as soon as this returns.
  const own = {
    ...task,
    ...("bytes" in task ? { bytes: Buffer.from(task.bytes) } : { model: structuredClone(task.model) }),
  };
  own.start &&= Buffer.from(own.start);
  const { signal } = controls;
  const findings: Report[] = [];
  const turn = queue.then(async () => {
    await setImmediate();
    const ledger = new Ledger(own, controls);
    const job = ledger.job(own);
    return { ledger, job, rest: signal?.aborted ? undefined : await attempt(job, (heard) => findings.push(heard)) };
  });
  queue = turn.catch(() => {});
  const { ledger, job, rest } = await turn;
  for (const report of [...findings, ...(rest ?? [])]) ledger.apply(report);
  if (!rest) return host(ledger, [job], signal).done;
  if (signal?.aborted) ledger.cancel();
  return ledger.result();
}
