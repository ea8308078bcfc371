import type { Result } from "../core/result.ts";
import { host } from "./host.ts";
import { runInline } from "./inline.ts";
import { Ledger } from "./ledger.ts";
import type { Controls, RelaxTask } from "./run.ts";
import { warmSolver } from "./threads.ts";

/**
 * `solveInline` with several workers. One runs in this thread, which is ready soonest, and passes the others' news on
 * each time that it looks at the clock. That is the second, whose search for a first solution then goes on unbroken
 * while the first presolves. With a start it is the first, which reads that.
 */
export async function leadInline(task: RelaxTask, controls: Controls): Promise<Result> {
  warmSolver();
  const ledger = new Ledger(task, controls);
  const reader = task.start ? 0 : 1;
  const jobs = ledger.jobs(task).map((job) => ({ ...job, reader }));
  const [own] = jobs.splice(reader, 1);
  const run = host(ledger, jobs, controls);
  await Promise.all([run.join(own, (link) => runInline(ledger, own, link)), run.done]);
  return run.done;
}
