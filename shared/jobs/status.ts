// What callers can ask about jobs. No answer reads a result, which can be of any size.
import * as v from "valibot";
import { currentProgress, progressOf } from "./batch/view.ts";
import { summaryOfHead } from "./best.ts";
import { type Cloud, together } from "./cloud.ts";
import {
  type BestLink,
  CONTRACT_VERSION,
  type Fault,
  FaultSchema,
  type Job,
  JobIdSchema,
  type JobList,
  type ResultLinks,
  type Summary,
} from "./contract.ts";
import { INDEX_PREFIX, idOfIndexEntry, indexEntry } from "./keys.ts";
import { isFinal } from "./outcome.ts";
import { ownedBy } from "./ownership.ts";
import { isAwaitingUpload, type JobRecord } from "./record.ts";
import { Refusal } from "./refusal.ts";
import { StoredJob } from "./stored-job.ts";

export async function findJob(cloud: Cloud, id: string): Promise<StoredJob> {
  if (!v.is(JobIdSchema, id)) {
    throw new Refusal("not-found", "There is no such job. An id is 32 characters from 0-9 and a-f.");
  }
  const job = await StoredJob.open(cloud, id);
  if (!job) throw new Refusal("not-found", "There is no such job. It may be past the service's retention.");
  return job;
}

/** The job as its record alone tells it. */
export function viewOf(record: JobRecord): Job {
  const { id, name, via, createdAt, options, tags, retryOf, done, claims, warnings, batch, member } = record;
  const state = done ? "done" : isAwaitingUpload(record) ? "awaiting-upload" : claims || batch ? "running" : "queued";
  const end = done && { finishedAt: done.at, summary: done.summary };
  const about = {
    options,
    tags,
    retryOf,
    batch: progressOf(record),
    partOf: member?.batch.id,
    scenario: member?.scenario,
  };
  return { version: CONTRACT_VERSION, id, name, state, via, createdAt, ...about, ...end, warnings };
}

export async function describeJob(job: StoredJob): Promise<Job> {
  const { keys } = job;
  const head = job.record.done ? undefined : await job.head(keys.best);
  // A batch's counts go into its record before it has a result, but perhaps after the record was read.
  if (head && job.record.batch) await job.refresh();
  const { record } = job;
  if (!head) return { ...viewOf(record), batch: await currentProgress(job) };
  const summary = summaryOfHead(head);
  // The record is marked last, and whoever has seen the result or its notification must find the job done.
  if (isFinal(summary) && (await together([job.head(keys.result), job.head(keys.report)])).every(Boolean)) {
    const at = new Date(Number(head.metadata["written-at"])).toISOString();
    return viewOf({ ...record, done: { at, summary: { ...summary, error: await errorOf(job, summary) } } });
  }
  return { ...viewOf(record), state: "running", summary };
}

async function errorOf({ cloud, keys, record }: StoredJob, { status }: Summary): Promise<Fault | undefined> {
  if (status !== "invalid" && status !== "failed") return undefined;
  const stored = ownedBy(record, await cloud.results.get(keys.error));
  return stored && v.parse(FaultSchema, JSON.parse(new TextDecoder().decode(stored.bytes)));
}

export async function listJobs(cloud: Cloud, query: { limit: number; cursor?: string }): Promise<JobList> {
  const { names, more } = await cloud.results.list(INDEX_PREFIX, query.cursor, query.limit);
  const describe = async (entry: string) => {
    const job = await StoredJob.open(cloud, idOfIndexEntry(entry));
    // A duplicate that lost the race for the record leaves an entry with another time.
    return job && indexEntry(job.record) === entry ? [await describeJob(job)] : [];
  };
  const jobs = (await together(names.map(describe))).flat();
  return { version: CONTRACT_VERSION, jobs, cursor: more ? names.at(-1) : undefined };
}

export async function linkResult(stored: StoredJob): Promise<ResultLinks> {
  const { cloud, keys } = stored;
  const job = await describeJob(stored);
  if (job.state !== "done") throw new Refusal("not-finished", `The job has no result yet: it is ${job.state}.`);
  const [result, report] = await Promise.all([cloud.results.link(keys.result), cloud.results.link(keys.report)]);
  return { version: CONTRACT_VERSION, job, result, report };
}

/** Once the job is done, this is its result, with a solution or without. */
export async function linkBest(stored: StoredJob): Promise<BestLink> {
  const job = await describeJob(stored);
  if (job.state !== "done" && (job.summary?.objective ?? null) === null) {
    throw new Refusal("no-solution-yet", `The job has no solution yet: it is ${job.state}.`);
  }
  return { version: CONTRACT_VERSION, job, best: await stored.cloud.results.link(stored.keys.best) };
}
