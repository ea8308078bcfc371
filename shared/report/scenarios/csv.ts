import type { Result } from "../../solver/index.ts";
import { renderTable } from "../solution-files.ts";
import { changeOf, isComparison } from "./comparison.ts";

/** A row for each scenario, after one for the base model, which has no name. */
export function renderComparisonCsv(base: Result): string {
  const entries = [{ ...base, scenario: "", moveCount: 0 }, ...(isComparison(base) ? base.scenarios : [])];
  const rows = entries.map((entry) => {
    const { scenario, status, objective, bound, gap, seconds, moveCount, error } = entry;
    return [scenario, status, objective, changeOf(base, entry), bound, gap, seconds, moveCount, error?.message];
  });
  const header = ["scenario", "status", "objective", "change", "bound", "gap", "seconds", "variables_moved", "error"];
  return renderTable([header, ...rows]);
}
