import type { Box } from "./branching-rule.ts";
import { dusted } from "./dust.ts";
import { activitiesOf, type Problem } from "./problem.ts";

/** How far a checked solution may lie outside a box and still count as inside. */
const INSIDE = 1e-6;
/** An integer this far from a whole number, ten times what the checker allows, is plainly fractional. */
const NEARLY = 1e-5;
/** A vertex misses its rows and bounds by less than this, unless it has been computed badly. */
const EXACT = 1e-9;

/**
 * The model's part of a search's point, with its integers exact, or nothing if one of them is plainly fractional.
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

/** Whether a checked solution needs the checker's tolerance for some row or bound. */
export function leansOnTolerance(problem: Problem, values: Float64Array): boolean {
  const misses = (lower: Float64Array, upper: Float64Array) => (value: number, k: number) =>
    value < lower[k] - EXACT || value > upper[k] + EXACT;
  return (
    values.some(misses(problem.lower, problem.upper)) ||
    activitiesOf(problem.byColumn, problem.rows, values).some(misses(problem.rowLower, problem.rowUpper))
  );
}

/** Whether a checked solution lies in a box. It may have further columns. */
export function contains({ lower, upper }: Box, values: Float64Array): boolean {
  for (let j = 0; j < lower.length; j++) {
    const margin = INSIDE * Math.max(1, Math.abs(values[j]));
    if (values[j] < lower[j] - margin || values[j] > upper[j] + margin) return false;
  }
  return true;
}
