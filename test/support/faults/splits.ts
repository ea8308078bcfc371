// Proofs that several workers share, under faults. A false one would show as a wrong optimum, or a bound beyond it.
import type { Result } from "../../../shared/client/index.ts";
import { decodeLetter } from "../../../shared/solver/index.ts";
import { splitModel } from "../job-models.ts";
import { type Order, submit } from "./orders.ts";
import { type OnLog, underFaults, until } from "./run.ts";

/** Two jobs at once meet each other's subtrees on the queue. */
const CALLERS = 2;
const OPTIONS = { gap: 0, workers: 3, timeLimit: 600 };
/** Objectives here are whole, but for the solver's rounding error. */
const NEARLY = 1e-4;
/** Slots for all, and kills that come late enough to meet a worker with a subtree. */
const CONDITIONS = { environment: { MAX_CONCURRENCY: "8" }, lateKills: { chance: 0.2, withinMillis: 8000 } };

export function runSplitsUnderFaults(jobs: number, seed: number, onLog?: OnLog) {
  return underFaults(
    seed,
    onLog,
    async ({ service, audit, notifications }) => {
      const orders: Order[] = [];
      const shared = new Set<string>();
      service.events.on("write", ({ key, body }) => {
        const [, id] = /^jobs\/(\w+)\/news-[1-9]\d*\.bin$/.exec(key) ?? [];
        const letter = id && decodeLetter(body);
        if (letter && letter.kind === "bulletin" && letter.bulletin.covers.length > 0) shared.add(id);
      });
      let turns = 0;
      async function caller(): Promise<void> {
        while (turns < jobs) {
          const turn = turns++;
          const { text, optimum } = splitModel(seed * 1e6 + turn);
          const isRight = ({ status, objective, bounds }: Result): boolean =>
            status === "optimal" &&
            Math.abs((objective ?? 0) - optimum) < NEARLY &&
            bounds.every(({ bound }) => bound > optimum - NEARLY);
          const order = await submit({ service }, `split ${turn}`, { text, options: OPTIONS, isRight });
          orders.push(order);
          await until(() => audit.finals.has(order.id));
        }
      }
      await Promise.all(Array.from({ length: CALLERS }, caller));

      if (!(await until(service.isIdle))) audit.violations.push("Messages are stuck in the queues");
      audit.conclude(orders, notifications(), service);
      return { jobs: orders.length, givenUp: audit.givenUp, shared: shared.size };
    },
    CONDITIONS,
  );
}
