import { copy, type int } from "../../model/portable.ts";
import type { Lp } from "../lp/simplex/lp.ts";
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
  readonly problem: Lp;
  readonly value: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 for a variable that is whole in every solution. */
  readonly integral: Uint8Array;

  constructor(problem: Lp, integral: Uint8Array, values: Float64Array) {
    const { columns, rows } = problem;
    this.problem = problem;
    this.value = new Float64Array(columns + rows);
    this.lower = new Float64Array(columns + rows);
    this.upper = new Float64Array(columns + rows);
    this.integral = new Uint8Array(columns + rows);
    copy(this.value, values);
    copy(this.lower, problem.lower);
    copy(this.upper, problem.upper);
    copy(this.integral, integral);
    for (let i = 0; i < rows; i++) this.measure(i);
  }

  private measure(row: int): void {
    const { start, index, value } = this.problem.byRow;
    const variable = this.problem.columns + row;
    this.lower[variable] = this.problem.rowLower[row];
    this.upper[variable] = this.problem.rowUpper[row];
    let sum: number = 0;
    let whole = hasWholeBounds(this.lower[variable], this.upper[variable]);
    for (let p = start[row], end = start[row + 1]; p < end; p++) {
      sum += value[p] * this.value[index[p]];
      if (whole) whole = this.integral[index[p]] === 1 && value[p] === Math.floor(value[p]);
    }
    this.value[variable] = sum;
    this.integral[variable] = whole ? 1 : 0;
  }

  /** The distance to the nearer bound. */
  distance(variable: int): number {
    return Math.min(this.value[variable] - this.lower[variable], this.upper[variable] - this.value[variable]);
  }

  isFractional(variable: int): boolean {
    const value = this.value[variable];
    return this.integral[variable] === 1 && Math.abs(value - Math.round(value)) > FRACTIONAL;
  }

  isBinary(variable: int): boolean {
    return this.integral[variable] === 1 && this.lower[variable] === 0 && this.upper[variable] === 1;
  }

  /** Adds a multiple of the identity "the row's sum less its variable is zero". Returns the work that it took. */
  addRow(equation: Accumulator, row: int, multiplier: number): int {
    const { byRow, columns } = this.problem;
    equation.addLine(byRow, row, multiplier);
    equation.add(columns + row, -multiplier);
    return byRow.start[row + 1] - byRow.start[row];
  }
}

export function hasWholeBounds(lower: number, upper: number): boolean {
  return lower === Math.floor(lower) && upper === Math.floor(upper);
}
