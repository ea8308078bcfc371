import { PRIMAL_TOLERANCE } from "../core/tolerances.ts";
import type { Lp } from "../lp/simplex/lp.ts";

function fillRows(problem: Lp): void {
  const { byColumn, byRow, columns, rows } = problem;
  const { start, index, value } = byColumn;
  for (let p = 0; p < start[columns]; p++) byRow.start[index[p]]++;
  for (let i = 0; i < rows; i++) byRow.start[i + 1] += byRow.start[i];
  for (let j = columns - 1; j >= 0; j--) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const q = --byRow.start[index[p]];
      byRow.index[q] = j;
      byRow.value[q] = value[p];
    }
  }
}

/** Makes a model's arrays a problem: minimised, with whole bounds on its integers, and with its matrix by rows too. */
export class Loaded {
  /** The sizes of the least and the greatest number, but for zeros and infinities. */
  least: number = Infinity;
  most: number = 0;
  /** Whether the variables' bounds alone limit the objective. */
  isBounded: boolean = true;
  /** Whether a variable or a row has no value left. The simplex must not be given that. */
  isCrossed: boolean = false;

  /** `sign` is −1 to maximise. The offset has it already. */
  constructor(problem: Lp, sign: number) {
    const { cost, lower, upper, rowLower, rowUpper } = problem;
    fillRows(problem);
    this.measure(cost);
    this.measure(problem.byColumn.value);
    for (let j = 0; j < problem.columns; j++) {
      cost[j] *= sign;
      if (cost[j] !== 0 && Math.abs(cost[j] > 0 ? lower[j] : upper[j]) === Infinity) this.isBounded = false;
      if (problem.integer[j] === 0) continue;
      lower[j] = Math.ceil(lower[j] - PRIMAL_TOLERANCE);
      upper[j] = Math.floor(upper[j] + PRIMAL_TOLERANCE);
    }
    this.measureLimits(lower, upper);
    this.measureLimits(rowLower, rowUpper);
  }

  private measureLimits(lower: Float64Array, upper: Float64Array): void {
    this.measure(lower);
    this.measure(upper);
    for (let k = 0; k < lower.length; k++) if (!(upper[k] - lower[k] >= 0)) this.isCrossed = true;
  }

  private measure(numbers: Float64Array): void {
    for (let k = 0; k < numbers.length; k++) {
      const size = Math.abs(numbers[k]);
      if (size < this.least && size > 0) this.least = size;
      if (size > this.most && size < Infinity) this.most = size;
    }
  }
}
