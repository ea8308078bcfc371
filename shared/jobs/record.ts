// The job record: what was asked, who is working on it, and who waits for the answer.
import * as v from "valibot";
import { OptionsSchema } from "../solver/index.ts";
import { type Fault, FaultSchema, JobIdSchema, StatusCountsSchema, SummarySchema, ViaSchema } from "./contract.ts";
import { TagsSchema } from "./tags.ts";

export const RECORD_VERSION = 1;

const LocationSchema = v.object({
  bucket: v.string(),
  key: v.string(),
  versionId: v.optional(v.string()),
  /** Without quotes. Set for an upload, which is answered as it was when its event was sent. */
  etag: v.optional(v.string()),
});

/** The latest invocation of the relax stage, or of one worker. Times are milliseconds since 1970. */
export const ClaimSchema = v.object({
  messageId: v.string(),
  /** How many invocations this search has been handed on through. */
  leg: v.number(),
  since: v.number(),
  /** When it ended, or until then the latest that it can. */
  until: v.number(),
  gigabytes: v.number(),
  /** What the invocations before it used. */
  earlierGbSeconds: v.number(),
  /** Set when this worker has no more to do while others may. */
  ended: v.optional(v.picklist(["local-optimum", "failed"])),
});

/** How far a job with scenarios has got. */
const BatchSchema = v.object({
  /** Set once the model and the table are read and stored. */
  total: v.optional(v.number()),
  cancelled: v.optional(v.boolean()),
  /** These are set once every member has ended: the message that is to end the batch, and the members' sums. */
  collector: v.optional(v.string()),
  statuses: v.optional(StatusCountsSchema),
  gbSeconds: v.optional(v.number()),
});

/** A job that a batch made. The base model's has no index and no scenario. */
const MemberSchema = v.object({
  batch: v.object({ id: JobIdSchema, createdAt: v.string() }),
  total: v.number(),
  index: v.optional(v.number()),
  scenario: v.optional(v.string()),
  /** How many of its group were sent at first. Each that ends sends one more. Absent where all were sent at once. */
  window: v.optional(v.number()),
});

export const RecordSchema = v.object({
  version: v.literal(RECORD_VERSION),
  id: JobIdSchema,
  name: v.string(),
  via: ViaSchema,
  createdAt: v.string(),
  options: v.optional(v.object(OptionsSchema.entries)),
  tags: v.optional(TagsSchema),
  /** Absent until a signed upload arrives. */
  model: v.optional(LocationSchema),
  start: v.optional(LocationSchema),
  scenarios: v.optional(LocationSchema),
  batch: v.optional(BatchSchema),
  member: v.optional(MemberSchema),
  /** For a plain upload and its retries: the place among the uploads to that key. */
  sequencer: v.optional(v.string()),
  retryOf: v.optional(JobIdSchema),
  idempotencyKey: v.optional(v.string()),
  /** Tells a repeated request from a different one with the same idempotency key. */
  fingerprint: v.optional(v.string()),
  /** Why the job ends without being solved. */
  refusal: v.optional(FaultSchema),
  taskTokens: v.optional(v.array(v.string())),
  /** By worker number, and `relax`. */
  claims: v.optional(v.record(v.string(), ClaimSchema)),
  /** The claims whose holders a cancellation has asked to publish what they have, and who have yet to. */
  askedToPublish: v.optional(v.array(v.string())),
  /** The last error that a function caught, and on which delivery. A function that was killed leaves none. */
  lastError: v.optional(v.object({ message: v.string(), delivery: v.number() })),
  /** Set once a worker has retired for want of memory. */
  shortage: v.optional(FaultSchema),
  /** What went wrong once the result was decided, and could no longer go into it. */
  warnings: v.optional(v.array(FaultSchema)),
  /** Set once the files are stored, the topic is told and every token above is answered. */
  done: v.optional(v.object({ at: v.string(), summary: SummarySchema })),
});

export type Location = v.InferOutput<typeof LocationSchema>;
export type Claim = v.InferOutput<typeof ClaimSchema>;
export type Member = v.InferOutput<typeof MemberSchema>;
export type JobRecord = v.InferOutput<typeof RecordSchema>;

export const RELAX_CLAIM = "relax";

export function isAwaitingUpload(record: JobRecord): boolean {
  return !record.model && !record.refusal;
}

/** Each is kept once, so a record stays small however often it comes. */
export function withWarnings(record: JobRecord, faults: readonly (Fault | undefined)[]): JobRecord {
  const all = [...(record.warnings ?? []), ...faults].filter((fault) => fault !== undefined);
  const warnings = [...new Map(all.map((fault) => [fault.message, fault])).values()];
  return warnings.length > 0 ? { ...record, warnings } : record;
}

/** Whether another message has taken over this piece of work. That one stays on its queue until the work is done. */
export function isSuperseded(record: JobRecord, name: string, mine: Pick<Claim, "leg" | "messageId">): boolean {
  const held = record.claims?.[name];
  if (!held) return false;
  return held.leg > mine.leg || (held.leg === mine.leg && held.messageId !== mine.messageId);
}

function gbSecondsOf(claim: Claim, now: number): number {
  return claim.earlierGbSeconds + (claim.gigabytes * Math.max(0, Math.min(now, claim.until) - claim.since)) / 1000;
}

/** The record with these claims in place of the older ones, whose use is carried over. */
export function withClaims(record: JobRecord, claims: Record<string, Claim>): JobRecord {
  const merged = { ...record.claims };
  for (const [name, claim] of Object.entries(claims)) {
    const held = merged[name];
    if (held && held.since > claim.since && !claim.ended) continue;
    const same = held?.since === claim.since;
    const earlierGbSeconds = !held ? 0 : same ? held.earlierGbSeconds : gbSecondsOf(held, claim.since);
    // A leg stays with the message that took it first, since the others have been dropped on the strength of that.
    const { messageId } = held?.leg === claim.leg ? held : claim;
    merged[name] = { ...claim, messageId, earlierGbSeconds, ended: held?.ended ?? claim.ended };
  }
  return { ...record, claims: merged };
}

/** Memory times time, over every solving invocation so far. */
export function gbSecondsUsed(record: JobRecord, now: number): number {
  const total = Object.values(record.claims ?? {}).reduce((sum, claim) => sum + gbSecondsOf(claim, now), 0);
  return Math.round((total + (record.batch?.gbSeconds ?? 0)) * 1000) / 1000;
}
