import { availableParallelism } from "node:os";
import pLimit from "p-limit";
import { type Host, Instance } from "./instance.ts";
import type { Outcome } from "./runtime.ts";
import type { FunctionSpec } from "./wiring.ts";

/** An instance that has had no work for this long gives its memory back, unless it is its function's last. */
const IDLE_MILLIS = 120_000;
/** How many instances of a function start without delay: one a core, and two so that one slow call blocks nothing. */
const READY_INSTANCES = Math.max(2, availableParallelism());
/** Further instances only help where those are stuck in long work, and starting one costs about this. */
const PATIENCE_MILLIS = 1000;

export interface InvocationEvent {
  readonly functionName: string;
  readonly event: unknown;
  readonly instance: Instance;
  readonly outcome: Promise<Outcome>;
}

interface Slot {
  readonly spec: FunctionSpec;
  readonly instance: Instance;
  /** Absent while idle, and infinite while the bundle is loading for an invocation. */
  busySince?: number;
  /** The queue whose messages it has, or last had. */
  source?: string;
  retirement?: NodeJS.Timeout;
}

/** Lambda's part: keeps warm instances of each function, and starts more as they are needed. */
export class Functions {
  readonly #host: Host;
  readonly #onInvocation: (invocation: InvocationEvent) => void;
  readonly #slots = new Set<Slot>();
  readonly #turns = pLimit(READY_INSTANCES);
  #stopped = false;

  constructor(host: Host, onInvocation: (invocation: InvocationEvent) => void) {
    this.#host = host;
    this.#onInvocation = onInvocation;
  }

  /** Starts an instance ahead of its first invocation. */
  warm(spec: FunctionSpec): void {
    this.#start(spec);
  }

  /**
   * Whether one more invocation is better begun now than left to wait for an instance that is nearly free. As on
   * Lambda, each queue scales by itself.
   */
  hasRoom(spec: FunctionSpec, source: string): boolean {
    const all = this.#slotsOf(spec);
    const slots = all.filter((slot) => slot.source === source);
    if (slots.length < READY_INSTANCES || all.some(({ busySince }) => busySince === undefined)) return true;
    return slots.every(({ busySince = 0 }) => performance.now() - busySince > PATIENCE_MILLIS);
  }

  /** Never rejects. */
  async invoke(spec: FunctionSpec, event: unknown, source?: string): Promise<Outcome> {
    if (this.#stopped) return { error: "The stack has stopped." };
    const slot = this.#slotsOf(spec).find(({ busySince }) => busySince === undefined) ?? this.#start(spec);
    const { instance } = slot;
    clearTimeout(slot.retirement);
    slot.source = source;
    slot.busySince = Number.POSITIVE_INFINITY;
    await instance.ready;
    slot.busySince = performance.now();
    const outcome = instance.invoke(event);
    this.#onInvocation({ functionName: spec.name, event, instance, outcome });
    await outcome;
    slot.busySince = undefined;
    slot.retirement = setTimeout(() => this.#slotsOf(spec).length > 1 && instance.kill("Idle"), IDLE_MILLIS).unref();
    return outcome;
  }

  /** For short invocations that no queue holds back: a burst of them waits, and does not start a process each. */
  invokeInTurn(spec: FunctionSpec, event: unknown): Promise<Outcome> {
    return this.#turns(() => this.invoke(spec, event));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    const instances = [...this.#slots].map(({ instance }) => instance);
    for (const instance of instances) instance.kill("The stack has stopped.");
    await Promise.all(instances.map(({ ended }) => ended));
  }

  #slotsOf(spec: FunctionSpec): Slot[] {
    return [...this.#slots].filter((slot) => slot.spec === spec && slot.instance.alive);
  }

  #start(spec: FunctionSpec): Slot {
    const slot = { spec, instance: new Instance(spec, this.#host) };
    this.#slots.add(slot);
    slot.instance.ended.then(() => this.#slots.delete(slot));
    return slot;
  }
}
