// Everything that a command says about solves. What `--json` does not need is loaded only where it is used.
import type { Progress, Result } from "../../shared/solver/index.ts";
import { ExitCode, exitCodeOf, graver } from "../exit.ts";
import type { OutputFlags } from "../flags.ts";
import { advance, beginStanding, openProgressView, type ProgressView } from "./progress.ts";
import { print, printJson } from "./streams.ts";

export interface Presenter {
  /** Begins to show a solve. The function takes its progress. */
  follow(name: string): (progress: Progress) => void;
  /** Prints a result and writes its files. */
  show(result: Result): Promise<void>;
  /** Prints the table of several models, and returns the exit code. */
  close(): Promise<number>;
}

async function tellDiagnostics(result: Result, withWarnings: boolean): Promise<void> {
  const warnings = withWarnings ? result.warnings : [];
  if (!result.error && warnings.length === 0) return;
  const { tellDiagnostic } = await import("./diagnostics.ts");
  for (const warning of warnings) tellDiagnostic(result.model, "warning", warning);
  if (result.error) tellDiagnostic(result.model, "error", result.error);
}

/** Shows a solve's progress. With `events`, each better solution is also printed as a line with those fields. */
export function followSolve(
  view: ProgressView | undefined,
  name: string,
  events: object | false | undefined,
): (progress: Progress) => void {
  const standing = view && beginStanding(name);
  if (standing) view.update(standing);
  return (progress) => {
    if (events && progress.event === "incumbent") {
      const { event, objective, foundBy } = progress;
      view?.clear();
      printJson({ event, objective, foundBy, ...events });
    }
    if (!standing) return;
    advance(standing, progress);
    view.update(standing, progress);
  };
}

/** Throws a `UsageError` where a file that `--out` names cannot be written, before any time is spent on solving. */
export async function openPresenter(flags: OutputFlags, names: readonly string[]): Promise<Presenter> {
  const several = names.length > 1;
  const save = flags.out && (await import("./save.ts")).prepareFiles(flags.out, names);
  const view = flags.json ? undefined : await openProgressView(names.length);
  const overviewRows: string[][] = [];
  let exitCode: number = ExitCode.solved;

  async function printText(result: Result): Promise<void> {
    const { explanation, overviewRow, subsolverTable, summary } = await import("./summary.ts");
    const ran = result.error === undefined || result.objective !== null;
    view?.clear();
    if (several) overviewRows.push(overviewRow(result));
    else if (ran) print(summary(result));
    if (flags.explain && ran) print(several ? `${explanation(result)}\n` : `\n${explanation(result)}`);
    if (flags.verbose && ran) print(several ? `${subsolverTable(result)}\n` : `\n${subsolverTable(result)}`);
  }

  return {
    follow: (name) => followSolve(view, name, flags.events && { model: several ? name : undefined }),
    async show(result) {
      view?.remove(result.model);
      exitCode = graver(exitCode, exitCodeOf(result));
      await tellDiagnostics(result, !flags.json);
      if (flags.json) printJson(result);
      else await printText(result);
      if (save && !save(result, !flags.json)) exitCode = ExitCode.failed;
    },
    async close() {
      view?.clear();
      if (overviewRows.length > 0) print((await import("./summary.ts")).overview(overviewRows));
      return exitCode;
    },
  };
}
