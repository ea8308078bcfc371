// A batch by upload: the model's metadata names the table, which is uploaded first.
import { isScenarioTable } from "../../model/scenarios/read.ts";
import type { Config } from "../config.ts";
import type { Location } from "../record.ts";
import { Refusal } from "../refusal.ts";
import { granted } from "../submit.ts";
import { decodeWords } from "../tags.ts";

/** The table that an upload's metadata names: by its key in the upload bucket, or as `s3://bucket/key`. */
export function tableOfMetadata(
  config: Config,
  { scenarios }: Record<string, string | undefined>,
): Location | undefined {
  if (scenarios === undefined) return undefined;
  const text = decodeWords(scenarios);
  const [, bucket = config.UPLOAD_BUCKET, key = text] = /^s3:\/\/([^/]+)\/(.+)$/s.exec(text) ?? [];
  if (key === "") throw new Refusal("invalid-option", "scenarios must be the key of a scenario table.");
  return granted(config, { bucket, key });
}

/** Such an upload is no model, and makes no job. Going by the name first spares every model a second unpacking. */
export function isUploadedTable({ key }: Location, bytes: Uint8Array): boolean {
  return /\.(csv|tsv|txt)(\.gz)?$/i.test(key) && isScenarioTable(bytes);
}
