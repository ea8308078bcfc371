// Solving on the stack that the environment names.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { type Client, type Job, ServiceError, type Submission } from "../../shared/client/index.ts";
import { writeModel } from "../../shared/model/write.ts";
import { type Controls, emptyResult, type Options, type Result } from "../../shared/solver/index.ts";
import { withClient } from "../jobs/connection.ts";
import { replayProgress } from "../jobs/progress.ts";
import { guard } from "./guard.ts";
import { logNote } from "./log.ts";
import type { Order } from "./task.ts";

/** What a job leaves of a limit on elapsed time for its two queues and its result, so that it can end by itself. */
const TRAVEL = { seconds: 2, share: 0.25 };
/** How long after that limit the best known solution is given. Pyomo kills its solver after one second. */
const LAST_CALL_MILLISECONDS = 500;
/** The longest delay that Node's timers take. */
const LONGEST_DELAY = 2 ** 31 - 1;
/** How a stack refuses an option that is beyond its limits. */
const OVER_LIMIT = /^(timeLimit|workers) is \S+, and this service allows ([\d.]+)\./;

function submissionOf({ name, model, bytes, start, options, due }: Order): Submission & { options: Options } {
  const file = bytes ?? writeModel(model, model.smooth ? "json" : "lp");
  const travel = due === Infinity ? 0 : Math.min(TRAVEL.seconds, TRAVEL.share * options.timeLimit);
  const timeLimit = options.timeLimit - travel;
  return { name, model: gzipSync(file, { level: 1 }), start, options: { ...options, timeLimit } };
}

/** A script that was written for CBC knows nothing of a stack's limits, so it gets the most that the stack allows. */
async function submit(client: Client, submission: Submission & { options: Options }): Promise<Job> {
  try {
    return await client.submit(submission);
  } catch (error) {
    const [, name, most] = (error instanceof ServiceError && OVER_LIMIT.exec(error.message)) || [];
    if (!name || submission.options[name as keyof Options] === Number(most)) throw error;
    logNote(`The stack allows a job at most ${most} ${name === "workers" ? "workers" : "seconds"}.`);
    return submit(client, { ...submission, options: { ...submission.options, [name]: Number(most) } });
  }
}

/** Never resolves for a moment that no timer can reach. */
function reach(moment: number): Promise<void> {
  const delay = Math.max(0, moment - performance.now());
  return delay > LONGEST_DELAY ? new Promise(() => {}) : sleep(delay);
}

/** Makes a job and waits for it. The signal cancels it, and so does `order.due`. */
export async function solveOnStack(order: Order, { signal, onProgress }: Controls): Promise<Result> {
  const replay = replayProgress(onProgress);
  const aborted = new Promise((resolve) =>
    signal?.aborted ? resolve(true) : signal && resolve(once(signal, "abort")),
  );
  let known = emptyResult(order.name);

  async function follow(client: Client, id: string): Promise<void> {
    known = await client.wait(id, {
      async onChange({ state, summary }) {
        if (state !== "running" || !summary) return;
        if (summary.objective !== null && summary.objective !== known.objective) known = await client.best(id);
        else known = { ...known, bound: summary.bound, gap: summary.gap, seconds: summary.seconds };
        replay(known);
      },
    });
    replay(known);
  }

  async function work(client: Client): Promise<number> {
    const { id } = await submit(client, submissionOf(order));
    const release = guard(id);
    logNote(`Solving as job ${id}`);
    const ended = follow(client, id).then(() => true);
    if (!(await Promise.race([ended, Promise.race([aborted, reach(order.due)]).then(() => false)]))) {
      await client.cancel(id);
      // The wait may be in a pause of seconds.
      await Promise.race([ended, follow(client, id)]);
    }
    release();
    return 0;
  }

  await Promise.race([withClient({}, work), reach(order.due + LAST_CALL_MILLISECONDS)]);
  const late = performance.now() >= order.due && (known.stop === "running" || known.stop === "cancelled");
  return late ? { ...known, stop: "time-limit" } : known;
}
