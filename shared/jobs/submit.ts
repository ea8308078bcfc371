// Making a job of a request, whether it came by HTTP or on the request queue.
import { BINARY_TYPE } from "./bucket.ts";
import { type Cloud, together } from "./cloud.ts";
import type { Config } from "./config.ts";
import type { CreateJob, Source } from "./contract.ts";
import { addressOf } from "./input.ts";
import { digest, jobKeys, requestJobId } from "./keys.ts";
import { MAX_DELAY_SECONDS, MAX_KEY_BYTES } from "./limits.ts";
import { MESSAGE_VERSION, sendToRelax } from "./messages.ts";
import { isAwaitingUpload, type JobRecord, type Location, RECORD_VERSION } from "./record.ts";
import { Refusal } from "./refusal.ts";
import { StoredJob } from "./stored-job.ts";
import { optionsOfJson } from "./validate.ts";

/** An upload that was begun at the end of its window gets half as long again to arrive. */
const EXPIRY_FACTOR = 1.5;

/** A job before it is stored. */
export interface Draft {
  readonly record: JobRecord;
  /** Inline files, by their keys in the result bucket. */
  readonly files?: Map<string, Uint8Array>;
}

/** How a request came: `id` is the same for each delivery of one message. */
export interface Carrier {
  readonly via: "queue" | "api";
  readonly id: string;
}

export function newRecord(carrier: Carrier, name: string, idempotencyKey?: string): JobRecord {
  const id = requestJobId(idempotencyKey, carrier.id);
  return { version: RECORD_VERSION, id, name, via: carrier.via, createdAt: new Date().toISOString(), idempotencyKey };
}

/** Refuses a request that is over a limit, or that points where the service may not read. */
export function draftJob(config: Config, request: CreateJob, carrier: Carrier): Draft {
  const name = request.name ?? (request.model && "key" in request.model ? request.model.key : "model");
  const record = { ...newRecord(carrier, name, request.idempotencyKey), tags: request.tags };
  const options = optionsOfJson(config, request.options);
  const files = new Map<string, Uint8Array>();
  const locate = (source: Source): Location => {
    if ("bucket" in source) return granted(config, source);
    const bytes = bytesOf(source);
    const key = jobKeys(record.id).input(bytes);
    if (bytes.length > config.MAX_MODEL_BYTES) {
      throw new Refusal(
        "too-large",
        `An inline file has ${bytes.length} bytes; the limit is ${config.MAX_MODEL_BYTES}.`,
      );
    }
    files.set(key, bytes);
    return { bucket: config.RESULT_BUCKET, key };
  };
  const model = request.model && locate(request.model);
  const start = request.start && locate(request.start);
  const scenarios = request.scenarios && locate(request.scenarios);
  const inputs = scenarios ? [model, start, scenarios] : [model, start];
  const places = inputs.map((place) => place && [place.bucket, place.key, place.versionId]);
  const fingerprint = fingerprintOf(places, request.options);
  return { record: { ...record, options, model, start, scenarios, fingerprint }, files };
}

/** Of the options as given, so that it stays the same when a release adds an option or changes a default. */
export function fingerprintOf(subject: unknown, options: object = {}): string {
  return digest(
    subject,
    Object.entries(options).sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

function bytesOf(source: Exclude<Source, { bucket: string }>): Uint8Array {
  if ("text" in source) return Buffer.from(source.text);
  if ("json" in source) return Buffer.from(textOf(source.json));
  // Node would skip what is not base64 and decode the rest.
  if (/[^\w+/=\s-]/.test(source.base64)) throw new Refusal("invalid-request", "base64 holds something else; use text.");
  return Buffer.from(source.base64, "base64");
}

/** JSON can be parsed to a depth from which it cannot be written out again. */
function textOf(json: object): string {
  try {
    return JSON.stringify(json);
  } catch {
    throw new Refusal("invalid-request", "json is nested too deeply.");
  }
}

export function granted(config: Config, location: Location): Location {
  const { bucket, key } = location;
  if (Buffer.byteLength(key) > MAX_KEY_BYTES || Buffer.from(key).toString() !== key) {
    throw new Refusal("invalid-request", `An S3 key is at most ${MAX_KEY_BYTES} bytes of valid UTF-8.`);
  }
  if (bucket.includes("/")) {
    throw new Refusal("invalid-request", `"bucket" is a bucket's name alone, with no s3:// and no folder.`);
  }
  if (config.MODEL_SOURCES.some((source) => source.bucket === bucket && key.startsWith(source.prefix))) return location;
  throw new Refusal(
    "source-not-granted",
    `The service may not read ${addressOf(location)}. Add its bucket and prefix to the construct's modelSources.`,
  );
}

/** Starts the job, or finds the one that the same request started before. */
export async function submitJob(cloud: Cloud, draft: Draft): Promise<{ job: StoredJob; repeated: boolean }> {
  const { record } = draft;
  const mayExist = record.idempotencyKey !== undefined || record.via === "queue";
  const job = (mayExist ? await StoredJob.open(cloud, record.id) : undefined) ?? (await startJob(cloud, draft));
  if (record.idempotencyKey !== undefined && job.record.fingerprint !== record.fingerprint) {
    throw new Refusal(
      "idempotency-conflict",
      `The idempotency key belongs to job ${record.id}, which has another model or other options. Use a new key.`,
    );
  }
  return { job, repeated: job.record.createdAt !== record.createdAt };
}

/** The message goes before the record, so that whatever fails, a job that is stored has a message to end it. */
async function startJob(cloud: Cloud, { record, files = new Map() }: Draft): Promise<StoredJob> {
  await together([...files].map(([key, body]) => cloud.results.put(key, { body, type: BINARY_TYPE })));
  if (isAwaitingUpload(record)) {
    const delaySeconds = Math.min(MAX_DELAY_SECONDS, Math.ceil(EXPIRY_FACTOR * cloud.config.UPLOAD_WINDOW_SECONDS));
    await sendToRelax(cloud, { version: MESSAGE_VERSION, type: "expire", job: record }, { delaySeconds });
  } else {
    await sendToRelax(cloud, { version: MESSAGE_VERSION, type: "relax", job: record });
  }
  return (await StoredJob.create(cloud, record)).job;
}
