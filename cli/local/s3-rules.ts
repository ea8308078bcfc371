import { createHash } from "node:crypto";
import type { Call } from "./calls.ts";
import type { Refusal } from "./refusal.ts";
import { checkForm } from "./signed-form.ts";

const MAX_KEY_BYTES = 1024;
const MAX_METADATA_BYTES = 2048;
const METADATA_PREFIX = "x-amz-meta-";
const CHECKSUM = /^x-amz-(checksum-(crc|sha).*|trailer)$/;

function hasExpired(query: URLSearchParams): boolean {
  const signedAt = query.get("X-Amz-Date")?.replace(/^(\d{4})(\d\d)(\d\dT\d\d)(\d\d)/, "$1-$2-$3:$4:");
  return signedAt !== undefined && Date.parse(signedAt) + 1000 * Number(query.get("X-Amz-Expires")) < Date.now();
}

function metadataBytes({ form, headers }: Call): number {
  return [...(form?.fields ?? Object.entries(headers))]
    .filter(([name]) => name.startsWith(METADATA_PREFIX))
    .reduce((sum, [name, value]) => sum + Buffer.byteLength(name + value) - METADATA_PREFIX.length, 0);
}

function checkChecksum({ operation, form, headers, body }: Call, locked: boolean): Refusal | undefined {
  if (!/^(PutObject|PostObject|UploadPart)$/.test(operation)) return undefined;
  const sent = new Map(form?.fields ?? Object.entries(headers));
  const md5 = sent.get("content-md5");
  if (md5 === undefined) {
    if (!locked || [...sent.keys()].some((name) => CHECKSUM.test(name))) return undefined;
    const message = "Content-MD5 OR x-amz-checksum- HTTP header is required for requests with Object Lock parameters";
    return { status: 400, code: "InvalidRequest", message };
  }
  // A body in chunks is not yet the object's bytes.
  if (sent.has("x-amz-decoded-content-length")) return undefined;
  const actual = createHash("md5").update(form?.file ?? body);
  if (actual.digest("base64") === md5) return undefined;
  return { status: 400, code: "BadDigest", message: "The Content-MD5 you specified did not match what we received." };
}

interface Target {
  /** The call's key holds an object. */
  readonly exists: boolean;
  /** Its bucket has a default retention under Object Lock. */
  readonly locked: boolean;
}

/** What S3 refuses and fauxqs lets through. */
export function checkS3Rules(call: Call, { exists, locked }: Target): Refusal | undefined {
  if (call.operation === "NotImplemented") {
    return { status: 501, code: "NotImplemented", message: "The embedded stack does not have this part of S3." };
  }
  if (hasExpired(call.query)) return { status: 403, code: "AccessDenied", message: "Request has expired" };
  if (Buffer.byteLength(call.form?.fields.get("key") ?? call.key ?? "") > MAX_KEY_BYTES) {
    return { status: 400, code: "KeyTooLongError", message: "Your key is too long" };
  }
  if (metadataBytes(call) > MAX_METADATA_BYTES) {
    return {
      status: 400,
      code: "MetadataTooLarge",
      message: "Your metadata headers exceed the maximum allowed metadata size",
    };
  }
  if (call.operation === "PutObject" && call.headers["if-match"] && !exists) {
    return { status: 404, code: "NoSuchKey", message: "The specified key does not exist." };
  }
  return (call.form && checkForm(call.form, call.bucket ?? "")) ?? checkChecksum(call, locked);
}
