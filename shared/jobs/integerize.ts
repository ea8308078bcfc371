// The second stage: one leg of one worker's search.
import type { Result } from "../solver/index.ts";
import { startIntegerize } from "../solver/index.ts";
import type { Cloud } from "./cloud.ts";
import { notingErrors } from "./failure.ts";
import { finishJob } from "./finish.ts";
import { jobKeys } from "./keys.ts";
import { Mail } from "./mail.ts";
import { forget, roomOf } from "./memory.ts";
import { type Delivery, type IntegerizeMessage, parseTasks, sendToIntegerize } from "./messages.ts";
import { ending, faulty, isFinal, stamped } from "./outcome.ts";
import { ownedBy } from "./ownership.ts";
import { isSuperseded, RELAX_CLAIM, withClaims } from "./record.ts";
import { superviseSearch } from "./shifts.ts";
import { StoredJob } from "./stored-job.ts";
import { claimFor, hasEnded, type Shift, secondsLeft } from "./supervise.ts";
import { waitsItsTurn } from "./turns.ts";
import { finishIfAllEnded, retireWorker } from "./workers.ts";

/**
 * The function turns Lambda's loop detection off, so this is what ends a chain that makes no progress. The longest
 * time limit takes 100 legs.
 */
const MAX_LEGS = 200;

const NO_SNAPSHOT = {
  code: "internal",
  message: "The job's snapshot was deleted from the result bucket. Retry the job.",
};

/** Handles a message from the integerize queue. */
export async function integerize(cloud: Cloud, delivery: Delivery): Promise<void> {
  for (const task of parseTasks(delivery.body)) {
    if (task.type !== "integerize") throw new Error(`The integerize queue takes no "${task.type}" message`);
    if (await waitsItsTurn(cloud, task, delivery.messageId)) continue;
    const opening = StoredJob.open(cloud, task.id);
    const snapshot = cloud.results.get(jobKeys(task.id).snapshot);
    await Promise.allSettled([opening, snapshot]);
    const job = await opening;
    const drop = () => cloud.observer.warn("A message outlived its job", { jobId: task.id });
    if (!job) return drop();
    await notingErrors(job, delivery, async () => {
      const whole = await snapshot;
      const isEarly = task.worker > 0 && !ownedBy(job.record, whole);
      const found = (isEarly && (await cloud.results.get(job.keys.opening))) || whole;
      // A job's searches are sent after its snapshot is stored, so with an expired job's snapshot this is that job's.
      await (found && !ownedBy(job.record, found) ? drop() : search(job, task, delivery, found?.bytes));
    });
  }
}

async function search(job: StoredJob, message: IntegerizeMessage, delivery: Delivery, snapshot?: Uint8Array) {
  const { worker, leg, relax } = message;
  const name = String(worker);
  const claims: Shift["claims"] = { ...(relax && { [RELAX_CLAIM]: relax }), [name]: claimFor(delivery, leg) };
  if (job.record.done) return;
  if (job.record.claims?.[name]?.ended) return finishIfAllEnded(job);
  if (isSuperseded(job.record, name, claims[name])) return;
  if (delivery.count > 1 || leg > 0 || job.record.claims) await job.best.read();
  if (await hasEnded(job)) return;
  if (!snapshot) return finishJob(job, faulty(job.record, NO_SNAPSHOT), claims);

  const shift = { job, name, claims };
  const from = job.best.published?.result;
  const mail = new Mail(job, worker);
  const letters = delivery.count > 1 || leg > 0 ? await mail.stored() : [];
  const result = await superviseSearch(shift, message, delivery, (controls) => {
    mail.open();
    const limits = { maxSeconds: secondsLeft(delivery), megabytes: roomOf(job.cloud.config, delivery) };
    const run = mail.attach(controls, (own) => startIntegerize({ snapshot, worker, from, letters, ...limits }, own));
    forget(snapshot);
    return run;
  }).finally(() => mail.close());
  if (result) await conclude(shift, message, result, mail);
}

/** A proof, a first solution or the time limit ends the job for all. A local optimum ends only this worker. */
async function conclude(shift: Shift, message: IntegerizeMessage, result: Result, mail: Mail): Promise<void> {
  const { job, claims } = shift;
  const othersGoOn = result.stop === "local-optimum" && (job.record.options?.workers ?? 1) > 1;
  if (isFinal(result) && !othersGoOn) return finishJob(job, result, claims);

  await job.best.offer(stamped({ ...result, stop: "running" }, withClaims(job.record, claims)));
  if (await hasEnded(job)) return;
  if (othersGoOn) return retireWorker(shift, "local-optimum");
  if (message.leg + 1 - (message.yields ?? 0) >= MAX_LEGS)
    return finishJob(job, ending(job.record, "time-limit"), claims);
  await mail.flush();
  await sendToIntegerize(job.cloud, [{ ...message, leg: message.leg + 1 }]);
}
