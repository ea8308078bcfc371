import { randomUUID } from "node:crypto";
import { Client } from "../../shared/client/client.ts";
import { ServiceError } from "../../shared/client/errors.ts";
import { localTarget } from "../../shared/client/local.ts";
import { jobKeys, requestJobId } from "../../shared/jobs/keys.ts";
import { MAX_KEY_BYTES } from "../../shared/jobs/limits.ts";
import type { Controls, RelaxTask, Result } from "../../shared/solver/index.ts";
import { errorResult } from "../../shared/solver/index.ts";
import { replayProgress } from "../jobs/progress.ts";
import type { ObjectWrite } from "./emulator/index.ts";
import { type Denial, describeDenial } from "./gateway.ts";
import type { Stack } from "./stack.ts";

/** The search is announced with its first news, on the job's clock, or on ours where that takes longer than this. */
const SILENCE_MILLIS = 1000;

/**
 * Takes one model through the stack as any client would: a signed upload, and in the end a signed download.
 * In between it watches the bucket's writes, which is quicker than polling.
 */
export async function runJob(stack: Stack, task: RelaxTask, { signal, onProgress }: Controls): Promise<Result> {
  const client = new Client(localTarget(stack.endpoint), 0);
  const idempotencyKey = randomUUID();
  const id = requestJobId(idempotencyKey, "");
  const keys = jobKeys(id);
  const replay = replayProgress(onProgress);
  let end: (failure?: Error) => void = () => {};
  const ended = new Promise<Error | undefined>((resolve) => {
    end = resolve;
  });
  const onAbort = () => end();
  const onDenial = (denial: Denial) => end(new Error(describeDenial(denial)));
  let readingFrom = performance.now();
  let silence: NodeJS.Timeout | undefined;

  function announceSearch(seconds = (performance.now() - readingFrom) / 1000): void {
    if (silence) onProgress?.({ event: "stage", stage: "integerize", seconds });
    clearTimeout(silence);
    silence = undefined;
  }

  function onWrite({ key, body }: ObjectWrite): void {
    if (key === keys.snapshot) silence ??= setTimeout(announceSearch, SILENCE_MILLIS);
    else if (key === keys.result) end();
    else if (key === keys.best) {
      const state: Result = JSON.parse(body.toString());
      announceSearch(state.incumbents[0]?.seconds ?? state.seconds);
      replay(state);
    }
  }

  stack.events.on("write", onWrite).on("denial", onDenial);
  signal?.addEventListener("abort", onAbort);
  try {
    const name = task.name.slice(-MAX_KEY_BYTES);
    await client.submit({ name, model: task.bytes, options: task.options, start: task.start, idempotencyKey });
    readingFrom = performance.now();
    onProgress?.({ event: "stage", stage: "read", seconds: 0 });
    const failure = signal?.aborted ? undefined : await ended;
    if (failure) throw failure;
    if (signal?.aborted) await client.cancel(id);
    // The report is written beside the result, and the job is done only once both are there.
    const result = await client.wait(id);
    replay(result);
    return { ...result, model: task.name };
  } catch (error) {
    if (!(error instanceof ServiceError && (error.status === 400 || error.status === 413))) throw error;
    return errorResult(task.name, "invalid", { code: error.code, message: error.message });
  } finally {
    clearTimeout(silence);
    stack.events.off("write", onWrite).off("denial", onDenial);
    signal?.removeEventListener("abort", onAbort);
  }
}
