// What the kernels have touched in this thread, by kind. Portable code imports this too: in WebAssembly, `charge` adds
// to a tally in the module's own memory (scripts/build/wasm/tally.as), which its host takes over.
import type { int } from "../../model/portable.ts";

/** The kinds of work. Each counts entries of a matrix or a vector, unless it says otherwise. */
export enum Work {
  Solve,
  Factor,
  Price,
  Update,
  /** Calls and pivots of the simplex method, and nodes and steps: what costs the same at any size. */
  Call,
  Copy,
  Load,
  Presolve,
  Propagate,
  Move,
  Sweep,
  Separate,
  Pass,
  Multiply,
  /** HiGHS's iterations, each times the size of its problem. */
  Highs,
  /** Entries that WebAssembly reads in order, with no branch. */
  Stream,
  /** Multiplications in dense blocks. */
  Dense,
  /** Entries that WebAssembly visits in no order, with a branch for each. */
  Hop,
  Kinds,
}

export const tally = new Float64Array(Work.Kinds);

export function charge(kind: int, amount: number): void {
  tally[kind] += amount;
}

/** Moves a WebAssembly module's tally into this thread's. */
export function takeOver(theirs: Float64Array): void {
  for (let kind = 0; kind < Work.Kinds; kind++) {
    tally[kind] += theirs[kind];
    theirs[kind] = 0;
  }
}
