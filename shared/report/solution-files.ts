// A solution as a file for other programs. `readSolution` reads both forms back.
import { stringify } from "csv-stringify/sync";
import type { Result } from "../solver/index.ts";
import { hasSolution } from "./outcome.ts";
import { harmless } from "./visible.ts";

/** Names that a reader would take for a comment, a keyword or a quotation, or would trim. */
const AMBIGUOUS_IN_SOL = /^$|^["#=\s]|\s$/;

/** What a spreadsheet would run as a formula, and the apostrophe that prevents it, so that the guard can be undone. */
const FORMULA = /^[=+\-@'\t\r＝＋－＠]/;

function solName(name: string): string {
  return AMBIGUOUS_IN_SOL.test(name) || harmless(name) !== name ? harmless(JSON.stringify(name)) : name;
}

/** MIPLIB's form: the objective, then a line for each variable. Zeros are there too, which makes it a complete start. */
export function renderSol(result: Result): string {
  if (!hasSolution(result)) return result.status === "infeasible" ? "=infeas=\n" : `# ${result.status}\n`;
  const lines = Object.entries(result.values).map(([name, value]) => `${solName(name)} ${value}\n`);
  return `=obj= ${result.objective}\n${lines.join("")}`;
}

/** A table whose texts stay texts. The byte-order mark tells spreadsheets that they are UTF-8. */
export function renderTable(rows: readonly (readonly (string | number | null | undefined)[])[]): string {
  const guarded = rows.map((row) =>
    row.map((cell) => (typeof cell === "string" && FORMULA.test(cell) ? `'${cell}` : cell)),
  );
  // Where the separator is a semicolon or a tab, one in a bare name would begin a cell that has no guard.
  return stringify(guarded, {
    bom: true,
    record_delimiter: "windows",
    quoted_match: /[;\t\r\n]|^\s|\s$/,
  });
}

/** A row for each variable. */
export function renderCsv({ values, reducedCosts = {} }: Result): string {
  const rows = Object.entries(values).map(([name, value]) => [
    name,
    value,
    Object.hasOwn(reducedCosts, name) ? reducedCosts[name] : "",
  ]);
  return renderTable([["variable", "value", "reduced_cost"], ...rows]);
}
