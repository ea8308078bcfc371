import { type Command, Option } from "commander";
import type { Client } from "../../shared/client/index.ts";
import { harmless } from "../../shared/report/visible.ts";
import { ExitCode } from "../exit.ts";
import { addExamples, addOutputFlags } from "../flags.ts";
import { addStackFlags, type StackFlags, withClient } from "../jobs/connection.ts";
import { followJob, type WaitFlags } from "../jobs/show.ts";
import { openPresenter } from "../output/presenter.ts";
import { print, printJson, tell } from "../output/streams.ts";
import { table } from "../output/text.ts";
import { presentBatch } from "../scenarios/batch.ts";
import { openComparison } from "../scenarios/presenter.ts";

type Flags = WaitFlags & StackFlags & { readonly best?: boolean; readonly url?: boolean };

async function printLinks(client: Client, id: string, flags: Flags): Promise<number> {
  if (flags.wait) await client.wait(id);
  const links = await client.links(id);
  if (flags.json) printJson(links);
  else print(table((["result", "report"] as const).map((kind) => [kind, harmless(links[kind].url)])));
  return ExitCode.solved;
}

async function printResult(client: Client, id: string, flags: Flags): Promise<number> {
  const job = await client.status(id);
  const running = job.state !== "done";
  if (running && !flags.wait && !(flags.best && typeof job.summary?.objective === "number")) {
    const best = flags.best ? "It has no solution yet." : "--wait waits for it, and --best gives its best so far.";
    const advice = job.batch ? "--wait waits for its scenarios." : best;
    tell(`Job ${harmless(job.id)} is ${harmless(job.state)}. ${advice}`);
    return ExitCode.noSolution;
  }
  if (flags.url) return printLinks(client, id, flags);
  if (job.batch) return presentBatch(client, id, openComparison(flags, job.name), { quiet: flags.json });
  const presenter = await openPresenter(flags, [job.name]);
  if (!running) await presenter.show(await client.result(id));
  else await presenter.show(await (flags.wait ? followJob(client, job, presenter) : client.best(id)));
  return presenter.close();
}

export function define(command: Command): void {
  command
    .argument("<job>", "The id of a job")
    .option("--wait", "Wait for the job to end")
    .addOption(new Option("--best", "Of a running job, the best solution so far").conflicts("wait"))
    .addOption(new Option("--url", "Print signed URLs of the result and its report").conflicts(["best", "out"]));
  addStackFlags(addOutputFlags(command));
  addExamples(command, ["superbasic result $JOB --wait --out report.html", "superbasic result $JOB --url"]);
  command.action((id: string, flags: Flags) => withClient(flags, (client) => printResult(client, id, flags)));
}
