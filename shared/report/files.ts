import type { Result } from "../solver/index.ts";
import { renderReport } from "./html.ts";
import { renderCsv, renderSol } from "./solution-files.ts";

export interface ResultFile {
  render(result: Result): string;
  readonly type: string;
  /** Holds a solution and no more, so that a result without one has nothing to put in it. */
  readonly onlySolution?: boolean;
}

/** The files that a result can be saved as, by extension. */
export const RESULT_FILES: Readonly<Record<string, ResultFile | undefined>> = {
  ".html": { type: "text/html", render: renderReport },
  ".json": { type: "application/json", render: (result) => `${JSON.stringify(result, null, 2)}\n` },
  ".sol": { type: "text/plain", render: renderSol, onlySolution: true },
  ".csv": { type: "text/csv", render: renderCsv, onlySolution: true },
};
