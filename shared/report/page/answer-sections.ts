// The answer itself: the solution, or the reason that there is none.
import type { Result, RowResult } from "../../solver/index.ts";
import { conflictRows, describeConflict, RAY_MEANING } from "../conflict.ts";
import { type Diagnostic, excerpt } from "../excerpt.ts";
import { formatCount, formatNumber } from "../numbers.ts";
import { hasSolution } from "../outcome.ts";
import { html, type Markup } from "./markup.ts";
import type { Section } from "./section.ts";
import { dataTable, numberColumns } from "./table.ts";

/** A row binds where its slack is within the checker's tolerance. */
const BINDING_TOLERANCE = 1e-6;

/** Prices and slacks carry more rounding noise than values do. */
const PRICE_DIGITS = 6;

function indicesWhere<Item>(items: readonly Item[], test: (item: Item) => boolean): number[] {
  return [...items.keys()].filter((index) => test(items[index]));
}

export function variablesSection(result: Result): Section | undefined {
  if (!hasSolution(result)) return undefined;
  const values = Object.entries(result.values);
  const prices = new Map(Object.entries(result.reducedCosts ?? {}));
  const priced = prices.size > 0;
  const nonZero = indicesWhere(values, ([, value]) => value !== 0);
  return {
    id: "variables",
    title: "All variables",
    lead: `${formatCount(nonZero.length)} of ${formatCount(values.length)} ${nonZero.length === 1 ? "is" : "are"} not zero.${priced ? " A reduced cost is what one more unit would add to the objective, with the integers fixed." : ""}`,
    body: dataTable({
      noun: "variables",
      columns: [{ label: "Variable", kind: "name" }, ...numberColumns("Value", priced && "Reduced cost")],
      rows: values.map(([name, value]) =>
        [name, formatNumber(value)].concat(priced ? formatNumber(prices.get(name), PRICE_DIGITS) : []),
      ),
      notable: { label: "Non-zero", indices: nonZero },
    }),
  };
}

function binds({ slack, activity }: RowResult): boolean {
  return slack !== null && slack <= BINDING_TOLERANCE * Math.max(1, Math.abs(activity));
}

/** The rows that bind, with first those whose limits cost the most. */
export function limitsSection(result: Result): Section | undefined {
  const price = ({ dual = 0 }: RowResult) => Math.abs(dual);
  const rows = Object.entries(result.rows ?? {}).sort(([, a], [, b]) => price(b) - price(a));
  if (rows.length === 0) return undefined;
  const priced = rows.some(([, { dual }]) => dual !== undefined);
  const binding = indicesWhere(rows, ([, row]) => binds(row));
  const tight = `${formatCount(binding.length)} of ${formatCount(rows.length, "row")} ${binding.length === 1 ? "has" : "have"} no slack.`;
  return {
    id: "rows",
    title: "What limits it",
    lead: `${binding.length > 0 ? tight : "Every row has slack."}${priced ? " A dual is what one more unit of the row's limit would add to the objective, with the integers fixed." : ""}`,
    body: dataTable({
      noun: "rows",
      columns: [{ label: "Row", kind: "name" }, ...numberColumns("Activity", "Slack", priced && "Dual")],
      rows: rows.map(([name, row]) =>
        [name, formatNumber(row.activity), binds(row) ? "0" : formatNumber(row.slack, PRICE_DIGITS)].concat(
          priced ? formatNumber(row.dual, PRICE_DIGITS) : [],
        ),
      ),
      notable: binding.length > 0 ? { label: "Binding", indices: binding } : undefined,
    }),
  };
}

export function conflictSection({ conflict }: Result): Section | undefined {
  if (!conflict) return undefined;
  const table = dataTable({
    noun: "constraints",
    columns: [
      { label: "Kind", kind: "word" },
      { label: "Constraint", kind: "name" },
    ],
    rows: conflictRows(conflict),
  });
  const body = html`${conflict.members.length > 0 && table}`;
  return { id: "conflict", title: "The conflict", lead: describeConflict(conflict).join(" "), body };
}

export function raySection({ ray }: Result): Section | undefined {
  if (!ray) return undefined;
  const body = dataTable({
    noun: "variables",
    columns: [{ label: "Variable", kind: "name" }, ...numberColumns("Rate")],
    rows: Object.entries(ray).map(([name, rate]) => [name, formatNumber(rate)]),
  });
  return { id: "ray", title: "What runs away", lead: RAY_MEANING, body };
}

function markedLine(text: string, column?: number): Markup {
  const { before, after } = excerpt(text, column);
  const word = column ? (/^\S+/.exec(after)?.[0] ?? " ") : "";
  return html`<pre>${before}${word && html`<mark>${word}</mark>`}${after.slice(word.length)}</pre>`;
}

function diagnostic({ message, line, column, text, hint }: Diagnostic): Markup {
  const place = line !== undefined && html`<b>Line ${line}${column !== undefined && `, column ${column}`}:</b> `;
  return html`<div class="diagnostic"><p>${place}${message}</p>${text !== undefined && markedLine(text, column)}
${hint && html`<p class="lead">${hint}</p>`}</div>`;
}

export function errorSection({ error }: Result): Section | undefined {
  return error && { id: "error", title: "What went wrong", body: diagnostic(error) };
}

export function warningsSection({ warnings }: Result): Section | undefined {
  if (warnings.length === 0) return undefined;
  return { id: "warnings", title: "Warnings", body: html`${warnings.map(diagnostic)}` };
}
