// A stage that may have to leave its function early: for want of memory, or to give its slot to another job.
import type { Controls, Result, Run } from "../solver/index.ts";
import { finishJob } from "./finish.ts";
import { giveMemoryBack, holdsLeftovers, megabytesOf, outOfMemory, watchMemory } from "./memory.ts";
import {
  cutShort,
  type Delivery,
  type IntegerizeMessage,
  MESSAGE_VERSION,
  sendToIntegerize,
  sendToRelax,
} from "./messages.ts";
import { faulty, stamped } from "./outcome.ts";
import { withClaims } from "./record.ts";
import type { Refusal } from "./refusal.ts";
import { hasEnded, type Shift, supervise } from "./supervise.ts";
import { sendBack, untilCrowdedOut } from "./turns.ts";
import { closeClaim, retireWorker } from "./workers.ts";

/** One death can be anything. After this many that left no error, a larger function is the likeliest cure. */
const DEATHS_BEFORE_MOVING = 2;
/** A search that has a solution, and takes this long to fill its function, has a model that fits and a tree that grew. */
const OUTGROWN_AFTER_MS = 60_000;

const CUT_BACK = {
  message: "The search filled its function's memory, and went on with its tree cut back. More memory may prove more.",
};

type Start<Outcome> = (controls: Controls) => Run<Outcome>;

/** Supervises a stage that `leaving` can stop as well, and stops it by that when memory is short. */
async function superviseUntil<Outcome>(
  leaving: AbortController,
  shift: Shift,
  delivery: Delivery,
  start: Start<Outcome>,
): Promise<{ outcome?: Outcome; shortage?: Refusal }> {
  const { config } = shift.job.cloud;
  const megabytes = megabytesOf(config, delivery);
  let shortage: Refusal | undefined;
  const endWatch = watchMemory(megabytes, () => {
    shortage = outOfMemory(config, megabytes);
    leaving.abort();
  });
  try {
    const outcome = await supervise(shift, (controls) => {
      controls.signal?.addEventListener("abort", () => leaving.abort());
      return start({ ...controls, signal: leaving.signal });
    });
    if (shortage && delivery.count === 1 && holdsLeftovers()) {
      throw new Error("Memory ran short in an instance that still held an earlier job's");
    }
    return { outcome, shortage };
  } finally {
    endWatch();
    leaving.abort();
  }
}

/** One allocation can pass the memory's limit between two looks, and the function then dies with no word. */
function isBetterMoved({ job: { cloud, record } }: Shift, { count }: Delivery): boolean {
  const deaths = count - 1 - (record.lastError?.delivery ?? 0);
  return cloud.config.LARGER_QUEUES !== undefined && deaths >= DEATHS_BEFORE_MOVING;
}

/** Publishes what a stopped stage had found. Says whether the job goes on. */
async function keep({ job, claims }: Shift, stopped: Result): Promise<boolean> {
  await giveMemoryBack();
  const { rows: _rows, reducedCosts: _reducedCosts, ...found } = stopped;
  await job.best.offer(stamped({ ...found, stop: "running" }, withClaims(job.record, claims)));
  return !(await hasEnded(job));
}

async function moveRelax(shift: Shift): Promise<undefined> {
  const { cloud } = shift.job;
  await closeClaim(shift);
  const message = { version: MESSAGE_VERSION, type: "relax", job: shift.job.record } as const;
  await sendToRelax(cloud, message, { queueUrl: cloud.config.LARGER_QUEUES?.relax });
}

/** Sends the search on: to the larger functions, if there are any. */
async function moveSearch(shift: Shift, message: IntegerizeMessage): Promise<undefined> {
  const { cloud } = shift.job;
  await closeClaim(shift);
  await sendToIntegerize(cloud, [cutShort(message)], { queues: cloud.config.LARGER_QUEUES });
}

/** Ends a job whose first stage cannot be done here. One that is only too large goes to a larger function, if any. */
export function refuseRelax(shift: Shift, refusal: Refusal): Promise<void> {
  const { job, claims } = shift;
  if (refusal.code === "out-of-memory" && job.cloud.config.LARGER_QUEUES) return moveRelax(shift);
  return finishJob(job, faulty(job.record, refusal), claims);
}

/** As `supervise`. It also gives undefined where the model did not fit, once that is dealt with. */
export async function superviseRelax<Outcome extends { result: Result }>(
  shift: Shift,
  delivery: Delivery,
  start: Start<Outcome>,
): Promise<Outcome | undefined> {
  if (isBetterMoved(shift, delivery)) return moveRelax(shift);
  const { outcome, shortage } = await superviseUntil(new AbortController(), shift, delivery, start);
  if (!shortage || outcome?.result.stop !== "cancelled") return outcome;
  if (await keep(shift, outcome.result)) await refuseRelax(shift, shortage);
  return undefined;
}

/** As `supervise`. It also gives undefined where the worker has yielded or did not fit, once that is dealt with. */
export async function superviseSearch(
  shift: Shift,
  message: IntegerizeMessage,
  delivery: Delivery,
  start: Start<Result>,
): Promise<Result | undefined> {
  if (isBetterMoved(shift, delivery)) return moveSearch(shift, message);
  const { job } = shift;
  const leaving = new AbortController();
  const watching = untilCrowdedOut(job, message.worker, leaving.signal).then((is) => is && leaving.abort());
  const { outcome, shortage } = await superviseUntil(leaving, shift, delivery, start).finally(() => watching);
  if (outcome?.stop !== "cancelled") return outcome;

  const outgrown = shortage && outcome.objective !== null && Date.now() - delivery.startedAt >= OUTGROWN_AFTER_MS;
  const warnings = outgrown ? [...outcome.warnings, CUT_BACK] : outcome.warnings;
  if (!(await keep(shift, { ...outcome, warnings }))) return undefined;
  if (!shortage) {
    await closeClaim(shift);
    await sendBack(job.cloud, message);
  } else if (outgrown || job.cloud.config.LARGER_QUEUES) await moveSearch(shift, message);
  else {
    await job.update((record) => (record.done ? undefined : { ...record, shortage: shortage.fault }));
    await retireWorker(shift, "failed");
  }
  return undefined;
}
