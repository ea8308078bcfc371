// How the answer was reached: the search over time, and the walk.
import type { Result } from "../../solver/index.ts";
import { formatChange, formatCount, formatGrouped, formatNumber, formatSeconds } from "../numbers.ts";
import { costedSteps, describeReleased } from "../walk.ts";
import { chart, type Point, type Series } from "./chart.ts";
import { html, type Markup } from "./markup.ts";
import { stepScale, timeScale, valueScale } from "./scale.ts";
import type { Section } from "./section.ts";
import { dataTable } from "./table.ts";

/** A first solution can be a million times too high. Values this many times further off than is typical are left out. */
const OUTLIER_FACTOR = 12;

function range(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The values near enough to the `final` ones to share a scale with them. */
function inView(values: readonly number[], final: readonly number[]): number[] {
  const distance = (value: number) => Math.abs(value - final[0]);
  const sorted = values.map(distance).filter(Boolean);
  const typical = sorted.sort((a, b) => a - b)[(sorted.length - 1) >> 1] ?? 0;
  const reach = Math.max(OUTLIER_FACTOR * Math.max(typical, ...final.map(distance)), 0.1 * Math.abs(final[0]));
  return values.filter((value) => distance(value) <= reach);
}

function folded(label: string, table: Markup): Markup {
  return html`<details><summary>${label}</summary>${table}</details>`;
}

function solutionsTable({ incumbents }: Result): Markup {
  return dataTable({
    noun: "solutions",
    columns: [
      { label: "Found by", kind: "word" },
      { label: "Time", kind: "number" },
      { label: "Objective", kind: "number" },
    ],
    rows: incumbents.map(({ foundBy, seconds, objective }) => [
      foundBy,
      formatSeconds(seconds),
      formatNumber(objective),
    ]),
  });
}

function solutionPoints({ incumbents }: Result): Point[] {
  return incumbents.map(({ seconds, objective, foundBy }) => ({
    x: seconds,
    y: objective,
    note: `${formatNumber(objective)} at ${formatSeconds(seconds)}, by ${foundBy}`,
  }));
}

/** Values over time, of which there is at least one. */
function history(description: string, series: readonly Series[], seconds: number): Markup {
  const points = series.flatMap(({ points }) => points);
  const final = series.toReversed().flatMap(({ points }) => points.slice(-1).map(({ y }) => y));
  const shown = inView(
    points.map(({ y }) => y),
    final,
  );
  const hidden = points.length - shown.length;
  const [earliest, latest] = range(points.map(({ x }) => x));
  return chart({
    description,
    x: timeScale(earliest, Math.max(latest, seconds)),
    y: valueScale(...range(shown)),
    xLabel: hidden > 0 ? `Time (${formatCount(hidden, "early value")} off the scale)` : "Time",
    series,
  });
}

/** A section that is drawn again and again has no table, which would fold up each time. */
export function progressSection(result: Result, withTable = true): Section | undefined {
  const best = solutionPoints(result);
  const bounds = [...result.bounds, { seconds: result.seconds, bound: result.bound ?? Number.NaN }]
    .filter(({ bound }) => Number.isFinite(bound))
    .map(({ seconds, bound }) => ({ x: seconds, y: bound }));
  if (best.length + bounds.length === 0 || ["infeasible", "unbounded"].includes(result.status)) return undefined;

  const none = result.stop === "running" ? "No solution yet." : "No solution was found.";
  const found =
    best.length === 0
      ? none
      : `${formatCount(best.length, "solution")}, ${best.length > 1 ? "the first " : ""}after ${formatSeconds(best[0].x)}.`;
  const series: Series[] = [
    { kind: "bound", label: "Bound", points: bounds },
    { kind: "best", label: "Best solution", points: best },
  ];
  const plot = history(`Best value and bound over time. ${found}`, series, result.seconds);
  return {
    id: "progress",
    title: "Progress",
    lead: [
      found,
      bounds.length > 0 && "No solution can be better than the bound.",
      result.objectives && "This is the search for the highest priority.",
    ]
      .filter(Boolean)
      .join(" "),
    body: html`${plot}${withTable && best.length > 0 && folded("Each solution", solutionsTable(result))}`,
  };
}

/** The best values of two searches, A and B, on one chart. */
export function raceSection(a: Result, b: Result): Section | undefined {
  if (a.incumbents.length === 0 || b.incumbents.length === 0) return undefined;
  const series: Series[] = [
    { kind: "best", label: "A", points: solutionPoints(a) },
    { kind: "rival", label: "B", points: solutionPoints(b) },
  ];
  const [ofA, ofB] = series.map(({ points }) => formatSeconds(points[points.length - 1].x));
  const lead = `A had its best solution after ${ofA}, and B after ${ofB}.`;
  const body = history(`The best value of each over time. ${lead}`, series, Math.max(a.seconds, b.seconds));
  return { id: "race", title: "The two searches", lead, body };
}

export function walkSection({ walk }: Result): Section | undefined {
  if (!walk || walk.steps.length === 0) return undefined;
  const steps = costedSteps(walk);
  const relaxation = formatGrouped(walk.relaxation, 7);
  const points: Point[] = [
    { x: 0, y: walk.relaxation, note: `The relaxation: ${relaxation}` },
    ...steps.map(({ variable, to, cost, objective }, index) => ({
      x: index + 1,
      y: objective,
      note: `${variable} to ${formatNumber(to)}: ${formatChange(cost)}`,
    })),
  ];
  const end = formatGrouped(steps[steps.length - 1].objective, 7);
  const count = formatCount(steps.length, "step");
  const lead =
    walk.omitted > 0
      ? `The first ${count} of ${formatCount(steps.length + walk.omitted)}, from the relaxation at ${relaxation}.`
      : `From the relaxation at ${relaxation} to ${end} in ${count}.`;
  const plot = chart({
    description: `The objective after each step. ${lead}`,
    x: stepScale(steps.length),
    y: valueScale(...range(points.map(({ y }) => y))),
    xLabel: "Step",
    series: [{ kind: "walk", label: "Objective", points }],
  });
  const table = dataTable({
    noun: "steps",
    columns: [
      { label: "Step", kind: "number" },
      { label: "Made integer", kind: "name" },
      { label: "Move", kind: "number" },
      { label: "Released", kind: "name" },
      { label: "Cost", kind: "number" },
    ],
    rows: steps.map((step, index) => [
      String(index + 1),
      step.variable,
      `${formatNumber(step.from, 6)} → ${formatNumber(step.to)}`,
      describeReleased(step),
      formatChange(step.cost),
    ]),
  });
  return {
    id: "walk",
    title: "The walk",
    lead: `${lead} Each step moves a variable to a whole number.`,
    body: html`${plot}${folded("Each step", table)}`,
  };
}
