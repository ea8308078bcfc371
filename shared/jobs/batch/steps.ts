// The steps of a batch that has been opened. Each can be repeated, and none solves, so the give-up function can take one.
import { entryOf, type ScenarioOutcome } from "../../report/scenarios/comparison.ts";
import { type Cloud, together } from "../cloud.ts";
import { faultOfRepeatedFailure, notingErrors } from "../failure.ts";
import { finishJob } from "../finish.ts";
import { MAX_DELIVERIES } from "../limits.ts";
import type { BatchMessage, Delivery } from "../messages.ts";
import { faulty } from "../outcome.ts";
import { asRefusal } from "../refusal.ts";
import type { StoredJob } from "../stored-job.ts";
import { cancelGroup } from "./cancel.ts";
import { groupsOf, indicesOf, windowOf } from "./layout.ts";
import { openUnended, sendMembers } from "./members.ts";
import { BatchStore, countStatuses } from "./store.ts";

/** A step has this many deliveries in all, on its queue and as a dead letter, before its batch fails. */
const MAX_STEP_DELIVERIES = 3 * MAX_DELIVERIES;

async function send(batch: StoredJob, group: number): Promise<void> {
  const store = new BatchStore(batch.cloud, batch.record);
  const [{ scenarios }, { outcomes }] = await together([store.table(), store.group(group)]);
  const window = windowOf(scenarios.length, batch.cloud.config.MAX_CONCURRENCY);
  const unended = indicesOf(group, scenarios.length)
    .slice(0, window)
    .filter((index) => !outcomes[index]);
  await sendMembers(
    batch,
    unended.map((index) => ({ index, scenario: scenarios[index].name, window })),
  );
}

/** Every scenario's outcome, once all have one. */
async function allOutcomes(store: BatchStore, total: number): Promise<ScenarioOutcome[] | undefined> {
  const groups = await together(groupsOf(total).map((group) => store.group(group)));
  const outcomes = groups.flatMap((group) => Object.values(group.outcomes)).filter((one) => one !== undefined);
  return outcomes.length === total ? outcomes : undefined;
}

/** Ends the batch if its members have ended. Each group asks for this, so the first to find them so takes it on alone. */
async function collect(batch: StoredJob, collector: string, overrules: boolean): Promise<void> {
  const store = new BatchStore(batch.cloud, batch.record);
  const base = await store.base();
  const outcomes = base?.status === "invalid" ? [] : await allOutcomes(store, batch.record.batch?.total ?? 0);
  if (!base || !outcomes) return;
  const gbSeconds = [base, ...outcomes].reduce((sum, one) => sum + (one.gbSeconds ?? 0), 0);
  const ended = { collector, statuses: countStatuses(outcomes), gbSeconds };
  await batch.update((record) =>
    record.done || record.batch?.collector ? undefined : { ...record, batch: { ...record.batch, ...ended } },
  );
  if (batch.record.batch?.collector !== collector && !overrules) return;

  const table = await store.table();
  const scenarios = outcomes.map((outcome, index) => entryOf(table.scenarios[index], outcome));
  await finishJob(batch, {
    ...base,
    stop: outcomes.some(({ stop }) => stop === "cancelled") ? "cancelled" : base.stop,
    warnings: [...table.warnings, ...base.warnings],
    ...(scenarios.length > 0 && { scenarios }),
  });
}

/** `isDeadLetter` where the message has kept failing on its own queue. */
export async function takeStep(cloud: Cloud, delivery: Delivery, message: BatchMessage, isDeadLetter = false) {
  const batch = await openUnended(cloud, message);
  if (!batch) return;
  const { step, group } = message;
  await notingErrors(batch, delivery, async () => {
    if (delivery.count > MAX_STEP_DELIVERIES)
      return finishJob(batch, faulty(batch.record, faultOfRepeatedFailure(batch.record)));
    try {
      if (step === "send") await send(batch, group);
      else if (step === "cancel") await cancelGroup(batch, group);
      else await collect(batch, delivery.messageId, isDeadLetter);
    } catch (error) {
      await finishJob(batch, faulty(batch.record, asRefusal(error).fault));
    }
  });
}
