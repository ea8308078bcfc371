// Workers that end one by one. The last of them ends the job.
import { faultOfRepeatedFailure } from "./failure.ts";
import { finishJob } from "./finish.ts";
import { ending, faulty } from "./outcome.ts";
import { type Claim, withClaims } from "./record.ts";
import type { StoredJob } from "./stored-job.ts";
import type { Shift } from "./supervise.ts";

/** Stops the count of what the shift has used. With `ended`, its worker has no more to do. */
export function closeClaim({ job, name, claims }: Shift, ended?: Claim["ended"]): Promise<void> {
  const closed = { ...claims, [name]: { ...claims[name], until: Math.min(claims[name].until, Date.now()), ended } };
  return job.update((record) => (record.done ? undefined : withClaims(record, closed)));
}

export async function retireWorker(shift: Shift, ended: Claim["ended"]): Promise<void> {
  await closeClaim(shift, ended);
  await finishIfAllEnded(shift.job);
}

export async function finishIfAllEnded(job: StoredJob): Promise<void> {
  const { record } = job;
  const ends = Array.from({ length: record.options?.workers ?? 1 }, (_, worker) => record.claims?.[worker]?.ended);
  if (ends.includes(undefined)) return;
  const failed = ends.every((end) => end === "failed");
  await finishJob(
    job,
    failed ? faulty(record, record.shortage ?? faultOfRepeatedFailure(record)) : ending(record, "local-optimum"),
  );
}
