// The handler's side of a running stage: it publishes what the solver finds and watches what the others do.
import type { Controls, Progress, Result, Run } from "../solver/index.ts";
import { confirmPublished, isAskedToPublish } from "./cancel.ts";
import { ensureDelivered } from "./finish.ts";
import type { Delivery } from "./messages.ts";
import { isBetter, stamped } from "./outcome.ts";
import { Nap, paceOf } from "./pace.ts";
import { type Claim, isSuperseded, withClaims } from "./record.ts";
import type { StoredJob } from "./stored-job.ts";

/** How often the record is read, for a cancellation. Several workers also look for solutions, at every tick. */
const RECORD_POLL_MS = 500;
/** A better bound is less urgent than a better solution. */
const BOUND_PUBLISH_MS = 2000;
/** The stored result is also the job's clock, so a crash repeats about this much solving time. */
const CLOCK_PUBLISH_MS = 5000;
/**
 * Writing out a large result takes processor time from the solver. The next solution waits so many times as long as
 * that took, up to the `most`, and anything else for longer.
 */
const REST = { solution: { times: 5, most: 15_000 }, other: { times: 25, most: 60_000 } };
/** Kept back from the function's time for storing the outcome: a share of it, up to a fixed most. */
const MARGIN_SHARE = 0.2;
const MAX_MARGIN_SECONDS = 30;

/** One invocation's piece of a job: the relax stage, or one leg of one worker's search. */
export interface Shift {
  readonly job: StoredJob;
  readonly name: string;
  /** Its own under `name`, and any that it carries for the stage before. */
  readonly claims: Record<string, Claim>;
}

export function claimFor(delivery: Delivery, leg: number): Claim {
  const { messageId, startedAt: since, deadline: until, gigabytes } = delivery;
  return { messageId, leg, since, until, gigabytes, earlierGbSeconds: 0 };
}

/** How long a stage that begins now may solve. */
export function secondsLeft(delivery: Delivery): number {
  const margin = Math.min(MAX_MARGIN_SECONDS, (MARGIN_SHARE * (delivery.deadline - delivery.startedAt)) / 1000);
  return Math.max(0, (delivery.deadline - Date.now()) / 1000 - margin);
}

/** If the job has a final result, sees it delivered and says so. */
export async function hasEnded(job: StoredJob): Promise<boolean> {
  if (!job.record.done && job.best.final) await ensureDelivered(job, job.best.final);
  return job.record.done !== undefined;
}

class Supervisor<Outcome> {
  readonly run: Run<Outcome>;
  private readonly stopper = new AbortController();
  private readonly unpublished = new Set<string>();
  private readonly startedAt = Date.now();
  private polledAt = Date.now();
  private lastWrite = { began: 0, took: 0 };
  /** Of the last tick that had a solution to write, whether it did or not. */
  private triedAt = Date.now();
  private readonly nap = new Nap();
  isOver = false;
  claimed = false;

  constructor(
    private readonly shift: Shift,
    start: (controls: Controls) => Run<Outcome>,
  ) {
    const onProgress = ({ event }: Progress): void => {
      this.unpublished.add(event);
      this.hurry();
    };
    this.run = start({ signal: this.stopper.signal, onProgress });
    const end = (): void => {
      this.isOver = true;
      this.nap.endWithin(0);
    };
    this.run.done.then(end, end);
  }

  /** Until the next tick, or the stage's end. */
  async wait(): Promise<void> {
    if (this.isOver) return;
    const nap = this.nap.take(this.pace());
    this.hurry();
    await nap;
  }

  /** A solution waits for no tick, only for a tick's time since the last write. */
  private hurry(): void {
    if (!this.unpublished.has("incumbent")) return;
    this.nap.endWithin(Math.max(1, Math.max(this.triedAt + this.pace(), this.restedAt("solution")) - Date.now()));
  }

  private pace(): number {
    return paceOf(this.shift.job.record.options?.workers ?? 1, Date.now() - this.startedAt);
  }

  get stopped(): boolean {
    return this.stopper.signal.aborted;
  }

  async tick(): Promise<void> {
    const { job, name, claims } = this.shift;
    if (this.unpublished.has("incumbent")) this.triedAt = Date.now();
    const superseded = () => isSuperseded(job.record, name, claims[name]);
    if (!this.claimed) {
      await job.update((record) => (record.done || superseded() ? undefined : withClaims(record, claims)));
      this.claimed = true;
    } else if (Date.now() >= this.polledAt + RECORD_POLL_MS) {
      this.polledAt = Date.now();
      await job.refresh();
    }
    const before = job.best.published;
    const asked = isAskedToPublish(job.record, name);
    if (asked || this.isPublishDue()) await this.publish();
    else if ((job.record.options?.workers ?? 1) > 1) await job.best.poll();

    const best = job.best.published;
    if (job.record.done || job.best.final || superseded()) this.stopper.abort();
    else if (best && best !== before && (!before || isBetter(best.result, before.result))) this.share(best.result);
    if (asked && !this.stopped) await confirmPublished(job, name);
  }

  /** The run reports a shared solution as an incumbent, but it is published already. */
  private share(result: Result): void {
    const pending = this.unpublished.has("incumbent");
    this.run.share(result);
    if (!pending) this.unpublished.delete("incumbent");
  }

  async publish(): Promise<void> {
    const { job, claims } = this.shift;
    const began = Date.now();
    const events = [...this.unpublished];
    this.unpublished.clear();
    try {
      await job.best.offer(stamped(this.run.current(), withClaims(job.record, claims)));
    } catch (error) {
      for (const event of events) this.unpublished.add(event);
      throw error;
    }
    this.lastWrite = { began, took: Date.now() - began };
  }

  private restedAt(news: keyof typeof REST): number {
    return this.lastWrite.began + Math.min(REST[news].most, REST[news].times * this.lastWrite.took);
  }

  private isPublishDue(): boolean {
    const now = Date.now();
    const age = now - Math.max(this.startedAt, this.shift.job.best.published?.at ?? 0);
    if (this.unpublished.has("incumbent")) return now >= this.restedAt("solution");
    if (now < this.restedAt("other")) return false;
    return age >= (this.unpublished.has("bound") ? BOUND_PUBLISH_MS : CLOCK_PUBLISH_MS);
  }
}

/** Runs a stage to its outcome. Gives undefined if the job ended elsewhere, or another message has this work. */
export async function supervise<Outcome>(
  shift: Shift,
  start: (controls: Controls) => Run<Outcome>,
): Promise<Outcome | undefined> {
  const { job } = shift;
  const supervisor = new Supervisor(shift, start);
  // The search is worth more than one write: it goes on, and the next tick tries again.
  const carryOn = (error: unknown) =>
    job.cloud.observer.warn("The best solution could not be exchanged", { jobId: job.record.id, error });
  while (!supervisor.stopped) {
    await supervisor.wait();
    if (supervisor.isOver) break;
    await supervisor.tick().catch(carryOn);
  }
  if (supervisor.stopped) {
    await Promise.allSettled([supervisor.run.done]);
    await hasEnded(job);
    return undefined;
  }
  try {
    const outcome = await supervisor.run.done;
    // The other workers' use, for the result's GB-seconds.
    if (supervisor.claimed && (job.record.options?.workers ?? 1) > 1) await job.refresh().catch(carryOn);
    return outcome;
  } catch (error) {
    await supervisor.publish().catch(carryOn);
    throw error;
  }
}
