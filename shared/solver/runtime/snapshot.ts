import { createHash } from "node:crypto";
import type { Model } from "../../model/model.ts";
import type { Solution } from "../core/findings.ts";
import type { Options } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { Plan } from "../portfolio/search.ts";
import { decodeStorable, encodeStorable } from "./storable.ts";

// A snapshot is the magic word, the format's version, the plan's version, a SHA-256 digest of the rest, and the rest.
const MAGIC = "SUPERBAS";
const FORMAT_AT = 8;
const PLAN_AT = 12;
const DIGEST_AT = 16;
const BODY_AT = 48;

const FORMAT_VERSION = 1;
/**
 * Raise this whenever the plan, presolve's map, the choice of units or the formulation of special constraints changes.
 * A plan of another version is left aside and the relaxation solved again, so such a change needs no new format.
 */
export const PLAN_VERSION = 2;

/** What the first stage hands to the second. */
export interface Snapshot {
  readonly model: Model;
  readonly options: Options;
  /** Absent where the first stage did not get as far as a root. */
  readonly plan?: Plan;
  /** The result so far, without its values. */
  readonly summary: Result;
  readonly best?: Solution;
}

export class SnapshotError extends Error {
  override readonly name = "SnapshotError";

  constructor(
    readonly code: "snapshot-damaged" | "snapshot-version",
    message: string,
  ) {
    super(message);
  }
}

function digestOf(snapshot: Buffer): Buffer {
  return createHash("sha256").update(snapshot.subarray(BODY_AT)).digest();
}

export function encodeSnapshot(snapshot: Snapshot): Uint8Array {
  const bytes = Buffer.concat([Buffer.alloc(BODY_AT), ...encodeStorable(snapshot)]);
  bytes.write(MAGIC, "latin1");
  bytes.writeUInt32LE(FORMAT_VERSION, FORMAT_AT);
  bytes.writeUInt32LE(PLAN_VERSION, PLAN_AT);
  digestOf(bytes).copy(bytes, DIGEST_AT);
  return bytes;
}

export function decodeSnapshot(stored: Uint8Array): Snapshot {
  const bytes = Buffer.from(stored.buffer, stored.byteOffset, stored.byteLength);
  const damaged = () => new SnapshotError("snapshot-damaged", "The job's snapshot is damaged. Submit the model again.");
  if (bytes.length < BODY_AT || bytes.toString("latin1", 0, FORMAT_AT) !== MAGIC) throw damaged();
  const version = bytes.readUInt32LE(FORMAT_AT);
  if (version > FORMAT_VERSION) {
    throw new SnapshotError(
      "snapshot-version",
      `The job's snapshot has format ${version}, and this release reads up to ${FORMAT_VERSION}. ` +
        "Upgrade Superbasic, or submit the model again.",
    );
  }
  if (version === 0 || !digestOf(bytes).equals(bytes.subarray(DIGEST_AT, BODY_AT))) throw damaged();
  const snapshot = decodeStorable(bytes.subarray(BODY_AT)) as Snapshot;
  return bytes.readUInt32LE(PLAN_AT) === PLAN_VERSION ? snapshot : { ...snapshot, plan: undefined };
}
