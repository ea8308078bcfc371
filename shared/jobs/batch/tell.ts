// A member that has ended tells its batch, in place of the topic.
import { hasSolution } from "../../report/outcome.ts";
import { outcomeOf } from "../../report/scenarios/comparison.ts";
import type { Result } from "../../solver/index.ts";
import type { Cloud } from "../cloud.ts";
import { type BatchMessage, MESSAGE_VERSION, sendAll } from "../messages.ts";
import type { Member } from "../record.ts";
import { type BatchName, groupOf, groupsOf, indicesOf } from "./layout.ts";
import { BatchStore } from "./store.ts";

export function sendStep(cloud: Cloud, { id, createdAt }: BatchName, step: BatchMessage["step"], groups = [0]) {
  const messages = groups.map(
    (group) => ({ version: MESSAGE_VERSION, type: "batch", id, createdAt, step, group }) as const,
  );
  return sendAll(cloud, cloud.config.RELAX_QUEUE_URL, messages);
}

/** It is repeated until the member is marked done, and does no harm twice. */
export async function tellBatch(cloud: Cloud, { batch, total, index }: Member, result: Result): Promise<void> {
  if (index === undefined) {
    return result.status === "invalid"
      ? sendStep(cloud, batch, "collect")
      : sendStep(cloud, batch, "send", groupsOf(total));
  }
  const store = new BatchStore(cloud, batch);
  const group = groupOf(index, total);
  const entered = await store.enter(
    group,
    index,
    outcomeOf(result, hasSolution(result) ? await store.base() : undefined),
  );
  if (entered === indicesOf(group, total).length) await sendStep(cloud, batch, "collect");
}
