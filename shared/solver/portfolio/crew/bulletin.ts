// What one worker tells the others of the presolved problem. Solutions and the bound go by the ledger instead.
import type { Conflict, Relaxed, Root } from "../../core/findings.ts";
import type { Problem } from "../../core/problem.ts";
import type { Store } from "../../core/store.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Cover } from "../../tree/split/covers.ts";

/** The store's tightened bounds and its conflicts. They hold for solutions up to `cutoff`. */
export interface Deductions {
  readonly cutoff: number;
  /** Of the store that made them. */
  readonly revision: number;
  /** For each narrowed integer: its column and its two bounds. */
  readonly bounds: Float64Array;
  /** For each conflict: its length, its bounds and their values. */
  readonly conflicts: Float64Array;
}

/** An optimum of the relaxation with cuts. Those are rows in compressed form, each at most its side. */
export interface CutRoot extends Omit<Root, "problem"> {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
  readonly sides: Float64Array;
}

/** By subsolver, what it has lately gained for each millisecond. `at` tells one tip from the next. */
export interface Tip {
  readonly at: number;
  readonly rates: Readonly<Record<string, number>>;
}

/** Each holds all that its writer has to say, so only the latest matters. The first worker's repeats the others'. */
export interface Bulletin {
  readonly worker: number;
  /** Tells one problem from another, as workers of two releases may presolve differently. */
  readonly problem: string;
  readonly deductions?: Deductions;
  /** From a worker that solves it. It has a basis only once it is solved. */
  readonly relaxation?: Relaxed;
  readonly cutRoot?: CutRoot;
  readonly tip?: Tip;
  readonly covers: readonly Cover[];
}

/** What looking up a conflict costs, in entries. */
const CONFLICT_WORK = 50;

/** The sizes, and two multiplicative hashes of every word. */
export function fingerprintOf(problem: Problem): string {
  const { offset, cost, lower, upper, integer, rowLower, rowUpper, byColumn, columns, rows } = problem;
  const nonzeros = byColumn.start[columns];
  const entries = [byColumn.start, byColumn.index.subarray(0, nonzeros), byColumn.value.subarray(0, nonzeros)];
  let [first, second] = [1, 1];
  for (const list of [cost, lower, upper, Int32Array.from(integer), rowLower, rowUpper, ...entries]) {
    const words = new Int32Array(list.buffer, list.byteOffset, list.byteLength >> 2);
    for (let k = 0; k < words.length; k++) {
      first = Math.imul(first ^ (first >>> 15) ^ words[k], 0x9e3779b1);
      second = Math.imul(second ^ (second >>> 13), 0x85ebca6b) + words[k];
    }
  }
  return [columns, rows, nonzeros, offset, first, second | 0].join();
}

export function deductionsOf(store: Store): Deductions {
  const { problem, integers, lower, upper, conflicts, revision } = store;
  const bounds: number[] = [];
  for (const j of integers) {
    if (lower[j] > problem.lower[j] || upper[j] < problem.upper[j]) bounds.push(j, lower[j], upper[j]);
  }
  charge(Work.Pass, integers.length + CONFLICT_WORK * conflicts.length);
  const flat = conflicts.flatMap((conflict) => [conflict.bounds.length, ...conflict.bounds, ...conflict.values]);
  return { cutoff: store.cutoff(), revision, bounds: Float64Array.from(bounds), conflicts: Float64Array.from(flat) };
}

/** False, with nothing done, while the store still wants solutions for which they may not hold. */
export function adopt(store: Store, { cutoff, bounds, conflicts: flat }: Deductions): boolean {
  if (store.cutoff() > cutoff) return false;
  for (let k = 0; k < bounds.length; k += 3) store.tighten(bounds[k], bounds[k + 1], bounds[k + 2]);
  const conflicts: Conflict[] = [];
  for (let k = 0; k < flat.length; k += 1 + 2 * flat[k]) {
    const middle = k + 1 + flat[k];
    const values = flat.slice(middle, middle + flat[k]);
    conflicts.push({ bounds: Int32Array.from(flat.subarray(k + 1, middle)), values });
  }
  charge(Work.Pass, bounds.length + CONFLICT_WORK * (conflicts.length + store.conflicts.length));
  store.merge({ conflicts });
  return true;
}
