#!/usr/bin/env node
// `superbasic-cbc`: CBC's command line and solution file, for PuLP, Pyomo and whatever else calls CBC.
import { ExitCode } from "../exit.ts";
import { report } from "../failure.ts";
import { interruptSignal } from "../interrupt.ts";
import { flush, print } from "../output/streams.ts";
import { parseArguments } from "./arguments.ts";
import { GUARD_FLAG, standGuard } from "./guard.ts";
import { HELP, logCommandLine, logNote, logTimes, logWelcome } from "./log.ts";
import { runTask } from "./task.ts";

async function obey(args: readonly string[]): Promise<void> {
  if (args[0] === GUARD_FLAG) return standGuard(args[1]);
  logWelcome();
  const { tasks, notes, help } = parseArguments(args);
  if (help) return print(HELP);
  logCommandLine(args);
  notes.forEach(logNote);
  const interrupt = interruptSignal();
  // The caller's clock began with this process.
  for (const [k, task] of tasks.entries()) await runTask(task, k === 0 ? 0 : performance.now(), interrupt);
  logTimes();
}

/** As with CBC, every outcome of a solve has the exit code 0. */
async function main(): Promise<never> {
  const code = await obey(process.argv.slice(2)).then(() => ExitCode.solved, report);
  return process.exit((await flush()) ? code : ExitCode.failed);
}

void main();
