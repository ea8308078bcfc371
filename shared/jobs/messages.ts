// The messages on the queues between the functions.
import { SendMessageBatchCommand, SendMessageCommand } from "@aws-sdk/client-sqs";
import * as v from "valibot";
import { type Cloud, together } from "./cloud.ts";
import { JobIdSchema } from "./contract.ts";
import { asciiJson } from "./notify.ts";
import { ClaimSchema, RecordSchema } from "./record.ts";
import { type Upload, uploadsIn } from "./upload-events.ts";

export type { Upload };

export const MESSAGE_VERSION = 1;

/** SQS's most for one call. */
const BATCH_SIZE = 10;
/** A call can fail in part with status 200, which the SDK does not try again. */
const SEND_ATTEMPTS = 4;

const version = v.literal(MESSAGE_VERSION);

const MessageSchema = v.variant("type", [
  // It holds the whole record because it is sent before the record is stored: so no job is stored and then forgotten.
  v.object({ version, type: v.literal("relax"), job: RecordSchema }),
  v.object({ version, type: v.literal("expire"), job: RecordSchema }),
  v.object({
    version,
    type: v.literal("integerize"),
    id: JobIdSchema,
    worker: v.number(),
    leg: v.number(),
    /** How many of its legs have been cut short, for other jobs or for want of memory. */
    yields: v.optional(v.number()),
    /** What the first stage used, which a short job has written nowhere else. */
    relax: v.optional(ClaimSchema),
  }),
  v.object({
    version,
    type: v.literal("batch"),
    id: JobIdSchema,
    createdAt: v.string(),
    step: v.picklist(["send", "cancel", "collect"]),
    group: v.number(),
  }),
]);

/** On the queue of subtrees. */
export const SubtreeMessageSchema = v.object({
  version,
  type: v.literal("subtree"),
  id: JobIdSchema,
  sentAt: v.number(),
  /** In base64. */
  letter: v.string(),
});

export type Message = v.InferOutput<typeof MessageSchema>;
export type IntegerizeMessage = Extract<Message, { type: "integerize" }>;
export type BatchMessage = Extract<Message, { type: "batch" }>;
export type Task = Message | Upload;

/** One delivery of a message, and the invocation that has it. Times are milliseconds since 1970. */
export interface Delivery {
  readonly body: string;
  readonly messageId: string;
  /** 1 the first time. */
  readonly count: number;
  readonly startedAt: number;
  /** When the function is killed. */
  readonly deadline: number;
  readonly gigabytes: number;
}

/** What a message asks for: nothing, for S3's test event and for folders. Throws on one that it cannot read. */
export function parseTasks(body: string): Task[] {
  const message = JSON.parse(body);
  return uploadsIn(message ?? {}) ?? [v.parse(MessageSchema, message)];
}

/** The message for the leg after one that was cut short, which does not count towards the most that a search may have. */
export function cutShort(message: IntegerizeMessage): IntegerizeMessage {
  return { ...message, leg: message.leg + 1, yields: (message.yields ?? 0) + 1 };
}

export async function sendToRelax(
  { sqs, config }: Cloud,
  message: Message,
  { delaySeconds, queueUrl = config.RELAX_QUEUE_URL }: { delaySeconds?: number; queueUrl?: string } = {},
): Promise<void> {
  await sqs.send(
    new SendMessageCommand({ QueueUrl: queueUrl, MessageBody: asciiJson(message), DelaySeconds: delaySeconds }),
  );
}

interface Sending {
  readonly delaySeconds?: number;
  /** By default, those of this function's tier. */
  readonly queues?: { readonly integerize: string; readonly extra: string };
}

/** A job's first worker goes to one queue, and then its others to another. */
export async function sendToIntegerize(cloud: Cloud, messages: IntegerizeMessage[], sending: Sending = {}) {
  const { INTEGERIZE_QUEUE_URL: integerize, EXTRA_QUEUE_URL: extra } = cloud.config;
  const { delaySeconds, queues = { integerize, extra } } = sending;
  const first = messages.filter(({ worker }) => worker === 0);
  const others = messages.filter(({ worker }) => worker > 0);
  await sendAll(cloud, queues.integerize, first, delaySeconds);
  await sendAll(cloud, queues.extra, others, delaySeconds);
}

export async function sendAll(
  { sqs }: Cloud,
  QueueUrl: string,
  messages: (Message | v.InferOutput<typeof SubtreeMessageSchema>)[],
  DelaySeconds?: number,
): Promise<void> {
  const entries = messages.map((message, index) => ({ Id: `${index}`, MessageBody: asciiJson(message), DelaySeconds }));
  const send = async (batch: number) => {
    let Entries = entries.slice(batch * BATCH_SIZE, (batch + 1) * BATCH_SIZE);
    for (let attempt = 1; Entries.length > 0; attempt++) {
      const { Failed = [] } = await sqs.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      Entries = Entries.filter(({ Id }) => Failed.some((failed) => failed.Id === Id));
      if (Failed.length > 0 && attempt === SEND_ATTEMPTS) {
        // All are then sent again, and whoever takes them drops the duplicates.
        throw new Error(`SQS refused ${Failed.length} of a batch of messages: ${Failed[0].Code}`);
      }
    }
  };
  await together(Array.from({ length: Math.ceil(entries.length / BATCH_SIZE) }, (_, batch) => send(batch)));
}
