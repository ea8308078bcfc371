// What callers can do to jobs over HTTP.
import { randomUUID } from "node:crypto";
import { createPresignedPost } from "@aws-sdk/s3-presigned-post";
import type { Cloud } from "./cloud.ts";
import type { CreateJob, Job, RetryJob, UploadForm } from "./contract.ts";
import { signedUploadKey } from "./keys.ts";
import { markOf } from "./ownership.ts";
import type { JobRecord } from "./record.ts";
import { Refusal } from "./refusal.ts";
import { describeJob, viewOf } from "./status.ts";
import type { StoredJob } from "./stored-job.ts";
import { type Draft, draftJob, fingerprintOf, newRecord, submitJob } from "./submit.ts";
import { checkedTags, optionsOfJson } from "./validate.ts";

export interface Accepted {
  readonly job: Job;
  /** An earlier request with the same idempotency key made the job. */
  readonly repeated: boolean;
}

const newCall = () => ({ via: "api", id: randomUUID() }) as const;

async function accept(cloud: Cloud, draft: Draft, md5?: string): Promise<Accepted> {
  const { job: stored, repeated } = await submitJob(cloud, draft);
  const job = repeated ? await describeJob(stored) : viewOf(stored.record);
  const upload = job.state === "awaiting-upload" ? await signUpload(cloud, stored.record, md5) : undefined;
  return { job: { ...job, upload }, repeated };
}

/** `md5` is that of a model that is to follow, in hexadecimal. */
export function createJob(cloud: Cloud, request: CreateJob, md5?: string): Promise<Accepted> {
  return accept(cloud, draftJob(cloud.config, request, newCall()), md5);
}

/** The window counts from the job's creation, as its expiry does: a repeated request gets what is left of it. */
async function signUpload({ s3, config }: Cloud, record: JobRecord, md5?: string): Promise<UploadForm | undefined> {
  const closes = Date.parse(record.createdAt) + config.UPLOAD_WINDOW_SECONDS * 1000;
  if (closes <= Date.now()) return undefined;
  const maxBytes = config.MAX_MODEL_BYTES;
  const metadata = Object.entries(markOf(record)).map(([name, value]) => [`x-amz-meta-${name}`, value]);
  const { url, fields } = await createPresignedPost(s3, {
    Bucket: config.UPLOAD_BUCKET,
    Key: signedUploadKey(config.UPLOAD_PREFIX, record.id),
    Fields: {
      ...Object.fromEntries(metadata),
      ...(md5 && { "Content-MD5": Buffer.from(md5, "hex").toString("base64") }),
    },
    Conditions: [["content-length-range", 0, maxBytes]],
    Expires: Math.ceil((closes - Date.now()) / 1000),
  });
  return { url, fields, maxBytes, expiresAt: new Date(closes).toISOString() };
}

/** A new job on the same model. */
export async function retryJob(job: StoredJob, request: RetryJob): Promise<Accepted> {
  const { cloud, record } = job;
  const { state } = await describeJob(job);
  if (state !== "done") throw new Refusal("not-finished", `The job is ${state}. Wait for it, or cancel it first.`);
  const { id: retryOf, name, model, start, scenarios, sequencer, member } = record;
  if (member) throw new Refusal("not-retryable", `The job is part of the batch ${member.batch.id}. Retry that.`);
  if (!model) throw new Refusal("not-retryable", "The job never had a model. Create a new one.");
  // With none known or given, the upload's metadata is read again.
  const known = record.options ?? request.options;
  const options = known && optionsOfJson(cloud.config, { ...record.options, ...request.options });
  const fingerprint = fingerprintOf(retryOf, request.options);
  const tags = checkedTags(request.tags ? { ...record.tags, ...request.tags } : record.tags);
  const fresh = { ...newRecord(newCall(), name, request.idempotencyKey), tags };
  return accept(cloud, { record: { ...fresh, retryOf, model, start, scenarios, sequencer, options, fingerprint } });
}
