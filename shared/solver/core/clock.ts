// The clock by which the search decides. It counts work, so a search repeats exactly on any machine under any load.
// Its "milliseconds" are thousandths of a unit, and every duration below `runtime/` is in them.
import type { Problem } from "./problem.ts";
import { charge, tally, Work } from "./tally.ts";

/** Nanoseconds for each count of a kind, in the order of `Work`, as `npm run bench:clock` fits them. */
export const WEIGHTS = Float64Array.of(1.9, 10, 2, 8.5, 1450, 4, 50, 20, 9, 44, 4, 16, 22, 3.3, 70, 1.1, 0.13, 7);

let earlier = 0;

export function now(): number {
  let nanoseconds = 0;
  for (let kind = 0; kind < Work.Kinds; kind++) nanoseconds += WEIGHTS[kind] * tally[kind];
  return earlier + nanoseconds / 1e6;
}

/** Starts this thread's clock afresh, so that not even its rounding errors depend on what ran before. */
export function setClock(milliseconds: number): void {
  tally.fill(0);
  earlier = milliseconds;
}

/** The rows, columns and non-zeros together. */
export function extentOf({ columns, rows, byColumn }: Problem): number {
  return columns + rows + byColumn.start[columns];
}

/** Charges so many passes over a whole problem. */
export function chargePasses(problem: Problem, passes: number): void {
  charge(Work.Pass, passes * extentOf(problem));
}
