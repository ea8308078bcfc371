// The real bundles on an embedded stack, with the clients that a user would have.
import { fileURLToPath } from "node:url";
import { GetObjectCommand, PutObjectCommand } from "@aws-sdk/client-s3";
import { SubscribeCommand } from "@aws-sdk/client-sns";
import { CreateQueueCommand, SendMessageCommand } from "@aws-sdk/client-sqs";
import { ACCOUNT, REGION } from "../../cli/local/account.ts";
import type { ObjectWrite, SqsQueue } from "../../cli/local/emulator/index.ts";
import type { Denial } from "../../cli/local/gateway.ts";
import { type StackOptions, startStack } from "../../cli/local/stack.ts";
import type { TaskAnswer } from "../../cli/local/task-tokens.ts";
import { connect, type Notification, type Result } from "../../shared/client/index.ts";
import { awsClients } from "./aws-clients.ts";

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));

export type Service = Awaited<ReturnType<typeof startService>>;

export async function startService(options: Partial<StackOptions> = {}) {
  const stack = await startStack({ dist: DIST, ...options });
  const { UploadBucket, ResultBucket, RequestQueueUrl, TopicArn } = stack.wiring.outputs;
  const { s3, sqs, sns } = awsClients(stack.endpoint);
  const denials: Denial[] = [];
  const answers: TaskAnswer[] = [];
  stack.events.setMaxListeners(0);
  stack.events.on("denial", (denial) => denials.push(denial)).on("task", (answer) => answers.push(answer));

  /** Subscribes a new queue to the topic. The function returned gives all that has arrived there. */
  async function subscribe(name: string, attributes: Record<string, string> = {}): Promise<() => Notification[]> {
    const Endpoint = `arn:aws:sqs:${REGION}:${ACCOUNT}:${name}`;
    const Attributes = { RawMessageDelivery: "true", ...attributes };
    await sqs.send(new CreateQueueCommand({ QueueName: name }));
    await sns.send(new SubscribeCommand({ TopicArn, Protocol: "sqs", Endpoint, Attributes }));
    return () => stack.emulator.queue(Endpoint).messages.map(({ body }) => JSON.parse(body));
  }

  /** Resolves with the next write to a key of the result bucket. */
  function nextWrite(wanted: string): Promise<Buffer> {
    return new Promise((resolve) => {
      stack.events.on("write", function listen({ bucket, key, body }: ObjectWrite) {
        if (bucket !== ResultBucket || key !== wanted) return;
        stack.events.off("write", listen);
        resolve(body);
      });
    });
  }

  /** The queue that feeds a function. */
  function queueOf(functionName: string): SqsQueue {
    const source = stack.wiring.eventSources.find(({ target }) => target.name === functionName);
    return stack.emulator.queue(source?.queue.arn ?? "");
  }

  async function read(Key: string): Promise<Result> {
    const { Body } = await s3.send(new GetObjectCommand({ Bucket: ResultBucket, Key }));
    return JSON.parse((await Body?.transformToString()) ?? "");
  }

  function upload(Key: string, Body: string | Uint8Array, Metadata?: Record<string, string>) {
    return s3.send(new PutObjectCommand({ Bucket: UploadBucket, Key, Body, Metadata }));
  }

  /** Uploads a model, and reads its result from where the documentation says that it appears. */
  async function solveUpload(key: string, body: string | Uint8Array, metadata?: Record<string, string>) {
    await Promise.all([nextWrite(`results/${key}.json`), upload(key, body, metadata)]);
    return read(`results/${key}.json`);
  }

  function request(message: object | string, QueueUrl = RequestQueueUrl) {
    const MessageBody = typeof message === "string" ? message : JSON.stringify(message);
    return sqs.send(new SendMessageCommand({ QueueUrl, MessageBody }));
  }

  /** Whether no message for a function is waiting or being worked on, but for the expiries of signed uploads. */
  function isIdle(): boolean {
    const queues = stack.wiring.eventSources.map(({ queue }) => stack.emulator.queue(queue.arn));
    return queues.every(
      ({ messages, inflightMessages, delayedMessages }) =>
        messages.length + inflightMessages.size === 0 &&
        delayedMessages.every(({ body }) => JSON.parse(body).type === "expire"),
    );
  }

  const client = await connect({ local: stack.endpoint });
  const actions = { subscribe, nextWrite, queueOf, read, upload, solveUpload, request, isIdle };
  return { ...stack, ...actions, client, s3, sqs, sns, denials, answers };
}
