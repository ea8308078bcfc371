// Results as text for standard output.

import { conflictRows, describeConflict, RAY_MEANING } from "../../shared/report/conflict.ts";
import { formatChange, formatCount, formatGap, formatNumber, formatSeconds } from "../../shared/report/numbers.ts";
import { describeOutcome, describeSize, hasSolution, STATUSES } from "../../shared/report/outcome.ts";
import { harmless } from "../../shared/report/visible.ts";
import { costedSteps, describeReleased } from "../../shared/report/walk.ts";
import type { Result } from "../../shared/solver/index.ts";
import { answers } from "./answers.ts";
import { coloursFor, toned } from "./colours.ts";
import { list, nonZeroList, numberList } from "./lists.ts";
import { STDOUT } from "./streams.ts";
import { indent, table } from "./text.ts";

const colours = coloursFor(STDOUT);

export function status(result: Pick<Result, "status">): string {
  return toned(colours, STATUSES[result.status].tone, result.status);
}

function facts(result: Result): string {
  const best = result.incumbents.at(-1);
  const rows: string[][] = [];
  for (const { name, value } of result.objectives ?? []) rows.push([harmless(name), colours.bold(formatNumber(value))]);
  if (hasSolution(result) && !result.objectives)
    rows.push(["objective", `${colours.bold(formatNumber(result.objective))} (${result.sense})`]);
  if (result.bound !== null && !result.objectives) {
    rows.push(["bound", formatNumber(result.bound) + (result.gap === null ? "" : ` (gap ${formatGap(result.gap)})`)]);
  }
  if (best && hasSolution(result) && !result.objectives)
    rows.push(["found by", `${harmless(best.foundBy)}, at ${formatSeconds(best.seconds)}`]);
  if (result.size) rows.push(["model", describeSize(result.size)]);
  if (result.job) rows.push(["job", harmless(result.job.id)]);
  return indent(table(rows.map(([label, value]) => [colours.dim(label), value])));
}

function details(result: Result): string {
  const { conflict, ray } = result;
  if (conflict) {
    const cells = ([kind, text]: string[]) => [colours.dim(kind), harmless(text)];
    return list(describeConflict(conflict).join("\n"), conflictRows(conflict), cells);
  }
  if (ray) return numberList(RAY_MEANING, Object.entries(ray));
  return hasSolution(result) ? nonZeroList(result.values) : "";
}

/** One model's outcome, its main figures, and its non-zero variables or the reason that it has no answer. */
export function summary(result: Result): string {
  const scenario = result.scenario === undefined ? "" : `, scenario ${harmless(result.scenario)}`;
  const title = `${colours.bold(harmless(result.model))}${scenario}: ${status(result)}`;
  return [
    [title, ...describeOutcome(result).map(harmless)].join("\n"),
    facts(result),
    details(result),
    ...answers(result),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The walk: which variable became integer at each step, which one was released, and what it cost. */
export function explanation({ model, walk }: Result): string {
  if (!walk)
    return `No walk to show for ${harmless(model)}: none led to a solution. --method pivot uses only the walk.`;
  const heading = `The walk of ${harmless(model)}, from the relaxation at ${formatNumber(walk.relaxation)}`;
  if (walk.steps.length === 0) return `${heading}, took no steps: that point was already integer.`;
  const rows = costedSteps(walk).map((step, index) => [
    String(index + 1),
    harmless(step.variable),
    formatNumber(step.from, 6),
    formatNumber(step.to),
    harmless(describeReleased(step)),
    formatChange(step.cost),
    formatNumber(step.objective),
  ]);
  const header = ["step", "made integer", "from", "to", "released", "cost", "objective"].map(colours.dim);
  const steps = table([header, ...rows], ["right", "left", "right", "right", "left", "right", "right"]);
  const omitted = walk.omitted > 0 ? `\n  and ${formatCount(walk.omitted, "more step")}` : "";
  return `${heading}\n${indent(steps)}${omitted}`;
}

/** What each part of the search took and gave, the most work first. */
export function subsolverTable({ model, work, subsolvers = [] }: Result): string {
  const rows = subsolvers
    .toSorted((a, b) => b.units - a.units)
    .map(({ name, calls, units, solutions, bounds }) =>
      [harmless(name), calls, units.toFixed(3), solutions, bounds].map(String),
    );
  const header = ["subsolver", "calls", "work", "solutions", "bounds"].map(colours.dim);
  const accounts = table([header, ...rows], ["left", "right", "right", "right", "right"]);
  return `The search of ${harmless(model)} took ${(work.units ?? 0).toFixed(3)} units of work\n${indent(accounts)}`;
}

const OVERVIEW_HEADER = ["model", "status", "objective", "bound", "gap", "time"].map(colours.dim);

/** One model's line in the table of several. */
export function overviewRow(result: Result): string[] {
  const { model, objective, bound, gap, seconds } = result;
  return [
    harmless(model),
    status(result),
    formatNumber(objective),
    formatNumber(bound),
    formatGap(gap),
    formatSeconds(seconds),
  ];
}

export function overview(rows: readonly string[][]): string {
  return table([OVERVIEW_HEADER, ...rows], ["left", "left", "right", "right", "right", "right"]);
}
