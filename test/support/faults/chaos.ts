// What goes wrong around the functions: in their calls, in their queues and to their processes.
import { randomUUID } from "node:crypto";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import type { Call } from "../../../cli/local/calls.ts";
import type { SqsQueue } from "../../../cli/local/emulator/index.ts";
import type { InvocationEvent } from "../../../cli/local/functions.ts";
import type { Interceptor } from "../../../cli/local/gateway.ts";
import { jsonReply, type Reply, refuse } from "../../../cli/local/refusal.ts";
import type { Random } from "../../../shared/solver/core/random.ts";
import type { Service } from "../service.ts";

/** The chance of each fault: for a call, for a message, or for an invocation. */
const CHANCES = {
  "calls failed": 0.02,
  "calls throttled": 0.01,
  "calls delayed": 0.02,
  "replies lost": 0.01,
  "outages beyond the SDK's retries": 0.002,
  "conditional writes in conflict": 0.02,
  "batches failed with a 200": 0.1,
  "kills at a call": 0.004,
  "kills at a random moment": 0.02,
  "messages duplicated": 0.15,
  "messages held back": 0.15,
  "messages shown again while in use": 0.03,
  "subtrees lost": 0.15,
};

/** More than the functions' SDK clients make of one call. */
const OUTAGE_ATTEMPTS = 6;
const MAX_DELAY_MILLIS = 300;

type Fault = keyof typeof CHANCES;

/** The chance that an invocation is killed at some time within so long, if it is still running. */
export interface LateKills {
  readonly chance: number;
  readonly withinMillis: number;
}

export class Chaos {
  readonly counts = Object.fromEntries(Object.keys(CHANCES).map((fault) => [fault, 0])) as Record<Fault, number>;
  readonly #random: Random;
  readonly #running = new Set<InvocationEvent>();
  readonly #outages = new Map<string, number>();

  readonly #lateKills: LateKills | undefined;

  constructor(random: Random, lateKills?: LateKills) {
    this.#random = random;
    this.#lateKills = lateKills;
  }

  readonly intercept: Interceptor = async (call, functionName) => {
    // A signed URL bears a function's key, but its user is the client.
    if (call.form || call.query.has("X-Amz-Signature")) return undefined;
    if (this.#happens("calls delayed")) await new Promise((resolve) => this.#soon(() => resolve(undefined)));
    if (this.#happens("kills at a call")) {
      const callers = [...this.#running].filter((invocation) => invocation.functionName === functionName);
      callers[this.#random.below(callers.length)]?.instance.kill("Killed by the fault test");
      // Just before the call takes effect, or just after.
      return this.#random.below(2) ? refuse(call, { status: 500, code: "InternalError", message: "" }) : "lose-reply";
    }
    return this.#failure(call, functionName) ?? (this.#happens("replies lost") ? "lose-reply" : undefined);
  };

  attach(service: Service): void {
    for (const { arn } of service.wiring.queues) this.#disturb(service.emulator.queue(arn));
    service.events.on("invocation", (invocation) => this.#watch(invocation, service));
  }

  #happens(fault: Fault): boolean {
    const happens = this.#random.next() < CHANCES[fault];
    if (happens) this.counts[fault]++;
    return happens;
  }

  #soon(action: () => void): void {
    setTimeout(action, MAX_DELAY_MILLIS * this.#random.next() ** 2);
  }

  #failure(call: Call, functionName: string): Reply | undefined {
    const fail = (status: number, code: string) => refuse(call, { status, code, message: "Injected" });
    const subject = [functionName, call.operation, call.key].join();
    const outage =
      this.#outages.get(subject) || (this.#happens("outages beyond the SDK's retries") ? OUTAGE_ATTEMPTS : 0);
    if (outage > 0) this.#outages.set(subject, outage - 1);
    if (outage > 0 || this.#happens("calls failed")) return fail(500, "InternalError");
    if (this.#happens("calls throttled"))
      return call.service === "s3" ? fail(503, "SlowDown") : fail(400, "Throttling");
    const conditional = call.operation === "PutObject" && (call.headers["if-match"] ?? call.headers["if-none-match"]);
    if (conditional && this.#happens("conditional writes in conflict")) return fail(409, "ConditionalRequestConflict");
    if (call.operation !== "SendMessageBatch" || !this.#happens("batches failed with a 200")) return undefined;
    const { Entries }: { Entries: { Id: string }[] } = JSON.parse(call.body.toString());
    const Failed = Entries.map(({ Id }) => ({ Id, Code: "InternalError", SenderFault: false }));
    return jsonReply(200, { Successful: [], Failed });
  }

  #disturb(queue: SqsQueue): void {
    const enqueue = queue.enqueue.bind(queue);
    const holdBack = (message: Parameters<typeof enqueue>[0]) =>
      enqueue({ ...message, delayUntil: (message.delayUntil ?? Date.now()) + this.#random.below(MAX_DELAY_MILLIS) });
    queue.enqueue = (message) => {
      // SQS loses nothing, but a subtree is deleted as it is taken, and its taker may die.
      if (queue.name.includes("subtree") && this.#happens("subtrees lost")) return;
      if (this.#happens("messages duplicated")) {
        // SQS repeats a message under its own id. S3 repeats an event, and a function a send, under a new one.
        const fresh = !queue.name.includes("request") && this.#random.below(2) === 1;
        holdBack({ ...message, messageId: fresh ? randomUUID() : message.messageId });
      }
      (this.#happens("messages held back") ? holdBack : enqueue)(message);
    };
  }

  #killLate(invocation: InvocationEvent): void {
    if (!this.#lateKills || this.#random.next() >= this.#lateKills.chance) return;
    const kill = () => {
      if (!this.#running.has(invocation)) return;
      this.counts["kills at a random moment"]++;
      invocation.instance.kill("Killed by the fault test");
    };
    setTimeout(kill, this.#lateKills.withinMillis * this.#random.next()).unref();
  }

  async #watch(invocation: InvocationEvent, service: Service): Promise<void> {
    const records = (invocation.event as Partial<SQSEvent>).Records ?? [];
    const showAgain = ({ eventSourceARN, receiptHandle }: SQSEvent["Records"][number]) =>
      service.emulator.queue(eventSourceARN).changeVisibility(receiptHandle, 0);
    this.#running.add(invocation);
    if (this.#happens("kills at a random moment"))
      this.#soon(() => invocation.instance.kill("Killed by the fault test"));
    this.#killLate(invocation);
    for (const record of records) {
      if (this.#happens("messages shown again while in use")) this.#soon(() => showAgain(record));
    }
    const outcome = await invocation.outcome;
    this.#running.delete(invocation);
    // Where the function could not shorten a failed message's visibility, the test does not sit out the minutes.
    // Nor after a death, when a call that was delayed could hide the message anew.
    const failures = "result" in outcome ? ((outcome.result as Partial<SQSBatchResponse>).batchItemFailures ?? []) : [];
    for (const record of records) {
      if ("error" in outcome || failures.some(({ itemIdentifier }) => itemIdentifier === record.messageId))
        showAgain(record);
    }
  }
}
