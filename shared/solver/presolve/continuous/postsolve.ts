// The way back from a reduced LP or QP, for values and duals alike (Andersen and Andersen).
import type { SparseMatrix } from "../../../model/sparse.ts";
import type { Approximate } from "../../core/findings.ts";
import { charge, Work } from "../../core/tally.ts";

/** A copy of a row or column as it then was: a range of the trail's `index` and `value`. */
export type Line = { readonly from: number; readonly to: number };

export type Step =
  | {
      readonly kind: "fix";
      readonly column: number;
      readonly value: number;
      readonly cost: number;
      readonly entries: Line;
    }
  /** A row with one entry became bounds. Those that it tightened are the row's to pay for. */
  | {
      readonly kind: "bound";
      readonly row: number;
      readonly column: number;
      readonly entry: number;
      readonly lower: boolean;
      readonly upper: boolean;
    }
  /** A row could meet its lower side (1) or its upper one (-1) only with all its columns at a bound. */
  | { readonly kind: "force"; readonly row: number; readonly side: number; readonly entries: Line }
  /** An equation was solved for a column, and then stood for that column's bounds. The lines lack the pivot. */
  | {
      readonly kind: "substitute";
      readonly row: number;
      readonly column: number;
      readonly pivot: number;
      readonly side: number;
      readonly cost: number;
      readonly inRow: Line;
      readonly inColumn: Line;
    };

/** What presolve has done, in order. */
export class Trail {
  readonly steps: Step[] = [];
  readonly index: number[] = [];
  readonly value: number[] = [];
  /** Each reduced column's and row's original number. */
  keptColumns: Int32Array = new Int32Array();
  keptRows: Int32Array = new Int32Array();

  constructor(
    private readonly columns: number,
    private readonly rows: number,
    private readonly quadratic?: SparseMatrix,
  ) {}

  /** An original point's values in the reduced columns. */
  project(values: Float64Array): Float64Array {
    return new Float64Array(this.keptColumns.length).map((_, k) => values[this.keptColumns[k]]);
  }

  /** A point of the reduced problem as one of the original, with the same objective. */
  restoreValues(reduced: Float64Array): Float64Array {
    const values = spread(reduced, this.keptColumns, this.columns);
    for (let k = this.steps.length - 1; k >= 0; k--) this.undoValue(this.steps[k], values);
    charge(Work.Pass, this.steps.length + this.index.length / 2);
    return values;
  }

  /** The same with duals, which are optimal if the reduced ones are. */
  restore(reduced: Approximate): Approximate {
    const point = {
      ...reduced,
      values: spread(reduced.values, this.keptColumns, this.columns),
      duals: spread(reduced.duals, this.keptRows, this.rows),
      reducedCosts: spread(reduced.reducedCosts, this.keptColumns, this.columns),
    };
    for (let k = this.steps.length - 1; k >= 0; k--) {
      this.undoValue(this.steps[k], point.values);
      this.undoDuals(this.steps[k], point);
    }
    charge(Work.Pass, 2 * this.steps.length + this.index.length);
    return point;
  }

  private undoValue(step: Step, values: Float64Array): void {
    if (step.kind === "fix") values[step.column] = step.value;
    if (step.kind === "substitute") values[step.column] = (step.side - this.sum(step.inRow, values)) / step.pivot + 0;
  }

  private undoDuals(step: Step, { values, duals, reducedCosts }: Approximate): void {
    const { index, value } = this;
    if (step.kind === "fix") {
      reducedCosts[step.column] = step.cost + this.slopeOf(step.column, values) - this.sum(step.entries, duals);
    } else if (step.kind === "substitute") {
      reducedCosts[step.column] = -step.pivot * duals[step.row];
      duals[step.row] += (step.cost - this.sum(step.inColumn, duals)) / step.pivot;
    } else if (step.kind === "force") {
      const { row, side, entries } = step;
      let dual = 0;
      for (let p = entries.from; p < entries.to; p++) dual = Math.max(dual, (side * reducedCosts[index[p]]) / value[p]);
      duals[row] = side * dual + 0;
      for (let p = entries.from; p < entries.to; p++) reducedCosts[index[p]] -= value[p] * duals[row];
    } else if (reducedCosts[step.column] > 0 ? step.lower : step.upper) {
      duals[step.row] = reducedCosts[step.column] / step.entry + 0;
      reducedCosts[step.column] = 0;
    }
  }

  private sum({ from, to }: Line, by: Float64Array): number {
    let sum = 0;
    for (let p = from; p < to; p++) sum += this.value[p] * by[this.index[p]];
    return sum;
  }

  /** Columns that were fixed earlier are in the cost already, and still have no value here. */
  private slopeOf(column: number, values: Float64Array): number {
    if (!this.quadratic) return 0;
    const { start, index, value } = this.quadratic;
    let slope = 0;
    for (let p = start[column]; p < start[column + 1]; p++) slope += value[p] * values[index[p]];
    return slope;
  }
}

function spread(reduced: Float64Array, kept: Int32Array, length: number): Float64Array {
  const whole = new Float64Array(length);
  for (let k = 0; k < kept.length; k++) whole[kept[k]] = reduced[k];
  return whole;
}
