// Continuous columns that an optimum has at whole steps: a makespan over whole loads, or start times that whole
// durations set apart. With the integers held, their rows are differences of two columns, so every vertex is such a one.
import { commonParts, PARTS } from "./common-parts.ts";
import type { Problem } from "./problem.ts";
import { charge, Work } from "./tally.ts";

/** Finds steps on demand, for each group of continuous columns that rows join. */
export class ImpliedSteps {
  /** By column: 0 until it is known, and NaN where there is no step. */
  private readonly parts: Float64Array;

  constructor(private readonly problem: Problem) {
    this.parts = new Float64Array(problem.columns);
  }

  /** For any values of the integers, some best solution has the column at a multiple of so many parts. NaN if unknown. */
  partsOf(column: number): number {
    const { parts } = this;
    if (this.problem.integer[column] === 1) return PARTS;
    if (parts[column] !== 0) return parts[column];
    const { lower, upper, byColumn } = this.problem;
    const group = [column];
    parts[column] = -1;
    let common = 0;
    for (let k = 0; k < group.length && !Number.isNaN(common); k++) {
      const j = group[k];
      common = withLimits(common, lower[j], upper[j]);
      for (let p = byColumn.start[j]; p < byColumn.start[j + 1] && !Number.isNaN(common); p++) {
        common = this.withRow(common, byColumn.index[p], j, byColumn.value[p], group);
      }
    }
    for (const j of group) parts[j] = common === 0 ? PARTS : common;
    return parts[column];
  }

  private withRow(divisor: number, row: number, column: number, entry: number, group: number[]): number {
    const { byRow, integer, rowLower, rowUpper } = this.problem;
    let common = withLimits(divisor, rowLower[row] / entry, rowUpper[row] / entry);
    let partners = 0;
    let p = byRow.start[row];
    for (; p < byRow.start[row + 1] && !Number.isNaN(common); p++) {
      const j = byRow.index[p];
      if (integer[j] === 1) common = commonParts(common, byRow.value[p] / entry);
      else if (j === column) continue;
      else if (byRow.value[p] !== -entry || ++partners > 1 || Number.isNaN(this.parts[j])) common = NaN;
      else if (this.parts[j] === 0) {
        this.parts[j] = -1;
        group.push(j);
      }
    }
    charge(Work.Pass, p - byRow.start[row]);
    return common;
  }
}

function withLimits(divisor: number, lower: number, upper: number): number {
  const common = Math.abs(lower) < Infinity ? commonParts(divisor, lower) : divisor;
  return Math.abs(upper) < Infinity ? commonParts(common, upper) : common;
}
