import type { Result } from "../core/result.ts";
import { tryHere } from "./direct.ts";
import { host } from "./host.ts";
import { loadCore, watched } from "./inline.ts";
import { Ledger } from "./ledger.ts";
import { sharedClock } from "./messages.ts";
import { type Controls, type RelaxTask, startSolve } from "./run.ts";
import { warmSolver } from "./threads.ts";

/** Long enough for a thread to start and catch up, and short enough that a signal can wait for it. */
const HEAD_START_MILLISECONDS = 400;
/** A larger file has no solution so soon. */
const LARGEST_BYTES = 2 ** 18;

/**
 * `startSolve`, for the command. A thread takes longer to start than many a first solution, so with several workers
 * this one searches meanwhile, on the core of the last worker, which starts afterwards.
 */
export async function solveInThreads(task: RelaxTask, controls: Controls): Promise<Result> {
  warmSolver();
  const last = task.options.workers - 1;
  if (last === 0 || task.bytes.length > LARGEST_BYTES) return startSolve(task, controls).done;

  const ledger = new Ledger(task, controls);
  const jobs = Array.from({ length: last }, (_, worker) => ({ ...ledger.job(task), worker }));
  const run = host(ledger, jobs, controls.signal);
  // A failure is met below, once this thread has had its turn.
  run.done.catch(() => {});
  const end = sharedClock() + HEAD_START_MILLISECONDS;
  await tryHere(loadCore(), jobs[0], {
    report: run.hear,
    late: () => sharedClock() > end,
    guard: (stretch) => watched(stretch, 2 * HEAD_START_MILLISECONDS),
  });
  run.launch({ ...ledger.job(task), worker: last });
  return run.done;
}
