// Memory, on a problem so large that a function holds only a few copies of it.
import { extentOf } from "./clock.ts";
import type { Problem } from "./problem.ts";

/** From this extent, one instance of a WebAssembly module takes 100 MB or more. */
const LARGE_EXTENT = 1_500_000;

let collect: (() => void) | undefined;

/** A host that can have garbage collected says how. */
export function collectBy(collector: () => void): void {
  collect = collector;
}

/**
 * Call this before a problem is loaded into an instance. V8 does not count an instance's memory, so it would leave
 * those of earlier turns uncollected for long. This changes nothing in the search.
 */
export function makeRoom(problem: Problem): void {
  if (extentOf(problem) >= LARGE_EXTENT) collect?.();
}
