import { ModelError, type Warning } from "./errors.ts";
import { toText } from "./input/encoding.ts";
import { LIMITS } from "./limits.ts";
import type { Model } from "./model.ts";
import { readCsv } from "./solution/csv.ts";
import { isJson, readJsonValues } from "./solution/json.ts";
import { readList } from "./solution/list.ts";
import { SOLVER_READERS } from "./solution/solvers.ts";
import { type Listing, splitLines, Values } from "./solution/values.ts";
import { Source } from "./text/source.ts";

export interface SolutionFile extends Listing {
  /** By column; NaN where the file gives none. */
  readonly values: Float64Array;
  readonly warnings: Warning[];
}

/** Reads a complete or partial solution, ours or another solver's, in any encoding. Throws `ModelError`. */
export function readSolution(bytes: Uint8Array, model: Model): SolutionFile {
  const source = new Source(toText(bytes, LIMITS), LIMITS);
  const values = new Values(source, model);
  const listing = readListing(values);
  // A solution of nothing but zeros has no line in a format that leaves zeros out.
  if (values.listed === 0 && model.cost.length > 0 && !(listing.absentMeansZero && listing.objective !== undefined)) {
    throw new ModelError("empty", "The solution file holds no solution: it gives no variable a value.");
  }
  return { ...listing, values: values.values, warnings: source.warnings() };
}

function readListing(values: Values): Listing {
  const { source } = values;
  if (isJson(source)) return readJsonValues(values);
  source.checkLineLengths();
  const lines = splitLines(source);
  if (lines.length === 0) throw new ModelError("empty", "The solution file is empty.");
  for (const read of SOLVER_READERS) {
    const listing = read(lines, values);
    if (listing) return listing;
  }
  return (lines[0].text.startsWith("=obj=") ? undefined : readCsv(values)) ?? readList(lines, values);
}
