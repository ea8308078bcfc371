// A result in plain words, for the terminal and the report alike.
import type { Result } from "../solver/index.ts";
import { describeObjectives } from "./answers.ts";
import { formatCount, formatGap, formatGrouped, formatMargin, formatNumber, formatSeconds, NOISE } from "./numbers.ts";

export type Tone = "good" | "open" | "bad";

export const STATUSES: Record<Result["status"], { readonly label: string; readonly tone: Tone }> = {
  optimal: { label: "Optimal", tone: "good" },
  feasible: { label: "Feasible", tone: "good" },
  infeasible: { label: "Infeasible", tone: "bad" },
  unbounded: { label: "Unbounded", tone: "bad" },
  "no-solution": { label: "No solution", tone: "open" },
  invalid: { label: "Invalid", tone: "bad" },
  failed: { label: "Failed", tone: "bad" },
};

const STOPS: Record<Result["stop"], string> = {
  proved: "The search ended",
  "time-limit": "The search reached its time limit",
  "work-limit": "The search reached its work limit",
  first: "The search stopped at its first solution",
  "local-optimum": "The search stopped at a local optimum",
  cancelled: "The search was stopped",
  error: "The search ended in an error",
  running: "The search is still running",
};

/** An objective and its bound are sums of different terms, so equal ones can differ by this share in floating point. */
const ROUNDING = 1e-11;

export function hasSolution(result: Result): boolean {
  return result.status === "optimal" || result.status === "feasible";
}

/** The plan that a result has to offer: its solution, or else the one after its repair. */
export function offeredPlan(result: Result): Pick<Result, "objective" | "values"> | undefined {
  return hasSolution(result) ? result : result.repair;
}

function describeStop({ stop, seconds }: Result): string {
  return `${STOPS[stop]} after ${formatSeconds(seconds)}`;
}

/** How much better a solution could be: 0 where the bound equals the objective, and null where there is no bound. */
function marginOf({ objective, bound }: Result): number | null {
  if (objective === null || bound === null) return null;
  const margin = Math.abs(bound - objective);
  return margin <= ROUNDING * Math.abs(objective) && formatNumber(objective) === formatNumber(bound) ? 0 : margin;
}

/** `optimal` means within the gap that was asked for, so only a bound that meets the objective rules out a better one. */
function describeSolution(result: Result): string {
  const objective = formatGrouped(result.objective);
  const margin = marginOf(result);
  const [best, side] = result.sense === "maximize" ? ["highest", "below"] : ["lowest", "above"];
  if (margin) return `The objective is ${objective}, at most ${formatMargin(margin)} ${side} the ${best} possible.`;
  return margin === 0 && result.status === "optimal"
    ? `The ${best} possible objective is ${objective}.`
    : `The best solution found has objective ${objective}.`;
}

/** The outcome in a plain sentence, and a second that says how sure it is. */
export function describeOutcome(result: Result): [string, string] {
  const { gap, sense } = result;
  const proved = `in ${formatSeconds(result.seconds)}`;
  if (result.objectives && hasSolution(result)) {
    const has = describeObjectives(result);
    return result.status === "optimal"
      ? [`The best plan has ${has}.`, `Proved ${proved}.`]
      : [`The best plan found has ${has}.`, `${describeStop(result)}. A better one may exist.`];
  }
  switch (result.status) {
    case "optimal":
      return [
        describeSolution(result),
        gap && gap >= NOISE ? `Proved to within ${formatGap(gap)} ${proved}.` : `Proved ${proved}.`,
      ];
    case "feasible":
      return [
        describeSolution(result),
        gap === null
          ? `${describeStop(result)}. A better one may exist, and there is no bound on how much better.`
          : `${describeStop(result)}. The gap to the best possible is at most ${formatGap(gap)}.`,
      ];
    case "infeasible":
      return [
        "No solution can meet all the constraints.",
        `Proved ${proved}.${result.repair ? " A repair follows." : ""}`,
      ];
    case "unbounded":
      return [`The objective can ${sense === "maximize" ? "rise" : "fall"} without limit.`, `Proved ${proved}.`];
    case "no-solution":
      return ["No solution was found, though one may exist.", `${describeStop(result)}.`];
    case "invalid":
      return ["The model could not be used.", "Nothing was solved."];
    case "failed":
      return ["The solve failed.", "This says nothing about whether the model has a solution."];
  }
}

export function describeSize({ variables, integers, rows, nonzeros }: NonNullable<Result["size"]>): string {
  const columns = `${formatCount(variables, "variable")} (${formatCount(integers)} integer)`;
  return `${columns}, ${formatCount(rows, "row")}, ${formatCount(nonzeros, "non-zero")}`;
}
