import { activitiesOf } from "../explain/rows.ts";
import type { Problem } from "./problem.ts";

/** Ten times what the checker allows: an engine may take such a point for a solution, and prune with it. */
const NEARLY = 1e-5;
/** A continuous value this near, relatively, to a multiple of a millionth is that number with rounding error. */
const DUST = 1e-12;
const MILLION = 1e6;

function dusted(x: number): number {
  const short = Math.round(x * MILLION) / MILLION + 0;
  return Math.abs(x - short) <= DUST * Math.max(1, Math.abs(x)) ? short : x;
}

/**
 * The model's part of an engine's point, with its integers exact, or nothing if one of them is plainly fractional.
 * `tidy` also brings the continuous values within their bounds and clears them of rounding error.
 */
export function rounded(base: Problem, point: Float64Array, tidy: boolean): Float64Array | undefined {
  const { columns, integer, lower, upper } = base;
  const values = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    const x = point[j];
    if (integer[j]) {
      // Adding zero turns −0 into 0.
      const whole = Math.round(x) + 0;
      if (Math.abs(x - whole) > NEARLY) return undefined;
      values[j] = whole;
    } else if (!tidy) values[j] = x + 0;
    else values[j] = Math.min(upper[j], Math.max(lower[j], dusted(x)));
  }
  return values;
}

function nearlyWithin(value: number, lower: number, upper: number, scale: number): boolean {
  const margin = NEARLY * Math.max(scale, Math.abs(value));
  return value >= lower - margin && value <= upper + margin;
}

/** Whether a point meets a problem's rows and bounds as well as an engine, working on scaled rows, can tell. */
export function nearlyFeasible(problem: Problem, point: Float64Array): boolean {
  const { lower, upper, rowLower, rowUpper, byRow } = problem;
  if (!point.every((x, j) => nearlyWithin(x, lower[j], upper[j], 1))) return false;
  return activitiesOf(problem.byColumn, problem.rows, point).every((activity, i) => {
    let scale = 1;
    for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) scale = Math.max(scale, Math.abs(byRow.value[p]));
    return nearlyWithin(activity, rowLower[i], rowUpper[i], scale);
  });
}
