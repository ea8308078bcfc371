// The job code, run from source against the embedded stack's S3, SQS and SNS, under each function's own policy.
// No poller runs: a test takes each message and decides when it is delivered, how often, and what fails.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { SendMessageCommand } from "@aws-sdk/client-sqs";
import * as v from "valibot";
import { afterAll, afterEach, beforeAll, expect, vi } from "vitest";
import { accessKeyOf } from "../../cli/local/instance.ts";
import { refuse } from "../../cli/local/refusal.ts";
import { startStack } from "../../cli/local/stack.ts";
import { answer } from "../../functions/api/operations.ts";
import { connect } from "../../shared/jobs/cloud.ts";
import { readConfig } from "../../shared/jobs/config.ts";
import { NotificationSchema } from "../../shared/jobs/contract.ts";
import { giveUpRequest, giveUpStage } from "../../shared/jobs/give-up.ts";
import { integerize } from "../../shared/jobs/integerize.ts";
import { jobKeys, uploadJobId } from "../../shared/jobs/keys.ts";
import { MAX_DELIVERIES } from "../../shared/jobs/limits.ts";
import { relax } from "../../shared/jobs/relax.ts";
import { acceptRequest } from "../../shared/jobs/requests.ts";
import { awsClients } from "../support/aws-clients.ts";

const WORK = { request: acceptRequest, relax, integerize };
const KILLED = { status: 400, code: "Killed", message: "The function is dead." };

/** `Date`, with a present that is so many milliseconds ahead. */
function datesAhead(skew) {
  const RealDate = Date;
  const now = () => RealDate.now() + skew();
  return new Proxy(RealDate, {
    get: (target, name) => (name === "now" ? now : target[name]),
    construct: (target, args, kind) => Reflect.construct(target, args.length > 0 ? args : [now()], kind),
  });
}

class Workbench {
  /** Every call that a function made, and every notification and task answer, since the test began. */
  calls = [];
  notifications = [];
  answers = [];
  denials = [];
  writes = [];
  /** Gives a refusal for a call that is to fail. */
  fault = undefined;
  clouds = {};
  #skew = 0;

  async start() {
    const template = JSON.parse(readFileSync("dist/template.json", "utf8"));
    for (const { Type, Properties } of Object.values(template.Resources)) {
      if (Type === "AWS::Lambda::EventSourceMapping") Properties.Enabled = false;
    }
    this.stack = await startStack({ dist: resolve("dist"), template, intercept: (call) => this.#see(call) });
    const { endpoint, wiring, events } = this.stack;
    events.on("task", (answered) => this.answers.push(answered));
    events.on("denial", (denial) => this.denials.push(denial));
    events.on("write", ({ key }) => this.writes.push({ key, text: this.text(key) }));
    Object.assign(this, awsClients(endpoint), { outputs: wiring.outputs });
    vi.stubEnv("AWS_ENDPOINT_URL", endpoint);
    for (const spec of wiring.functions) {
      vi.stubEnv("AWS_ACCESS_KEY_ID", accessKeyOf(spec));
      const cloud = connect(readConfig(spec.environment), { warn() {}, finished() {}, unanswered() {} });
      // A client keeps the credentials that it first finds.
      for (const client of [cloud.s3, cloud.results.s3, cloud.sqs, cloud.sns, await cloud.stepFunctions()]) {
        await client.config.credentials();
      }
      this.clouds[spec.name] = cloud;
    }
    vi.stubGlobal(
      "Date",
      datesAhead(() => this.#skew),
    );
    await this.settle();
  }

  async #see(call) {
    this.calls.push(call);
    const refusal = await this.fault?.(call);
    if (call.operation === "Publish" && (!refusal || refusal === "lose-reply")) {
      this.notifications.push(v.parse(NotificationSchema, JSON.parse(call.parameters.Message)));
    }
    return refusal?.code ? refuse(call, refusal) : refusal;
  }

  /** Moves the clock on, as a visibility timeout would. */
  wait(seconds) {
    this.#skew += 1000 * seconds;
  }

  /** Runs `work` as a function that dies after this many calls. Says whether it got that far. */
  async killedAfter(count, work) {
    let made = 0;
    this.fault = () => (made++ >= count ? KILLED : undefined);
    await Promise.allSettled([work()]);
    this.fault = undefined;
    this.wait(3);
    return made > count;
  }

  queue(name) {
    const { wiring, emulator } = this.stack;
    return emulator.queue(wiring.queues.find((queue) => queue.name.endsWith(`${name}-queue`)).arn);
  }

  /** Takes every message that is ready for a function. */
  async take(name) {
    return [
      ...(await this.#takeFrom(name, name)),
      ...(name === "integerize" ? await this.#takeFrom("extra", name) : []),
    ];
  }

  async #takeFrom(queueName, name) {
    const queue = this.queue(queueName);
    const batch = await this.stack.emulator.receive(queue, 10);
    for (const { ReceiptHandle } of batch) queue.deleteMessage(ReceiptHandle);
    const taken = batch.map(({ Body, MessageId }) => ({ queue: name, body: Body, messageId: MessageId, count: 0 }));
    return batch.length === 0 ? [] : [...taken, ...(await this.#takeFrom(queueName, name))];
  }

  /** Takes the expiry messages, or the workers that have yielded, without waiting for their delay. */
  takeDelayed(name = "relax") {
    const delayed = this.queue(name).delayedMessages.splice(0);
    const queue = name === "extra" ? "integerize" : name;
    return delayed.map(({ body, messageId }) => ({ queue, body, messageId, count: 0 }));
  }

  /** One delivery, to a function with this many seconds. After too many, the give-up function gets it. */
  deliver(message, seconds = 900) {
    const startedAt = Date.now();
    const { queue, body, messageId } = message;
    const delivery = {
      body,
      messageId,
      count: ++message.count,
      startedAt,
      deadline: startedAt + 1000 * seconds,
      gigabytes: 2,
    };
    if (message.count <= MAX_DELIVERIES) return WORK[queue](this.clouds[queue], delivery);
    return (queue === "request" ? giveUpRequest : giveUpStage)(this.clouds["give-up"], delivery);
  }

  giveUp(message) {
    message.count = MAX_DELIVERIES;
    return this.deliver(message);
  }

  /** Delivers everything on one queue, once. */
  async step(name, seconds) {
    const messages = await this.take(name);
    await Promise.all(messages.map((message) => this.deliver(message, seconds)));
    return messages.length;
  }

  async settle() {
    while ((await this.step("request")) + (await this.step("relax")) + (await this.step("integerize")) > 0);
  }

  /** Uploads a model, and gives its job's id with the event, which is taken off the queue. */
  async upload(key, body, metadata = { method: "pivot" }) {
    const Bucket = this.outputs.UploadBucket;
    await this.s3.send(new PutObjectCommand({ Bucket, Key: key, Body: body, Metadata: metadata }));
    const [event] = await this.take("relax");
    return { event, id: uploadJobId(Bucket, key, JSON.parse(event.body).Records[0].s3.object.sequencer) };
  }

  async solveUpload(key, body, metadata) {
    const { event, id } = await this.upload(key, body, metadata);
    await this.deliver(event);
    await this.settle();
    return this.result(id);
  }

  async request(message, QueueUrl = this.outputs.RequestQueueUrl) {
    const MessageBody = typeof message === "string" ? message : JSON.stringify(message);
    await this.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody }));
  }

  /** Calls a route such as `POST /jobs/{id}/cancel`. */
  api(routeKey, { id, body, query } = {}) {
    const text = typeof body === "string" ? body : JSON.stringify(body);
    return answer(this.clouds.api, { routeKey, pathParameters: { id }, queryStringParameters: query, body: text });
  }

  async create(body) {
    return (await this.api("POST /jobs", { body })).body;
  }

  async status(id) {
    return (await this.api("GET /jobs/{id}", { id })).body;
  }

  text(key) {
    return this.stack.emulator.objects.peekObject(this.outputs.ResultBucket, key)?.body.toString();
  }

  json(key) {
    return JSON.parse(this.text(key) ?? "null");
  }

  result(id) {
    return this.json(jobKeys(id).result);
  }

  /** Waits until a job has published a solution. */
  firstSolution(id) {
    const published = () => (this.json(jobKeys(id).best)?.objective ?? null) !== null && this.json(jobKeys(id).best);
    return vi.waitUntil(published, { timeout: 60_000, interval: 20 });
  }

  /** The promise that the service makes of every job. Gives the result. */
  expectEnded(id) {
    const keys = jobKeys(id);
    const versions = (key) => this.writes.filter((write) => write.key === key).map((write) => write.text);
    expect(new Set(versions(keys.result)).size).toBe(1);
    expect(versions(keys.best).at(-1)).toBe(this.text(keys.result));
    expect(this.text(keys.report)).toContain("<html");
    expect(this.json(keys.record).done).toBeDefined();
    const result = this.result(id);
    const told = this.notifications.filter((notification) => notification.id === id);
    expect(told.length).toBeGreaterThan(0);
    for (const { status, objective } of told) expect([status, objective]).toEqual([result.status, result.objective]);
    const sign = result.sense === "maximize" ? -1 : 1;
    const scores = versions(keys.best).map((text) => sign * (JSON.parse(text).objective ?? sign * Infinity));
    expect(scores).toEqual(scores.toSorted((a, b) => (a === b ? 0 : b - a)));
    return result;
  }
}

/** A workbench for one test file, on which a call that a policy denies fails the test. */
export function useWorkbench() {
  const bench = new Workbench();
  beforeAll(() => bench.start());
  afterAll(() => bench.stack.stop());
  afterEach(async () => {
    bench.fault = undefined;
    for (const name of Object.keys(WORK)) await bench.take(name);
    for (const name of ["relax", "extra"]) bench.takeDelayed(name);
    for (const log of [bench.calls, bench.notifications, bench.answers, bench.writes]) log.length = 0;
    expect(bench.denials.splice(0)).toEqual([]);
  });
  return bench;
}

/** The same message again under another id, as when its sender repeats itself. */
export function resent(message) {
  return { ...message, messageId: randomUUID(), count: 0 };
}

/** A pure LP with this optimum, which ends in the first stage. */
export function trivial(optimum) {
  return `Maximize\n obj: x\nSubject To\n cap: x <= ${optimum}\nEnd\n`;
}
