import type { int } from "../../model/portable.ts";
import { CANCELLED_COST, DUAL_NOISE, dusted } from "../core/dust.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import type { Solver } from "../lp/simplex/solver.ts";
import type { Tableau } from "../lp/simplex/tableau.ts";

/** An exact point misses a row by at most these shares of its least entry, its continuous terms and all its terms. */
const OF_ENTRY = 1e-9;
const OF_CONTINUOUS = 1e-11;
const OF_TERMS = 1e-14;

/** An LP's optimum as a result has it: cleared of rounding error, and with its rates in the model's own sense. */
export class Optimum {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly reducedCosts: Float64Array;

  private readonly problem: Lp;
  private readonly sign: number;

  constructor(problem: Lp, sign: number) {
    this.problem = problem;
    this.sign = sign;
    this.values = new Float64Array(problem.columns);
    this.duals = new Float64Array(problem.rows);
    this.reducedCosts = new Float64Array(problem.columns);
  }

  /** False where the point needs a tolerance for some row. Beside a big M, such a one can beat the true optimum. */
  read(solver: Solver): boolean {
    const { values } = this;
    const { integer, lower, upper } = this.problem;
    solver.readValues(values);
    for (let j = 0; j < values.length; j++) {
      const x = integer[j] === 1 ? Math.floor(values[j] + 0.5) : dusted(values[j]);
      const within = Math.min(upper[j], Math.max(lower[j], x));
      values[j] = within === 0 ? 0 : within;
    }
    this.readDuals(solver.tableau);
    this.readReducedCosts();
    for (let i = 0; i < this.problem.rows; i++) if (!this.meets(i)) return false;
    return true;
  }

  private meets(row: int): boolean {
    const { values, problem } = this;
    const { start, index, value } = problem.byRow;
    let activity: number = 0;
    let error: number = 0;
    let least: number = 1;
    for (let p = start[row]; p < start[row + 1]; p++) {
      const term = value[p] * values[index[p]];
      activity += term;
      error += Math.abs(term) * (problem.integer[index[p]] === 1 ? OF_TERMS : OF_CONTINUOUS);
      least = Math.min(least, Math.abs(value[p]));
    }
    return Math.max(problem.rowLower[row] - activity, activity - problem.rowUpper[row]) <= OF_ENTRY * least + error;
  }

  /** Without those that are noise, or that point to a side which is not there. */
  private readDuals(tableau: Tableau): void {
    const { duals, problem } = this;
    const { columns, rows, cost, reducedCost, scaling, positionOf } = tableau;
    let largest: number = 0;
    for (let i = 0; i < rows; i++) {
      const scaled: number = positionOf[columns + i] >= 0 ? 0 : cost[columns + i] - reducedCost[columns + i];
      duals[i] = (scaled * scaling.row[i]) / scaling.cost;
      largest = Math.max(largest, Math.abs(duals[i]));
    }
    for (let i = 0; i < rows; i++) {
      const side = duals[i] > 0 ? problem.rowLower[i] : problem.rowUpper[i];
      duals[i] = Math.abs(duals[i]) > DUAL_NOISE * largest && Math.abs(side) < Infinity ? this.sign * duals[i] : 0;
    }
  }

  private readReducedCosts(): void {
    const { duals, reducedCosts, problem } = this;
    const { start, index, value } = problem.byRow;
    const sizes = new Float64Array(problem.columns);
    for (let j = 0; j < problem.columns; j++) {
      reducedCosts[j] = this.sign * problem.cost[j];
      sizes[j] = Math.abs(problem.cost[j]);
    }
    for (let i = 0; i < problem.rows; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) {
        reducedCosts[index[p]] -= duals[i] * value[p];
        sizes[index[p]] += Math.abs(duals[i] * value[p]);
      }
    }
    for (let j = 0; j < problem.columns; j++)
      if (Math.abs(reducedCosts[j]) <= CANCELLED_COST * sizes[j]) reducedCosts[j] = 0;
  }
}
