// A member that has ended tells its batch, in place of the topic.
import { hasSolution } from "../../report/outcome.ts";
import { outcomeOf } from "../../report/scenarios/comparison.ts";
import type { Result } from "../../solver/index.ts";
import { type Cloud, together } from "../cloud.ts";
import { type BatchMessage, MESSAGE_VERSION, sendAll } from "../messages.ts";
import type { Member } from "../record.ts";
import { type BatchName, groupOf, groupsOf, indicesOf } from "./layout.ts";
import { openUnended, sendMembers } from "./members.ts";
import { BatchStore } from "./store.ts";

export function sendStep(cloud: Cloud, { id, createdAt }: BatchName, step: BatchMessage["step"], groups = [0]) {
  const messages = groups.map(
    (group) => ({ version: MESSAGE_VERSION, type: "batch", id, createdAt, step, group }) as const,
  );
  return sendAll(cloud, cloud.config.RELAX_QUEUE_URL, messages);
}

/** It is repeated until the member is marked done, and does no harm twice. */
export async function tellBatch(cloud: Cloud, { batch, total, index, window }: Member, result: Result): Promise<void> {
  if (index === undefined) {
    return result.status === "invalid"
      ? sendStep(cloud, batch, "collect")
      : sendStep(cloud, batch, "send", groupsOf(total));
  }
  const store = new BatchStore(cloud, batch);
  const group = groupOf(index, total);
  const order = await store.enter(
    group,
    index,
    outcomeOf(result, hasSolution(result) ? await store.base() : undefined),
  );
  const indices = indicesOf(group, total);
  if (order.length === indices.length) return sendStep(cloud, batch, "collect");
  // By its place among those that have ended, so that one slow member holds up no other.
  const next = window === undefined ? undefined : indices.at(window + order.indexOf(index));
  if (next === undefined || order.includes(next)) return;
  const [opened, { scenarios }] = await together([openUnended(cloud, batch), store.table()]);
  if (opened) await sendMembers(opened, [{ index: next, scenario: scenarios[next].name, window }]);
}
