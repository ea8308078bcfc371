import type { Result } from "../solver/index.ts";
import { renderReport } from "./html.ts";
import { isComparison } from "./scenarios/comparison.ts";
import { renderComparisonCsv } from "./scenarios/csv.ts";
import { renderCsv, renderSol } from "./solution-files.ts";

export interface ResultFile {
  render(result: Result): string;
  readonly type: string;
  /** Holds a plan and no more, so that a result that offers none has nothing to put in it. */
  readonly onlyPlan?: boolean;
}

/** The files that a result can be saved as, by extension. */
export const RESULT_FILES: Readonly<Record<string, ResultFile | undefined>> = {
  ".html": { type: "text/html", render: renderReport },
  ".json": { type: "application/json", render: (result) => `${JSON.stringify(result, null, 2)}\n` },
  ".sol": { type: "text/plain", render: renderSol, onlyPlan: true },
  ".csv": { type: "text/csv", render: renderCsv, onlyPlan: true },
};

/** A comparison of scenarios has a table of its own, and no one solution. */
export const COMPARISON_FILES: typeof RESULT_FILES = {
  ".html": RESULT_FILES[".html"],
  ".json": RESULT_FILES[".json"],
  ".csv": { type: "text/csv", render: renderComparisonCsv },
};

export function filesOf(result: Result): typeof RESULT_FILES {
  return isComparison(result) ? COMPARISON_FILES : RESULT_FILES;
}
