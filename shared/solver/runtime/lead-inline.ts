import type { Result } from "../core/result.ts";
import { host } from "./host.ts";
import { runInline } from "./inline.ts";
import { Ledger } from "./ledger.ts";
import type { Controls, RelaxTask } from "./run.ts";
import { warmSolver } from "./threads.ts";

/**
 * `solveInline` with several workers. The first runs in this thread, so its first solution comes as soon as a lone
 * worker's, and it passes the others' news on each time that it looks at the clock.
 */
export async function leadInline(task: RelaxTask, controls: Controls): Promise<Result> {
  warmSolver();
  const ledger = new Ledger(task, controls);
  const [first, ...others] = ledger.jobs(task);
  const run = host(ledger, others, controls);
  await Promise.all([run.join(first, (link) => runInline(ledger, first, link)), run.done]);
  return run.done;
}
