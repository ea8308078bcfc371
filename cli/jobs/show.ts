// What the job commands print.
import type { Command } from "commander";
import type { Client, Job, Result } from "../../shared/client/index.ts";
import { formatGap, formatNumber, formatSeconds } from "../../shared/report/numbers.ts";
import { harmless } from "../../shared/report/visible.ts";
import { ExitCode, UsageError } from "../exit.ts";
import { addOutputFlags, type OutputFlags } from "../flags.ts";
import { openPresenter, type Presenter } from "../output/presenter.ts";
import { print, printJson, tell } from "../output/streams.ts";
import { table } from "../output/text.ts";
import { presentBatch } from "../scenarios/batch.ts";
import { openComparison } from "../scenarios/presenter.ts";
import { replayProgress } from "./progress.ts";
import { addTagFlag, type TagFlags } from "./tags.ts";

export interface WaitFlags extends OutputFlags, TagFlags {
  readonly wait?: boolean;
}

const HEADER = ["job", "model", "created", "status", "objective", "gap", "time"];

function rowOf({ id, name, createdAt, state, summary, batch, scenario }: Job): string[] {
  const ending = summary?.stop === "cancelled" ? " (cancelled)" : "";
  const status = state === "done" && summary ? summary.status + ending : state;
  const figures = summary
    ? [formatNumber(summary.objective), formatGap(summary.gap), formatSeconds(summary.seconds)]
    : [];
  const part = batch?.total ? ` (${batch.ended} of ${batch.total} scenarios)` : scenario ? ` (${scenario})` : "";
  return [id, name + part, createdAt.replace(/\.\d+/, ""), status, ...figures].map(harmless);
}

/** A table, or one JSON document a line. */
export function printJobs(jobs: readonly Job[], json = false): void {
  if (json) jobs.forEach(printJson);
  else print(table([HEADER, ...jobs.map(rowOf)], ["left", "left", "left", "left", "right", "right", "right"]));
  for (const { id, warnings = [] } of json ? [] : jobs) {
    for (const { message } of warnings) tell(harmless(`warning: Job ${id}: ${message}`));
  }
}

/** Waits for a job, with live progress. Ctrl-C ends only the wait. */
export async function followJob(client: Client, { id, name }: Job, presenter: Presenter): Promise<Result> {
  const onProgress = presenter.follow(name);
  const replay = replayProgress(onProgress);
  let objective: number | null = null;
  let announced = false;
  function announceSearch(seconds: number): void {
    if (!announced) onProgress({ event: "stage", stage: "integerize", seconds });
    announced = true;
  }
  const result = await client.wait(id, {
    async onChange({ state, summary }) {
      if (state !== "running" || !summary) return;
      announceSearch(summary.seconds);
      if (summary.objective !== objective) replay(await client.best(id));
      else if (summary.bound !== null) onProgress({ event: "bound", bound: summary.bound, seconds: summary.seconds });
      objective = summary.objective;
    },
  });
  if (result.incumbents.length > 0) announceSearch(result.incumbents[0].seconds);
  replay(result);
  return result;
}

/** The flags of a command that makes jobs. */
export function addWaitFlags(command: Command): Command {
  command.option("--wait", "Wait for the result and print it, in place of the job's id");
  return addOutputFlags(addTagFlag(command).option("--idempotency-key <key>", "Calls with the same key make one job"));
}

/** Makes a job for each name, and prints their ids or, with `--wait`, their results. Returns the exit code. */
export async function showNewJobs(
  client: Client,
  names: readonly string[],
  flags: WaitFlags & { readonly scenarios?: string },
  create: (index: number) => Promise<Job>,
): Promise<number> {
  if (!flags.wait && (flags.out || flags.events || flags.explain)) {
    throw new UsageError("--out, --events and --explain need --wait");
  }
  if (flags.wait && flags.scenarios !== undefined) {
    const comparison = openComparison(flags, names[0], flags.scenarios);
    const { id, name } = await create(0);
    tell(`Job ${harmless(id)} for ${harmless(name)}`);
    return presentBatch(client, id, comparison, { quiet: flags.json });
  }
  const presenter = flags.wait ? await openPresenter(flags, names) : undefined;
  const jobs: Job[] = [];
  for (const index of names.keys()) {
    const job = await create(index);
    jobs.push(job);
    if (presenter) tell(`Job ${harmless(job.id)} for ${harmless(job.name)}`);
    else if (flags.json) printJson(job);
    else print(harmless(job.id));
  }
  if (!presenter) return ExitCode.solved;
  for (const job of jobs) await presenter.show(await followJob(client, job, presenter));
  return presenter.close();
}
