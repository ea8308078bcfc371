import type { Problem } from "../core/problem.ts";
import { type Presolved, presolve } from "../presolve/presolve.ts";

/** A core with more than this share of the variables saves too little. */
const LARGEST_SHARE = 0.6;

/**
 * The part of a problem that an approximate relaxation leaves in doubt: `breadth` times as many variables as it holds
 * between their bounds, taken in order of reduced cost. The rest are fixed, unless `keep` has them elsewhere.
 */
export function coreOf(
  problem: Problem,
  wished: Float64Array,
  keep: Float64Array,
  breadth: number,
): Presolved | undefined {
  const { columns, integer } = problem;
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  const pressure = new Float64Array(columns);
  let between = 1;
  for (let j = 0; j < columns; j++) {
    pressure[j] = integer[j] ? Math.max(0, lower[j] - wished[j], wished[j] - upper[j]) : 0;
    if (pressure[j] === 0) between++;
  }
  const size = Math.floor(between * breadth);
  if (size > LARGEST_SHARE * columns) return undefined;
  const most = pressure.slice().sort()[size];
  for (let j = 0; j < columns; j++) {
    const bound = wished[j] < lower[j] ? lower[j] : upper[j];
    if (pressure[j] > most && keep[j] === bound) lower[j] = upper[j] = bound;
  }
  const core = presolve(problem, { lower, upper, effort: "quick" });
  return core === "infeasible" ? undefined : core;
}
