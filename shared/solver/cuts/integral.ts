// The continuous columns that cuts may take for whole.
import { PARTS } from "../core/common-parts.ts";
import { ImpliedSteps } from "../core/implied-steps.ts";
import type { Problem } from "../core/problem.ts";
import { isWhole } from "../presolve/tolerances.ts";
import { hasWholeBounds } from "./vertex.ts";

/** The only continuous column of an equation, if the integers make it whole; otherwise -1. */
function wholeByEquation(problem: Problem, integral: Uint8Array, row: number): number {
  const { start, index, value } = problem.byRow;
  let only = -1;
  for (let p = start[row]; p < start[row + 1]; p++) {
    if (integral[index[p]] === 1) continue;
    if (only >= 0) return -1;
    only = p;
  }
  if (only < 0 || !isWhole(problem.rowUpper[row] / value[only])) return -1;
  for (let p = start[row]; p < start[row + 1]; p++) if (!isWhole(value[p] / value[only])) return -1;
  return hasWholeBounds(problem.lower[index[only]], problem.upper[index[only]]) ? index[only] : -1;
}

/** Marks the integers, and the continuous columns that an equation makes whole. */
export function findIntegral(problem: Problem): Uint8Array {
  const integral = problem.integer.slice();
  for (let i = 0; i < problem.rows; i++) {
    const column = problem.rowLower[i] === problem.rowUpper[i] ? wholeByEquation(problem, integral, i) : -1;
    if (column >= 0) integral[column] = 1;
  }
  return integral;
}

/** Marks also the columns that are whole in some best solution for any values of the integers. */
export function findIntegralAtBest(problem: Problem): Uint8Array {
  const integral = findIntegral(problem);
  const steps = new ImpliedSteps(problem);
  for (let j = 0; j < problem.columns; j++) if (steps.partsOf(j) % PARTS === 0) integral[j] = 1;
  return integral;
}
