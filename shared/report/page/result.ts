// The parts of a page that show a result. They use nothing of Node, so a browser can make them too.
import type { Result } from "../../solver/index.ts";
import { MOST_NAMED } from "../answers.ts";
import { formatCount, formatGap, formatGrouped, formatNumber, formatSeconds } from "../numbers.ts";
import { describeOutcome, describeSize, hasSolution, STATUSES, type Tone } from "../outcome.ts";
import { isComparison } from "../scenarios/comparison.ts";
import { describeComparison, figuresOfComparison } from "../scenarios/words.ts";
import {
  conflictSection,
  errorSection,
  limitsSection,
  raySection,
  variablesSection,
  warningsSection,
} from "./answer-sections.ts";
import { html, type Markup } from "./markup.ts";
import { planSection } from "./plan-section.ts";
import {
  alternativesSection,
  costRangesSection,
  objectivesSection,
  repairedPlanSection,
  repairSection,
  sideRangesSection,
} from "./question-sections.ts";
import { scenarioSections } from "./scenario-sections.ts";
import { progressSection, walkSection } from "./search-sections.ts";
import { renderSection, type Section } from "./section.ts";

/** The decisions, what limits them, and how the search went. Those of one group stand side by side where there is room. */
const GROUPS = [
  [errorSection],
  [repairSection, conflictSection],
  [raySection],
  [warningsSection],
  [objectivesSection],
  [planSection],
  [repairedPlanSection],
  [alternativesSection],
  [limitsSection, variablesSection],
  [sideRangesSection, costRangesSection],
  [progressSection, walkSection],
];

export function sectionsOf(result: Result): Section[][] {
  const groups = GROUPS.map((group) => group.flatMap((section) => section(result) ?? []));
  const own = groups.filter((group) => group.length > 0);
  if (!isComparison(result)) return own;
  const ofBase = (section: Section) => ({ ...section, title: `Base: ${section.title.toLowerCase()}` });
  return [...scenarioSections(result).map((section) => [section]), ...own.map((group) => group.map(ofBase))];
}

export function renderGroups(groups: readonly (readonly Section[])[]): Markup {
  return html`<div class="groups">${groups.map((group) => html`<div class="pair">${group.map(renderSection)}</div>`)}</div>`;
}

export function badge({ label, tone }: { readonly label: string; readonly tone: Tone }): Markup {
  return html`<span class="status ${tone}">${label}</span>`;
}

/** What a page is about, in a word or two. */
export function standingOf(result: Result): { readonly label: string; readonly tone: Tone } {
  if (!isComparison(result)) return STATUSES[result.status];
  return {
    label: formatCount(result.scenarios.length, "scenario"),
    tone: result.stop === "cancelled" ? "open" : "good",
  };
}

export function headline(result: Result): Markup {
  const [outcome, certainty] = isComparison(result) ? describeComparison(result) : describeOutcome(result);
  const scenario = result.scenario !== undefined && html` <span>Scenario <bdi>${result.scenario}</bdi></span>`;
  return html`<p class="subject">${badge(standingOf(result))} <bdi>${result.model}</bdi>${scenario}</p>
<h1>${outcome}</h1><p class="lead">${certainty}</p>`;
}

function figuresOf(result: Result): string[][] {
  if (!hasSolution(result) && result.status !== "no-solution") return [];
  if (result.objectives) {
    const named = result.objectives.slice(0, MOST_NAMED).map(({ name, value }) => [name, formatGrouped(value)]);
    return [...named, ["Time", formatSeconds(result.seconds)]];
  }
  return [
    [result.sense ? `Objective (${result.sense})` : "Objective", formatGrouped(result.objective)],
    ["Bound", formatGrouped(result.bound)],
    ["Gap", formatGap(result.gap)],
    ["Time", formatSeconds(result.seconds)],
  ];
}

export function figures(result: Result): Markup | false {
  const shown = isComparison(result) ? figuresOfComparison(result) : figuresOf(result);
  if (shown.length === 0) return false;
  return html`<dl class="figures">${shown.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

export function footer(result: Result): Markup {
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
