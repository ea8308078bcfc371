// The verdict on a solution file, for the command and the library alike.
import { checkSolution, type Verdict } from "../model/check.ts";
import { ModelError } from "../model/errors.ts";
import type { Model } from "../model/model.ts";
import { readClaims } from "../model/solution/claims.ts";
import { readSolution, type SolutionFile } from "../model/solution-file.ts";
import { judgeClaims, type Proof } from "./proof.ts";

export interface Judgement extends SolutionFile {
  readonly verdict: Verdict;
  /** For one of our results that claims more than a solution. */
  readonly proof?: Proof;
  /** Whether it is a result that has no solution, since it says that the model is infeasible or unbounded. */
  readonly claimOnly: boolean;
}

/**
 * Reads a solution and checks it, with zero for each variable that has no value, and a result's certificate too.
 * Throws `ModelError`.
 */
export function judgeSolution(bytes: Uint8Array, model: Model): Judgement {
  const claims = readClaims(bytes, model);
  if (claims?.status === "infeasible" || claims?.status === "unbounded") {
    const nothing = { format: "JSON", absentMeansZero: true, values: new Float64Array(0), warnings: [] };
    const verdict = { feasible: false, objective: NaN, violations: [] };
    return { ...nothing, verdict, proof: judgeClaims(model, claims), claimOnly: true };
  }
  const solution = readSolution(bytes, model);
  const { values, warnings } = solution;
  // Zeros alone often meet every row, so another model's solution would pass as feasible.
  if (warnings.length > 0 && values.every(Number.isNaN)) {
    throw new ModelError("empty", "The solution gives none of this model's variables a value.", {
      hint: warnings[0].message,
    });
  }
  const filled = values.map((value) => (Number.isNaN(value) ? 0 : value));
  const verdict = checkSolution(model, filled);
  const checked = verdict.feasible ? { values: filled, objective: verdict.objective } : undefined;
  return { ...solution, verdict, proof: claims && judgeClaims(model, claims, checked), claimOnly: false };
}
