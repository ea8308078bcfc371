// A solution as a file for other programs. `readSolution` reads both forms back.
import { stringify } from "csv-stringify/sync";
import type { Result } from "../solver/index.ts";
import { changeInWords } from "./answers.ts";
import { offeredPlan } from "./outcome.ts";
import { harmless } from "./visible.ts";

/** Names that a reader would take for a comment, a keyword or a quotation, or would trim. */
const AMBIGUOUS_IN_SOL = /^$|^["#=\s]|\s$/;

/** What a spreadsheet would run as a formula, and the apostrophe that prevents it, so that the guard can be undone. */
const FORMULA = /^[=+\-@'\t\r＝＋－＠]/;

type Cell = string | number | null | undefined;

function solName(name: string): string {
  return AMBIGUOUS_IN_SOL.test(name) || harmless(name) !== name ? harmless(JSON.stringify(name)) : name;
}

/** So that nobody takes a repaired plan for a solution of the model as it stands. */
function repairComments({ repair }: Result): string[] {
  if (!repair) return [];
  const changes = repair.changes.map((change) => `#   ${harmless(changeInWords(change).join(" "))}\n`);
  return ["# The model is infeasible. This plan needs its repair:\n", ...changes];
}

/** MIPLIB's form: the objective, then a line for each variable. Zeros are there too, which makes it a complete start. */
export function renderSol(result: Result): string {
  const plan = offeredPlan(result);
  if (!plan) return result.status === "infeasible" ? "=infeas=\n" : `# ${result.status}\n`;
  const lines = Object.entries(plan.values).map(([name, value]) => `${solName(name)} ${value}\n`);
  return [`=obj= ${plan.objective}\n`, ...repairComments(result), ...lines].join("");
}

/** A table whose texts stay texts. The byte-order mark tells spreadsheets that they are UTF-8. */
export function renderTable(rows: readonly (readonly Cell[])[]): string {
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

/** A variable's entry. One named `constructor` has no more than any other. */
function own<Entry>(byName: Readonly<Record<string, Entry>>, name: string): Entry | undefined {
  return Object.hasOwn(byName, name) ? byName[name] : undefined;
}

type Column = readonly [heading: string, cell: (name: string) => Cell];

function rangeColumns({ ranging }: Result): Column[] {
  if (!ranging) return [];
  const cell = (field: "value" | "lower" | "upper", unlimited?: string) => (name: string) => {
    const range = own(ranging.costs, name);
    return range && (range[field] ?? unlimited);
  };
  return [
    ["cost", cell("value")],
    ["cost_from", cell("lower", "none")],
    ["cost_to", cell("upper", "none")],
  ];
}

/** A row for each variable. The ranges of costs and the next best plans, where asked for, are further columns. */
export function renderCsv(result: Result): string {
  const { reducedCosts = {}, alternatives = [] } = result;
  const values = offeredPlan(result)?.values ?? {};
  const columns: Column[] = [
    ["variable", (name) => name],
    ["value", (name) => values[name]],
    ["reduced_cost", (name) => own(reducedCosts, name)],
    ...rangeColumns(result),
    ...alternatives.map((plan, k): Column => [`plan_${k + 2}`, (name) => own(plan.values, name)]),
  ];
  const rows = Object.keys(values).map((name) => columns.map(([, cell]) => cell(name)));
  return renderTable([columns.map(([heading]) => heading), ...rows]);
}
