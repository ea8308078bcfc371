// A stage that may have to leave its function early: for want of memory, or to give its slot to another job.
import type { Controls, Result, Run } from "../solver/index.ts";
import { finishJob } from "./finish.ts";
import { giveMemoryBack, holdsLeftovers, megabytesOf, outOfMemory, watchMemory } from "./memory.ts";
import { type Delivery, type IntegerizeMessage, MESSAGE_VERSION, sendToIntegerize, sendToRelax } from "./messages.ts";
import { faulty, stamped } from "./outcome.ts";
import { withClaims } from "./record.ts";
import type { Refusal } from "./refusal.ts";
import { hasEnded, type Shift, supervise } from "./supervise.ts";
import { sendBack, untilCrowdedOut } from "./turns.ts";
import { closeClaim, retireWorker } from "./workers.ts";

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

/** Publishes what a stopped stage had found. Says whether the job goes on. */
async function keep({ job, claims }: Shift, stopped: Result): Promise<boolean> {
  await giveMemoryBack();
  const { rows: _rows, reducedCosts: _reducedCosts, ...found } = stopped;
  await job.best.offer(stamped({ ...found, stop: "running" }, withClaims(job.record, claims)));
  return !(await hasEnded(job));
}

/** Ends a job whose first stage cannot be done here. One that is only too large goes to a larger function, if any. */
export async function refuseRelax(shift: Shift, refusal: Refusal): Promise<void> {
  const { job, claims } = shift;
  const queueUrl = job.cloud.config.LARGER_QUEUES?.relax;
  if (refusal.code !== "out-of-memory" || !queueUrl) return finishJob(job, faulty(job.record, refusal), claims);
  await closeClaim(shift);
  await sendToRelax(job.cloud, { version: MESSAGE_VERSION, type: "relax", job: job.record }, { queueUrl });
}

/** As `supervise`. It also gives undefined where the model did not fit, once that is dealt with. */
export async function superviseRelax<Outcome extends { result: Result }>(
  shift: Shift,
  delivery: Delivery,
  start: Start<Outcome>,
): Promise<Outcome | undefined> {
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
  const { job } = shift;
  const leaving = new AbortController();
  const watching = untilCrowdedOut(job, message.worker, leaving.signal).then((is) => is && leaving.abort());
  const { outcome, shortage } = await superviseUntil(leaving, shift, delivery, start).finally(() => watching);
  if (outcome?.stop !== "cancelled") return outcome;
  if (await keep(shift, outcome)) await handOn(shift, message, shortage);
  return undefined;
}

async function handOn(shift: Shift, message: IntegerizeMessage, shortage?: Refusal): Promise<void> {
  const { job } = shift;
  const queues = job.cloud.config.LARGER_QUEUES;
  if (shortage && !queues) {
    await job.update((record) => (record.done ? undefined : { ...record, shortage: shortage.fault }));
    return retireWorker(shift, "failed");
  }
  await closeClaim(shift);
  if (shortage) await sendToIntegerize(job.cloud, [{ ...message, leg: message.leg + 1 }], { queues });
  else await sendBack(job.cloud, message);
}
