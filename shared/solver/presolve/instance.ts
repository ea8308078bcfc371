import { BINARY } from "#wasm/presolve";
import { compile } from "../../model/binary.ts";
import type { SparseMatrix } from "../../model/sparse.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import { takeOver, Work } from "../core/tally.ts";
import { arraysAt, load, type NextArray } from "../lp/simplex/transfer.ts";
import type { PresolveMap } from "./map.ts";

/** The exports of scripts/build/wasm/presolve.as. A view of its memory is good only until the next call. */
export interface Reductions {
  readonly memory: WebAssembly.Memory;
  /** Forgets the last problem. This and the two `Arrays` return the address of a list of arrays' addresses. */
  allocate(columns: number, rows: number, nonzeros: number, offset: number): number;
  /** Trims the loaded problem. Returns 0 where that proves it infeasible, and nothing more may then be asked. */
  begin(passes: number): number;
  reduceLocally(): void;
  narrowContinuous(): void;
  reduceParallel(): void;
  reduceContainedRows(): void;
  mergeCliques(): void;
  fixDominated(): void;
  probeBinaries(): void;
  /** Brings the module's tally up to date, and returns its address. */
  tally(): number;
  infeasible(): number;
  changes(): number;
  nonzeros(): number;
  offset(): number;
  problemArrays(): number;
  mapArrays(): number;
}

/** A memory never shrinks, so one past this size is left to the collector. Fresh pages can cost as much as presolve. */
const MAX_IDLE_BYTES = 2 ** 27;

let compiled: WebAssembly.Module | undefined;
let idle: PresolveInstance | undefined;

function copyMatrix(next: NextArray, lines: number): SparseMatrix {
  const start = next(Int32Array, lines + 1).slice();
  return { start, index: next(Int32Array, start[lines]).slice(), value: next(Float64Array, start[lines]).slice() };
}

/** The reductions as WebAssembly, with a memory of their own. */
export class PresolveInstance {
  readonly reductions: Reductions;
  private stopped: (() => boolean) | undefined;
  readonly isStopped = (): boolean => {
    this.settle();
    return this.stopped?.() ?? false;
  };

  private constructor() {
    compiled ??= compile(BINARY);
    const host = { stopped: this.isStopped };
    this.reductions = new WebAssembly.Instance(compiled, { host }).exports as unknown as Reductions;
  }

  static take(stopped: (() => boolean) | undefined): PresolveInstance {
    const instance = idle ?? new PresolveInstance();
    idle = undefined;
    instance.stopped = stopped;
    return instance;
  }

  /** Puts the work so far on this thread's clock. */
  private settle(): void {
    takeOver(new Float64Array(this.reductions.memory.buffer, this.reductions.tally(), Work.Kinds));
  }

  release(): void {
    this.settle();
    this.stopped = undefined;
    if (this.reductions.memory.buffer.byteLength <= MAX_IDLE_BYTES) idle = this;
  }

  load(problem: Problem, lower: Float64Array, upper: Float64Array): void {
    const { columns, rows, byColumn, offset } = problem;
    const list = this.reductions.allocate(columns, rows, byColumn.start[columns], offset);
    load({ ...problem, lower, upper }, [byColumn], arraysAt(this.reductions.memory, list));
  }

  /** Copies out the problem as it stands, and the way back from it. */
  read(originalColumns: number): { problem: Problem; map: PresolveMap; rowOrigins: Int32Array } {
    const { reductions } = this;
    let next = arraysAt(reductions.memory, reductions.mapArrays());
    const [columns, rows, steps, stepStarts] = next(Int32Array, 4);
    const map = {
      columns: next(Int32Array, columns).slice(),
      fixed: next(Float64Array, originalColumns).slice(),
      steps: next(Float64Array, steps).slice(),
      stepStart: next(Int32Array, stepStarts).slice(),
    };
    const rowOrigins = next(Int32Array, rows).slice();
    next = arraysAt(reductions.memory, reductions.problemArrays());
    const data = {
      offset: reductions.offset(),
      cost: next(Float64Array, columns).slice(),
      lower: next(Float64Array, columns).slice(),
      upper: next(Float64Array, columns).slice(),
      integer: next(Uint8Array, columns).slice(),
      rowLower: next(Float64Array, rows).slice(),
      rowUpper: next(Float64Array, rows).slice(),
      byColumn: copyMatrix(next, columns),
    };
    return { problem: createProblem(data, copyMatrix(next, rows)), map, rowOrigins };
  }
}
