import { PARTS } from "../core/common-parts.ts";
import { ImpliedSteps } from "../core/implied-steps.ts";
import type { Problem } from "../core/problem.ts";
import { isWhole } from "../presolve/tolerances.ts";
import type { Accumulator } from "./accumulator.ts";

/** A value this close to a bound is at it. */
export const AT_BOUND = 1e-6;

/** An integer this far from a whole number is worth cutting off. */
const FRACTIONAL = 1e-3;

/**
 * The LP solution that is to be cut off. Variables are the columns and then one for each row, which equals the row's
 * sum and has its sides for bounds.
 */
export class Vertex {
  /** The problem with the cuts so far. */
  readonly problem: Problem;
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 for a variable that is whole in every solution. */
  readonly integral: Uint8Array;

  constructor(problem: Problem, integral: Uint8Array, values: Float64Array) {
    const { columns, rows } = problem;
    this.problem = problem;
    this.value = new Float64Array(columns + rows);
    this.lower = new Float64Array(columns + rows);
    this.upper = new Float64Array(columns + rows);
    this.integral = new Uint8Array(columns + rows);
    this.value.set(values.subarray(0, columns));
    this.lower.set(problem.lower);
    this.lower.set(problem.rowLower, columns);
    this.upper.set(problem.upper);
    this.upper.set(problem.rowUpper, columns);
    this.integral.set(integral);
    for (let i = 0; i < rows; i++) this.measure(i);
  }

  private measure(row: number): void {
    const { start, index, value } = this.problem.byRow;
    const variable = this.problem.columns + row;
    let sum = 0;
    let whole = hasWholeBounds(this.lower[variable], this.upper[variable]);
    for (let p = start[row], end = start[row + 1]; p < end; p++) {
      sum += value[p] * this.value[index[p]];
      if (whole) whole = this.integral[index[p]] === 1 && value[p] === Math.floor(value[p]);
    }
    this.value[variable] = sum;
    this.integral[variable] = whole ? 1 : 0;
  }

  /** The distance to the nearer bound. */
  distance(variable: number): number {
    return Math.min(this.value[variable] - this.lower[variable], this.upper[variable] - this.value[variable]);
  }

  isFractional(variable: number): boolean {
    const value = this.value[variable];
    return this.integral[variable] === 1 && Math.abs(value - Math.round(value)) > FRACTIONAL;
  }

  isBinary(variable: number): boolean {
    return this.integral[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  /** Adds a multiple of the identity "the row's sum less its variable is zero". Returns the work that it took. */
  addRow(equation: Accumulator, row: number, multiplier: number): number {
    const { byRow, columns } = this.problem;
    equation.addLine(byRow, row, multiplier);
    equation.add(columns + row, -multiplier);
    return byRow.start[row + 1] - byRow.start[row];
  }
}

function hasWholeBounds(lower: number, upper: number): boolean {
  return lower === Math.floor(lower) && upper === Math.floor(upper);
}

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
