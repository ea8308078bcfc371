// Jobs that begin with an object in the upload bucket: a plain upload, or one that the API signed.
import type { Options } from "../solver/index.ts";
import { tableOfMetadata } from "./batch/upload.ts";
import { Bucket } from "./bucket.ts";
import { type Cloud, together } from "./cloud.ts";
import type { Config } from "./config.ts";
import { idOfSignedUpload } from "./keys.ts";
import type { Upload } from "./messages.ts";
import { isAwaitingUpload, type JobRecord, RECORD_VERSION } from "./record.ts";
import { asRefusal, Refusal } from "./refusal.ts";
import { StoredJob } from "./stored-job.ts";
import { checkedTags, optionsOfMetadata, tagsOfMetadata } from "./validate.ts";

export const EXPIRED = new Refusal(
  "upload-expired",
  "The model was not uploaded in time. Create a new job, and upload before the form's expiresAt.",
).fault;

/** The upload under the likelier of its keys, with the other only if both lie under the upload prefix. */
export function underPrefix({ UPLOAD_PREFIX }: Config, upload: Upload): Upload {
  const { location, otherKey } = upload;
  if (otherKey === undefined) return upload;
  const [key = location.key, other] = [location.key, otherKey].filter((one) => one.startsWith(UPLOAD_PREFIX));
  return { ...upload, location: { ...location, key }, otherKey: other };
}

/** Where an event leaves open whether its key is encoded, the bucket shows which object it means. */
export async function located(cloud: Cloud, told: Upload): Promise<Upload> {
  const upload = underPrefix(cloud.config, told);
  const { location, otherKey } = upload;
  if (otherKey === undefined) return upload;
  const bucket = new Bucket(cloud.s3, location.bucket);
  const fit = async (key: string) => {
    const head = await bucket.head(key);
    return head ? 1 + Number(head.etag === `"${location.etag}"`) : 0;
  };
  const [asTold, decoded] = await together([fit(location.key), fit(otherKey)]);
  return decoded > asTold ? { ...upload, location: { ...location, key: otherKey } } : upload;
}

/** The record of a plain upload. It has no options where the object's metadata could not be had. */
export function draftForUpload(config: Config, upload: Upload, metadata?: Record<string, string>): JobRecord {
  const { id, location: model, sequencer, time: createdAt } = upload;
  const draft = { version: RECORD_VERSION, id, name: model.key, via: "upload", createdAt, model, sequencer } as const;
  let tags: JobRecord["tags"];
  try {
    tags = metadata && tagsOfMetadata(metadata);
    const scenarios = metadata && tableOfMetadata(config, metadata);
    return { ...draft, tags, scenarios, options: metadata && optionsOfMetadata(config, metadata) };
  } catch (error) {
    return { ...draft, tags, refusal: asRefusal(error).fault };
  }
}

/** The job's options. An upload that could not be read when its record was made gets all its metadata only now. */
export async function optionsOf(job: StoredJob, metadata: Record<string, string>): Promise<Options> {
  if (job.record.options) return job.record.options;
  const options = optionsOfMetadata(job.cloud.config, metadata);
  const own = tagsOfMetadata(metadata);
  const scenarios = tableOfMetadata(job.cloud.config, metadata);
  await job.update((record) =>
    record.options
      ? undefined
      : { ...record, options, scenarios, tags: checkedTags(own ? { ...own, ...record.tags } : record.tags) },
  );
  return options;
}

/** The job that an expiry message was sent for, if it still waits for its upload. */
export async function openExpiring(cloud: Cloud, draft: JobRecord): Promise<StoredJob | undefined> {
  const job = await StoredJob.open(cloud, draft.id);
  // A call that died before it stored the record leaves a message that is too early for the call that did.
  return job?.record.createdAt === draft.createdAt && isAwaitingUpload(job.record) ? job : undefined;
}

/** The job that was waiting for this upload, if any was, with the upload attached. */
export async function openSignedUpload(cloud: Cloud, { location }: Upload): Promise<StoredJob | undefined> {
  const id = idOfSignedUpload(cloud.config.UPLOAD_PREFIX, location.key);
  const job = id === undefined ? undefined : await StoredJob.open(cloud, id);
  // A signed form can be posted twice. The first upload to be seen is the job's model.
  await job?.update((record) =>
    isAwaitingUpload(record) && !record.done ? { ...record, model: location } : undefined,
  );
  return job;
}
