import { createHash } from "node:crypto";
import type { Result } from "../solver/index.ts";
import { formatCount, formatGap, formatGrouped, formatNumber, formatSeconds } from "./numbers.ts";
import { describeOutcome, describeSize, hasSolution, STATUSES } from "./outcome.ts";
import {
  conflictSection,
  errorSection,
  raySection,
  rowsSection,
  variablesSection,
  warningsSection,
} from "./page/answer-sections.ts";
import { html, type Markup, trusted } from "./page/markup.ts";
import { SCRIPT } from "./page/script.ts";
import { progressSection, walkSection } from "./page/search-sections.ts";
import { renderSection, type Section } from "./page/section.ts";
import { STYLE } from "./page/style.ts";

/** With fewer sections than this, all are in sight and links to them are clutter. */
const MIN_SECTIONS_FOR_LINKS = 3;

/** The browser itself refuses any request, and any script but ours. */
function contentPolicy(): string {
  const hash = createHash("sha256").update(SCRIPT).digest("base64");
  return `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'`;
}

function figures(result: Result): Markup | false {
  if (!hasSolution(result) && result.status !== "no-solution") return false;
  const shown = [
    [result.sense === "maximize" ? "Objective (maximize)" : "Objective (minimize)", formatGrouped(result.objective)],
    ["Bound", formatGrouped(result.bound)],
    ["Gap", formatGap(result.gap)],
    ["Time", formatSeconds(result.seconds)],
  ];
  return html`<dl class="figures">${shown.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function header(result: Result, sections: readonly Section[]): Markup {
  const { label, tone } = STATUSES[result.status];
  const [outcome, certainty] = describeOutcome(result);
  const links = sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`);
  return html`<header><p class="subject"><span class="status ${tone}">${label}</span> <bdi>${result.model}</bdi></p>
<h1>${outcome}</h1><p class="lead">${certainty}</p>
${links.length >= MIN_SECTIONS_FOR_LINKS && html`<nav aria-label="Sections">${links}</nav>`}${figures(result)}</header>`;
}

function footer(result: Result): Markup {
  const { size, work, job, gbSeconds } = result;
  const facts = [
    size && `${describeSize(size)}.`,
    work.lpIterations + work.pivots > 0 &&
      `${formatCount(work.lpIterations, "LP iteration")}, ${formatCount(work.pivots, "pivot")}, ${formatCount(work.steps, "integer step")}.`,
    job && `Job ${job.id}.`,
    gbSeconds !== undefined && `${formatNumber(gbSeconds, 3)} GB-seconds.`,
    hasSolution(result) ? "Solved by Superbasic, and checked against the model as read." : "Reported by Superbasic.",
  ];
  return html`<footer>${facts.filter(Boolean).join(" ")}</footer>`;
}

/** A result as one HTML file that loads nothing from the network. */
export function renderReport(result: Result): string {
  // Sections in one group stand side by side where there is room.
  const groups = [
    [errorSection],
    [conflictSection],
    [raySection],
    [warningsSection],
    [progressSection, walkSection],
    [variablesSection, rowsSection],
  ]
    .map((group) => group.flatMap((section) => section(result) ?? []))
    .filter((group) => group.length > 0);
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentPolicy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${result.model}: ${STATUSES[result.status].label}</title><link rel="icon" href="data:,">
<style>${trusted(STYLE)}</style></head>
<body>${header(result, groups.flat())}
<main>${groups.map((group) => html`<div class="pair">${group.map(renderSection)}</div>`)}</main>
${footer(result)}
<script>${trusted(SCRIPT)}</script></body></html>
`.source;
}
