// The lines of a scenario table, as text.
import { quote } from "../errors.ts";
import { NOWHERE, type Source } from "../text/source.ts";
import { nearest } from "../text/suggest.ts";
import { eachRow, openingRows, SEPARATORS, type TableRow } from "../text/table.ts";

const COLUMNS = ["scenario", "name", "field", "value"] as const;

/** The header is looked for among this many lines. A title and notes may stand above it. */
const OPENING_LINES = 30;

export type Line = Record<(typeof COLUMNS)[number] | "kind", string> & {
  readonly at: number;
  /** Whether a separator inside a cell has cut it in two. */
  readonly torn: boolean;
};

interface Header extends TableRow {
  readonly separator: string;
}

/** Without blanks, and the marks of no width that come with text pasted from a page. */
function tidy(cell = ""): string {
  return cell.replace(/^[\s\u200b-\u200f]+|[\s\u200b-\u200f]+$/g, "").replace(/^="(.*)"$/, "$1");
}

/** `Value`, `values`, `Value (t)` and `# value:` are one label. */
function labelOf(cell: string): string {
  return cell
    .toLowerCase()
    .replace(/[([].*|[^a-z]/gs, "")
    .replace(/s$/, "");
}

function countColumns({ cells }: TableRow): number {
  return COLUMNS.filter((column) => cells.some((cell) => labelOf(cell) === column)).length;
}

/** The opening line that has the most of the columns. Blanks separate only where nothing else does. */
function likeliestHeader(source: Source): Header | undefined {
  const candidates = [...SEPARATORS, " "].flatMap((separator) =>
    openingRows(source, separator, OPENING_LINES).map((row) => ({ ...row, separator })),
  );
  return candidates.sort((a, b) => countColumns(b) - countColumns(a))[0];
}

export function hasHeader(source: Source): boolean {
  const header = likeliestHeader(source);
  return header !== undefined && countColumns(header) === COLUMNS.length;
}

function findHeader(source: Source): Header {
  const header = likeliestHeader(source);
  if (!header) throw source.error("empty", NOWHERE, "It is empty.");
  const labels = header.cells.map(labelOf);
  const advice = `The columns are ${COLUMNS.join(", ")}, in any order.`;
  if (countColumns(header) < 2) throw source.error("syntax", header.at, "There is no header.", advice);
  for (const column of COLUMNS) {
    const count = labels.filter((label) => label === column).length;
    if (count === 1) continue;
    const slip = count === 0 && nearest(column, header.cells);
    const message = `The header has ${count === 0 ? "no" : "more than one"} column ${quote(column)}.`;
    throw source.error("syntax", header.at, message, slip ? `Is it ${quote(slip)}? ${advice}` : advice);
  }
  return header;
}

/** Joins a name such as `make[chair,2]` again, which was typed with no quotes around its comma. */
function rejoined(cells: readonly string[], place: number, separator: string): string[] {
  const isOpen = (text: string) => text.split(/[[(]/).length > text.split(/[\])]/).length;
  let end = place + 1;
  while (end < cells.length && isOpen(cells.slice(place, end).join())) end++;
  const name = cells.slice(place, end).join(separator);
  return isOpen(name) ? [...cells] : cells.toSpliced(place, end - place, name);
}

/** The lines below the header. Throws `ModelError` where there is no header. */
export function readLines(source: Source): { lines: Line[]; separator: string } {
  const header = findHeader(source);
  const { separator } = header;
  const labels = header.cells.map(labelOf);
  const lines: Line[] = [];
  eachRow(source, separator, header.at, (row) => {
    // The header may come again, where tables were joined. Markdown has a rule below it.
    if (countColumns(row) === COLUMNS.length || /^[-:=\s]{3,}$/.test(row.cells.join(""))) return;
    const isLong = row.cells.length > labels.length;
    const cells = isLong ? rejoined(row.cells, labels.indexOf("name"), separator) : row.cells;
    const [scenario, name, field, value, kind] = [...COLUMNS, "kind"].map((label) =>
      tidy(cells[labels.indexOf(label)]),
    );
    const next = labels.indexOf("value") + 1;
    const hasNoPlace = cells.length > labels.length || !labels[next];
    const torn = hasNoPlace && [",", " "].includes(separator) && /^\d[\d.]*$/.test(tidy(cells[next]));
    lines.push({ scenario, name, field, value, kind, at: row.at, torn });
  });
  return { lines, separator };
}
