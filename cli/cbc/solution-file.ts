// CBC's solution file: the status, then a line for each row and for each column, each numbered from zero.
import { checkSolution } from "../../shared/model/check.ts";
import type { Model } from "../../shared/model/model.ts";
import { harmless } from "../../shared/report/visible.ts";
import type { Listing } from "./arguments.ts";
import { activitiesAt, type Point } from "./point.ts";

/** The columns are as wide as CBC's. Numbers keep all their digits, where CBC rounds to eight. */
function line(index: number, name: string, value: number, price = 0): string {
  const fields = [harmless(name).padEnd(16), String(value).padStart(15), String(price).padStart(23)];
  return `${String(index).padStart(7)} ${fields.join(" ")}\n`;
}

export function solutionFile(model: Model, status: string, { values, prices }: Point, listing: Listing): string {
  const { objective } = checkSolution(model, values);
  const lines = [`${status} - objective value ${Number.isFinite(objective) ? objective : 0}\n`];
  if (listing === "all" || listing === "rows") {
    const activities = activitiesAt(model, values);
    for (const [i, name] of model.rowNames.entries()) lines.push(line(i, name, activities[i], prices?.duals[i]));
  }
  for (const [j, name] of model.columnNames.entries()) {
    const listed = listing === "all" || (values[j] !== 0 && (listing !== "integer" || model.integer[j]));
    if (listed) lines.push(line(j, name, values[j], prices?.reducedCosts[j]));
  }
  return lines.join("");
}
