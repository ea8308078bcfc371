interface Entry {
  readonly summary: string;
  /** Commands that need the same heavy code share a bundle, and no other command pays for loading it. */
  readonly bundle: string;
}

/** Every command, in the order of the help. Each is defined in `commands/<name>.ts`. */
export const COMMANDS: Record<string, Entry> = {
  run: { summary: "Solve models through the whole service, on an embedded stack", bundle: "jobs" },
  solve: { summary: "Solve models in this process", bundle: "solve" },
  check: { summary: "Check any solver's solution against a model", bundle: "files" },
  convert: { summary: "Write a model as LP, MPS or JSON", bundle: "files" },
  local: { summary: "Keep the embedded stack up", bundle: "jobs" },
  ui: { summary: "Solve, watch and compare models in a browser", bundle: "jobs" },
  submit: { summary: "Make a job of each model", bundle: "jobs" },
  status: { summary: "Show how far jobs have got", bundle: "jobs" },
  result: { summary: "Fetch a job's result", bundle: "jobs" },
  list: { summary: "List jobs, newest first", bundle: "jobs" },
  cancel: { summary: "End jobs, keeping their best solutions", bundle: "jobs" },
  retry: { summary: "Make a new job of an earlier one's model", bundle: "jobs" },
};

/** The bundle for a command line's first word. The lightest one gives the help and the unknown-command error. */
export function bundleOf(command: string): string {
  return Object.hasOwn(COMMANDS, command) ? COMMANDS[command].bundle : "solve";
}

/** Has `solve` again, with what `--scenarios` needs: that would more than double the bundle that every solve loads. */
export const SCENARIOS_BUNDLE = "files";

export function bundleFor(args: readonly string[]): string {
  const command = commandOf(args);
  return command === "solve" && args.some((arg) => /^--scenarios(=|$)/.test(arg))
    ? SCENARIOS_BUNDLE
    : bundleOf(command);
}

/** The command that the arguments ask for, or ask for help on. */
export function commandOf(args: readonly string[]): string {
  return (args[0] === "help" ? args[1] : args[0]) ?? "";
}
