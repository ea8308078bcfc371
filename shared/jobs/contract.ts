// What callers send and receive. Types, validation and the OpenAPI description all come from these schemas.
import * as v from "valibot";
import { OptionsSchema, ResultSchema } from "../solver/index.ts";
import { MAX_KEY_BYTES, MAX_PAGE_SIZE, MAX_TASK_TOKEN_LENGTH } from "./limits.ts";
import { TagsSchema } from "./tags.ts";

export const CONTRACT_VERSION = 1;

// A schema's message says what a field must be, and is set in a sentence by validate.ts.
const PAGE_SIZE_RULE = `a whole number from 1 to ${MAX_PAGE_SIZE}`;

const version = v.literal(CONTRACT_VERSION);
const timestamp = v.pipe(v.string(), v.isoTimestamp());

function text(maxLength: number) {
  const rule = `a string of 1 to ${maxLength} characters`;
  return v.pipe(v.string(rule), v.nonEmpty(rule), v.maxLength(maxLength, rule));
}

function about<Schema extends v.GenericSchema>(schema: Schema, description: string) {
  return v.pipe(schema, v.description(description));
}

export const JobIdSchema = v.pipe(v.string(), v.regex(/^[0-9a-f]{32}$/));

export const SourceSchema = v.union(
  [
    v.strictObject({ text: about(v.string(), "The file's text") }),
    v.strictObject({ base64: about(v.string(), "The file's bytes, which may be gzipped") }),
    v.strictObject({ json: about(v.looseObject({}), "A JSON document, unquoted") }),
    v.strictObject({
      bucket: about(text(255), "The upload bucket, or one that the service was granted"),
      key: text(MAX_KEY_BYTES),
      versionId: v.optional(text(MAX_KEY_BYTES)),
    }),
  ],
  "an object with the fields {text}, {base64}, {json} or {bucket, key}, where json is an object and the rest are strings",
);

const idempotencyKey = v.optional(about(text(256), "Requests with the same key are one job"));

const tags = v.optional(TagsSchema);

const requestEntries = {
  version: v.optional(version),
  name: v.optional(about(text(MAX_KEY_BYTES), "What the result calls the model")),
  start: v.optional(about(SourceSchema, "A solution to begin from")),
  scenarios: v.optional(about(SourceSchema, "A scenario table, which makes the job a batch")),
  options: v.optional(OptionsSchema),
  tags,
  idempotencyKey,
};

export const CreateJobSchema = v.strictObject({
  ...requestEntries,
  model: v.optional(about(SourceSchema, "Leave it out to get a signed upload")),
});

export const TaskTokenSchema = text(MAX_TASK_TOKEN_LENGTH);

/** A message on the request queue. */
export const QueueRequestSchema = v.strictObject({
  ...requestEntries,
  model: SourceSchema,
  taskToken: v.optional(TaskTokenSchema),
});

export const RetryJobSchema = v.strictObject({
  version: v.optional(version),
  options: v.optional(about(OptionsSchema, "Those left out stay as the first job had them")),
  tags,
  idempotencyKey,
});

export const CreateQuerySchema = v.object({
  md5: v.optional(
    about(
      v.pipe(v.string(), v.regex(/^[0-9a-fA-F]{32}$/, "32 hexadecimal digits, as md5sum prints them")),
      "Of the model that is to follow by signed upload. A bucket with Object Lock needs it",
    ),
  ),
});

export const ListQuerySchema = v.strictObject({
  limit: v.optional(
    v.pipe(
      v.number(PAGE_SIZE_RULE),
      v.integer(PAGE_SIZE_RULE),
      v.minValue(1, PAGE_SIZE_RULE),
      v.maxValue(MAX_PAGE_SIZE, PAGE_SIZE_RULE),
    ),
    20,
  ),
  cursor: v.optional(
    about(
      v.pipe(v.string(), v.regex(/^\d{13}-[0-9a-f]{32}$/, "the cursor of the page before")),
      "From the page before",
    ),
  ),
});

export const FaultSchema = v.object({ code: v.string(), message: v.string() });

/** A result without its long parts. */
export const SummarySchema = v.object({
  ...v.pick(ResultSchema, ["status", "stop", "objective", "bound", "gap", "seconds", "gbSeconds"]).entries,
  error: v.optional(FaultSchema),
});

export const StatusCountsSchema = v.record(v.string(), v.number());

const BatchProgressSchema = v.object({
  total: v.optional(about(v.number(), "The number of scenarios, once the table has been read")),
  ended: v.number(),
  statuses: about(StatusCountsSchema, "How many have ended in each status"),
  cancelled: v.boolean(),
});

const batch = v.optional(about(BatchProgressSchema, "For a job with scenarios"));

export const ViaSchema = about(v.picklist(["upload", "queue", "api"]), "The way by which the job came in");

const UploadFormSchema = v.object({
  url: v.string(),
  fields: about(v.record(v.string(), v.string()), "POST these as a multipart form, then the model as `file`"),
  maxBytes: v.number(),
  expiresAt: timestamp,
});

export const JobSchema = v.object({
  version,
  id: JobIdSchema,
  name: v.string(),
  state: v.picklist(["awaiting-upload", "queued", "running", "done"]),
  via: ViaSchema,
  createdAt: timestamp,
  finishedAt: v.optional(timestamp),
  options: v.optional(about(v.object(OptionsSchema.entries), "Absent where they could not be read")),
  tags,
  retryOf: v.optional(JobIdSchema),
  batch,
  partOf: v.optional(about(JobIdSchema, "The batch that made this job")),
  scenario: v.optional(about(v.string(), "The scenario of that batch which it answers")),
  summary: v.optional(about(SummarySchema, "The outcome, or the best so far")),
  warnings: v.optional(about(v.array(FaultSchema), "What went wrong after the result was decided")),
  upload: v.optional(about(UploadFormSchema, "Only in the answer that creates a job with no model")),
});

export const JobListSchema = v.object({
  version,
  jobs: about(v.array(JobSchema), "Newest first"),
  cursor: v.optional(about(v.string(), "Present where more jobs follow")),
});

export const LinkSchema = v.object({
  bucket: v.string(),
  key: v.string(),
  url: about(v.string(), "Signed: it needs no credentials"),
  expiresAt: timestamp,
});

export const ResultLinksSchema = v.object({ version, job: JobSchema, result: LinkSchema, report: LinkSchema });
export const BestLinkSchema = v.object({ version, job: JobSchema, best: LinkSchema });
export const ErrorSchema = v.object({ version, error: FaultSchema });

/** What the topic and a task token are told when a job ends. */
export const NotificationSchema = v.object({
  version,
  id: JobIdSchema,
  name: v.string(),
  via: ViaSchema,
  idempotencyKey: v.optional(v.string()),
  tags,
  batch,
  ...SummarySchema.entries,
  result: LinkSchema,
  report: LinkSchema,
});

export type Source = v.InferInput<typeof SourceSchema>;
export type CreateJob = v.InferInput<typeof CreateJobSchema>;
export type QueueRequest = v.InferInput<typeof QueueRequestSchema>;
export type RetryJob = v.InferInput<typeof RetryJobSchema>;
export type Fault = v.InferOutput<typeof FaultSchema>;
export type Summary = v.InferOutput<typeof SummarySchema>;
export type StatusCounts = v.InferOutput<typeof StatusCountsSchema>;
export type BatchProgress = v.InferOutput<typeof BatchProgressSchema>;
export type UploadForm = v.InferOutput<typeof UploadFormSchema>;
export type Job = v.InferOutput<typeof JobSchema>;
export type JobList = v.InferOutput<typeof JobListSchema>;
export type Link = v.InferOutput<typeof LinkSchema>;
export type ResultLinks = v.InferOutput<typeof ResultLinksSchema>;
export type BestLink = v.InferOutput<typeof BestLinkSchema>;
export type Notification = v.InferOutput<typeof NotificationSchema>;
