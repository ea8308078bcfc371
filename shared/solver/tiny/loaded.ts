import { PRIMAL_TOLERANCE } from "../core/tolerances.ts";
import type { Lp, Matrix } from "../lp/simplex/lp.ts";

/** Fills an empty matrix with the entries of another, by its other dimension. */
export function transposeInto(to: Matrix, from: Matrix): void {
  const { start, index, value } = from;
  for (let p = 0; p < index.length; p++) to.start[index[p]]++;
  for (let k = 1; k < to.start.length; k++) to.start[k] += to.start[k - 1];
  for (let line = start.length - 2; line >= 0; line--) {
    for (let p = start[line]; p < start[line + 1]; p++) {
      const q = --to.start[index[p]];
      to.index[q] = line;
      to.value[q] = value[p];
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
    transposeInto(problem.byRow, problem.byColumn);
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
