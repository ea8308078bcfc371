import type { StandardForm } from "./standard-form.ts";
import { chargeLoop, dot, typicalSize } from "./vectors.ts";

/** A row's miss is measured against its side, its unit, and this share of its terms, whose rounding it cannot escape. */
const OF_TERMS = 1e-3;
/** The gap is measured against the objective, this share of its terms, and this much in scaled units. */
const LEAST_OBJECTIVE = { ofTerms: 1e-5, scaled: 1e-6 };

/** Values and duals, and each bound's slack and dual. Also a step in those. */
export class Variables {
  /** `x` and then `y`. */
  readonly both: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly slack: Float64Array;
  readonly dual: Float64Array;

  constructor({ columns, rows, bounds }: StandardForm) {
    this.both = new Float64Array(columns + rows);
    this.x = this.both.subarray(0, columns);
    this.y = this.both.subarray(columns);
    this.slack = new Float64Array(bounds.column.length);
    this.dual = new Float64Array(bounds.column.length);
  }

  copyFrom({ both, slack, dual }: Variables): void {
    this.both.set(both);
    this.slack.set(slack);
    this.dual.set(dual);
  }
}

/** A point, and as of the last `measure`, by how much it misses each condition of optimality. */
export class Iterate extends Variables {
  /** `Aᵀy + z − cost − Qx`, and then `side − Ax`. */
  readonly miss: Float64Array;
  /** For each bound, the distance from it less its slack. */
  readonly boundMiss: Float64Array;
  /** What each entry of `miss` is measured against. */
  readonly sizes: Float64Array;
  objective = 0.5;
  dualObjective = 0.5;
  /** `slack · dual`, and the size against which that is measured. */
  complementarity = 0.5;
  objectiveSize = 0.5;
  readonly errors = { primal: 0.5, dual: 0.5, gap: 0.5 };

  constructor(private readonly form: StandardForm) {
    super(form);
    this.miss = new Float64Array(this.both.length);
    this.sizes = new Float64Array(this.both.length);
    this.boundMiss = new Float64Array(this.slack.length);
  }

  /** The size of the duals over that of the values. */
  typicalStiffness(): number {
    return typicalSize(this.sizes.subarray(0, this.x.length)) / typicalSize(this.x);
  }

  measure(): void {
    const { form, errors } = this;
    const { columns, rows, matrix, links } = form;
    errors.primal = errors.dual = 0;
    this.objective = this.dualObjective = form.offset;
    this.objectiveSize = 0;
    this.measureBounds();
    this.measureColumns();
    this.measureRows();
    this.complementarity = dot(this.slack, this.dual);
    this.objectiveSize =
      Math.abs(this.objective) + LEAST_OBJECTIVE.ofTerms * this.objectiveSize + LEAST_OBJECTIVE.scaled;
    errors.gap = Math.max(this.complementarity, Math.abs(this.objective - this.dualObjective)) / this.objectiveSize;
    chargeLoop(3 * matrix.start[columns] + 2 * links.index.length + 8 * (columns + rows + this.slack.length));
  }

  private measureBounds(): void {
    const { x, slack, dual, miss, sizes, boundMiss } = this;
    const { column, sign, value } = this.form.bounds;
    miss.fill(0);
    sizes.fill(0);
    let error = 0;
    let worth = 0;
    for (let k = 0; k < column.length; k++) {
      const j = column[k];
      boundMiss[k] = sign[k] * (x[j] - value[k]) - slack[k];
      error = Math.max(error, Math.abs(boundMiss[k]) / (1 + Math.abs(value[k]) + slack[k]));
      miss[j] += sign[k] * dual[k];
      sizes[j] += dual[k];
      worth += sign[k] * dual[k] * value[k];
    }
    this.errors.primal = error;
    this.dualObjective += worth;
  }

  private measureColumns(): void {
    const { both, miss, sizes } = this;
    const { columns, cost, curvature, links } = this.form;
    const { start, index, value } = this.form.matrix;
    let [linear, square, size, error] = [0, 0, 0, 0];
    for (let j = 0; j < columns; j++) {
      const x = both[j];
      let slope = curvature[j] * x;
      let sum = Math.abs(slope);
      for (let p = links.start[j], last = links.start[j + 1]; p < last; p++) {
        const term = links.value[p] * both[links.index[p]];
        slope += term;
        sum += Math.abs(term);
      }
      linear += cost[j] * x;
      square += 0.5 * slope * x;
      sum += Math.abs(cost[j]);
      size += sum * Math.abs(x);
      let left = miss[j] - cost[j] - slope;
      for (let p = start[j], last = start[j + 1]; p < last; p++) {
        const row = columns + index[p];
        left += value[p] * both[row];
        sum += Math.abs(value[p] * both[row]);
        miss[row] -= value[p] * x;
        sizes[row] += Math.abs(value[p] * x);
      }
      miss[j] = left;
      sizes[j] += sum + 1;
      error = Math.max(error, Math.abs(left) / sizes[j]);
    }
    this.objective += linear + square;
    this.dualObjective -= square;
    this.objectiveSize = size;
    this.errors.dual = error;
  }

  private measureRows(): void {
    const { y, miss, sizes } = this;
    const { columns, side, rowUnit } = this.form;
    let error = this.errors.primal;
    for (let i = 0; i < side.length; i++) {
      miss[columns + i] += side[i];
      const size = rowUnit[i] + Math.abs(side[i]) + OF_TERMS * sizes[columns + i];
      sizes[columns + i] = size;
      error = Math.max(error, Math.abs(miss[columns + i]) / size);
    }
    this.errors.primal = error;
    this.dualObjective += dot(side, y);
  }
}
