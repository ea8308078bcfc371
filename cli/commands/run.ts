import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { addExamples, addOutputFlags, addSolveFlags, type OutputFlags, type SolveFlags } from "../flags.ts";
import { startOwnStack, WIDEST_LIMITS } from "../local/own-stack.ts";
import { runJob } from "../local/run-job.ts";
import type { Stack } from "../local/stack.ts";
import { solveEach } from "../models.ts";
import { tell } from "../output/streams.ts";
import { runScenarios } from "../scenarios/run.ts";

function example(): string {
  const path = relative(".", fileURLToPath(new URL("../examples/production.lp", import.meta.url)));
  tell(`No model was named, so this runs the example ${path}`);
  return path;
}

export function define(command: Command): void {
  command.argument("[model...]", "LP, MPS or JSON files, plain or compressed; - reads standard input");
  addOutputFlags(addSolveFlags(command)).option("--logs", "Print the functions' logs");
  addExamples(command, ["superbasic run plan.lp --time-limit 10 --out report.html", "superbasic run"]);
  command.action(async (paths: string[], flags: SolveFlags & OutputFlags & { logs?: boolean }) => {
    let stack: Promise<Stack> | undefined;
    const started = (workers: number) => {
      stack ??= startOwnStack({ port: 0, logs: flags.logs, environment: WIDEST_LIMITS, workers });
      return stack;
    };
    const models = paths.length > 0 ? paths : [example()];
    try {
      process.exitCode = await (flags.scenarios === undefined
        ? solveEach(models, flags, async (task, controls) =>
            runJob(await started(task.options.workers), task, controls),
          )
        : runScenarios(models, flags.scenarios, flags, started));
    } finally {
      await stack?.then(({ stop }) => stop()).catch(() => {});
    }
  });
}
