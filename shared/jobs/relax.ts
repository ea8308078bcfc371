// The first stage: from an upload or a request to a snapshot and its workers, or straight to a result.
import { startRelax } from "../solver/index.ts";
import { taskOfMember } from "./batch/members.ts";
import { isOpened, openBatch, sendBase } from "./batch/open.ts";
import { takeStep } from "./batch/steps.ts";
import { isUploadedTable } from "./batch/upload.ts";
import { BINARY_TYPE, Bucket } from "./bucket.ts";
import { type Cloud, together } from "./cloud.ts";
import { Dispatch } from "./dispatch.ts";
import { noteError, notingErrors } from "./failure.ts";
import { finishJob } from "./finish.ts";
import { type Input, readInput } from "./input.ts";
import { signedUploadKey } from "./keys.ts";
import { MAX_DELIVERIES } from "./limits.ts";
import { Mail } from "./mail.ts";
import { forget, roomOf } from "./memory.ts";
import { type Delivery, parseTasks, type Upload } from "./messages.ts";
import { faulty, stamped } from "./outcome.ts";
import { ownedBy } from "./ownership.ts";
import { isSuperseded, type JobRecord, type Location, RELAX_CLAIM, withClaims } from "./record.ts";
import { asRefusal, Refusal } from "./refusal.ts";
import { refuseRelax, superviseRelax } from "./shifts.ts";
import { StoredJob } from "./stored-job.ts";
import { claimFor, hasEnded, secondsLeft } from "./supervise.ts";
import { draftForUpload, EXPIRED, located, openExpiring, openSignedUpload, optionsOf } from "./uploads.ts";

/** Handles a message from the relax queue. */
export async function relax(cloud: Cloud, delivery: Delivery): Promise<void> {
  for (const task of parseTasks(delivery.body)) {
    if (task.type === "upload") await relaxUpload(cloud, delivery, await located(cloud, task));
    else if (task.type === "relax") await relaxRequest(cloud, delivery, task.job);
    else if (task.type === "expire") await expire(cloud, task.job);
    else if (task.type === "batch") await takeStep(cloud, delivery, task);
    else throw new Error(`The relax queue takes no "${task.type}" message`);
  }
}

async function relaxUpload(cloud: Cloud, delivery: Delivery, upload: Upload): Promise<void> {
  const awaited = await openSignedUpload(cloud, upload);
  if (awaited) return relaxJob(awaited, delivery, { fresh: delivery.count === 1 });
  // The options are the object's metadata, so it is read before the record is made.
  const model = await readInput(cloud, upload.location, delivery).catch(async (error) => {
    if (error instanceof Refusal || delivery.count < MAX_DELIVERIES) return asRefusal(error);
    // This was the last attempt, and only a record can tell the give-up function why it failed.
    const { job } = await StoredJob.create(cloud, draftForUpload(cloud.config, upload));
    await noteError(job, delivery, error);
    throw error;
  });
  if (!(model instanceof Refusal) && isUploadedTable(upload.location, model.bytes)) return;
  const draft = draftForUpload(cloud.config, upload, model instanceof Refusal ? undefined : model.metadata);
  const { job, created } = await StoredJob.create(cloud, draft);
  await relaxJob(job, delivery, { fresh: created, model });
}

async function relaxRequest(cloud: Cloud, delivery: Delivery, draft: JobRecord): Promise<void> {
  const job = (await StoredJob.open(cloud, draft.id)) ?? (await StoredJob.create(cloud, draft)).job;
  await relaxJob(job, delivery, { fresh: delivery.count === 1 });
}

async function expire(cloud: Cloud, draft: JobRecord): Promise<void> {
  const job = await openExpiring(cloud, draft);
  if (!job) return;
  // The upload may be there while its event is still behind us in the queue.
  const { UPLOAD_BUCKET: bucket, UPLOAD_PREFIX: prefix } = cloud.config;
  const key = signedUploadKey(prefix, draft.id);
  const upload = ownedBy(job.record, await new Bucket(cloud.s3, bucket).head(key));
  if (!upload) await finishJob(job, faulty(job.record, EXPIRED));
}

interface Arrival {
  /** No earlier delivery is known, so looking for its work is not worth the calls. */
  readonly fresh: boolean;
  readonly model?: Input | Refusal;
}

function relaxJob(job: StoredJob, delivery: Delivery, arrival: Arrival): Promise<void> {
  return notingErrors(job, delivery, async () => {
    const { record } = job;
    // The large function takes the stage over from the standard one.
    const claim = claimFor(delivery, job.cloud.config.TIER === "large" ? 1 : 0);
    const claims = { [RELAX_CLAIM]: claim };
    if (record.done || isSuperseded(record, RELAX_CLAIM, claim)) return;
    if (record.refusal) return finishJob(job, faulty(record, record.refusal), claims);
    // Another request, with a signed upload, won the race for this id. Its own messages will end the job.
    if (!record.model) return;
    if (isOpened(record)) return sendBase(job);
    const dispatch = new Dispatch(job);
    if (!arrival.fresh) {
      const [snapshot] = await together([job.head(job.keys.snapshot), job.best.read()]);
      if (await hasEnded(job)) return;
      if (snapshot) return dispatch.sendRest(claim);
    }

    const reading = record.member
      ? taskOfMember(job, record.member, delivery)
      : readTask(job, delivery, record.model, arrival.model);
    const task = await reading.catch(asRefusal);
    const shift = { job, name: RELAX_CLAIM, claims };
    if (task instanceof Refusal) return refuseRelax(shift, task);
    if ("status" in task) return finishJob(job, task, claims);
    if ("table" in task && task.table) return openBatch(job, task.bytes, task.table);
    const mail = new Mail(job, 0);
    const outcome = await superviseRelax(shift, delivery, (controls) => {
      const limits = { maxSeconds: secondsLeft(delivery), megabytes: roomOf(job.cloud.config, delivery) };
      const run = mail.attach(controls, (own) => startRelax({ ...task, ...limits }, own));
      if ("bytes" in task) forget(task.bytes);
      mail.open(() => dispatch.sendAhead(run));
      return run;
    }).finally(() => mail.close());
    if (!outcome) return;
    if (!outcome.snapshot) return finishJob(job, outcome.result, claims);
    // What is published is what a cancellation keeps, and where a search takes up the job's clock.
    if (job.best.published || outcome.result.objective !== null) {
      await job.best.offer(stamped(outcome.result, withClaims(job.record, claims)));
      if (await hasEnded(job)) return;
    }
    const storing = job.put(job.keys.snapshot, { body: outcome.snapshot, type: BINARY_TYPE });
    await together([storing, dispatch.hasSentAhead && mail.flush()]);
    await dispatch.sendRest(claim);
  });
}

async function readTask(job: StoredJob, delivery: Delivery, location: Location, known: Input | Refusal | undefined) {
  if (known instanceof Refusal) throw known;
  const { cloud, record } = job;
  const [model, start] = await together([
    known ?? readInput(cloud, location, delivery),
    record.start && readInput(cloud, record.start, delivery),
  ]);
  const options = await optionsOf(job, model.metadata);
  const table = job.record.scenarios && (await readInput(cloud, job.record.scenarios, delivery));
  return { name: record.name, options, bytes: model.bytes, start: start?.bytes, table: table?.bytes };
}
