// For the command. A thread takes longer to start than many a first solution, so this one searches meanwhile.
import type { Result } from "../core/result.ts";
import { tryHere } from "./direct.ts";
import { type Host, host } from "./host.ts";
import { loadCore, watched } from "./inline.ts";
import { Ledger } from "./ledger.ts";
import { type Report, sharedClock } from "./messages.ts";
import { type Controls, type RelaxTask, startSolve } from "./run.ts";
import { warmSolver } from "./threads.ts";

/** With several workers: long enough for their threads to start and catch up. The last waits for this one's core. */
const SHARED_MILLISECONDS = 400;
/** With one: a solve that is over by the first needs no thread, and SIGTERM can wait for the second. */
const ALONE_MILLISECONDS = { thread: 100, end: 1000 };
/** A larger file has no solution so soon. */
const LARGEST_BYTES = 2 ** 18;

/** One worker's search needs a spare core for this, since the thread repeats it from the beginning. */
export async function solveWithHeadStart(task: RelaxTask, controls: Controls): Promise<Result> {
  if (task.bytes.length > LARGEST_BYTES) return solveInThreads(task, controls);
  const ledger = new Ledger(task, controls);
  const jobs = Array.from({ length: task.options.workers }, (_, worker) => ({ ...ledger.job(task), worker }));
  const isAlone = jobs.length === 1;
  const length = isAlone ? ALONE_MILLISECONDS.end : SHARED_MILLISECONDS;
  const began = sharedClock();
  let run: Host | undefined;

  function startThreads(): Host {
    if (run) return run;
    warmSolver();
    run = host(ledger, isAlone ? jobs : jobs.slice(0, -1), controls.signal);
    // A failure is met below, once this thread has had its turn.
    run.done.catch(() => {});
    return run;
  }

  function late(): boolean {
    const age = sharedClock() - began;
    if (age > ALONE_MILLISECONDS.thread) startThreads();
    return age > length || controls.signal?.aborted === true;
  }

  const report = isAlone ? (heard: Report) => ledger.apply(heard) : startThreads().hear;
  const guard = <Step>(stretch: () => Step): Step => watched(stretch, Math.min(2 * length, ledger.patience()));
  const rest = await tryHere(loadCore(), jobs[0], { report, late, guard });
  if (!isAlone) startThreads().launch({ ...ledger.job(task), worker: jobs.length - 1 });
  if (!isAlone || !rest) return startThreads().done;
  run?.close();
  rest.forEach(report);
  return ledger.result();
}

/** Leaves this thread free throughout. */
export function solveInThreads(task: RelaxTask, controls: Controls): Promise<Result> {
  warmSolver();
  return startSolve(task, controls).done;
}
