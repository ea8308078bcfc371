import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { requireBundle } from "../../shared/solver/index.ts";
import type { Emulator, ObjectWrite } from "./emulator/index.ts";
import { pollQueue } from "./event-source.ts";
import { Functions, type InvocationEvent } from "./functions.ts";
import { type Denial, type Interceptor, serve } from "./gateway.ts";
import type { Host } from "./instance.ts";
import { type TaskAnswer, TaskTokens } from "./task-tokens.ts";
import type { Template } from "./template.ts";
import { Throttle } from "./throttle.ts";
import { readWiring, type Wiring } from "./wiring.ts";

export interface StackOptions {
  /** The build's `dist` folder. */
  readonly dist: string;
  /** By default, any free port. */
  readonly port?: number;
  /** How many instances of each function to start at once. */
  readonly warm?: Readonly<Record<string, number>>;
  /** Variables that every function gets in place of the template's. */
  readonly environment?: Host["environment"];
  readonly onLog?: Host["onLog"];
  /** For tests: another template than the build's, another Node than this one, and a hand in every call. */
  readonly template?: Template;
  readonly node?: string;
  readonly intercept?: Interceptor;
}

interface StackEvents {
  write: [ObjectWrite];
  invocation: [InvocationEvent];
  denial: [Denial];
  task: [TaskAnswer];
}

export interface Stack {
  readonly endpoint: string;
  readonly wiring: Wiring;
  readonly emulator: Emulator;
  readonly events: EventEmitter<StackEvents>;
  /** Ends every instance and drops all that is stored. */
  stop(): Promise<void>;
}

/** Runs the service that the template describes, on 127.0.0.1. */
export async function startStack(options: StackOptions): Promise<Stack> {
  const { dist, port = 0, warm = {}, node = process.execPath, environment, onLog, intercept } = options;
  const template = options.template ?? JSON.parse(readFileSync(join(dist, "template.json"), "utf8"));
  const events = new EventEmitter<StackEvents>();
  // Clients close idle connections. If the server did, one could be closed just as a client reused it.
  const server = createServer({ keepAliveTimeout: 0, requestTimeout: 0 });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const functions = new Functions({ dist, node, endpoint, environment, onLog }, (invocation) =>
    events.emit("invocation", invocation),
  );
  const polling = new AbortController();

  async function stop(): Promise<void> {
    polling.abort();
    server.close();
    await functions.stop();
    server.closeAllConnections();
  }

  try {
    const wiring = readWiring(template, endpoint);
    // The instances load while this process loads the emulator.
    for (const spec of wiring.functions) {
      const most = wiring.eventSources.find(({ target }) => target === spec)?.maxConcurrency ?? 1;
      for (let count = Math.min(warm[spec.name] ?? 0, most); count > 0; count--) functions.warm(spec);
    }
    const bundle = join(dist, "local", "emulator.cjs");
    const loaded = requireBundle(bundle, createRequire(bundle)) as typeof import("./emulator/index.ts");
    const emulator = new loaded.Emulator((write) => events.emit("write", write));
    const created = emulator.create(wiring);
    const taskTokens = new TaskTokens((answer) => events.emit("task", answer));
    const onDenial = (denial: Denial) => void events.emit("denial", denial);
    const throttle = wiring.throttle && new Throttle(wiring.throttle);
    const backends = { wiring, emulator, functions, taskTokens, throttle, onDenial, intercept };
    server.on("request", (request, response) => created.then(() => serve(request, response, backends)));
    await created;
    polling.signal.addEventListener("abort", () => emulator.queues.shutdown());
    for (const source of wiring.eventSources) void pollQueue(source, emulator, functions, polling.signal);
    return { endpoint, wiring, emulator, events, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
