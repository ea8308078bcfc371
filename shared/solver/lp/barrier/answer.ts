import { charge, Work } from "../../core/tally.ts";
import type { Lp, Matrix } from "../simplex/lp.ts";
import type { StandardForm } from "./standard-form.ts";

/** A point in the problem's own units. Its values lie within their bounds, and its duals have signs that their rows allow. */
export class Answer {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;

  private readonly problem: Lp;
  private readonly quadratic: Matrix;

  constructor(problem: Lp, quadratic: Matrix) {
    this.problem = problem;
    this.quadratic = quadratic;
    this.values = new Float64Array(problem.columns);
    this.duals = new Float64Array(problem.rows);
    this.reducedCosts = new Float64Array(problem.columns);
  }

  /** Takes the values and duals of a point of the form, and returns its objective. */
  read(form: StandardForm, both: Float64Array): number {
    const { values, duals, quadratic } = this;
    const { columnOf, rowOf, columnScale, rowScale } = form;
    const { lower, upper, rowLower, rowUpper, cost, byColumn } = this.problem;
    for (let j = 0; j < values.length; j++) {
      const x = columnOf[j] < 0 ? lower[j] : both[columnOf[j]] * columnScale[j];
      values[j] = Math.min(upper[j], Math.max(lower[j], x));
    }
    for (let i = 0; i < duals.length; i++) {
      const y: number = rowOf[i] < 0 ? 0 : (both[form.columns + rowOf[i]] * rowScale[i]) / form.costScale;
      duals[i] = Math.abs(y > 0 ? rowLower[i] : rowUpper[i]) < Infinity ? y : 0;
    }
    let objective = this.problem.offset;
    for (let j = 0; j < values.length; j++) {
      let slope: number = 0;
      for (let p = quadratic.start[j]; p < quadratic.start[j + 1]; p++)
        slope += quadratic.value[p] * values[quadratic.index[p]];
      objective += (cost[j] + 0.5 * slope) * values[j];
      for (let p = byColumn.start[j]; p < byColumn.start[j + 1]; p++)
        slope -= byColumn.value[p] * duals[byColumn.index[p]];
      this.reducedCosts[j] = cost[j] + slope;
    }
    charge(Work.Stream, byColumn.index.length + quadratic.index.length + 10 * (values.length + duals.length));
    return objective;
  }
}
