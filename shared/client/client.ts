import { createHash, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import type { BestLink, Job, JobList, Link, ResultLinks, Source, UploadForm } from "../jobs/contract.ts";
import type { ScenarioEntry } from "../report/scenarios/comparison.ts";
import type { OptionsInput, Result } from "../solver/index.ts";
import { callApi, type Target } from "./api.ts";
import { ServiceError } from "./errors.ts";
import { request } from "./http.ts";
import {
  fromBytes,
  type Input,
  type ModelInput,
  type Prepared,
  prepareModel,
  prepareScenarios,
  prepareStart,
  type ScenariosInput,
  type StartInput,
} from "./sources.ts";

/** A larger model goes by signed upload, and so not through API Gateway, Lambda and the queue. */
const INLINE_BYTES = 64 * 1024;
/** Polling slows to a fifth of the time waited so far, between these bounds. */
const POLL = { minMillis: 25, maxMillis: 2000, share: 0.2 };
/** How many of a batch's results are fetched together. */
const DOWNLOADS_AT_ONCE = 8;

export interface Submission<Model = Input, Start = Input> {
  readonly model: Model;
  /** What the job and its result call the model. */
  readonly name?: string;
  readonly options?: OptionsInput;
  /** A solution to begin from. */
  readonly start?: Start;
  /** A scenario table, which makes the job a batch. */
  readonly scenarios?: ScenariosInput;
  /** Your own labels, which the job, its result and its notification repeat. */
  readonly tags?: Readonly<Record<string, string>>;
  /** Submissions with the same key are one job. By default each call is a new job. */
  readonly idempotencyKey?: string;
}

/** A batch's result is the base model's, with an entry for each scenario. */
type JobResult = Result & { readonly scenarios?: readonly ScenarioEntry[] };

interface Waiting {
  /** Ends the wait. The job goes on. */
  readonly signal?: AbortSignal;
  /** Called, and awaited, whenever the job's state or summary has changed. */
  readonly onChange?: (job: Job) => void | Promise<void>;
}

/** A start or a table has no signed upload, so a long one is gzipped to fit in the request. */
function packed({ bytes, source }: Prepared): Source {
  return bytes && bytes.length > INLINE_BYTES ? fromBytes(gzipSync(bytes)).source() : source();
}

function pathOf(id: string, action = ""): string {
  // An empty id, or one of dots, would name another route.
  if (!/^[\w-]+$/.test(id)) {
    throw new ServiceError("not-found", `There is no job ${JSON.stringify(id)}. Name a job by its id, as listed.`);
  }
  return `/jobs/${id}${action}`;
}

async function download({ url }: Link): Promise<Result> {
  return JSON.parse(await request(new URL(url), {}));
}

async function upload({ url, fields }: UploadForm, bytes: Uint8Array): Promise<void> {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  body.set("file", new Blob([bytes as Uint8Array<ArrayBuffer>]));
  await request(new URL(url), { method: "POST", body });
}

/** The jobs of one stack. Every method retries passing faults, and rejects with a `ServiceError` for the rest. */
export class Client {
  readonly #target: Target;
  readonly #inlineBytes: number;

  constructor(target: Target, inlineBytes = INLINE_BYTES) {
    this.#target = target;
    this.#inlineBytes = inlineBytes;
  }

  /** Creates a job, and resolves once the service has its model. */
  async submit({
    model,
    start,
    scenarios,
    idempotencyKey = randomUUID(),
    name,
    options,
    tags,
  }: Submission<ModelInput, StartInput>): Promise<Job> {
    const { bytes, source } = prepareModel(model);
    const uploaded = bytes && bytes.length > this.#inlineBytes ? bytes : undefined;
    const body = {
      name,
      options,
      tags,
      idempotencyKey,
      model: uploaded ? undefined : source(),
      start: start === undefined ? undefined : packed(prepareStart(start)),
      scenarios: scenarios === undefined ? undefined : packed(prepareScenarios(scenarios)),
    };
    const query = uploaded && { md5: createHash("md5").update(uploaded).digest("hex") };
    const { upload: form, ...job } = await callApi<Job>(this.#target, "POST", "/jobs", { body, query });
    if (!form || !uploaded) return job;
    if (uploaded.length > form.maxBytes) {
      await this.cancel(job.id);
      const message = `The model has ${uploaded.length} bytes, and the service takes at most ${form.maxBytes}. Gzip it.`;
      throw new ServiceError("too-large", message, { status: 413 });
    }
    await upload(form, uploaded);
    return { ...job, state: "queued" };
  }

  /** The job's state, and the figures of its result or of its best solution so far. */
  async status(id: string): Promise<Job> {
    return callApi(this.#target, "GET", pathOf(id));
  }

  /** Resolves with the job's result once it has ended, whatever the outcome. */
  async wait(id: string, { signal, onChange }: Waiting = {}): Promise<JobResult> {
    const began = Date.now();
    for (let seen = ""; ; ) {
      const job = await callApi<Job>(this.#target, "GET", pathOf(id), { signal });
      if (seen !== JSON.stringify(job)) await onChange?.(job);
      seen = JSON.stringify(job);
      if (job.state === "done") return this.result(id);
      const pause = Math.min(POLL.minMillis + POLL.share * (Date.now() - began), POLL.maxMillis);
      await sleep(pause, undefined, { signal }).catch(() => signal?.throwIfAborted());
    }
  }

  /** The final result. Rejects with `not-finished` before there is one. */
  async result(id: string): Promise<JobResult> {
    return download((await this.links(id)).result);
  }

  /** Each scenario's own result, in the table's order. Rejects with `not-finished` before the batch has ended. */
  async *scenarios(id: string): AsyncGenerator<Result, void, undefined> {
    const { scenarios = [] } = await this.result(id);
    for (let at = 0; at < scenarios.length; at += DOWNLOADS_AT_ONCE) {
      yield* await Promise.all(scenarios.slice(at, at + DOWNLOADS_AT_ONCE).map(({ job = "" }) => this.result(job)));
    }
  }

  /** The best solution so far. Rejects with `no-solution-yet` before there is one. */
  async best(id: string): Promise<Result> {
    return download((await callApi<BestLink>(this.#target, "GET", pathOf(id, "/best"))).best);
  }

  /** Freshly signed URLs of the final result and of its HTML report. */
  async links(id: string): Promise<ResultLinks> {
    return callApi(this.#target, "GET", pathOf(id, "/result"));
  }

  /** One page of jobs, newest first. Its `cursor` leads to the next. */
  async list({ limit, cursor }: { limit?: number; cursor?: string } = {}): Promise<JobList> {
    const query = { ...(limit !== undefined && { limit: String(limit) }), ...(cursor !== undefined && { cursor }) };
    return callApi(this.#target, "GET", "/jobs", { query });
  }

  /** Ends the job with its best solution so far. A job that has ended stays as it is. */
  async cancel(id: string): Promise<Job> {
    return callApi(this.#target, "POST", pathOf(id, "/cancel"));
  }

  /** Makes a new job from the model of one that has ended. Options and tags left out stay as they were. */
  async retry(id: string, changes: Pick<Submission, "options" | "tags" | "idempotencyKey"> = {}): Promise<Job> {
    const { options, tags, idempotencyKey = randomUUID() } = changes;
    const body = { options, tags, idempotencyKey };
    return callApi(this.#target, "POST", pathOf(id, "/retry"), { body });
  }
}
