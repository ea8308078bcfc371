// What callers are told of a batch and of its members.
import type { BatchProgress, StatusCounts } from "../contract.ts";
import type { JobRecord } from "../record.ts";
import type { StoredJob } from "../stored-job.ts";
import { BatchStore } from "./store.ts";

export function progressOf(record: JobRecord, statuses: StatusCounts = {}): BatchProgress | undefined {
  if (!record.scenarios) return undefined;
  const { total, cancelled = false, statuses: counts = statuses } = record.batch ?? {};
  return { total, ended: Object.values(counts).reduce((sum, count) => sum + count, 0), statuses: counts, cancelled };
}

/** The record has the counts only once all have ended. */
export async function currentProgress({ cloud, record }: StoredJob): Promise<BatchProgress | undefined> {
  const { total, statuses } = record.batch ?? {};
  return progressOf(record, total && !statuses ? await new BatchStore(cloud, record).statuses(total) : undefined);
}
