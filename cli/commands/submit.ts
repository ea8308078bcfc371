import type { Command } from "commander";
import { UsageError } from "../exit.ts";
import { readInput } from "../files.ts";
import { addExamples, addSolveFlags, type SolveFlags, solveOptions } from "../flags.ts";
import { addStackFlags, type StackFlags, withClient } from "../jobs/connection.ts";
import { addWaitFlags, showNewJobs, type WaitFlags } from "../jobs/show.ts";
import { tagsOf } from "../jobs/tags.ts";
import { onlyModel } from "../scenarios/presenter.ts";

async function inputAt(path: string): Promise<Uint8Array | { bucket: string; key: string }> {
  const [, bucket, key] = /^s3:\/\/([^/]+)\/(.+)$/s.exec(path) ?? [];
  return key ? { bucket, key } : readInput(path);
}

export function define(command: Command): void {
  command.argument("<model...>", "Files, or s3:// locations that the service may read; - reads standard input");
  addStackFlags(addWaitFlags(addSolveFlags(command)));
  addExamples(command, [
    "superbasic submit plan.lp --time-limit 600 --stack Superbasic",
    "superbasic submit plan.lp --wait --out report.html",
  ]);
  command.action(async (paths: string[], flags: SolveFlags & WaitFlags & StackFlags & { idempotencyKey?: string }) => {
    const { idempotencyKey } = flags;
    if (idempotencyKey !== undefined && paths.length > 1) throw new UsageError("--idempotency-key takes one model");
    const options = solveOptions(flags);
    const tags = tagsOf(flags);
    const start = flags.start === undefined ? undefined : await inputAt(flags.start);
    if (flags.scenarios !== undefined) onlyModel(paths, flags.scenarios);
    const scenarios = flags.scenarios === undefined ? undefined : await inputAt(flags.scenarios);
    // All are read first, so that a mistyped name leaves nothing half submitted.
    const models = await Promise.all(paths.map(inputAt));
    await withClient(flags, (client) =>
      showNewJobs(client, paths, flags, (index) =>
        client.submit({ model: models[index], name: paths[index], options, tags, start, scenarios, idempotencyKey }),
      ),
    );
  });
}
