// A batch is a job with a scenario table. It solves nothing itself: the base model and each scenario are jobs of their
// own, its members. Members are dealt into a few groups, so that no step has more than a few calls to get through, and
// few of them race for one object.
import { digest, JOBS_PREFIX } from "../keys.ts";
import type { JobRecord } from "../record.ts";

/** A batch's progress is read from every group. */
const MAX_GROUPS = 16;
/** One call to SQS sends this many. */
const LEAST_PER_GROUP = 10;

/** A batch keeps about so many members under way for each function that may run, and at least so many of each group. */
const WINDOW = { perFunction: 4, least: 4 };

/** The time tells it from an expired batch that had its id. */
export type BatchName = Pick<JobRecord, "id" | "createdAt">;

export function batchKeys({ id, createdAt }: BatchName) {
  const folder = `${JOBS_PREFIX}${id}/batch-${Date.parse(createdAt)}/`;
  return {
    model: `${folder}model.bin`,
    scenarios: `${folder}scenarios.bin`,
    group: (group: number) => `${folder}group-${group}.json`,
  };
}

/** With no index, the id of the base model's job. */
export function memberId({ id, createdAt }: BatchName, index?: number): string {
  return digest("member", id, createdAt, index ?? "base");
}

export function groupsOf(total: number): number[] {
  return [...Array(Math.min(Math.ceil(total / LEAST_PER_GROUP), MAX_GROUPS)).keys()];
}

/** How many of each group are under way at once. The rest stay out of the queue, so other jobs do not wait behind them. */
export function windowOf(total: number, concurrency: number): number {
  return Math.max(WINDOW.least, Math.ceil((WINDOW.perFunction * concurrency) / groupsOf(total).length));
}

/** Each group has a run of the table's scenarios. All begin at once, so those that run together are of many groups. */
export function groupOf(index: number, total: number): number {
  return Math.floor((index * groupsOf(total).length) / total);
}

export function indicesOf(group: number, total: number): number[] {
  const first = (one: number) => Math.ceil((one * total) / groupsOf(total).length);
  return Array.from({ length: first(group + 1) - first(group) }, (_, k) => first(group) + k);
}
