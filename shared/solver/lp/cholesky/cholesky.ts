import { BINARY } from "#wasm/cholesky";
import type { SparseMatrix } from "../../../model/sparse.ts";
import { WEIGHTS } from "../../core/clock.ts";
import { charge, Work } from "../../core/tally.ts";
import { type Exports, type Lease, ModulePool } from "../module-pool.ts";
import { arraysAt } from "../simplex/transfer.ts";

/** The most that a factorization may take with all its arrays, so that a solve stays within 1.5 GB. */
const MOST_BYTES = 600e6;
/** An entry of the system takes 5 bytes in its graph, and at least 4 in its factor. Ordering more would take seconds. */
const MOST_ENTRIES = 3e7;
/** About a millisecond's work between looks at `interrupted`. */
const STRETCH = { looks: 500_000, multiplications: 5e6 };

/** The exports of scripts/build/wasm/cholesky.as. */
interface Kernel extends Exports {
  allocate(size: number, links: number, terms: number, entries: number): number;
  beginOrder(mostEntries: number): number;
  advanceOrder(looks: number): number;
  findPanels(): void;
  entries(): number;
  multiplications(): number;
  scattered(): number;
  create(): number;
  begin(noise: number, remedy: number): void;
  advance(multiplications: number): number;
  solve(): void;
}

const pool = new ModulePool<Kernel>(() => BINARY);

/** What stays the same of the symmetric matrix `diag(diagonal) + links + A diag(weight) Aᵀ`. */
export interface Pattern {
  /** Both triangles, without the diagonal. */
  readonly links: SparseMatrix;
  /** A by rows, and how many columns it has. */
  readonly byNode: SparseMatrix;
  readonly terms: number;
  /** The sign that each pivot must have. */
  readonly sign: Int8Array;
}

/** A long computation that can be left between its steps, and taken up again. */
export type Steps<Result> = Generator<void, Result, void>;

/** The sparse factorization L D Lᵀ of a quasi-definite matrix whose pattern stays the same. It runs as WebAssembly. */
export class Cholesky {
  readonly diagonal: Float64Array;
  readonly weight: Float64Array;
  /** After `allocate`: the right-hand side of `solve` and its result, and each line's place in the order. */
  vector: Float64Array = new Float64Array();
  placeOf: Int32Array = new Int32Array();

  private readonly lease: Lease<Kernel>;

  constructor({ links, byNode, terms, sign }: Pattern) {
    const size = sign.length;
    this.lease = pool.take();
    const { kernel } = this.lease;
    const next = arraysAt(kernel.memory, kernel.allocate(size, links.start[size], terms, byNode.start[size]));
    for (const { start, index, value } of [links, byNode]) {
      next(Int32Array, size + 1).set(start);
      next(Int32Array, start[size]).set(index.subarray(0, start[size]));
      next(Float64Array, start[size]).set(value.subarray(0, start[size]));
      charge(Work.Copy, 2 * start[size] + 4 * size);
    }
    next(Int8Array, size).set(sign);
    this.diagonal = next(Float64Array, size);
    this.weight = next(Float64Array, terms);
  }

  /** Hands its memory to the next one. Call it once, as the last thing. */
  release(): void {
    this.lease.release();
  }

  /** Orders the matrix. False, as soon as that is clear, where its factor would not fit or would take longer than this. */
  *analyze(mostMilliseconds: number): Steps<boolean> {
    const { kernel, settle } = this.lease;
    const fits = (): boolean =>
      kernel.memory.buffer.byteLength + 8 * kernel.entries() <= MOST_BYTES && this.milliseconds() <= mostMilliseconds;
    const hasGraph = kernel.beginOrder(MOST_ENTRIES);
    settle();
    if (!hasGraph) return false;
    for (let isOrdered = false; !isOrdered; ) {
      yield;
      isOrdered = kernel.advanceOrder(STRETCH.looks) === 1;
      settle();
      if (!fits()) return false;
    }
    kernel.findPanels();
    settle();
    return fits();
  }

  /** How many entries the factor has, and what it will take to compute. */
  entries(): number {
    return this.lease.kernel.entries();
  }

  milliseconds(): number {
    const { kernel } = this.lease;
    const streamed = 0.6 * kernel.scattered() + 5 * kernel.entries();
    return (WEIGHTS[Work.Dense] * kernel.multiplications() + WEIGHTS[Work.Stream] * streamed) / 1e6;
  }

  /** Takes the memory for the factor. Call it once, after `analyze` has said yes. */
  allocate(): void {
    const { kernel } = this.lease;
    const next = arraysAt(kernel.memory, kernel.create());
    this.vector = next(Float64Array, this.diagonal.length);
    this.placeOf = next(Int32Array, this.diagonal.length);
  }

  /** A pivot below `noise` times the size of its terms is replaced by `remedy` times that. */
  *factorize(noise: number, remedy: number): Steps<void> {
    const { kernel, settle } = this.lease;
    kernel.begin(noise, remedy);
    for (;;) {
      const isDone = kernel.advance(STRETCH.multiplications);
      settle();
      if (isDone) return;
      yield;
    }
  }

  solve(): void {
    this.lease.kernel.solve();
    this.lease.settle();
  }
}
