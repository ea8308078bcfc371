import type { Command } from "commander";
import { OPTION_LIST, type Options, OptionsError, optionsFromText } from "../shared/solver/index.ts";
import { UsageError } from "./exit.ts";

export type SolveFlags = { readonly [Name in keyof Options]?: string | boolean | readonly string[] } & {
  readonly start?: string;
  readonly scenarios?: string;
};

export interface OutputFlags {
  readonly json?: boolean;
  readonly events?: boolean;
  readonly explain?: boolean;
  readonly verbose?: boolean;
  readonly out?: readonly string[];
}

/** Gathers the values of a flag that is given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Adds a flag for each option in the schema. */
export function addOptionFlags(command: Command, showDefaults = true): Command {
  command.optionsGroup("Solving:");
  for (const { flag, kind, choices, description, default: fallback } of OPTION_LIST) {
    const help = showDefaults && fallback !== undefined ? `${description} (default: ${fallback})` : description;
    if (kind === "boolean") command.option(`--${flag}`, description);
    else if (kind === "names") command.option(`--${flag} <${kind}>`, help, repeated);
    else command.option(`--${flag} <${choices?.join("|") ?? kind}>`, help);
  }
  return command.optionsGroup("Options:");
}

/** Adds the options' flags, `--start` and `--scenarios`. */
export function addSolveFlags(command: Command): Command {
  return addOptionFlags(command)
    .optionsGroup("Solving:")
    .option("--start <file>", "Begin from this solution, complete or partial")
    .option(
      "--scenarios <file>",
      "Also solve each what-if in this table of scenario, name, field and value. {scenario} in --out writes a file for each",
    )
    .optionsGroup("Options:")
    .hook("preAction", () => {
      const { keep, repair }: SolveFlags = command.opts();
      if (keep && !repair) throw new UsageError("--keep goes with --repair");
    });
}

export function addOutputFlags(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option(
      "-o, --out <file>",
      "Also write a .html report, or a .json, .sol or .csv file. Repeatable. {model} stands for the model's name",
      repeated,
    )
    .option("--json", "Print one JSON result a line and nothing else")
    .option("--events", "Also print a JSON line as each better solution is found")
    .option("--verbose", "End with a table of what each part of the search took and gave")
    .option("--explain", "Show the walk from the relaxation to a solution")
    .optionsGroup("Options:");
}

export function addExamples(command: Command, examples: readonly string[]): Command {
  const heading = examples.length === 1 ? "Example:" : "Examples:";
  return command.addHelpText("after", ["", heading, ...examples.map((example) => `  ${example}`)].join("\n"));
}

/** The options that the flags give, validated and with their defaults. */
export function solveOptions(flags: SolveFlags): Options {
  try {
    return optionsFromText(Object.fromEntries(OPTION_LIST.map(({ name }) => [name, flags[name]])));
  } catch (error) {
    throw error instanceof OptionsError ? new UsageError(`--${error.message}`) : error;
  }
}
