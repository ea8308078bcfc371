import { formatCount } from "../numbers.ts";
import { harmless } from "../visible.ts";
import { html, jsonElement, type Markup } from "./markup.ts";
import type { TableData } from "./script.ts";

/** Only one page is ever in the document, which keeps a report of any size quick. */
const PAGE_SIZE = 15;

export interface Column {
  readonly label: string;
  /** A `name` is the user's text, and is what a search looks in. A cell of several lines is a list of them. */
  readonly kind: "name" | "number" | "word";
}

export function numberColumns(...labels: (string | false)[]): Column[] {
  return labels.flatMap((label) => (label ? [{ label, kind: "number" }] : []));
}

type Cell = string | readonly string[];

interface Table {
  /** What the rows are, in the plural. */
  readonly noun: string;
  /** What a screen reader calls the table, if not by its noun. */
  readonly label?: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
  /** The rows of most interest, which are all that shows at first. */
  readonly notable?: { readonly label: string; readonly indices: readonly number[] };
}

function controls({ noun, label = noun, notable, rows, columns }: Table): Markup | false {
  if (!columns.some(({ kind }) => kind === "name") || (!notable && rows.length <= PAGE_SIZE)) return false;
  return html`<div class="controls" hidden>
<input type="search" placeholder="Search ${label}" aria-label="Search ${label}" autocomplete="off" spellcheck="false">
${notable && html`<label><input type="checkbox" autocomplete="off" checked> ${notable.label} only</label>`}
</div>`;
}

function lines(content: Cell): Markup {
  if (typeof content === "string") return html`${content}`;
  return html`${content.map((line, index) => (index === 0 ? line : html`\n${line}`))}`;
}

function cell(content: Cell, { kind }: Column): Markup {
  return html`<td class="${kind}${kind === "number" && content === "0" && " zero"}">${lines(content)}</td>`;
}

function frame({ noun, label = noun }: Table, head: readonly Markup[], rows: readonly Markup[][]): Markup {
  return html`<div class="scroll"><table aria-label="${label}"><thead><tr>${head}</tr></thead>
<tbody>${rows.map((cells) => html`<tr>${cells}</tr>`)}</tbody></table></div>`;
}

/** A table that can be searched, sorted and paged. Its first page is there without the script too. */
export function dataTable(table: Table): Markup {
  const { noun, columns, rows, notable } = table;
  const textOf = (content: Cell, index: number) => {
    if (typeof content !== "string") return content.map(harmless).join("\n");
    return columns[index].kind === "number" ? content : harmless(content);
  };
  const data: TableData = {
    noun,
    rows: rows.map((row) => row.map(textOf)),
    notable: notable?.indices,
    pageSize: PAGE_SIZE,
  };
  const first = notable ? notable.indices.slice(0, PAGE_SIZE).map((index) => rows[index]) : rows.slice(0, PAGE_SIZE);
  const head = columns.map(
    ({ label, kind }) => html`<th scope="col" class="${kind}"><button type="button">${label}</button></th>`,
  );
  const body = first.map((row) => row.map((text, index) => cell(text, columns[index])));
  return html`<div class="table">${controls(table)}${frame(table, head, body)}
<div class="pager"><span role="status">${first.length} of ${formatCount(rows.length)} ${noun}</span>
<span class="turn" hidden><button type="button" value="-1">Previous</button><button type="button" value="1">Next</button></span></div>
${jsonElement(data)}</div>`;
}

/** A table with no controls if it fits on a page, in which names head their rows. A longer one is a `dataTable`. */
export function compactTable(table: Table): Markup {
  const { columns, rows } = table;
  if (rows.length > PAGE_SIZE) return dataTable(table);
  const head = columns.map(({ label, kind }) => html`<th scope="col" class="${kind}"><span>${label}</span></th>`);
  const headed = (content: Cell, index: number) =>
    columns[index].kind === "name" && typeof content === "string"
      ? html`<th scope="row" class="name">${content}</th>`
      : cell(content, columns[index]);
  return frame(
    table,
    head,
    rows.map((row) => row.map(headed)),
  );
}
