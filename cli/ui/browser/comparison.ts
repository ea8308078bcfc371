// Two results side by side: their figures and options, the decisions that differ, and their searches.
import type { Job, Result } from "../../../shared/client/index.ts";
import { describeDifference, differencesOf } from "../../../shared/report/differences.ts";
import {
  formatChange,
  formatCount,
  formatGap,
  formatGrouped,
  formatNumber,
  formatSeconds,
} from "../../../shared/report/numbers.ts";
import { describeSize, hasSolution } from "../../../shared/report/outcome.ts";
import { html, type Markup } from "../../../shared/report/page/markup.ts";
import { renderGroups } from "../../../shared/report/page/result.ts";
import { raceSection } from "../../../shared/report/page/search-sections.ts";
import type { Section } from "../../../shared/report/page/section.ts";
import { dataTable } from "../../../shared/report/page/table.ts";
import { labelOf } from "../labels.ts";
import { api } from "./api.ts";
import { arrive, byId, show } from "./dom.ts";
import { stateOf, timeOf } from "./job-state.ts";

interface Side {
  readonly job: Job;
  readonly result: Result;
}

const FACTS: Record<string, (side: Side) => string> = {
  Status: ({ job }) => stateOf(job).label,
  Objective: ({ result }) => formatGrouped(result.objective) + (hasSolution(result) ? ` (${result.sense})` : ""),
  Bound: ({ result }) => formatGrouped(result.bound),
  Gap: ({ result }) => formatGap(result.gap),
  Time: ({ result }) => formatSeconds(result.seconds),
  Size: ({ result }) => (result.size ? describeSize(result.size) : "-"),
};

function row(label: string, [a, b]: readonly string[]): Markup {
  return html`<tr class="${a !== b && "differs"}"><th scope="row">${label}</th><td>${a}</td><td>${b}</td></tr>`;
}

function objectiveRows(sides: readonly Side[]): Markup[] {
  const listed = sides.map(({ result }) => new Map(result.objectives?.map(({ name, value }) => [name, value])));
  const valuesOf = (name: string) => listed.map((values) => formatGrouped(values.get(name) ?? null));
  return [...new Set(listed.flatMap((values) => [...values.keys()]))].map((name) => row(name, valuesOf(name)));
}

function changedOptions(sides: readonly Side[]): Markup[] {
  const options = sides.map(({ job }) => new Map(Object.entries(job.options ?? {})));
  return [...new Set(options.flatMap((given) => [...given.keys()]))].flatMap((name) => {
    const values = options.map((given) => String(given.get(name) ?? "-"));
    return values[0] === values[1] ? [] : row(`${labelOf(name)} option`, values);
  });
}

function figuresSection(sides: readonly Side[]): Section {
  const links = sides.map(
    ({ job }) => html`<td><a href="#job/${job.id}"><bdi>${job.name}</bdi></a>, ${timeOf(job)}</td>`,
  );
  const body = html`<div class="scroll"><table class="sides" aria-labelledby="sides-title">
<thead><tr><td></td><th scope="col">A</th><th scope="col">B</th></tr></thead><tbody><tr><th scope="row">Model</th>${links}</tr>
${Object.entries(FACTS).map(([label, fact]) => row(label, sides.map(fact)))}${objectiveRows(sides)}${changedOptions(sides)}</tbody></table></div>`;
  return { id: "sides", title: "Side by side", body };
}

function changesSection(a: Result, b: Result): Section | undefined {
  if (!hasSolution(a) || !hasSolution(b)) return undefined;
  const changes = differencesOf(a.values, b.values);
  const section = { id: "changes", title: "What changes in the plan" };
  if (changes.length === 0) return { ...section, lead: "Nothing: every variable has the same value.", body: html`` };
  const absent = changes.some(({ from, to }) => from === undefined || to === undefined);
  const body = dataTable({
    noun: "changes",
    columns: [
      { label: "Variable", kind: "name" },
      ...["A", "B", "Change"].map((label) => ({ label, kind: "number" as const })),
    ],
    rows: changes.map(({ name, from, to }) => [
      name,
      formatNumber(from),
      formatNumber(to),
      formatChange((to ?? 0) - (from ?? 0)),
    ]),
  });
  const count = `${formatCount(changes.length, "variable")} ${changes.length === 1 ? "differs" : "differ"}.`;
  return { ...section, lead: absent ? `${count} A dash marks one that the model does not have.` : count, body };
}

export async function showComparison(ids: readonly string[], signal: AbortSignal): Promise<void> {
  const sides = await Promise.all(ids.map(async (id) => ({ job: await api.status(id), result: await api.result(id) })));
  if (signal.aborted) return;
  const [a, b] = sides.map(({ result }) => result);
  const details = [changesSection(a, b), raceSection(a, b)].flatMap((section) => section ?? []);
  const groups = [[figuresSection(sides)], details].filter((group) => group.length > 0);
  show(
    byId("view"),
    html`<header><p class="subject">Two jobs compared</p><h1>${describeDifference(a, b)}</h1></header>${renderGroups(groups)}`,
  );
  arrive("Comparison");
}
