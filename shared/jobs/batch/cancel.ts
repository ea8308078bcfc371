// Cancelling a batch. Members that have not begun see its mark and end themselves; those that have are cancelled.
import { cancelJob } from "../cancel.ts";
import { together } from "../cloud.ts";
import type { Job } from "../contract.ts";
import { describeJob } from "../status.ts";
import { StoredJob } from "../stored-job.ts";
import { groupsOf, indicesOf, memberId } from "./layout.ts";
import { BatchStore } from "./store.ts";
import { sendStep } from "./tell.ts";

/** A cancellation holds its job's best result in memory, so only so many of a group's go on together. */
const AT_ONCE = 4;
/** Time for a small batch to end before the answer, and far inside the API's time-out. */
const ANSWER_WITHIN_MS = 3000;

async function cancelMember({ cloud, record }: StoredJob, index?: number): Promise<void> {
  const member = await StoredJob.open(cloud, memberId(record, index));
  if (member && !member.record.done) await cancelJob(member);
}

/** Cancels the members of a group that have not ended, up to a number, in the order in which they were sent. */
export async function cancelGroup(batch: StoredJob, group: number, most = Infinity): Promise<void> {
  if (group === 0) await cancelMember(batch);
  const { outcomes } = await new BatchStore(batch.cloud, batch.record).group(group);
  const unended = indicesOf(group, batch.record.batch?.total ?? 0).filter((index) => !outcomes[index]);
  for (let at = 0; at < Math.min(unended.length, most); at += AT_ONCE) {
    await together(unended.slice(at, at + AT_ONCE).map((index) => cancelMember(batch, index)));
  }
}

export async function cancelBatch(batch: StoredJob): Promise<Job> {
  await batch.update((record) =>
    record.done || record.batch?.statuses ? undefined : { ...record, batch: { ...record.batch, cancelled: true } },
  );
  const { total, statuses } = batch.record.batch ?? {};
  if (total === undefined) return cancelJob(batch);
  if (!batch.record.done && !statuses) {
    await sendStep(batch.cloud, batch.record, "cancel", groupsOf(total));
    // Those messages may wait behind the very members that they are to end, so the likeliest are ended here.
    await Promise.allSettled(groupsOf(total).map((group) => cancelGroup(batch, group, AT_ONCE)));
  }
  await batch.waitUntil((record) => record.done !== undefined, Date.now() + ANSWER_WITHIN_MS);
  return describeJob(batch);
}
