import { extentOf } from "../core/clock.ts";
import type { Conflict } from "../core/findings.ts";
import type { Problem } from "../core/problem.ts";
import { makeRoom } from "../core/room.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import type { Lease } from "../lp/module-pool.ts";
import { arraysAt, load } from "../lp/simplex/transfer.ts";
import type { ProofView } from "../lp/simplex/views.ts";
import { domains, type Kernel } from "./instance.ts";

/** The most conditions of a nogood that passes from one subsolver to another. A longer one is not worth their watching. */
export const SHARED_CONFLICT = 3;

/** A `Domain` with its `Nogoods`, `Analysis` and `Proofs`, as WebAssembly. Those describe its methods. */
export class Propagator {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rootLower: Float64Array;
  readonly rootUpper: Float64Array;
  readonly touched: Int32Array;
  readonly activity: Float64Array;
  level = 0;

  private readonly lease: Lease<Kernel>;
  private readonly kernel: Kernel;
  private readonly proof: { readonly index: Int32Array; readonly values: Float64Array };
  private readonly given: Conflict;
  private isReleased = false;
  private bump = 1.5;

  /** Call `propagate` first. */
  constructor(readonly problem: Problem) {
    const { columns } = problem;
    makeRoom(problem);
    this.lease = domains.take();
    this.kernel = this.lease.kernel;
    this.load(problem);
    const next = arraysAt(this.kernel.memory, this.kernel.create(SHARED_CONFLICT));
    this.lower = next(Float64Array, columns);
    this.upper = next(Float64Array, columns);
    this.rootLower = next(Float64Array, columns);
    this.rootUpper = next(Float64Array, columns);
    this.touched = next(Int32Array, columns);
    this.activity = next(Float64Array, columns);
    this.proof = { index: next(Int32Array, columns), values: next(Float64Array, columns) };
    this.given = { bounds: next(Int32Array, SHARED_CONFLICT), values: next(Float64Array, SHARED_CONFLICT) };
  }

  private load(problem: Problem): void {
    const { columns, rows, byColumn, byRow } = problem;
    const list = this.kernel.allocate(columns, rows, byColumn.start[columns]);
    load(problem, [byColumn, byRow], arraysAt(this.kernel.memory, list));
    charge(Work.Copy, extentOf(problem));
  }

  /** Hands its memory to the next one. Call it as the last thing, wherever many are made. */
  release(): void {
    if (!this.isReleased) this.lease.release();
    this.isReleased = true;
  }

  get trailSize(): number {
    return this.kernel.trailSize();
  }

  /** The column of a change on the trail. */
  columnAt(place: number): number {
    return this.kernel.trailBound(place) >> 1;
  }

  get conflict(): number {
    return this.kernel.conflict();
  }

  set conflict(reason: number) {
    this.kernel.setConflict(reason);
  }

  decide(bound: number, value: number): boolean {
    this.level++;
    return this.kernel.open(bound, value) === 1 && this.propagate();
  }

  tighten(bound: number, value: number, reason: number): boolean {
    watcher?.bound(this, bound, value, reason);
    return this.kernel.tighten(bound, value, reason) === 1;
  }

  propagate(): boolean {
    watcher?.propagating(this);
    return this.settle(this.kernel.propagate());
  }

  /** Puts the kernel's work on the clock, and gives its answer. */
  private settle(answer: number): boolean {
    this.lease.settle();
    watcher?.propagated(this, answer === 1);
    return answer === 1;
  }

  backtrackTo(level: number): void {
    if (level >= this.level) return;
    this.level = level;
    this.kernel.backtrackTo(level);
  }

  /** How many integers, at the head of `touched`, have had a bound changed since the last call. */
  takeTouched(): number {
    return this.kernel.takeTouched();
  }

  /** Analyses an LP's proof, or else its own conflict. Returns how many conditions the nogood has. */
  analyse(proof?: ProofView): number {
    const { kernel } = this;
    if (proof) kernel.analyseProof(this.read(proof), proof.side, proof.violation());
    else kernel.analyse();
    this.lease.settle();
    this.bump = kernel.bump();
    if (watcher) {
      const { bounds, values } = this.learned();
      watcher.nogood(this, { index: bounds, value: values }, bounds.length);
    }
    return kernel.learnedCount();
  }

  private read({ coefficients: { index, values, count } }: ProofView): number {
    this.proof.index.set(count < index.length ? index.subarray(0, count) : index);
    this.proof.values.set(values);
    charge(Work.Stream, values.length);
    return count;
  }

  get conflictLevel(): number {
    return this.kernel.conflictLevel();
  }

  recentActivity(column: number): number {
    return this.activity[column] / this.bump;
  }

  /** A copy of the nogood of the last analysis. */
  learned(): Conflict {
    const { kernel } = this;
    const length = kernel.learnedCount();
    const learned = { bounds: new Int32Array(length), values: new Float64Array(length) };
    for (let k = 0; k < length; k++) {
      learned.bounds[k] = kernel.learnedBound(k);
      learned.values[k] = kernel.learnedValue(k);
    }
    return learned;
  }

  /** Keeps that nogood, and returns its number. */
  keepLearned(): number {
    return this.kernel.addLearned();
  }

  /** At the root: keeps another subsolver's nogood. False where all its conditions hold. */
  keep({ bounds, values }: Conflict): boolean {
    const { given, lower, upper } = this;
    let open = 0;
    for (let k = 0; k < bounds.length; k++) {
      if (bounds[k] & 1 ? upper[bounds[k] >> 1] <= values[k] : lower[bounds[k] >> 1] >= values[k]) continue;
      if (open === SHARED_CONFLICT) return true;
      given.bounds[open] = bounds[k];
      given.values[open++] = values[k];
    }
    if (open > 0) this.kernel.addGiven(open);
    return open > 0;
  }

  enforce(nogood: number): boolean {
    watcher?.propagating(this);
    return this.settle(this.kernel.enforce(nogood));
  }

  settleNogoods(): boolean {
    watcher?.propagating(this);
    return this.settle(this.kernel.settleNogoods());
  }

  hasTooManyNogoods(): boolean {
    return this.kernel.isFull() === 1;
  }

  keepProof(proof: ProofView): void {
    this.kernel.addProof(this.read(proof), proof.side);
  }

  propagateProofs(): boolean {
    watcher?.propagating(this);
    return this.settle(this.kernel.propagateProofs());
  }
}
