// Job ids, and the names of everything in the buckets.
import { createHash } from "node:crypto";
import { MAX_KEY_BYTES } from "./limits.ts";

export const JOBS_PREFIX = "jobs/";
export const RESULTS_PREFIX = "results/";
export const INDEX_PREFIX = "index/";
/** In the upload bucket, below its prefix: where signed uploads go. */
export const SIGNED_UPLOADS_PREFIX = ".superbasic/";

/** The largest time in milliseconds that has 13 digits. */
const END_OF_TIME = 9_999_999_999_999;

/** 128 bits that stand for the parts. Quoting keeps ("a", "bc") apart from ("ab", "c"). */
export function digest(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

export function uploadJobId(bucket: string, key: string, sequencer: string): string {
  return digest("upload", bucket, key, sequencer);
}

/** The id of a requested job: from its idempotency key, else from the message or call that carried it. */
export function requestJobId(idempotencyKey: string | undefined, carrierId: string): string {
  return idempotencyKey === undefined ? digest("message", carrierId) : digest("key", idempotencyKey);
}

export function jobKeys(id: string) {
  const folder = `${JOBS_PREFIX}${id}/`;
  return {
    record: `${folder}job.json`,
    snapshot: `${folder}snapshot.bin`,
    /** For extra workers that start before there is a snapshot: the model, and then its presolved problem. */
    opening: `${folder}opening.bin`,
    presolved: `${folder}presolved.bin`,
    bulletin: (worker: number) => `${folder}news-${worker}.bin`,
    best: `${folder}best.json`,
    result: `${folder}result.json`,
    report: `${folder}report.html`,
    /** The error of an `invalid` or `failed` result, which is too long for an object's metadata. */
    error: `${folder}error.json`,
    /** Named by content, so that two requests which race for one id cannot swap files. */
    input: (bytes: Uint8Array) => `${folder}input-${createHash("sha256").update(bytes).digest("hex").slice(0, 32)}`,
  };
}

/** A key as it is, from the way that S3 writes it in an event and reads it in an event filter. */
export function decodeEventKey(encoded: string): string {
  return decodeURIComponent(encoded.replaceAll("+", " "));
}

export function encodeEventKey(key: string): string {
  return new URLSearchParams({ "": key }).toString().slice("=".length).replaceAll("%2F", "/");
}

/** Where the newest result for an upload's key goes. A key too long for that name has none. */
export function latestResultKey(uploadKey: string): string | undefined {
  const key = `${RESULTS_PREFIX}${uploadKey}.json`;
  return Buffer.byteLength(key) <= MAX_KEY_BYTES ? key : undefined;
}

/** A job's name in the index. S3 lists in ascending order, so time runs backwards here. */
export function indexEntry(job: { id: string; createdAt: string }): string {
  return `${String(END_OF_TIME - Date.parse(job.createdAt)).padStart(13, "0")}-${job.id}`;
}

export function idOfIndexEntry(entry: string): string {
  return entry.slice(entry.indexOf("-") + 1);
}

export function signedUploadKey(uploadPrefix: string, id: string): string {
  return `${uploadPrefix}${SIGNED_UPLOADS_PREFIX}${id}`;
}

/** The job whose signed upload this key is, if it is one. */
export function idOfSignedUpload(uploadPrefix: string, key: string): string | undefined {
  const id = key.slice(-32);
  return /^[0-9a-f]{32}$/.test(id) && key === signedUploadKey(uploadPrefix, id) ? id : undefined;
}
