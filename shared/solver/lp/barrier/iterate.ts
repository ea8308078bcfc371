import { charge, Work } from "../../core/tally.ts";
import type { StandardForm } from "./standard-form.ts";
import { dot, typicalSize } from "./vectors.ts";

/** A row's miss is measured against its side, its unit, and this share of its terms, whose rounding it cannot escape. */
const OF_TERMS = 1e-3;
/** The gap is measured against the objective, this share of its terms, and this much in scaled units. */
const OF_OBJECTIVE_TERMS = 1e-5;
const LEAST_OBJECTIVE = 1e-6;
/** The rows and the reduced costs have to be this much more accurate than the gap: duals can be huge. */
export const FINER: number = 100;

/** A point, and as of the last `measure`, by how much it misses each condition of optimality. */
export class Iterate {
  /** The values `x`, and then the duals `y`. */
  readonly both: Float64Array;
  /** By bound. */
  readonly slack: Float64Array;
  readonly dual: Float64Array;
  /** `Aᵀy + z − cost − Qx`, and then `side − Ax`, and what each is measured against. */
  readonly miss: Float64Array;
  readonly sizes: Float64Array;
  /** For each bound, the distance from it less its slack. */
  readonly boundMiss: Float64Array;
  objective: number = 0;
  dualObjective: number = 0;
  /** `slack · dual`. */
  complementarity: number = 0;
  /** These are relative. */
  primalError: number = 0;
  dualError: number = 0;
  gap: number = 0;

  private readonly form: StandardForm;

  constructor(form: StandardForm) {
    this.form = form;
    this.both = new Float64Array(form.columns + form.rows);
    this.slack = new Float64Array(form.bounds.count);
    this.dual = new Float64Array(form.bounds.count);
    this.miss = new Float64Array(form.columns + form.rows);
    this.sizes = new Float64Array(form.columns + form.rows);
    this.boundMiss = new Float64Array(form.bounds.count);
  }

  /** Infinity where the numbers have overflowed. */
  error(): number {
    const isSound = Math.abs(this.objective + this.dualObjective + this.complementarity) < Infinity;
    return isSound ? Math.max(FINER * Math.max(this.primalError, this.dualError), this.gap) : Infinity;
  }

  /** The size of the duals over that of the values. */
  typicalStiffness(): number {
    return typicalSize(this.sizes, this.form.columns) / typicalSize(this.both, this.form.columns);
  }

  measure(): void {
    const { columns, rows, matrix, links, offset } = this.form;
    this.objective = this.dualObjective = offset;
    this.measureBounds();
    const terms = this.measureColumns();
    this.measureRows();
    this.complementarity = dot(this.slack, this.dual);
    const size = Math.abs(this.objective) + OF_OBJECTIVE_TERMS * terms + LEAST_OBJECTIVE;
    this.gap = Math.max(this.complementarity, Math.abs(this.objective - this.dualObjective)) / size;
    charge(Work.Stream, 3 * matrix.start[columns] + 2 * links.index.length + 8 * (columns + rows + this.slack.length));
  }

  private measureBounds(): void {
    const { both, slack, dual, miss, sizes, boundMiss } = this;
    const { column, sign, value } = this.form.bounds;
    miss.fill(0);
    sizes.fill(0);
    let error: number = 0;
    let worth: number = 0;
    for (let k = 0; k < slack.length; k++) {
      const j = column[k];
      boundMiss[k] = sign[k] * (both[j] - value[k]) - slack[k];
      error = Math.max(error, Math.abs(boundMiss[k]) / (1 + Math.abs(value[k]) + Math.abs(slack[k])));
      miss[j] += sign[k] * dual[k];
      sizes[j] += Math.abs(dual[k]);
      worth += sign[k] * dual[k] * value[k];
    }
    this.primalError = error;
    this.dualObjective += worth;
  }

  /** Returns the size of the objective's terms. */
  private measureColumns(): number {
    const { both, miss, sizes } = this;
    const { columns, cost, curvature, links } = this.form;
    const { start, index, value } = this.form.matrix;
    let linear: number = 0;
    let square: number = 0;
    let terms: number = 0;
    let error: number = 0;
    for (let j = 0; j < columns; j++) {
      const x = both[j];
      let slope = curvature[j] * x;
      let size = Math.abs(slope) + Math.abs(cost[j]);
      for (let p = links.start[j], last = links.start[j + 1]; p < last; p++) {
        const term = links.value[p] * both[links.index[p]];
        slope += term;
        size += Math.abs(term);
      }
      linear += cost[j] * x;
      square += 0.5 * slope * x;
      terms += size * Math.abs(x);
      let left = miss[j] - cost[j] - slope;
      for (let p = start[j], last = start[j + 1]; p < last; p++) {
        const row = columns + index[p];
        const price = value[p] * both[row];
        const use = value[p] * x;
        left += price;
        size += Math.abs(price);
        miss[row] -= use;
        sizes[row] += Math.abs(use);
      }
      miss[j] = left;
      sizes[j] += size + 1;
      error = Math.max(error, Math.abs(left) / sizes[j]);
    }
    this.objective += linear + square;
    this.dualObjective -= square;
    this.dualError = error;
    return terms;
  }

  private measureRows(): void {
    const { both, miss, sizes } = this;
    const { columns, rows, side, rowUnit } = this.form;
    let error = this.primalError;
    let worth: number = 0;
    for (let i = 0, k = columns; i < rows; i++, k++) {
      miss[k] += side[i];
      sizes[k] = rowUnit[i] + Math.abs(side[i]) + OF_TERMS * sizes[k];
      error = Math.max(error, Math.abs(miss[k]) / sizes[k]);
      worth += side[i] * both[k];
    }
    this.primalError = error;
    this.dualObjective += worth;
  }
}
