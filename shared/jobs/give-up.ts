// Messages that kept failing. Each becomes a `failed` result, so that no job is left without one.
import { isOpened, sendBase } from "./batch/open.ts";
import { takeStep } from "./batch/steps.ts";
import type { Cloud } from "./cloud.ts";
import { faultOfRepeatedFailure } from "./failure.ts";
import { finishJob } from "./finish.ts";
import { MAX_DELIVERIES } from "./limits.ts";
import { type BatchMessage, type Delivery, type IntegerizeMessage, parseTasks, type Task } from "./messages.ts";
import { faulty } from "./outcome.ts";
import { acceptRequest } from "./requests.ts";
import { StoredJob } from "./stored-job.ts";
import { claimFor } from "./supervise.ts";
import { draftForUpload, EXPIRED, openExpiring, openSignedUpload, underPrefix } from "./uploads.ts";
import { retireWorker } from "./workers.ts";

/** Handles a message from the request queue's dead-letter queue. A job that it did start is left to run. */
export function giveUpRequest(cloud: Cloud, delivery: Delivery): Promise<void> {
  return acceptRequest(cloud, delivery, {
    code: "internal",
    message: `The request could not be stored in ${MAX_DELIVERIES} attempts. See the request function's log, and retry.`,
  });
}

/** Handles a message from the dead-letter queue of either stage. */
export async function giveUpStage(cloud: Cloud, delivery: Delivery): Promise<void> {
  for (const task of readableTasks(cloud, delivery)) {
    if (task.type === "batch") {
      await takeStep(cloud, delivery, task, true);
      continue;
    }
    const job = await jobOf(cloud, task);
    if (!job || job.record.done) continue;
    const { record } = job;
    if (task.type === "integerize") await giveUpWorker(job, task, delivery);
    else if (task.type === "expire") await finishJob(job, faulty(record, EXPIRED));
    else if (isOpened(record)) await sendBase(job);
    else await finishJob(job, faulty(record, record.refusal ?? faultOfRepeatedFailure(record)));
  }
}

function readableTasks(cloud: Cloud, { body, messageId }: Delivery): Task[] {
  try {
    return parseTasks(body);
  } catch (error) {
    cloud.observer.warn("A message that names no job was dropped", { messageId, body: body.slice(0, 1000), error });
    return [];
  }
}

/** The function may have died before it could make the record. */
async function jobOf(cloud: Cloud, task: Exclude<Task, BatchMessage>): Promise<StoredJob | undefined> {
  if (task.type === "relax") return (await StoredJob.create(cloud, task.job)).job;
  if (task.type === "expire") return openExpiring(cloud, task.job);
  if (task.type === "integerize") return StoredJob.open(cloud, task.id);
  const upload = underPrefix(cloud.config, task);
  const signed = await openSignedUpload(cloud, upload);
  return signed ?? (await StoredJob.create(cloud, draftForUpload(cloud.config, upload))).job;
}

async function giveUpWorker(job: StoredJob, { worker, leg }: IntegerizeMessage, delivery: Delivery): Promise<void> {
  const name = String(worker);
  const held = job.record.claims?.[name];
  // Only a later leg shows that the search goes on: the same leg under another id may be this very message.
  if (held && held.leg > leg) return;
  await retireWorker({ job, name, claims: { [name]: held ?? claimFor(delivery, leg) } }, "failed");
}
