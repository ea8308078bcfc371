// Tables under a heading, cut to fit a screen.
import { formatCount, formatNumber } from "../../shared/report/numbers.ts";
import { harmless } from "../../shared/report/visible.ts";
import { coloursFor } from "./colours.ts";
import { STDOUT } from "./streams.ts";
import { type Alignment, indent, table } from "./text.ts";

/** A summary fits on a screen. The files that `--out` writes hold everything. */
const MAX_LISTED = 30;

const colours = coloursFor(STDOUT);

interface Layout {
  readonly alignments?: readonly Alignment[];
  readonly header?: readonly string[];
}

export function list<Item>(
  heading: string,
  items: readonly Item[],
  cells: (item: Item, index: number) => string[],
  { alignments = [], header }: Layout = {},
): string {
  const rows = items.slice(0, MAX_LISTED).map(cells);
  const lines = [heading, indent(table(header ? [header.map(colours.dim), ...rows] : rows, alignments))];
  const more = items.length - MAX_LISTED;
  if (more > 0) lines.push(colours.dim(`  and ${formatCount(more)} more: --out report.html shows them all`));
  return lines.join("\n").trimEnd();
}

export function numberList(heading: string, entries: readonly [string, number][]): string {
  const cells = ([name, value]: [string, number]) => [harmless(name), formatNumber(value)];
  return list(heading, entries, cells, { alignments: ["left", "right"] });
}

export function nonZeroList(named: Record<string, number>): string {
  const values = Object.entries(named);
  const nonZero = values.filter(([, value]) => value !== 0);
  if (nonZero.length === 0) return "Every variable is zero.";
  return numberList(`Non-zero variables (${formatCount(nonZero.length)} of ${formatCount(values.length)})`, nonZero);
}
