// The jobs that a batch makes: the base model's, and one for each scenario.
import type { Model } from "../../model/model.ts";
import { applyScenario } from "../../model/scenarios/scenario.ts";
import { startFrom } from "../../scenarios/results.ts";
import { errorResult, type ModelTask, parseOptions, type Result } from "../../solver/index.ts";
import { type Cloud, together } from "../cloud.ts";
import { readInput } from "../input.ts";
import { type Delivery, MESSAGE_VERSION, sendAll } from "../messages.ts";
import { ending } from "../outcome.ts";
import { type Member, RECORD_VERSION } from "../record.ts";
import { StoredJob } from "../stored-job.ts";
import { type BatchName, memberId } from "./layout.ts";
import { BatchStore } from "./store.ts";

/** Undefined once it has ended or expired. */
export async function openUnended(cloud: Cloud, name: BatchName): Promise<StoredJob | undefined> {
  const batch = await StoredJob.open(cloud, name.id);
  return batch?.record.createdAt === name.createdAt && !batch.record.done ? batch : undefined;
}

/** A member's record is made from its message. One with no index is the base model's. */
export function sendMembers(
  { cloud, record }: StoredJob,
  members: readonly Pick<Member, "index" | "scenario" | "window">[],
) {
  const { id, createdAt, name, via, options, tags, model, start } = record;
  const common = { version: RECORD_VERSION, name, via, createdAt, options, tags, model } as const;
  const messages = members.map(({ index, scenario, window }) => {
    const member = { batch: { id, createdAt }, total: record.batch?.total ?? 0, index, scenario, window };
    const job = { ...common, id: memberId(record, index), member, start: index === undefined ? start : undefined };
    return { version: MESSAGE_VERSION, type: "relax", job } as const;
  });
  return sendAll(cloud, cloud.config.RELAX_QUEUE_URL, messages);
}

/**
 * What a member has to solve, or the result that it ends with unsolved. Its record is stored before it looks at its
 * batch, and a cancellation marks the batch before it looks for members, so one of the two sees the other.
 */
export async function taskOfMember(
  { cloud, record }: StoredJob,
  { batch: name, index }: Member,
  delivery: Delivery,
): Promise<ModelTask | Result> {
  const batch = await openUnended(cloud, name);
  if (!batch || batch.record.batch?.cancelled) return ending(record, "cancelled");
  const store = new BatchStore(cloud, name);
  const taskOf = (model: Model, start?: Uint8Array) => ({
    name: record.name,
    options: record.options ?? parseOptions({}),
    model,
    start,
  });
  if (index === undefined) {
    const [model, start] = await together([store.model(), record.start && readInput(cloud, record.start, delivery)]);
    return taskOf(model, start?.bytes);
  }
  const scenario = (await store.table()).scenarios[index];
  if (scenario.error) return errorResult(record.name, "invalid", scenario.error);
  const [model, base] = await together([store.model(), store.base()]);
  return taskOf(applyScenario(model, scenario), startFrom(base));
}
