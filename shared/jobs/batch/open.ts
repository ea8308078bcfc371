// A batch's first step: its model and table are read, once, and the base model's job is sent.
import { ModelError } from "../../model/errors.ts";
import { readModel } from "../../model/read.ts";
import { readScenarios } from "../../model/scenarios/read.ts";
import { errorResult } from "../../solver/index.ts";
import { finishJob } from "../finish.ts";
import { ending } from "../outcome.ts";
import type { JobRecord } from "../record.ts";
import type { StoredJob } from "../stored-job.ts";
import { sendMembers } from "./members.ts";
import { BatchStore } from "./store.ts";

export function isOpened(record: JobRecord): boolean {
  return record.batch?.total !== undefined;
}

export function sendBase(batch: StoredJob): Promise<void> {
  return sendMembers(batch, [{}]);
}

function read(modelBytes: Uint8Array, tableBytes: Uint8Array) {
  try {
    const { model, warnings } = readModel(modelBytes);
    const table = readScenarios(tableBytes, model);
    return { model, scenarios: table.scenarios, warnings: [...warnings, ...table.warnings] };
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
}

export async function openBatch(batch: StoredJob, modelBytes: Uint8Array, tableBytes: Uint8Array): Promise<void> {
  const content = read(modelBytes, tableBytes);
  if (content instanceof ModelError)
    return finishJob(batch, errorResult(batch.record.name, "invalid", content.toJSON()));
  const { model, ...table } = content;
  await new BatchStore(batch.cloud, batch.record).keep(model, table);
  await batch.update((record) =>
    record.done || record.batch ? undefined : { ...record, batch: { total: table.scenarios.length } },
  );
  await (isOpened(batch.record) ? sendBase(batch) : finishJob(batch, ending(batch.record, "cancelled")));
}
