// `run --scenarios`.
import { Client } from "../../shared/client/client.ts";
import { localTarget } from "../../shared/client/local.ts";
import { MAX_KEY_BYTES } from "../../shared/jobs/limits.ts";
import { ExitCode, graver, UsageError } from "../exit.ts";
import { readInput } from "../files.ts";
import { type OutputFlags, type SolveFlags, solveOptions } from "../flags.ts";
import { interruptSignal } from "../interrupt.ts";
import { isBadRequest } from "../jobs/connection.ts";
import { describeDenial } from "../local/gateway.ts";
import type { Stack } from "../local/stack.ts";
import { presentBatch } from "./batch.ts";
import { onlyModel, openComparison } from "./presenter.ts";

/** Takes a batch through the stack, and returns the exit code. Ctrl-C cancels it, and what was found is still shown. */
export async function runScenarios(
  paths: readonly string[],
  tablePath: string,
  flags: SolveFlags & OutputFlags,
  startStack: (workers: number) => Promise<Stack>,
): Promise<number> {
  const name = onlyModel(paths, tablePath);
  const options = solveOptions(flags);
  const presenter = openComparison(flags, name, tablePath);
  const [model, scenarios] = [await readInput(name), await readInput(tablePath)];
  const start = flags.start === undefined ? undefined : await readInput(flags.start);
  const interrupted = interruptSignal();
  const stack = await startStack(options.workers);
  const client = new Client(localTarget(stack.endpoint));
  const trouble = new AbortController();
  stack.events.on("denial", (denial) => trouble.abort(new Error(describeDenial(denial))));

  const submission = { name: name.slice(-MAX_KEY_BYTES), model, scenarios, options, start };
  const { id } = await client.submit(submission).catch((error: unknown) => {
    throw isBadRequest(error) ? new UsageError(error.message) : error;
  });
  const cancel = () => void client.cancel(id).catch((error: unknown) => trouble.abort(error));
  if (interrupted.aborted) cancel();
  else interrupted.addEventListener("abort", cancel);
  const code = await presentBatch(client, id, presenter, { quiet: flags.json, signal: trouble.signal });
  return interrupted.aborted ? graver(code, ExitCode.interrupted) : code;
}
