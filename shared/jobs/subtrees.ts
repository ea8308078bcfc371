// The queue of subtrees, which all jobs share. No function is bound to it: a worker that has no subtree asks for one.
// The workers notice a subtree that never arrives, so nothing here has to be sure.
import { setTimeout as sleep } from "node:timers/promises";
import {
  ChangeMessageVisibilityBatchCommand,
  DeleteMessageBatchCommand,
  type Message,
  ReceiveMessageCommand,
} from "@aws-sdk/client-sqs";
import * as v from "valibot";
import { decodeLetter, encodeLetter, type Incoming } from "../solver/index.ts";
import { type Cloud, together } from "./cloud.ts";
import { MESSAGE_VERSION, SubtreeMessageSchema, sendAll } from "./messages.ts";

type Subtrees = Extract<Incoming, { kind: "subtrees" }>;

/** A worker looks at as many as SQS gives, to find its own job's among the others', and hides them only briefly. */
const LOOK = { MaxNumberOfMessages: 10, VisibilityTimeout: 2, WaitTimeSeconds: 5 };
/** After finding only other jobs' subtrees it leaves those to their workers for about this long. */
const PAUSE_MS = 200;
/** Whoever finds one this old deletes it. Most such are of jobs that have ended. */
const STALE_MS = 10_000;

export function sendSubtrees(cloud: Cloud, id: string, { kind, subtrees }: Subtrees): Promise<void> {
  const messages = subtrees.map((subtree) => {
    const letter = Buffer.from(encodeLetter({ kind, subtrees: [subtree] })).toString("base64");
    return { version: MESSAGE_VERSION, type: "subtree", id, sentAt: Date.now(), letter } as const;
  });
  return sendAll(cloud, cloud.config.SUBTREE_QUEUE_URL, messages);
}

const BodySchema = v.pipe(v.string(), v.parseJson(), SubtreeMessageSchema);

/** One look at the queue. It takes one of the job's subtrees, if there is any. */
export async function receiveSubtree(cloud: Cloud, id: string, signal: AbortSignal): Promise<Incoming | undefined> {
  const { sqs, config } = cloud;
  const QueueUrl = config.SUBTREE_QUEUE_URL;
  const { Messages = [] } = await sqs.send(new ReceiveMessageCommand({ QueueUrl, ...LOOK }), { abortSignal: signal });
  let taken: Incoming | undefined;
  const spent: Message[] = [];
  const others: Message[] = [];
  for (const message of Messages) {
    const { success, output } = v.safeParse(BodySchema, message.Body);
    const isMine = success && !taken && output.id === id;
    if (isMine) taken = decodeLetter(Buffer.from(output.letter, "base64"));
    (isMine || !success || Date.now() - output.sentAt > STALE_MS ? spent : others).push(message);
  }
  const entriesOf = (messages: Message[]) => messages.map(({ ReceiptHandle }, k) => ({ Id: `${k}`, ReceiptHandle }));
  const shown = entriesOf(others).map((entry) => ({ ...entry, VisibilityTimeout: 0 }));
  await together([
    spent.length > 0 && sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries: entriesOf(spent) })),
    others.length > 0 && sqs.send(new ChangeMessageVisibilityBatchCommand({ QueueUrl, Entries: shown })),
  ]);
  if (!taken && others.length > 0) await sleep(PAUSE_MS * (0.5 + Math.random()), undefined, { signal });
  return taken;
}
