import type { Problem } from "../../core/problem.ts";
import type { Kernel } from "./instance.ts";
import type { NextArray } from "./transfer.ts";

/** A `SparseVector` in the kernel's memory. */
export interface VectorView {
  readonly values: Float64Array;
  readonly index: Int32Array;
}

/** The kernel's `Tableau`, which describes these fields. They are in its scaled units. */
export class TableauView {
  readonly columns: number;
  readonly rows: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  readonly cost: Float64Array;
  readonly reducedCost: Float64Array;
  readonly basic: Int32Array;
  readonly positionOf: Int32Array;
  readonly move: Int8Array;
  readonly weight: Float64Array;
  readonly fineness: Float64Array;
  /** The first `activeCount` are the columns that can enter. */
  readonly active: Int32Array;
  readonly scaling: { readonly row: Float64Array; readonly column: Float64Array; readonly cost: number };
  readonly row: VectorView;

  private readonly kernel: Kernel;

  constructor(kernel: Kernel, { columns, rows }: Problem, next: NextArray) {
    const total = columns + rows;
    this.kernel = kernel;
    this.columns = columns;
    this.rows = rows;
    this.lower = next(Float64Array, total);
    this.upper = next(Float64Array, total);
    this.value = next(Float64Array, total);
    this.cost = next(Float64Array, total);
    this.reducedCost = next(Float64Array, total);
    this.basic = next(Int32Array, rows);
    this.positionOf = next(Int32Array, total);
    this.move = next(Int8Array, total);
    this.weight = next(Float64Array, rows);
    this.fineness = next(Float64Array, total);
    this.active = next(Int32Array, columns);
    this.scaling = { row: next(Float64Array, rows), column: next(Float64Array, columns), cost: kernel.costScale() };
    this.row = { values: next(Float64Array, rows), index: next(Int32Array, rows) };
  }

  get pivots(): number {
    return this.kernel.pivots();
  }

  get activeCount(): number {
    return this.kernel.activeCount();
  }

  /** Leaves `B⁻ᵀ eₖ` in `row`, and returns how many entries it has. */
  solveRow(position: number): number {
    this.kernel.solveRow(position);
    return this.kernel.rowCount();
  }
}

/** The kernel's `Proof`: a sum of the problem's rows, `coefficients · x ≤ side`. */
export class ProofView {
  private readonly kernel: Kernel;
  private readonly vector: VectorView;

  constructor(kernel: Kernel, columns: number, next: NextArray) {
    this.kernel = kernel;
    this.vector = { values: next(Float64Array, columns), index: next(Int32Array, columns) };
  }

  get coefficients(): VectorView & { readonly count: number } {
    return { values: this.vector.values, index: this.vector.index, count: this.kernel.proofCount() };
  }

  get side(): number {
    return this.kernel.proofSide();
  }

  ofCutoff(cutoff: number): void {
    this.kernel.proveCutoff(cutoff);
  }

  violation(): number {
    return this.kernel.proofViolation();
  }
}
