// The two forms in which S3 tells of an upload: its own notification, and an EventBridge event.
import * as v from "valibot";
import { decodeEventKey, uploadJobId } from "./keys.ts";
import type { Location } from "./record.ts";

const bucket = v.object({ name: v.string() });
const object = { key: v.string(), size: v.nullish(v.number()), sequencer: v.nullish(v.string(), "0") };
const optionalText = v.nullish(v.string());

const NotificationSchema = v.object({
  Records: v.array(
    v.object({
      eventName: v.string(),
      eventTime: v.string(),
      s3: v.object({ bucket, object: v.object({ ...object, eTag: optionalText, versionId: optionalText }) }),
    }),
  ),
});

const EventSchema = v.object({
  "detail-type": v.string(),
  time: v.string(),
  detail: v.object({ bucket, object: v.object({ ...object, etag: optionalText, "version-id": optionalText }) }),
});

type Created = v.InferOutput<typeof NotificationSchema>["Records"][number]["s3"]["object"];

export interface Upload {
  readonly type: "upload";
  /** Of the job that a plain upload makes. */
  readonly id: string;
  readonly location: Location;
  readonly sequencer: string;
  readonly time: string;
  /** What the key may be in place of the location's, where the event leaves that open. */
  readonly otherKey?: string;
}

function uploadOf(bucket: string, time: string, { key, size, sequencer, eTag, ...object }: Created): Upload[] {
  if (key.endsWith("/") && !size) return [];
  // "null" is the version of an object in a bucket whose versioning is suspended, and is reused.
  const versionId = object.versionId && object.versionId !== "null" ? object.versionId : undefined;
  const location = { bucket, key, versionId, etag: eTag?.replaceAll('"', "") };
  const id = uploadJobId(bucket, key, sequencer);
  return [{ type: "upload", id, location, sequencer, time: new Date(time).toISOString() }];
}

function decodedIfItDiffers(key: string): string | undefined {
  try {
    const decoded = decodeEventKey(key);
    return decoded === key ? undefined : decoded;
  } catch {
    return undefined;
  }
}

/** The uploads in a message from S3, or undefined for any other. S3's test event and a folder are none. */
export function uploadsIn(message: { Event?: unknown; Records?: unknown; source?: unknown }): Upload[] | undefined {
  if (message.Event === "s3:TestEvent") return [];
  if (message.Records) {
    return v
      .parse(NotificationSchema, message)
      .Records.filter(({ eventName }) => eventName.includes("ObjectCreated"))
      .flatMap(({ eventTime, s3: { bucket, object } }) =>
        uploadOf(bucket.name, eventTime, { ...object, key: decodeEventKey(object.key) }),
      );
  }
  if (message.source !== "aws.s3") return undefined;
  const { "detail-type": kind, time, detail } = v.parse(EventSchema, message);
  if (kind !== "Object Created") return [];
  const { key, size, sequencer, etag: eTag, "version-id": versionId } = detail.object;
  // AWS says that a notification's key is encoded, and says nothing of an event's.
  return uploadOf(detail.bucket.name, time, { key, size, eTag, versionId, sequencer: sequencer.toUpperCase() }).map(
    (upload) => ({ ...upload, otherKey: decodedIfItDiffers(key) }),
  );
}
