import type { Command } from "commander";
import type { Client, Job } from "../../shared/client/index.ts";
import { harmless } from "../../shared/report/visible.ts";
import { ExitCode } from "../exit.ts";
import { tell } from "../output/streams.ts";
import { addStackFlags, isBadRequest, type StackFlags, withClient } from "./connection.ts";
import { printJobs } from "./show.ts";

/** Defines a command that makes one call for each job named, and prints the jobs. A wrong id does not stop the rest. */
export function defineForEachJob(command: Command, call: (client: Client, id: string) => Promise<Job>): void {
  addStackFlags(command.argument("<job...>", "Ids of jobs").option("--json", "Print one JSON job a line"));
  command.action((ids: string[], flags: StackFlags & { json?: boolean }) =>
    withClient(flags, async (client) => {
      const jobs: Job[] = [];
      for (const id of ids) {
        try {
          jobs.push(await call(client, id));
        } catch (error) {
          if (!isBadRequest(error)) throw error;
          tell(`error: ${harmless(id)}: ${harmless(error.message)}`);
        }
      }
      if (jobs.length > 0) printJobs(jobs, flags.json);
      return jobs.length === ids.length ? ExitCode.solved : ExitCode.badInput;
    }),
  );
}
