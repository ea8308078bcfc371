import type { Command } from "commander";
import { addExamples, addOptionFlags, type SolveFlags, solveOptions } from "../flags.ts";
import { addStackFlags, type StackFlags, withClient } from "../jobs/connection.ts";
import { addWaitFlags, showNewJobs, type WaitFlags } from "../jobs/show.ts";
import { tagsOf } from "../jobs/tags.ts";
import { UNNAMED_TABLE } from "../scenarios/presenter.ts";

export function define(command: Command): void {
  command.argument("<job>", "The id of a job that has ended. Options left out stay as it had them");
  addStackFlags(addWaitFlags(addOptionFlags(command, false)));
  addExamples(command, ["superbasic retry $JOB --time-limit 600 --workers 4"]);
  command.action(async (id: string, flags: SolveFlags & WaitFlags & StackFlags & { idempotencyKey?: string }) => {
    const options = Object.fromEntries(Object.entries(solveOptions(flags)).filter(([name]) => name in flags));
    const tags = tagsOf(flags);
    await withClient(flags, async (client) => {
      const { name, batch } = await client.status(id);
      return showNewJobs(client, [name], { ...flags, scenarios: batch && UNNAMED_TABLE }, () =>
        client.retry(id, { options, tags, idempotencyKey: flags.idempotencyKey }),
      );
    });
  });
}
