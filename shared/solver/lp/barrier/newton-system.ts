import type { Cholesky, Steps } from "../cholesky/cholesky.ts";
import type { Elimination } from "./elimination.ts";
import { Regularization } from "./regularization.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, chargeLoop, dot, norm } from "./vectors.ts";

/** A pivot below this share of its terms is rounding error, and is replaced by the other share. */
const PIVOT = { noise: 1e-15, remedy: 1e-8 };
/** A row that is eliminated before a kept column of its own gets this share of its usual pivot. */
const EARLY_ROW = 1e-9;
/** The most steps of refinement. It also ends once two steps together leave this share of the error. */
const REFINEMENT = { steps: 12, futile: 0.7 };

/**
 * Solves `(Q + diag(stiffness)) Δx − Aᵀ Δy = f, A Δx = g`. A vector holds the columns' part and then the rows'. The
 * factorization is of a regularized system, and generalized conjugate residuals (Eisenstat, Elman and Schultz) take out
 * the difference.
 */
export class NewtonSystem {
  /** Set these before `factorize`. The factorization takes no stiffness to be below `leastStiffness`. */
  readonly stiffness: Float64Array;
  readonly leastStiffness: Float64Array;
  /** Set this before `solve`: the error allowed in each equation, as a Euclidean norm over all. */
  readonly allowed: Float64Array;

  private readonly cholesky: Cholesky;
  private readonly kept: Int32Array;
  private readonly ofColumns = new Regularization();
  private readonly ofRows = new Regularization();
  /** What the factorization has on its diagonal beyond the system's own entries. */
  private readonly added: Float64Array;
  private readonly residual: Float64Array;
  /** The refinement's directions, and their weighted images, which are orthonormal. They are made when first needed. */
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];

  constructor(
    private readonly form: StandardForm,
    { cholesky, kept }: Elimination,
  ) {
    cholesky.allocate();
    this.cholesky = cholesky;
    this.kept = kept;
    this.stiffness = new Float64Array(form.columns);
    this.leastStiffness = new Float64Array(form.columns);
    this.allowed = new Float64Array(form.columns + form.rows);
    this.added = new Float64Array(form.columns + form.rows);
    this.residual = new Float64Array(form.columns + form.rows);
  }

  /** `typical` is the size of the duals over that of the values. */
  *factorize(typical: number): Steps<void> {
    this.ofColumns.adapt();
    this.ofRows.adapt();
    this.setDiagonal(typical);
    yield* this.cholesky.factorize(PIVOT.noise, PIVOT.remedy);
  }

  private setDiagonal(typical: number): void {
    const { stiffness, leastStiffness, kept, added } = this;
    const { diagonal, weight, placeOf } = this.cholesky;
    const { curvature, rows } = this.form;
    const { start, index, value } = this.form.matrix;
    for (let j = 0; j < weight.length; j++) {
      added[j] = Math.max(0, this.ofColumns.strength * leastStiffness[j] - curvature[j] - stiffness[j]);
      weight[j] = 1 / (curvature[j] + stiffness[j] + added[j]);
    }
    diagonal.fill(0);
    for (let k = 0; k < kept.length; k++) {
      const j = kept[k];
      diagonal[rows + k] = -1 / weight[j];
      const share = (this.ofRows.strength * EARLY_ROW) / (1 / weight[j] + typical);
      for (let p = start[j], last = start[j + 1]; p < last; p++) {
        if (placeOf[index[p]] < placeOf[rows + k]) diagonal[index[p]] += share * value[p] * value[p];
      }
      weight[j] = 0;
    }
    added.set(diagonal.subarray(0, rows), weight.length);
    chargeLoop(3 * weight.length + (kept.length > 0 ? value.length : 0));
  }

  solve(right: Float64Array, result: Float64Array): void {
    const { residual, directions, images, allowed } = this;
    this.solveRoughly(right, result);
    this.multiply(result, residual);
    this.weighErrors(right, result, 0, this.form.columns, this.ofColumns, this.ofRows);
    this.weighErrors(right, result, this.form.columns, right.length, this.ofRows, this.ofColumns);
    let error = norm(residual);
    let [before, earlier] = [Infinity, Infinity];
    for (let step = 0; step < REFINEMENT.steps && error > 1 && error < REFINEMENT.futile * earlier; step++) {
      directions[step] ??= new Float64Array(right.length);
      images[step] ??= new Float64Array(right.length);
      const [direction, image] = [directions[step], images[step]];
      for (let k = 0; k < image.length; k++) image[k] = residual[k] * allowed[k];
      this.solveRoughly(image, direction);
      this.multiply(direction, image);
      for (let k = 0; k < image.length; k++) image[k] /= allowed[k];
      for (let k = 0; k < step; k++) {
        const overlap = dot(image, images[k]);
        addTimes(image, -overlap, images[k]);
        addTimes(direction, -overlap, directions[k]);
      }
      const length = norm(image);
      if (!(length > 0 && length < Infinity)) break;
      for (const vector of [image, direction]) scale(vector, 1 / length);
      const along = dot(residual, image);
      addTimes(result, along, direction);
      addTimes(residual, -along, image);
      [earlier, before, error] = [before, error, norm(residual)];
    }
  }

  /** Turns a part of `residual` from the result's image into its weighted error, and lays that to its two causes. */
  private weighErrors(
    right: Float64Array,
    result: Float64Array,
    from: number,
    to: number,
    here: Regularization,
    across: Regularization,
  ): void {
    const { residual, allowed, added } = this;
    let own = 0;
    let rounding = 0;
    for (let k = from; k < to; k++) {
      const weight = 1 / allowed[k];
      const regularized = added[k] * result[k] * weight;
      residual[k] = (right[k] - residual[k]) * weight;
      own += regularized * regularized;
      rounding += (residual[k] - regularized) * (residual[k] - regularized);
    }
    here.own += own;
    across.rounding += rounding;
    chargeLoop(2 * (to - from));
  }

  /** By the factorization alone. */
  private solveRoughly(right: Float64Array, result: Float64Array): void {
    const { kept, cholesky } = this;
    const { vector, weight } = cholesky;
    const { columns, rows } = this.form;
    const { start, index, value } = this.form.matrix;
    for (let i = 0; i < rows; i++) vector[i] = right[columns + i];
    for (let k = 0; k < kept.length; k++) vector[rows + k] = -right[kept[k]];
    for (let j = 0; j < columns; j++) {
      const move = weight[j] * right[j];
      if (move !== 0) for (let p = start[j], last = start[j + 1]; p < last; p++) vector[index[p]] -= move * value[p];
    }
    cholesky.solve();
    for (let j = 0; j < columns; j++) {
      let force = right[j];
      for (let p = start[j], last = start[j + 1]; p < last; p++) force += value[p] * vector[index[p]];
      result[j] = weight[j] * force;
    }
    for (let k = 0; k < kept.length; k++) result[kept[k]] = vector[rows + k];
    for (let i = 0; i < rows; i++) result[columns + i] = vector[i];
    chargeLoop(3 * start[columns] + 8 * columns + 2 * rows);
  }

  private multiply(vector: Float64Array, result: Float64Array): void {
    const { stiffness } = this;
    const { columns, curvature, links } = this.form;
    const { start, index, value } = this.form.matrix;
    result.fill(0, columns);
    for (let j = 0; j < columns; j++) {
      const move = vector[j];
      let force = (stiffness[j] + curvature[j]) * vector[j];
      for (let p = start[j], last = start[j + 1]; p < last; p++) {
        const row = columns + index[p];
        force -= value[p] * vector[row];
        result[row] += value[p] * move;
      }
      for (let p = links.start[j], last = links.start[j + 1]; p < last; p++) {
        force += links.value[p] * vector[links.index[p]];
      }
      result[j] = force;
    }
    chargeLoop(2 * start[columns] + links.index.length + 6 * columns);
  }
}

function scale(vector: Float64Array, factor: number): void {
  for (let k = 0; k < vector.length; k++) vector[k] *= factor;
}
