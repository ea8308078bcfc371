import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { Regularization } from "./regularization.ts";
import type { Split } from "./split.ts";
import type { StandardForm } from "./standard-form.ts";
import { addTimes, dot, norm, scale } from "./vectors.ts";

/** A row that is eliminated before a kept column of its own gets this share of its usual pivot. */
const EARLY_ROW = 1e-9;
/** The most steps of refinement, and the most numbers that their vectors may take. */
const MOST_STEPS = 12;
const MOST_NUMBERS: number = 2e7;
/** Refinement also ends once two steps together leave this share of the error. */
const FUTILE = 0.85;

/**
 * Solves `(Q + diag(stiffness)) Δx − Aᵀ Δy = f, A Δx = g`. A vector holds the columns' part and then the rows'. The
 * factorization is of a regularized system, and generalized conjugate residuals (Eisenstat, Elman and Schultz) take out
 * the difference.
 */
export class NewtonSystem {
  /** Set these before `prepare`. The factorization takes no stiffness to be much below `leastStiffness`. */
  readonly stiffness: Float64Array;
  readonly leastStiffness: Float64Array;
  /** Set this before `solve`: the error allowed in each equation, as a Euclidean norm over all. */
  readonly allowed: Float64Array;
  /** Copies of the arrays of a `Cholesky`, which the host keeps in step. */
  readonly diagonal: Float64Array;
  readonly weight: Float64Array;
  readonly vector: Float64Array;
  readonly placeOf: Int32Array;

  private readonly form: StandardForm;
  private readonly split: Split;
  private readonly solveFactored: () => void;
  private readonly ofColumns: Regularization = new Regularization();
  private readonly ofRows: Regularization = new Regularization();
  /** What the factorization has on its diagonal beyond the system's own entries. */
  private readonly added: Float64Array;
  private readonly residual: Float64Array;
  /** The refinement's directions, and their weighted images, which are orthonormal. They are made when first needed. */
  private readonly directions: Float64Array[] = [];
  private readonly images: Float64Array[] = [];

  constructor(form: StandardForm, split: Split, solveFactored: () => void) {
    const { columns, rows } = form;
    this.form = form;
    this.split = split;
    this.solveFactored = solveFactored;
    this.stiffness = new Float64Array(columns);
    this.leastStiffness = new Float64Array(columns);
    this.allowed = new Float64Array(columns + rows);
    this.diagonal = new Float64Array(rows + split.keptCount);
    this.weight = new Float64Array(columns);
    this.vector = new Float64Array(rows + split.keptCount);
    this.placeOf = new Int32Array(rows + split.keptCount);
    this.added = new Float64Array(columns + rows);
    this.residual = new Float64Array(columns + rows);
  }

  /** Sets what the host has to factorize. `typical` is the size of the duals over that of the values. */
  prepare(typical: number): void {
    const { stiffness, leastStiffness, added, diagonal, weight, placeOf } = this;
    const { kept, keptCount } = this.split;
    const { curvature, rows, columns } = this.form;
    const { start, index, value } = this.form.matrix;
    this.ofColumns.adapt();
    this.ofRows.adapt();
    for (let j = 0; j < columns; j++) {
      added[j] = Math.max(0, this.ofColumns.strength * leastStiffness[j] - curvature[j] - stiffness[j]);
      weight[j] = 1 / (curvature[j] + stiffness[j] + added[j]);
    }
    diagonal.fill(0);
    for (let k = 0; k < keptCount; k++) {
      const j = kept[k];
      diagonal[rows + k] = -1 / weight[j];
      const share = (this.ofRows.strength * EARLY_ROW) / (1 / weight[j] + typical);
      for (let p = start[j], last = start[j + 1]; p < last; p++) {
        if (placeOf[index[p]] < placeOf[rows + k]) diagonal[index[p]] += share * value[p] * value[p];
      }
      weight[j] = 0;
    }
    for (let i = 0; i < rows; i++) added[columns + i] = diagonal[i];
    charge(Work.Stream, 3 * columns + (keptCount > 0 ? start[columns] : 0));
  }

  solve(right: Float64Array, result: Float64Array): void {
    const { residual } = this;
    this.solveRoughly(right, result);
    this.multiply(result, residual);
    this.weighErrors(right, result, 0, this.form.columns, this.ofColumns, this.ofRows);
    this.weighErrors(right, result, this.form.columns, right.length, this.ofRows, this.ofColumns);
    let error = norm(residual);
    let before = Infinity;
    let earlier = Infinity;
    for (let step = 0; step < MOST_STEPS && error > 1 && error < FUTILE * earlier; step++) {
      if (!this.refine(step, result)) break;
      earlier = before;
      before = error;
      error = norm(residual);
    }
  }

  private refine(step: int, result: Float64Array): boolean {
    const { residual, directions, images, allowed } = this;
    const size = residual.length;
    if (step === directions.length) {
      if (step > 1 && 2 * step * size > MOST_NUMBERS) return false;
      directions.push(new Float64Array(size));
      images.push(new Float64Array(size));
    }
    const direction = directions[step];
    const image = images[step];
    for (let k = 0; k < size; k++) image[k] = residual[k] * allowed[k];
    this.solveRoughly(image, direction);
    this.multiply(direction, image);
    for (let k = 0; k < size; k++) image[k] /= allowed[k];
    for (let k = 0; k < step; k++) {
      const overlap = dot(image, images[k]);
      addTimes(image, -overlap, images[k], 0, size);
      addTimes(direction, -overlap, directions[k], 0, size);
    }
    const length = norm(image);
    if (!(length > 0 && length < Infinity)) return false;
    scale(image, 1 / length);
    scale(direction, 1 / length);
    const along = dot(residual, image);
    addTimes(result, along, direction, 0, size);
    addTimes(residual, -along, image, 0, size);
    charge(Work.Stream, 3 * size);
    return true;
  }

  /** Turns a part of `residual` from the result's image into its weighted error, and lays that to its two causes. */
  private weighErrors(
    right: Float64Array,
    result: Float64Array,
    from: int,
    to: int,
    here: Regularization,
    across: Regularization,
  ): void {
    const { residual, allowed, added } = this;
    let own: number = 0;
    let rounding: number = 0;
    for (let k = from; k < to; k++) {
      const weight = 1 / allowed[k];
      const regularized = added[k] * result[k] * weight;
      residual[k] = (right[k] - residual[k]) * weight;
      own += regularized * regularized;
      rounding += (residual[k] - regularized) * (residual[k] - regularized);
    }
    here.own += own;
    across.rounding += rounding;
    charge(Work.Stream, 2 * (to - from));
  }

  /** By the factorization alone. */
  private solveRoughly(right: Float64Array, result: Float64Array): void {
    const { vector, weight } = this;
    const { kept, keptCount } = this.split;
    const { columns, rows } = this.form;
    const { start, index, value } = this.form.matrix;
    for (let i = 0; i < rows; i++) vector[i] = right[columns + i];
    for (let k = 0; k < keptCount; k++) vector[rows + k] = -right[kept[k]];
    for (let j = 0; j < columns; j++) {
      const move = weight[j] * right[j];
      if (move !== 0) for (let p = start[j], last = start[j + 1]; p < last; p++) vector[index[p]] -= move * value[p];
    }
    this.solveFactored();
    for (let j = 0; j < columns; j++) {
      if (weight[j] === 0) continue;
      let force = right[j];
      for (let p = start[j], last = start[j + 1]; p < last; p++) force += value[p] * vector[index[p]];
      result[j] = weight[j] * force;
    }
    for (let k = 0; k < keptCount; k++) result[kept[k]] = vector[rows + k];
    for (let i = 0; i < rows; i++) result[columns + i] = vector[i];
    charge(Work.Stream, 3 * start[columns] + 8 * columns + 3 * rows);
  }

  private multiply(vector: Float64Array, result: Float64Array): void {
    const { stiffness } = this;
    const { columns, curvature, links } = this.form;
    const { start, index, value } = this.form.matrix;
    result.fill(0, columns);
    for (let j = 0; j < columns; j++) {
      const move = vector[j];
      let force = (stiffness[j] + curvature[j]) * move;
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
    charge(Work.Stream, 2 * start[columns] + links.index.length + 6 * columns);
  }
}
