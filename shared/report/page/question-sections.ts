// What was asked beyond the plan: a repair, the objectives' values, the next best plans and the ranges.
import type { Result } from "../../solver/index.ts";
import {
  alternativeFigures,
  describeAlternatives,
  describeChange,
  describeChanges,
  describeRepair,
  describeRepairedPlan,
  MOST_NAMED,
  RANGE_MEANINGS,
  rangeRows,
} from "../answers.ts";
import { formatGrouped } from "../numbers.ts";
import { planSectionOf } from "./plan-section.ts";
import type { Section } from "./section.ts";
import { compactTable, dataTable, numberColumns } from "./table.ts";

/** A cell lists no more of an alternative's changes than this. The result's JSON has them all. */
const MOST_CHANGES = 12;

export function repairSection({ repair }: Result): Section | undefined {
  if (!repair) return undefined;
  const body = compactTable({
    noun: "changes",
    columns: [
      { label: "Row or variable", kind: "name" },
      { label: "Change", kind: "word" },
      ...numberColumns("From", "To"),
    ],
    rows: repair.changes
      .map(describeChange)
      .map(({ name, verb, what, from, to }) => [name, `${verb} its ${what}`, from, to]),
  });
  return { id: "repair", title: "The repair", lead: describeRepair(repair), body };
}

export function repairedPlanSection({ repair }: Result): Section | undefined {
  const section = repair && planSectionOf(repair.values);
  if (!section) return undefined;
  const lead = [describeRepairedPlan(repair), section.lead].filter(Boolean).join(" ");
  return { ...section, title: "The plan after the repair", lead };
}

/** Fewer than this are all in the headline. */
export function objectivesSection({ objectives = [] }: Result): Section | undefined {
  if (objectives.length <= MOST_NAMED) return undefined;
  const body = compactTable({
    noun: "objectives",
    columns: [{ label: "Objective", kind: "name" }, ...numberColumns("Value")],
    rows: objectives.map(({ name, value }) => [name, formatGrouped(value)]),
  });
  return { id: "objectives", title: "The objectives", body };
}

export function alternativesSection(result: Result): Section | undefined {
  const { alternatives = [] } = result;
  if (alternatives.length === 0) return undefined;
  const { headings = ["Objective", "Difference"], rows } = alternativeFigures(result);
  const body = compactTable({
    noun: "plans",
    columns: [...numberColumns("Plan", ...headings), { label: "What it changes", kind: "name" }],
    rows: alternatives.map((plan, k) => [String(k + 2), ...rows[k], describeChanges(plan, MOST_CHANGES)]),
  });
  return { id: "alternatives", title: "The next best plans", lead: describeAlternatives(alternatives), body };
}

export function sideRangesSection(result: Result): Section | undefined {
  const rows = rangeRows(result).sides;
  if (rows.length === 0) return undefined;
  const columns = [{ label: "Row", kind: "name" } as const, ...numberColumns("Side", "From", "To", "Dual")];
  const body = dataTable({ noun: "sides", columns, rows });
  return { id: "side-ranges", title: "How far sides can move", lead: RANGE_MEANINGS.sides, body };
}

export function costRangesSection(result: Result): Section | undefined {
  const rows = rangeRows(result).costs;
  if (rows.length === 0) return undefined;
  const columns = [{ label: "Variable", kind: "name" } as const, ...numberColumns("Cost", "From", "To")];
  const body = dataTable({ noun: "costs", columns, rows });
  return { id: "cost-ranges", title: "How far costs can move", lead: RANGE_MEANINGS.costs, body };
}
