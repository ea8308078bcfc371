import { setTimeout as sleep } from "node:timers/promises";
import * as v from "valibot";
import { BestSoFar } from "./best.ts";
import { type Content, type Head, JSON_TYPE, untilWon } from "./bucket.ts";
import type { Cloud } from "./cloud.ts";
import { INDEX_PREFIX, indexEntry, jobKeys } from "./keys.ts";
import { markOf, ownedBy } from "./ownership.ts";
import { type JobRecord, RecordSchema } from "./record.ts";

/** How often the record is read by one who waits for another function to change it. */
const WAIT_POLL_MS = 100;

async function readRecord(cloud: Cloud, id: string) {
  const found = await cloud.results.get(jobKeys(id).record);
  return (
    found && { record: v.parse(RecordSchema, JSON.parse(new TextDecoder().decode(found.bytes))), etag: found.etag }
  );
}

function writeRecord(cloud: Cloud, record: JobRecord, expected: string | undefined) {
  return cloud.results.swap(jobKeys(record.id).record, expected, { body: JSON.stringify(record), type: JSON_TYPE });
}

/** A job as this process last saw it. It remembers ETags, so a write that meets no race needs no read. */
export class StoredJob {
  readonly keys: ReturnType<typeof jobKeys>;
  readonly best: BestSoFar;

  private constructor(
    readonly cloud: Cloud,
    public record: JobRecord,
    private etag: string,
  ) {
    this.keys = jobKeys(record.id);
    this.best = new BestSoFar(cloud.results, this.keys.best, record);
  }

  static async open(cloud: Cloud, id: string): Promise<StoredJob | undefined> {
    const found = await readRecord(cloud, id);
    return found && new StoredJob(cloud, found.record, found.etag);
  }

  /** Stores the draft, or opens the job that already has its id. */
  static async create(cloud: Cloud, draft: JobRecord): Promise<{ job: StoredJob; created: boolean }> {
    // The index comes first: an entry with no job is passed over, but a job with no entry would never be listed.
    // A batch stands in the list for its members.
    const entry = { body: JSON.stringify({ version: draft.version }), type: JSON_TYPE };
    if (!draft.member) await cloud.results.put(INDEX_PREFIX + indexEntry(draft), entry);
    return untilWon(async () => {
      const etag = await writeRecord(cloud, draft, undefined);
      const job = etag === undefined ? await StoredJob.open(cloud, draft.id) : new StoredJob(cloud, draft, etag);
      return job && { job, created: etag !== undefined };
    });
  }

  /** One of this job's files, if it is there. */
  async head(key: string): Promise<Head | undefined> {
    return ownedBy(this.record, await this.cloud.results.head(key));
  }

  put(key: string, content: Omit<Content, "metadata">): Promise<void> {
    return this.cloud.results.put(key, { ...content, metadata: markOf(this.record) });
  }

  async refresh(): Promise<void> {
    const found = await readRecord(this.cloud, this.record.id);
    if (!found) throw new Error(`The record of job ${this.record.id} was deleted`);
    this.record = found.record;
    this.etag = found.etag;
  }

  /** Reads the record again and again, until it is as wanted or the deadline, in milliseconds since 1970, has come. */
  async waitUntil(wanted: (record: JobRecord) => boolean, deadline: number): Promise<void> {
    while (!wanted(this.record) && Date.now() < deadline) {
      await sleep(WAIT_POLL_MS);
      await this.refresh();
    }
  }

  /** Compare-and-swap. `change` is called again after a lost race, and gives undefined to leave the record alone. */
  async update(change: (record: JobRecord) => Promise<JobRecord | undefined> | JobRecord | undefined): Promise<void> {
    await untilWon(async () => {
      const changed = await change(this.record);
      if (!changed) return true;
      const etag = await writeRecord(this.cloud, changed, this.etag);
      if (etag === undefined) return this.refresh().then(() => undefined);
      this.record = changed;
      this.etag = etag;
      return true;
    });
  }
}
