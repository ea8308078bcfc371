// The decisions, as a table for each family of variables.
import type { Result } from "../../solver/index.ts";
import { formatCount, formatGrouped } from "../numbers.ts";
import { hasSolution } from "../outcome.ts";
import { type PlanTable, planOf } from "../plan/tables.ts";
import { html, type Markup } from "./markup.ts";
import type { Section } from "./section.ts";
import { type Column, compactTable } from "./table.ts";

/** Fewer digits than in the table of all variables, so that a grid stays narrow. The whole part is never rounded. */
const CELL_DIGITS = 6;

/** All that a double holds. */
const MAX_DIGITS = 17;

function formatCell(value: number | undefined): string {
  if (value === undefined) return "";
  const wholeDigits = Math.ceil(Math.log10(Math.abs(value) + 1));
  return formatGrouped(value, Math.min(Math.max(CELL_DIGITS, wholeDigits + 1), MAX_DIGITS));
}

function card(table: PlanTable, heading = "Index"): Markup {
  const { title, variables, nonZero, across, acrossAt = Infinity, rows, trimmed } = table;
  const places = rows[0].labels.map((_, at) => (at < acrossAt ? at + 1 : at + 2));
  const columns: Column[] = [
    ...places.map((place): Column => ({ label: places.length > 1 ? `${heading} ${place}` : heading, kind: "name" })),
    ...(across ?? ["Value"]).map((label): Column => ({ label, kind: "number" })),
  ];
  const cells = rows.map(({ labels, values }) => [...labels, ...values.map(formatCell)]);
  const note = trimmed && `${formatCount(nonZero)} of ${formatCount(variables)} not zero`;
  return html`<div class="family ${across ? "grid" : "list"}"><h3><bdi>${title}</bdi>${note && html` <small>${note}</small>`}</h3>
${compactTable({ noun: "rows", label: title, columns, rows: cells })}</div>`;
}

export function planSection(result: Result): Section | undefined {
  return hasSolution(result) ? planSectionOf(result.values) : undefined;
}

export function planSectionOf(values: Result["values"]): Section | undefined {
  const plan = planOf(values);
  if (!plan) return undefined;
  const { tables, unused, others, withoutZeros } = plan;
  const cards = [...tables.map((table) => card(table)), ...(others ? [card(others, "Variable")] : [])];
  if (cards.length === 0) return { id: "plan", title: "The plan", lead: "Every variable is zero.", body: html`` };
  const names = unused.map((title, at) => html`${at > 0 && ", "}<bdi>${title}</bdi>`);
  const body = html`<div class="families">${cards}</div>${names.length > 0 && html`<p class="lead unused">All zero: ${names}.</p>`}`;
  const lead = withoutZeros ? "The model is large, so only the variables that are not zero are laid out." : undefined;
  return { id: "plan", title: "The plan", lead, body };
}
