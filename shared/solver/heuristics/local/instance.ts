import { BINARY } from "#wasm/local";
import { compile } from "../../../model/binary.ts";
import { extentOf, now, WEIGHTS } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";
import { makeRoom } from "../../core/room.ts";
import { charge, takeOver, Work } from "../../core/tally.ts";
import { arraysAt, load } from "../../lp/simplex/transfer.ts";
import type { DiveState, Manner, Rule, StyleKind } from "./terms.ts";

/** Of an object or an array in the module's memory. */
export type Address = number;

/** The exports of scripts/build/wasm/local.as. Booleans come back as 0 or 1. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  /** Forgets the last problem, and returns the address of a list of the new one's arrays. */
  allocate(columns: number, rows: number, nonzeros: number, offset: number, seed: number): Address;
  tally(): Address;
  /** The point that `moveTo`, `follow` and `hold` go by. */
  given(): Address;
  /** Whether sums made afresh show a point to be feasible and within the target. */
  isWanted(point: Address, target: number): number;

  createSearch(kind: StyleKind): Address;
  moveTo(search: Address): void;
  /** Makes the given point the one that is likeliest to be feasible. */
  giveLeastLocked(): void;
  pointOf(search: Address): Address;
  bestOf(search: Address): Address;
  search(search: Address, work: number, target: number, least: number): number;
  isUnreported(search: Address): number;
  reported(search: Address, accepted: boolean): void;

  createDiver(capped: boolean): Address;
  endOf(diver: Address): Address;
  follow(diver: Address, rule: Rule, order: boolean): void;
  begin(diver: Address, manner: Manner, patience: number, finishes: boolean, target: number): void;
  dive(diver: Address, work: number): DiveState;

  createHolder(): Address;
  orderOf(holder: Address): Address;
  lowerOf(holder: Address): Address;
  upperOf(holder: Address): Address;
  hold(holder: Address, count: number): void;

  createSoftPoint(): Address;
  wishedOf(point: Address): Address;
  roundingOf(point: Address): Address;
  bestViolations(point: Address): number;
  bestCost(point: Address): number;
  forgetBest(point: Address): void;
  /** Says whether the point still moves, or its rounding violates a row. */
  sweep(point: Address, costs: number, rate: number, pull: number): number;
}

/** So many instances are kept for use again, unless they are larger than this: a memory never shrinks. */
const IDLE = { most: 2, bytes: 2 ** 26 };
/** The milliseconds between two looks at the clock. */
const SLICE = { least: 0.02, most: 2 };
/** What loading costs for each entry, in copies. */
const LOAD_WORK = 4;

let compiled: WebAssembly.Module | undefined;
const idle: Kernels[] = [];

/** The searches that need no LP, as WebAssembly, on one problem. Views of its memory are good until its release. */
export class LocalInstance {
  readonly kernels: Kernels;
  readonly given: Float64Array;
  private readonly columns: number;
  private readonly tally: Float64Array;

  constructor(problem: Problem, seed: number) {
    const { columns, rows, byColumn, byRow, offset } = problem;
    compiled ??= compile(BINARY);
    makeRoom(problem);
    const kernels = idle.pop() ?? (new WebAssembly.Instance(compiled).exports as unknown as Kernels);
    const list = kernels.allocate(columns, rows, byColumn.start[columns], offset, seed);
    load(problem, [byColumn, byRow], arraysAt(kernels.memory, list));
    charge(Work.Copy, LOAD_WORK * extentOf(problem));
    this.kernels = kernels;
    this.columns = columns;
    this.given = this.pointAt(kernels.given());
    this.tally = new Float64Array(kernels.memory.buffer, kernels.tally(), Work.Kinds);
  }

  pointAt(address: Address): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, address >>> 0, this.columns);
  }

  /** The entries to visit before the next look at the clock, which is to reach `until`. */
  workUntil(until: number): number {
    return (Math.min(SLICE.most, Math.max(SLICE.least, until - now())) * 1e6) / WEIGHTS[Work.Hop];
  }

  /** Puts the work so far on this thread's clock. The domain and its analysis cost less here than in JavaScript. */
  settle(): void {
    const { tally } = this;
    tally[Work.Hop] += tally[Work.Propagate] + tally[Work.Pass];
    tally[Work.Propagate] = tally[Work.Pass] = 0;
    takeOver(tally);
  }

  release(): void {
    this.settle();
    if (idle.length < IDLE.most && this.kernels.memory.buffer.byteLength <= IDLE.bytes) idle.push(this.kernels);
  }
}
