// The entry of dist/local/emulator.cjs. fauxqs loads on Node 20 only as a bundle, so elsewhere import only types.
// `buildApp` takes stores, but the package does not export their classes: hence the paths, and the pinned version.
import type { IncomingMessage, ServerResponse } from "node:http";
import { json } from "node:stream/consumers";
import { buildApp } from "fauxqs";
import { SnsStore } from "../../../node_modules/fauxqs/dist/sns/snsStore.js";
import { receiveMessage } from "../../../node_modules/fauxqs/dist/sqs/actions/receiveMessage.js";
import { type SqsQueue, SqsStore } from "../../../node_modules/fauxqs/dist/sqs/sqsStore.js";
import { REGION } from "../account.ts";
import type { Call } from "../calls.ts";
import { type Reply, refuse, xmlReply } from "../refusal.ts";
import { matches, objectCreated, type RuleSpec } from "../upload-rules.ts";
import type { Wiring } from "../wiring.ts";
import { ObjectStore, type ObjectWrite } from "./object-store.ts";
import { queryToJson, resultToXml } from "./sqs-query.ts";

export type { ObjectWrite, SqsQueue };
export type Message = NonNullable<Awaited<ReturnType<typeof receiveMessage>>["Messages"]>[number];

/** The most that SQS hands over in one call. */
const MAX_RECEIVE = 10;

/** S3, SQS and SNS in memory. It listens nowhere: the gateway passes calls on to it. */
export class Emulator {
  readonly objects: ObjectStore;
  readonly queues = new SqsStore();
  readonly #topics = new SnsStore();
  readonly #calls = new WeakMap<IncomingMessage, Call>();
  readonly #app: ReturnType<typeof buildApp>;
  #rules: readonly RuleSpec[] = [];

  constructor(onWrite: (write: ObjectWrite) => void) {
    this.objects = new ObjectStore((write) => {
      onWrite(write);
      this.#applyRules(write);
    });
    // Without a host of its own, a queue's URL takes the address that was called, which needs no name lookup.
    this.queues.host = "";
    const stores = { sqsStore: this.queues, snsStore: this.#topics, s3Store: this.objects };
    this.#app = buildApp({ logger: false, defaultRegion: REGION, stores });
    // The gateway has read the body, of whatever size and type, and decoded the key.
    this.#app.removeAllContentTypeParsers();
    this.#app.addContentTypeParser("*", async ({ raw }: { raw: IncomingMessage }, payload: IncomingMessage) =>
      this.#calls.has(raw) ? undefined : json(payload),
    );
    this.#app.addHook("preHandler", (request, _reply, done) => {
      const call = this.#calls.get(request.raw);
      if (call) request.body = call.service === "s3" ? call.body : call.parameters;
      if (call?.key) (request.params as Record<string, string>)["*"] = call.key;
      done();
    });
    this.#app.addHook("onSend", (request, reply, _payload, done) => {
      const call = this.#calls.get(request.raw);
      if (call?.operation === "GetObject" && reply.statusCode < 300) {
        for (const [name, value] of call.query) if (name.startsWith("response-")) reply.header(name.slice(9), value);
      }
      done();
    });
  }

  async create(wiring: Wiring): Promise<void> {
    for (const bucket of wiring.buckets) this.objects.createBucket(bucket);
    for (const topic of wiring.topics) this.#topics.createTopic(topic, undefined, undefined, REGION);
    for (const { name, url, arn, attributes } of wiring.queues) this.queues.createQueue(name, url, arn, attributes);
    for (const { bucket, targets } of wiring.notifications) {
      this.objects.createBucket(bucket);
      this.objects.putBucketNotificationConfiguration(bucket, {
        queueConfigurations: targets,
        topicConfigurations: [],
      });
      // S3 tries each new destination with a message that has no `Records`.
      const test = { Service: "Amazon S3", Event: "s3:TestEvent", Time: new Date().toISOString(), Bucket: bucket };
      for (const { arn } of targets) this.queue(arn).enqueue(SqsStore.createMessage(JSON.stringify(test)));
    }
    this.#rules = wiring.rules;
    await this.#app.ready();
  }

  #applyRules(write: ObjectWrite): void {
    if (this.#rules.length === 0) return;
    const event = objectCreated(write);
    for (const { pattern, queueArn } of this.#rules) {
      if (matches(pattern, event)) this.queue(queueArn).enqueue(SqsStore.createMessage(JSON.stringify(event)));
    }
  }

  queue(arn: string): SqsQueue {
    return this.queues.getQueueByArn(arn) as SqsQueue;
  }

  /** Takes what is ready, without waiting. */
  async receive(queue: SqsQueue, count: number): Promise<Message[]> {
    const request = {
      QueueUrl: queue.url,
      MaxNumberOfMessages: Math.min(count, MAX_RECEIVE),
      WaitTimeSeconds: 0,
      MessageSystemAttributeNames: ["All"],
    };
    return (await receiveMessage(request, this.queues)).Messages ?? [];
  }

  /** Answers a call in SQS's older protocol by way of the newer one. */
  async answerQuery(call: Call): Promise<Reply> {
    const answer = await this.#app.inject({
      method: "POST",
      url: "/",
      headers: {
        host: call.headers.host?.replace(/^[^:]*/, "127.0.0.1"),
        "content-type": "application/x-amz-json-1.0",
        "x-amz-target": `AmazonSQS.${call.operation}`,
      },
      payload: JSON.stringify(queryToJson(call.parameters)),
    });
    const result = answer.json();
    if (answer.statusCode === 200) return xmlReply(200, resultToXml(call.operation, result));
    return refuse(call, {
      status: answer.statusCode,
      code: String(result.__type).split("#")[1],
      message: result.message,
    });
  }

  answer(call: Call, request: IncomingMessage, response: ServerResponse): void {
    this.#calls.set(request, call);
    const path = call.bucket ? `/${encodeURIComponent(call.bucket)}${call.key ? "/key" : ""}` : "/";
    request.url = `${path}?${call.query}`;
    request.headers.host = `127.0.0.1:${request.socket.localPort}`;
    this.#app.routing(request, response);
  }
}
