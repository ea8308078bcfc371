import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import {
  GetObjectCommand,
  type GetObjectCommandOutput,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3Client,
} from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import type { Link } from "./contract.ts";

/** A URL dies with the function's credentials, so a long life could not be kept. */
const LINK_SECONDS = 900;
/** Every lost race means that another writer won, so this is only reached under a fault. */
const MAX_RACES = 40;
const RACE_PAUSE_MS = 10;

export const JSON_TYPE = "application/json";
export const BINARY_TYPE = "application/octet-stream";

export interface Head {
  readonly etag: string;
  readonly metadata: Record<string, string>;
}

export interface Content {
  readonly body: string | Uint8Array;
  readonly type: string;
  readonly metadata?: Record<string, string>;
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}

/** Fills one array as the body comes. The SDK's own way holds a large object three times over. */
export async function bytesOf({ Body, ContentLength }: Pick<GetObjectCommandOutput, "Body" | "ContentLength">) {
  if (!ContentLength || !(Body instanceof Readable)) return (await Body?.transformToByteArray()) ?? new Uint8Array();
  const bytes = new Uint8Array(ContentLength);
  let filled = 0;
  for await (const chunk of Body as AsyncIterable<Uint8Array>) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  if (filled < bytes.length) throw new Error(`S3 sent ${filled} of an object's ${bytes.length} bytes`);
  return bytes;
}

/** Gives undefined in place of an error with one of these statuses. */
async function unless<T>(statuses: number[], call: Promise<T>): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (statuses.includes(httpStatusOf(error) ?? 0) && (error as Error).name !== "NoSuchBucket") return undefined;
    throw error;
  }
}

/** Repeats a compare-and-swap, which gives undefined when it lost, with a growing random pause. */
export async function untilWon<T>(attempt: () => Promise<T | undefined>): Promise<T> {
  for (let race = 0; race < MAX_RACES; race++) {
    const outcome = await attempt();
    if (outcome !== undefined) return outcome;
    if (race > 0) await sleep(Math.random() * race * RACE_PAUSE_MS);
  }
  throw new Error(`A conditional write to S3 was refused ${MAX_RACES} times`);
}

/** One bucket, where a missing key and a lost race are answers and not errors. */
export class Bucket {
  constructor(
    private readonly s3: S3Client,
    readonly name: string,
  ) {}

  async head(key: string): Promise<Head | undefined> {
    const found = await unless([404], this.s3.send(new HeadObjectCommand({ Bucket: this.name, Key: key })));
    return found && { etag: found.ETag ?? "", metadata: found.Metadata ?? {} };
  }

  async get(key: string): Promise<(Head & { bytes: Uint8Array }) | undefined> {
    const found = await unless([404], this.s3.send(new GetObjectCommand({ Bucket: this.name, Key: key })));
    if (!found?.Body) return undefined;
    return { etag: found.ETag ?? "", metadata: found.Metadata ?? {}, bytes: await bytesOf(found) };
  }

  async put(key: string, content: Content): Promise<void> {
    await this.write(key, content, {});
  }

  /**
   * Writes only over the given ETag, or with none only a new key. Gives the new ETag, or undefined if the object is
   * not as expected (412), is being written (409) or is gone (404).
   */
  swap(key: string, expected: string | undefined, content: Content): Promise<string | undefined> {
    const condition = expected === undefined ? { IfNoneMatch: "*" } : { IfMatch: expected };
    return unless([404, 409, 412], this.write(key, content, condition));
  }

  /** The names below a prefix, in order, and whether more follow. */
  async list(prefix: string, after: string | undefined, limit: number): Promise<{ names: string[]; more: boolean }> {
    const page = await this.s3.send(
      new ListObjectsV2Command({
        Bucket: this.name,
        Prefix: prefix,
        StartAfter: after && prefix + after,
        MaxKeys: limit,
      }),
    );
    return { names: (page.Contents ?? []).map(({ Key = "" }) => Key.slice(prefix.length)), more: !!page.IsTruncated };
  }

  async link(key: string): Promise<Link> {
    const signingDate = new Date(Math.floor(Date.now() / 1000) * 1000);
    const command = new GetObjectCommand({ Bucket: this.name, Key: key });
    const url = await getSignedUrl(this.s3, command, { expiresIn: LINK_SECONDS, signingDate });
    const expiresAt = new Date(signingDate.getTime() + LINK_SECONDS * 1000).toISOString();
    return { bucket: this.name, key, url, expiresAt };
  }

  private async write(key: string, content: Content, condition: { IfMatch?: string; IfNoneMatch?: string }) {
    const { body: Body, type: ContentType, metadata: Metadata } = content;
    // A bucket with Object Lock refuses a put that has no checksum.
    const ContentMD5 = createHash("md5").update(Body).digest("base64");
    const place = { Bucket: this.name, Key: key };
    const command = new PutObjectCommand({ ...place, Body, ContentType, ContentMD5, Metadata, ...condition });
    return (await this.s3.send(command)).ETag ?? "";
  }
}
