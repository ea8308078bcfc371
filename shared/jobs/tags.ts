// A caller's own labels for a job. The service carries them to the result and the notification, and never reads them.
import * as v from "valibot";

export type Tags = Record<string, string>;

/** Far inside what SQS, SNS and a task's cause can carry, and above all that fits in an object's metadata. */
const MAX_BYTES = 4096;
/** As in AWS's own tags, less the `=` that parts a name from its value in a flag and in a filter. */
const NAME = /^[\p{L}\p{M}\p{N} _.:/+@-]{1,128}$/u;
const METADATA_PREFIX = "tag-";

/** Completes "tags must be". */
export const TAGS_RULE =
  `an object of strings, such as {"team": "north"}, of up to ${MAX_BYTES} bytes as JSON, ` +
  "whose names have 1 to 128 letters, digits, spaces and signs from _.:/+@-";

export function areTags(input: unknown): input is Tags {
  if (typeof input !== "object" || input === null || Array.isArray(input)) return false;
  const wellFormed = Object.entries(input).every(([name, value]) => NAME.test(name) && typeof value === "string");
  return wellFormed && Buffer.byteLength(JSON.stringify(input)) <= MAX_BYTES;
}

/** Not `v.record`, which drops names such as `constructor`. */
export const TagsSchema = v.pipe(
  v.custom<Tags>(areTags, TAGS_RULE),
  v.description("Your own strings by name, which the result and the notification repeat"),
);

/** S3 gives back metadata that is not ASCII in the encoded words of RFC 2047. */
export function decodeWords(text: string): string {
  const bytesOf = (kind: string, body: string) =>
    kind.toUpperCase() === "B"
      ? Buffer.from(body, "base64")
      : Buffer.from(
          body.replaceAll("_", " ").replace(/=([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16))),
          "latin1",
        );
  const words = text.split(/\s+/).map((word) => /^=\?utf-8\?([bq])\?([^?]*)\?=$/i.exec(word));
  if (!words.every((word) => word !== null)) return text;
  return Buffer.concat(words.map(([, kind, body]) => bytesOf(kind, body))).toString();
}

/** Parts an upload's metadata into its tags, if it has any, and the rest. */
export function splitMetadata(metadata: Record<string, string>): { tags?: Tags; rest: Record<string, string> } {
  const entries = Object.entries(metadata);
  const tags = entries
    .filter(([key]) => key.startsWith(METADATA_PREFIX))
    .map(([key, value]) => [key.slice(METADATA_PREFIX.length), decodeWords(value)]);
  const rest = Object.fromEntries(entries.filter(([key]) => !key.startsWith(METADATA_PREFIX)));
  return { tags: tags.length > 0 ? Object.fromEntries(tags) : undefined, rest };
}
