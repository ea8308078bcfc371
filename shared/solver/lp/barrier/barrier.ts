// A primal-dual interior point method, for LPs and convex QPs. Its loops run as WebAssembly, and so does the factorization.
import type { SparseMatrix } from "../../../model/sparse.ts";
import type { Approximate } from "../../core/findings.ts";
import type { Problem } from "../../core/problem.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Steps } from "../cholesky/cholesky.ts";
import type { Lease } from "../module-pool.ts";
import { never } from "../simplex/instance.ts";
import { arraysAt, load } from "../simplex/transfer.ts";
import { chooseElimination, type Elimination } from "./elimination.ts";
import { type Kernel, pool } from "./kernel.ts";

/** A pivot below this share of its terms is rounding error, and is replaced by the other share. */
const PIVOT = { noise: 1e-15, remedy: 1e-10 };
/** Each doubling of a factorization's cost, beside the rest of an iteration, is worth one more corrector, up to this. */
const MOST_CORRECTORS = 5;
/** How often a polish guesses which bounds bind. Each guess takes a factorization. */
const GUESSES = 3;
/** The bytes that it takes beside the factorization, and the most that they may come to. */
const BYTES = { perEntry: 48, perLine: 330, most: 350e6 };

const ENDINGS = [undefined, "infeasible", "unbounded", "stalled"] as const;

/**
 * `limit` can be resumed. `stalled` is numerical trouble, perhaps very near the optimum. `infeasible` and `unbounded` say
 * that the iterates run away as they then do, and prove nothing.
 */
export type BarrierStatus = NonNullable<(typeof ENDINGS)[number]> | "optimal" | "limit" | "too-large";

/** Minimises `offset + cost·x + ½ xᵀ quadratic x` over a problem's relaxation. */
export class Barrier {
  /** Asked about every millisecond of a factorization, and between solves. */
  interrupted: () => boolean = never;
  iterations = 0;
  /** Of the best point so far: the largest of its relative errors, with those in rows and reduced costs weighing more. */
  error = Infinity;

  private readonly lease: Lease<Kernel> = pool.take();
  private readonly analysis: Steps<Elimination | undefined>;
  private elimination: Elimination | undefined;
  private isAnalyzed = false;
  private following: Steps<BarrierStatus> | undefined;
  private polishing: Steps<void> | undefined;
  private ending: BarrierStatus | undefined;
  /** In the kernel's memory: the answer's values, duals and reduced costs, and the system's diagonal and weights. */
  private answer: readonly Float64Array[] = [];
  private system: readonly Float64Array[] = [];

  /**
   * `quadratic` is convex, has both triangles, and may lack its last lines. No bounds or sides may cross. A factorization
   * that would take longer than `mostMilliseconds` counts as too large.
   */
  constructor(
    readonly problem: Problem,
    quadratic?: SparseMatrix,
    mostMilliseconds = Infinity,
  ) {
    this.analysis = this.loadAndOrder(quadratic, mostMilliseconds);
  }

  /** Hands its memory to the next one. Call it once, as the last thing. */
  release(): void {
    this.elimination?.cholesky.release();
    this.lease.release();
  }

  /** Orders the system, and predicts the milliseconds of an iteration. Infinity if too large, and nothing if interrupted. */
  analyze(): number | undefined {
    while (!this.isAnalyzed) {
      const step = this.advance(this.analysis);
      if (step.done) [this.isAnalyzed, this.elimination] = [true, step.value];
      else if (this.interrupted()) return undefined;
    }
    const { elimination } = this;
    return elimination ? elimination.factorMilliseconds + elimination.restMilliseconds : Infinity;
  }

  /** Iterates until `error` is within the tolerance. It may be called again with a finer one. */
  solve(tolerance: number): BarrierStatus {
    if (this.analyze() === undefined) return "limit";
    if (!this.elimination) return "too-large";
    this.following ??= this.follow(this.elimination);
    while (this.error > tolerance) {
      if (this.ending) return this.ending;
      const step = this.advance(this.following);
      if (step.done) this.ending = step.value;
      else if (this.error > tolerance && this.interrupted()) return "limit";
    }
    return "optimal";
  }

  /** Once a solve has ended, tries for a point that meets its bounds exactly. False if interrupted: it can be resumed. */
  polish(): boolean {
    if (this.error === Infinity) return true;
    this.polishing ??= this.guess();
    while (!this.advance(this.polishing).done) if (this.interrupted()) return false;
    this.polishing = undefined;
    return true;
  }

  /** The best point so far, in the problem's own units. There is none while `error` is infinite. */
  point(): Approximate {
    const objective = this.lease.kernel.readAnswer();
    const [values, duals, reducedCosts] = this.answer.map((array) => array.slice());
    return { values, duals, reducedCosts, objective, error: this.error };
  }

  private advance<Result>(steps: Steps<Result>): IteratorResult<void, Result> {
    const step = steps.next();
    this.lease.settle();
    return step;
  }

  private *loadAndOrder(quadratic: SparseMatrix | undefined, mostMilliseconds: number): Steps<Elimination | undefined> {
    const { problem } = this;
    const { kernel } = this.lease;
    const { columns, rows, byColumn, byRow } = problem;
    const [nonzeros, entries] = [byColumn.start[columns], quadratic?.start.at(-1) ?? 0];
    if (BYTES.perEntry * (nonzeros + entries) + BYTES.perLine * (columns + rows) > BYTES.most) return undefined;
    load(
      problem,
      [byColumn, byRow],
      arraysAt(kernel.memory, kernel.allocate(columns, rows, nonzeros, problem.offset, entries)),
    );
    if (quadratic) {
      const next = arraysAt(kernel.memory, kernel.quadraticArrays());
      next(Int32Array, columns + 1)
        .fill(entries)
        .set(quadratic.start);
      next(Int32Array, entries).set(quadratic.index.subarray(0, entries));
      next(Float64Array, entries).set(quadratic.value.subarray(0, entries));
    }
    charge(Work.Load, 2 * (columns + rows) + nonzeros / 2);
    const next = arraysAt(kernel.memory, kernel.formulate());
    this.answer = [columns, rows, columns].map((length) => next(Float64Array, length));
    return yield* chooseElimination(kernel, mostMilliseconds);
  }

  private connect({ cholesky, longest }: Elimination): void {
    const { kernel } = this.lease;
    cholesky.allocate();
    kernel.choose(longest);
    const next = arraysAt(kernel.memory, kernel.createSystem());
    this.system = [cholesky.diagonal, cholesky.weight].map(({ length }) => next(Float64Array, length));
    const vector = next(Float64Array, cholesky.vector.length);
    next(Int32Array, vector.length).set(cholesky.placeOf);
    this.lease.host.call = () => {
      cholesky.vector.set(vector);
      cholesky.solve();
      vector.set(cholesky.vector);
    };
  }

  private factorize(): Steps<void> {
    const { cholesky } = this.elimination as Elimination;
    cholesky.diagonal.set(this.system[0]);
    cholesky.weight.set(this.system[1]);
    return cholesky.factorize(PIVOT.noise, PIVOT.remedy);
  }

  private *follow(elimination: Elimination): Steps<BarrierStatus> {
    const { kernel } = this.lease;
    const doublings = Math.log2(1 + (2 * elimination.factorMilliseconds) / elimination.restMilliseconds);
    const correctors = Math.min(MOST_CORRECTORS, 1 + Math.floor(doublings));
    this.connect(elimination);
    kernel.createPath();
    yield* this.factorize();
    for (let ending = ENDINGS[kernel.begin()]; ; ending = ENDINGS[kernel.move()]) {
      [this.error, this.iterations] = [kernel.error(), kernel.iterations()];
      if (ending) return ending;
      yield;
      kernel.prepare();
      yield* this.factorize();
      kernel.predict();
      for (let count = 0; count < correctors && kernel.correct(); count++) yield;
    }
  }

  private *guess(): Steps<void> {
    const { kernel } = this.lease;
    kernel.createPolish();
    for (let count = 0, hasChanged = 1; count < GUESSES && hasChanged; count++) {
      kernel.preparePolish();
      yield* this.factorize();
      hasChanged = kernel.solvePolish();
      this.error = kernel.error();
      yield;
    }
  }
}
