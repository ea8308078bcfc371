// Scenarios compared: a chart of their objectives, a table of their figures, and what each changes.
import { formatCount, formatDifference, formatGap, formatGrouped, formatSeconds, withRest } from "../numbers.ts";
import { STATUSES } from "../outcome.ts";
import { type Comparison, changeOf, isGain, ranked, type ScenarioEntry } from "../scenarios/comparison.ts";
import { formatShare } from "../scenarios/words.ts";
import { chart } from "./chart.ts";
import { html, type Markup } from "./markup.ts";
import { stepScale, valueScale } from "./scale.ts";
import type { Section } from "./section.ts";
import { type Column, compactTable, dataTable } from "./table.ts";

/** With more scenarios than fit on a screen as bars, the chart shows how their objectives spread. */
const MAX_BARS = 30;

/** Enough to see what a value was and what it became. */
const MOVE_DIGITS = 7;

/** From the base model's objective, or from zero where it has none. */
function bars(base: Comparison): Markup {
  const entries = [...ranked(base), ...base.scenarios.filter(({ objective }) => objective === null)];
  const lengths = entries.map((entry) => changeOf(base, entry) ?? entry.objective);
  const [low, high] = [Math.min, Math.max].map((extreme) => extreme(0, ...lengths.map((length) => length ?? 0)));
  const at = (length: number) => (low === high ? 50 : Math.round((1e4 * (length - low)) / (high - low)) / 100);
  const items = entries.map(({ scenario, status }, index) => {
    const length = lengths[index];
    const [from, to] = [at(Math.min(length ?? 0, 0)), at(Math.max(length ?? 0, 0))];
    const tone = base.objective !== null && length ? (isGain(base, length) ? "good" : "bad") : "";
    const figure = base.objective === null ? formatGrouped(length) : formatDifference(length);
    return html`<li class="${tone}"><bdi title="${scenario}">${scenario}</bdi>
<svg aria-hidden="true"><line class="axis" x1="${at(0)}%" x2="${at(0)}%" y2="100%"/><rect x="${from}%" width="${(to - from).toFixed(2)}%" y="6" height="18" rx="2"/></svg>
<span class="number${length === null && " without"}">${length === null ? STATUSES[status].label : figure}</span></li>`;
  });
  return html`<ul class="bars">${items}</ul>`;
}

function spread(base: Comparison): Markup {
  const solved = ranked(base);
  const [best, worst] = [solved[0].objective, solved[solved.length - 1].objective];
  const ends = [best, worst, base.objective ?? best];
  const points = solved.map(({ scenario, objective }, x) => ({
    x,
    y: objective,
    note: `${scenario}: ${formatGrouped(objective)}`,
  }));
  return chart({
    description: `The objectives of ${formatCount(solved.length, "scenario")}, from ${formatGrouped(best)} to ${formatGrouped(worst)}.`,
    x: stepScale(solved.length),
    y: valueScale(Math.min(...ends), Math.max(...ends)),
    xLabel: "Scenarios, best first",
    series: [
      { kind: "bound", label: "Base model", points: base.objective === null ? [] : [{ x: 0, y: base.objective }] },
      { kind: "best", label: "Objective", points },
    ],
  });
}

function chartSection(base: Comparison): Section[] {
  if (base.scenarios.every(({ objective }) => objective === null)) return [];
  const few = base.scenarios.length <= MAX_BARS;
  const what = few && base.objective !== null ? "change from the base model's objective" : "objective";
  const lead = `Each scenario's ${what}, best first. ${base.sense === "maximize" ? "Higher" : "Lower"} is better.`;
  return [{ id: "objectives", title: "Objectives", lead, body: few ? bars(base) : spread(base) }];
}

function tableSection(base: Comparison): Section {
  const columns: Column[] = [
    { label: "Scenario", kind: "name" },
    { label: "Status", kind: "word" },
    ...["Objective", "Change", "Share", "Gap", "Time"].map((label): Column => ({ label, kind: "number" })),
  ];
  const rows = base.scenarios.map((entry) => {
    const { scenario, status, stop, objective, gap, seconds } = entry;
    const change = changeOf(base, entry);
    const figures = [formatGrouped(objective), formatDifference(change), formatShare(base, change), formatGap(gap)];
    const label = STATUSES[status].label + (stop === "cancelled" ? ", cancelled" : "");
    return [scenario, label, ...figures, formatSeconds(seconds)];
  });
  return { id: "scenarios", title: "Scenarios", body: dataTable({ noun: "scenarios", columns, rows }) };
}

function arrow(from: number | null = 0, to: number | null = 0): string {
  return [from, to].map((value) => (value === null ? "none" : formatGrouped(value, MOVE_DIGITS))).join("\u00a0→\u00a0");
}

function whyInfeasible({ conflict = [], conflictCount, repair = [], repairCount }: ScenarioEntry): string[] {
  const changes = repair.map(({ name, side, from, to }) => `${name} ${side}: ${arrow(from, to)}`);
  return [
    ...(conflict.length > 0 ? ["These cannot hold together:", ...withRest(conflict, conflictCount)] : []),
    ...(repair.length > 0 ? ["A repair:", ...withRest(changes, repairCount)] : []),
  ];
}

function effectOf(entry: ScenarioEntry): string[] {
  const { error, conflict, repair, moves, moveCount, status } = entry;
  if (error) return [error.message, error.hint ?? ""].filter(Boolean);
  if (conflict?.length || repair) return whyInfeasible(entry);
  if (!moves) return [STATUSES[status].label];
  const listed = moves.map(({ name, from, to }) => `${name}: ${arrow(from, to)}`);
  return moves.length === 0 ? ["The plan stays as it is."] : withRest(listed, moveCount);
}

function differencesSection({ scenarios }: Comparison): Section {
  const columns = ["Scenario", "Changes to the model", "What comes of it"].map(
    (label): Column => ({ label, kind: "name" }),
  );
  const rows = scenarios.map((entry) => {
    const changes = entry.changes.map(({ name, field, from, to }) => `${name} ${field}: ${arrow(from, to)}`);
    return [entry.scenario, withRest(changes, entry.changeCount), effectOf(entry)];
  });
  return {
    id: "differences",
    title: "What changes",
    lead: "Each scenario's lines, and the variables that move furthest from the base model's plan.",
    body: html`<div class="changes">${compactTable({ noun: "scenarios", label: "changes", columns, rows })}</div>`,
  };
}

export function scenarioSections(base: Comparison): Section[] {
  return [...chartSection(base), tableSection(base), differencesSection(base)];
}
