import { setTimeout as sleep } from "node:timers/promises";
import type { Notification } from "../../../shared/client/index.ts";
import { uploadJobId } from "../../../shared/jobs/keys.ts";
import { Random } from "../../../shared/solver/core/random.ts";
import { type Service, startService } from "../service.ts";
import { Audit } from "./audit.ts";
import { Chaos, type LateKills } from "./chaos.ts";
import { type Order, placeOrder } from "./orders.ts";

/** How many callers wait for a job at once. */
const CALLERS = 12;
/** A job with no result after this long is stuck. */
const STUCK_MILLIS = 100_000;

/** No long waits, and so few slots to share that extra workers yield. */
const ENVIRONMENT = { RETRY_SECONDS: "0", TURN_SECONDS: "0.2", MAX_CONCURRENCY: "2" };

export async function until(holds: () => boolean): Promise<boolean> {
  for (const deadline = Date.now() + STUCK_MILLIS; !holds() && Date.now() < deadline; ) await sleep(25);
  return holds();
}

/** Only S3's event tells an upload's sequencer, and so its job's id. */
function watchUploads(service: Service): (key: string) => string {
  const ids = new Map<string, string>();
  const queue = service.queueOf("relax");
  const enqueue = queue.enqueue.bind(queue);
  queue.enqueue = (message) => {
    for (const { s3 } of JSON.parse(message.body).Records ?? []) {
      const key = decodeURIComponent(s3.object.key.replaceAll("+", " "));
      ids.set(key, uploadJobId(s3.bucket.name, key, s3.object.sequencer));
    }
    enqueue(message);
  };
  return (key) => ids.get(key) ?? "";
}

export interface Rig {
  readonly service: Service;
  readonly audit: Audit;
  readonly notifications: () => Notification[];
}

export type OnLog = (name: string, line: string) => void;

/**
 * Does the work on a stack under faults, and reports each promise that was broken. The seed fixes the stream of faults;
 * which call meets which fault also depends on timing.
 */
export async function underFaults<Figures>(
  seed: number,
  onLog: OnLog | undefined,
  work: (rig: Rig) => Promise<Figures>,
  conditions: { environment?: Record<string, string>; lateKills?: LateKills } = {},
) {
  const chaos = new Chaos(new Random(seed), conditions.lateKills);
  const environment = { ...ENVIRONMENT, ...conditions.environment };
  const audit = new Audit();
  const service = await startService({ intercept: chaos.intercept, environment, onLog });
  try {
    const notifications = await service.subscribe("audit");
    service.events.on("write", audit.onWrite);
    chaos.attach(service);
    const figures = await work({ service, audit, notifications });
    return { ...figures, notifications: notifications().length, faults: chaos.counts, violations: audit.violations };
  } finally {
    await service.stop();
  }
}

/** Runs at least `jobs` jobs, which the seed fixes. */
export function runUnderFaults(jobs: number, seed: number, onLog?: OnLog) {
  return underFaults(seed, onLog, async ({ service, audit, notifications }) => {
    const idOfUpload = watchUploads(service);
    const orders: Order[] = [];
    let turns = 0;
    async function caller(): Promise<void> {
      while (Math.max(orders.length, turns) < jobs) {
        const turn = turns++;
        const placed = await placeOrder({ service, idOfUpload, random: new Random(seed * 1e6 + turn) }, turn);
        orders.push(...placed);
        await until(() => placed.every(({ id }) => audit.finals.has(id)));
      }
    }
    await Promise.all(Array.from({ length: CALLERS }, caller));

    if (!(await until(service.isIdle))) audit.violations.push("Messages are stuck in the queues");
    audit.conclude(orders, notifications(), service);
    return { jobs: orders.length, givenUp: audit.givenUp, published: audit.published };
  });
}
