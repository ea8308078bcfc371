// Ending a job. One conditional write decides the result; everything after it can be repeated by anyone.
import { renderReport } from "../report/html.ts";
import type { Result } from "../solver/index.ts";
import { tellBatch } from "./batch/tell.ts";
import type { Published } from "./best.ts";
import { JSON_TYPE, untilWon } from "./bucket.ts";
import { together } from "./cloud.ts";
import { CONTRACT_VERSION, type Fault } from "./contract.ts";
import { latestResultKey } from "./keys.ts";
import { answerToken, notificationOf, publishNotification } from "./notify.ts";
import { stamped, summarize } from "./outcome.ts";
import { type Claim, withClaims, withWarnings } from "./record.ts";
import type { StoredJob } from "./stored-job.ts";

/** How long whoever decided the result is left to deliver it alone, so that most jobs notify exactly once. */
const DELIVERY_GRACE_MS = 2000;

const NO_REPORT = "<!doctype html><title>No report</title><p>The report could not be made. See result.json.</p>";

/** Ends the job with this result, or with the one that got there first. Returns once it is delivered. */
export async function finishJob(job: StoredJob, result: Result, claims: Record<string, Claim> = {}): Promise<void> {
  if (job.record.done) return;
  const { published, ours } = await job.best.offer(stamped(result, withClaims(job.record, claims)));
  await (ours ? deliver(job, published) : ensureDelivered(job, published));
}

/** For a result that someone else decided, who may have died before delivering it. */
export async function ensureDelivered(job: StoredJob, final: Published): Promise<void> {
  const deadline = Math.min(final.at, Date.now()) + DELIVERY_GRACE_MS;
  await job.refresh();
  await job.waitUntil((record) => record.done !== undefined, deadline);
  if (!job.record.done) await deliver(job, final);
}

async function deliver(job: StoredJob, final: Published): Promise<void> {
  const { cloud, keys } = job;
  const summary = summarize(final.result);
  if (summary.error) {
    await job.put(keys.error, {
      body: JSON.stringify({ version: CONTRACT_VERSION, ...summary.error }),
      type: JSON_TYPE,
    });
  }
  await together([
    job.put(keys.result, { body: final.body, type: JSON_TYPE }),
    job.put(keys.report, { body: reportOf(job, final.result), type: "text/html; charset=utf-8" }),
  ]);
  await writeLatest(job, final);

  const notification = await notificationOf(job, summary);
  const { member, batch } = job.record;
  await (member ? tellBatch(cloud, member, final.result) : publishNotification(cloud, notification));
  // A token that arrives meanwhile makes the swap fail, so it is answered here, or by its own request after `done`.
  const refusals = new Map<string, Fault | undefined>();
  await job.update(async (record) => {
    if (record.done) return undefined;
    for (const token of record.taskTokens ?? []) {
      if (!refusals.has(token)) refusals.set(token, await answerToken(cloud, token, notification));
    }
    return { ...withWarnings(record, [...refusals.values()]), done: { at: new Date(final.at).toISOString(), summary } };
  });
  // What a batch has used was counted as each member ended.
  cloud.observer.finished(batch ? { ...notification, gbSeconds: 0 } : notification);
}

/** A fault in the report must not keep the result from its owner. */
function reportOf(job: StoredJob, result: Result): string {
  try {
    return renderReport(result);
  } catch (error) {
    job.cloud.observer.warn("The report could not be made", { jobId: job.record.id, error });
    return NO_REPORT;
  }
}

/** Writes `results/<key>.json`, unless a newer upload or a later retry has. */
async function writeLatest({ cloud, record }: StoredJob, final: Published): Promise<void> {
  const { model, sequencer, createdAt } = record;
  const key = model && latestResultKey(model.key);
  if (!key || sequencer === undefined) return;
  // Whoever has replaced an upload waits for the new one's result. A retry with no model should not bury a good one.
  const code = final.result.error?.code;
  if (code === "upload-replaced" || (code === "upload-deleted" && record.retryOf)) return;

  const order = { sequencer, "created-at": createdAt };
  let expected: string | undefined;
  await untilWon(async () => {
    const etag = await cloud.results.swap(key, expected, { body: final.body, type: JSON_TYPE, metadata: order });
    if (etag !== undefined) return true;
    const held = await cloud.results.head(key);
    expected = held?.etag;
    return held && !comesAfter(order, held.metadata) ? true : undefined;
  });
}

/** Sequencers are hexadecimal numbers of any length. An object that has none was not written by a job. */
function comesAfter(mine: Record<string, string>, held: Record<string, string>): boolean {
  if (!held.sequencer) return true;
  const width = Math.max(mine.sequencer.length, held.sequencer.length);
  const place = (order: Record<string, string>) =>
    order.sequencer.toUpperCase().padStart(width, "0") + order["created-at"];
  return place(mine) > place(held);
}
