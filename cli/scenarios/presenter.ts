// Everything that a command says about scenarios, wherever they are solved.
import { aboutTable } from "../../shared/model/scenarios/read.ts";
import type { Diagnostic } from "../../shared/report/excerpt.ts";
import { formatDifference, formatGap, formatGrouped, formatSeconds, withRest } from "../../shared/report/numbers.ts";
import { type Comparison, changeOf, isComparison, outcomeOf } from "../../shared/report/scenarios/comparison.ts";
import { describeComparison, formatShare } from "../../shared/report/scenarios/words.ts";
import { harmless } from "../../shared/report/visible.ts";
import type { Result } from "../../shared/solver/index.ts";
import { ExitCode, exitCodeOf, graver, UsageError } from "../exit.ts";
import type { OutputFlags } from "../flags.ts";
import { changeCells } from "../output/answers.ts";
import { coloursFor } from "../output/colours.ts";
import { tellDiagnostic } from "../output/diagnostics.ts";
import { print, printJson, STDOUT } from "../output/streams.ts";
import { explanation, status, subsolverTable } from "../output/summary.ts";
import { indent, table } from "../output/text.ts";
import { prepareScenarioFiles } from "./files.ts";

/** What messages call the table of a batch that an earlier command made. */
export const UNNAMED_TABLE = "(scenario table)";

export interface ComparisonPresenter {
  /** Whether `show` has anything to do. Where it has not, the scenarios' own results need not be fetched. */
  readonly showsEach: boolean;
  /** Tells a scenario's error, if it has one and that has not been told. */
  tellFault(scenario: string, error: Diagnostic | undefined): void;
  /** Prints a scenario's result and writes its files. */
  show(result: Result): void;
  /** Takes the comparison, or the result of a model or table that could not be used. Returns the exit code. */
  close(result: Result): number;
}

export function onlyModel(paths: readonly string[], tablePath: string): string {
  if (paths.length > 1) throw new UsageError("--scenarios takes one model");
  if (paths[0] === "-" && tablePath === "-") throw new UsageError("Only one file can be standard input");
  return paths[0];
}

function overview(base: Comparison): string {
  const { bold, dim } = coloursFor(STDOUT);
  const header = ["scenario", "status", "objective", "change", "", "gap", "time"].map(dim);
  const row = (label: string, entry: Result | Comparison["scenarios"][number], change: string[]) => [
    label,
    status(entry) + (entry !== base && entry.stop === "cancelled" ? " (cancelled)" : ""),
    formatGrouped(entry.objective),
    ...change,
    formatGap(entry.gap),
    formatSeconds(entry.seconds),
  ];
  const rows = base.scenarios.map((entry) => {
    const change = changeOf(base, entry);
    return row(harmless(entry.scenario), entry, [formatDifference(change), change ? formatShare(base, change) : ""]);
  });
  const numbers = Array<"right">(header.length - 2).fill("right");
  const figures = table([header, row(dim("(base)"), base, ["", ""]), ...rows], ["left", "left", ...numbers]);
  const heading = [bold(harmless(base.model)), ...describeComparison(base).map(harmless)];
  return [...heading, "", figures, ...repairs(base), ...whereAnswersAre(base)].join("\n");
}

function repairs(base: Comparison): string[] {
  const own = { ...outcomeOf(base, undefined), scenario: "the base model" };
  return [own, ...base.scenarios].flatMap(({ scenario, repair, repairCount }) => {
    if (!repair) return [];
    const changes = withRest(table(repair.map(changeCells)).split("\n"), repairCount);
    return ["", `To repair ${harmless(scenario)}:`, indent(changes.join("\n"))];
  });
}

/** The table has no room for these, so it says where they are. */
function whereAnswersAre({ alternatives, ranging }: Comparison): string[] {
  const asked = [alternatives && "next best plans", ranging && "ranges"].filter(Boolean).join(" and ");
  return asked ? ["", `Each scenario's own result has its ${asked}: --json, or --out '{scenario}.html'.`] : [];
}

/** Throws a `UsageError` where a file that `--out` names cannot be written, before any time is spent on solving. */
export function openComparison(flags: OutputFlags, model: string, tablePath = UNNAMED_TABLE): ComparisonPresenter {
  const files = prepareScenarioFiles(flags.out ?? [], model, tablePath);
  const told = new Set<string>();
  let saved = true;

  function tellNote(severity: "error" | "warning", note: Diagnostic, scenario?: string): void {
    const inTable = aboutTable(note);
    const { message } = inTable ?? note;
    const named = scenario === undefined ? message : `Scenario ${JSON.stringify(scenario)}: ${message}`;
    // Only the line of a table's fault is known, and not its cell.
    tellDiagnostic(inTable ? tablePath : model, severity, { ...note, message: named, ...(inTable && { column: 0 }) });
  }

  function tellFault(scenario: string, error: Diagnostic | undefined): void {
    if (!error || told.has(scenario)) return;
    told.add(scenario);
    tellNote("error", error, scenario);
  }

  return {
    showsEach: Boolean(flags.json || flags.explain || flags.verbose || files.hasEach),
    tellFault,
    show(result) {
      if (flags.json) printJson(result);
      else if (!result.error) {
        const named = { ...result, model: `scenario ${result.scenario}` };
        if (flags.explain) print(`${explanation(named)}\n`);
        if (flags.verbose) print(`${subsolverTable(named)}\n`);
      }
      saved = files.saveScenario(result, !flags.json) && saved;
    },
    close(result) {
      for (const warning of result.warnings) if (!flags.json || aboutTable(warning)) tellNote("warning", warning);
      if (result.error) tellNote("error", result.error);
      const entries = isComparison(result) ? result.scenarios : undefined;
      for (const { scenario, error } of entries ?? []) tellFault(scenario, error);
      if (flags.json && !entries) printJson(result);
      else if (!flags.json && isComparison(result)) print(overview(result));
      saved = files.saveComparison(result, !flags.json) && saved;
      return saved ? (entries ?? [result]).map(exitCodeOf).reduce(graver) : ExitCode.failed;
    },
  };
}
