import { Readable } from "node:stream";
import { GetObjectCommand } from "@aws-sdk/client-s3";
import { bytesOf, httpStatusOf } from "./bucket.ts";
import type { Cloud } from "./cloud.ts";
import type { Config } from "./config.ts";
import { canHold, megabytesOf, outOfMemory } from "./memory.ts";
import type { Delivery } from "./messages.ts";
import type { Location } from "./record.ts";
import { Refusal } from "./refusal.ts";

/** What S3 says of an object that it will go on refusing. */
const UNREADABLE_ERRORS = new Set([
  "AccessDenied",
  // It is archived, or the version is a delete marker.
  "InvalidObjectState",
  "MethodNotAllowed",
  // Its bucket is in another Region.
  "PermanentRedirect",
  "AuthorizationHeaderMalformed",
  "IllegalLocationConstraintException",
  // It is encrypted with a key that only its uploader has.
  "InvalidRequest",
]);

export interface Input {
  readonly bytes: Uint8Array;
  readonly metadata: Record<string, string>;
}

export function addressOf({ bucket, key }: Location): string {
  return `s3://${bucket}/${key}`;
}

/** Reads a model or a start solution: the very object that the job was made for, or none. */
export async function readInput(cloud: Cloud, location: Location, delivery: Delivery): Promise<Input> {
  const { bucket: Bucket, key: Key, versionId: VersionId, etag } = location;
  const command = new GetObjectCommand({ Bucket, Key, VersionId, IfMatch: etag && `"${etag}"` });
  const {
    Body,
    ContentLength = 0,
    Metadata = {},
  } = await cloud.s3.send(command).catch((error) => {
    throw refusalFor(error, location) ?? error;
  });
  const refusal = refusalOfSize(cloud.config, delivery, location, ContentLength);
  if (refusal) {
    if (Body instanceof Readable) Body.destroy();
    throw refusal;
  }
  return { bytes: await bytesOf({ Body, ContentLength }), metadata: Metadata };
}

function refusalOfSize(config: Config, delivery: Delivery, location: Location, bytes: number): Refusal | undefined {
  const limit = config.MAX_MODEL_BYTES;
  if (bytes > limit) {
    const advice = "Gzip it, or raise maxModelSize.";
    return new Refusal("too-large", `${addressOf(location)} has ${bytes} bytes, and the limit is ${limit}. ${advice}`);
  }
  const megabytes = megabytesOf(config, delivery);
  return canHold(bytes, megabytes) ? undefined : outOfMemory(config, megabytes);
}

function refusalFor(error: Error, location: Location): Refusal | undefined {
  const address = addressOf(location);
  const status = httpStatusOf(error);
  if (status === 412) return new Refusal("upload-replaced", `${address} was replaced before this job could read it.`);
  if (status === 404 && location.etag) {
    return new Refusal("upload-deleted", `${address} was deleted before this job could read it. Upload it again.`);
  }
  if (status === 404 || error.name === "InvalidArgument") {
    return new Refusal("source-not-found", `${address} does not exist${location.versionId ? " in that version" : ""}.`);
  }
  if (UNREADABLE_ERRORS.has(error.name)) {
    return new Refusal(
      "source-unreadable",
      `S3 refused to give ${address} (${error.name}). Check its bucket's policy and Region, its encryption key and its storage class.`,
    );
  }
  return undefined;
}
