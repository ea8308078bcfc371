// Sharing the integerize stage's slots. Each job's first worker has a queue that no extra worker uses, so it never
// waits behind one. Extra workers fill the slots that first workers leave, and give them up as more of those come.
import { setTimeout as sleep } from "node:timers/promises";
import { GetQueueAttributesCommand } from "@aws-sdk/client-sqs";
import { type Cloud, together } from "./cloud.ts";
import { cutShort, type IntegerizeMessage, sendToIntegerize } from "./messages.ts";
import { isSuperseded } from "./record.ts";
import { StoredJob } from "./stored-job.ts";

/** A worker that yields loses much of its tree, so it does not yield to a rush that is over by its next look. */
const CROWDED_LOOKS = 2;
/** A worker that has yielded asks again after this many looks' time, or up to twice that, so that not all come at once. */
const LOOKS_AWAY = 2;

/** SQS's counts, which are approximate. */
export interface Load {
  /** First workers that run or wait: one for each job. */
  readonly first: number;
  /** Extra workers that run. */
  readonly extra: number;
}

/** Nobody yields while all fit. Otherwise each job keeps an equal share of the slots, for its lowest workers. */
export function isBeyondShare(worker: number, { first, extra }: Load, slots: number): boolean {
  return worker > 0 && first + extra > slots && (worker + 1) * first > slots;
}

async function countsOf({ sqs }: Cloud, QueueUrl: string) {
  const AttributeNames = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"] as const;
  const { Attributes = {} } = await sqs.send(
    new GetQueueAttributesCommand({ QueueUrl, AttributeNames: [...AttributeNames] }),
  );
  const [waiting, running] = AttributeNames.map((name) => Number(Attributes[name] ?? 0));
  return { waiting, running };
}

/** Where SQS does not say, the search goes on. */
async function isCrowdedOut(cloud: Cloud, worker: number): Promise<boolean> {
  const { INTEGERIZE_QUEUE_URL, EXTRA_QUEUE_URL, MAX_CONCURRENCY } = cloud.config;
  try {
    const [first, extra] = await together([countsOf(cloud, INTEGERIZE_QUEUE_URL), countsOf(cloud, EXTRA_QUEUE_URL)]);
    return isBeyondShare(worker, { first: first.waiting + first.running, extra: extra.running }, MAX_CONCURRENCY);
  } catch (error) {
    cloud.observer.warn("The queues' load could not be read", { error });
    return false;
  }
}

/** Once the first worker has retired, the job ends only when the others do. */
function isNeeded({ record }: StoredJob): boolean {
  return record.claims?.[0]?.ended !== undefined;
}

/** Sends the worker on, to ask again in a while. */
export function sendBack(cloud: Cloud, message: IntegerizeMessage): Promise<void> {
  const delaySeconds = Math.ceil(cloud.config.TURN_SECONDS * LOOKS_AWAY * (1 + Math.random()));
  return sendToIntegerize(cloud, [cutShort(message)], { delaySeconds });
}

/** Sends back an extra worker for which there is no slot, before it fetches its snapshot. Says whether it has. */
export async function waitsItsTurn(cloud: Cloud, message: IntegerizeMessage, messageId: string): Promise<boolean> {
  const { id, worker, leg } = message;
  if (worker === 0 || !(await isCrowdedOut(cloud, worker))) return false;
  const job = await StoredJob.open(cloud, id);
  if (!job || isNeeded(job)) return false;
  const { record } = job;
  const isOver = record.done || record.claims?.[worker]?.ended || isSuperseded(record, `${worker}`, { leg, messageId });
  if (!isOver) await sendBack(cloud, message);
  return true;
}

/** Resolves once a running worker should yield, with true, or once `signal` aborts. */
export async function untilCrowdedOut(job: StoredJob, worker: number, signal: AbortSignal): Promise<boolean> {
  if (worker === 0) return false;
  const { cloud } = job;
  for (let looks = 0; looks < CROWDED_LOOKS; ) {
    await sleep(1000 * cloud.config.TURN_SECONDS, undefined, { signal }).catch(() => {});
    if (signal.aborted) return false;
    looks = !isNeeded(job) && (await isCrowdedOut(cloud, worker)) ? looks + 1 : 0;
  }
  return true;
}
