import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { ExitCode } from "./exit.ts";
import { harmlessLines, report } from "./failure.ts";
import { addExamples } from "./flags.ts";
import { flush, print, tell } from "./output/streams.ts";

import { COMMANDS, commandOf } from "./registry.ts";

type Loaders = Record<string, () => Promise<{ define(command: Command): void }>>;

const EXIT_CODES = `
Exit codes:
  0 a solution    1 an internal failure    2 bad input or usage
  3 infeasible or unbounded                4 no solution in time`;

function createProgram(): Command {
  return new Command("superbasic")
    .description(manifest.description)
    .version(manifest.version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => print(text.trimEnd()),
      writeErr: (text) => tell(harmlessLines(text)),
    });
}

async function dispatch(loaders: Loaders): Promise<void> {
  const args = process.argv.slice(2);
  const name = commandOf(args);
  const program = createProgram();
  if (Object.hasOwn(loaders, name)) {
    const command = program.command(name).description(COMMANDS[name].summary);
    command.showHelpAfterError(`See superbasic ${name} --help`);
    (await loaders[name]()).define(command);
  } else {
    for (const [other, { summary }] of Object.entries(COMMANDS)) program.command(other).description(summary);
    addExamples(program, ["superbasic solve plan.lp --out report.html", "superbasic solve --help"]);
    const isFile = /\.\w+$/.test(name);
    program
      .showHelpAfterError(isFile ? `To solve it: superbasic solve ${name}` : "See superbasic --help")
      .addHelpText("after", EXIT_CODES);
  }
  await program.parseAsync(args, { from: "user" });
}

/** Runs the command line, and ends the process as soon as its output is written. */
export async function launch(loaders: Loaders): Promise<never> {
  try {
    await dispatch(loaders);
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? ExitCode.solved : ExitCode.badInput;
    else process.exitCode = await report(error);
  }
  return process.exit((await flush()) ? Number(process.exitCode ?? ExitCode.solved) : ExitCode.failed);
}
