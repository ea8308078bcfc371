import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { DUAL_TOLERANCE } from "../../core/tolerances.ts";
import type { Lp } from "./lp.ts";
import { SparseVector } from "./sparse-vector.ts";
import type { Tableau } from "./tableau.ts";

/** What is left of a coefficient that should have cancelled. */
const CANCELLED = 1e-9;
/** Such a rest is not multiplied by a bound beyond this, which stands for none. */
const FAR_BOUND = 1e6;

/**
 * A sum of the problem's own rows, `coefficients · x ≤ side`. Any multipliers give a valid one, so what it shows does
 * not rest on the accuracy of the factorization.
 */
export class Proof {
  readonly coefficients: SparseVector;
  side: number = 0.5;

  private readonly problem: Lp;
  private readonly tableau: Tableau;
  private noise: number = CANCELLED;

  constructor(problem: Lp, tableau: Tableau) {
    this.problem = problem;
    this.tableau = tableau;
    this.coefficients = new SparseVector(problem.columns);
  }

  /** From the pivot row of a variable that cannot come down (`sign` 1) or up (-1) to its bound. */
  ofInfeasibility(variable: int, sign: int): void {
    const { row, scaling } = this.tableau;
    this.coefficients.clear();
    this.side = 0;
    this.noise = CANCELLED * this.tableau.rowFineness(variable);
    for (let k = 0; k < row.count; k++) {
      const i = row.index[k];
      this.addRow(i, -sign * row.values[i] * scaling.row[i]);
    }
  }

  /** From the duals: holds for every solution whose objective is at most `cutoff`. */
  ofCutoff(cutoff: number): void {
    const { problem, coefficients } = this;
    const { columns, rows, reducedCost, cost, scaling, positionOf } = this.tableau;
    coefficients.clear();
    charge(Work.Price, columns + rows);
    this.side = cutoff - problem.offset;
    this.noise = (10 * DUAL_TOLERANCE) / scaling.cost;
    for (let j = 0; j < columns; j++) if (problem.cost[j] !== 0) coefficients.add(j, problem.cost[j]);
    for (let i = 0; i < rows; i++) {
      if (positionOf[columns + i] >= 0) continue;
      this.addRow(i, ((reducedCost[columns + i] - cost[columns + i]) * scaling.row[i]) / scaling.cost);
    }
  }

  /** By how much every point within the tableau's bounds breaks the sum. Above zero, it proves that there is none. */
  violation(): number {
    const { lower, upper, value, scaling } = this.tableau;
    const { values, index, count } = this.coefficients;
    let least: number = 0;
    for (let k = 0; k < count; k++) {
      const j = index[k];
      const coefficient = values[j] * scaling.column[j];
      const bound = coefficient > 0 ? lower[j] : upper[j];
      least += coefficient * (Math.abs(coefficient) < this.noise && Math.abs(bound) > FAR_BOUND ? value[j] : bound);
    }
    charge(Work.Update, count);
    return least - this.side;
  }

  private addRow(row: int, multiplier: number): void {
    const { problem, coefficients } = this;
    const side = multiplier > 0 ? problem.rowUpper[row] : problem.rowLower[row];
    if (multiplier === 0 || Math.abs(side) === Infinity) return;
    this.side += multiplier * side;
    const { start, index, value } = problem.byRow;
    charge(Work.Price, 2 * (start[row + 1] - start[row]));
    for (let p = start[row], last = start[row + 1]; p < last; p++) coefficients.add(index[p], multiplier * value[p]);
  }
}
