import type { SparseMatrix } from "../../../model/sparse.ts";
import type { ProblemData } from "../../core/problem.ts";

type ArrayKind<T> = new (buffer: ArrayBuffer, address: number, length: number) => T;

/** Gives the next array of a list. */
export type NextArray = <T>(kind: ArrayKind<T>, length: number) => T;

/** Views of the arrays in a WebAssembly memory whose addresses are listed at `list`. */
export function arraysAt({ buffer }: WebAssembly.Memory, list: number): NextArray {
  const addresses = new Uint32Array(buffer, list >>> 0);
  let next = 0;
  return (kind, length) => new kind(buffer, addresses[next++], length);
}

/** Copies a problem into the arrays of an `Lp`: its matrix by column, and then by row if that is given too. */
export function load(problem: ProblemData, matrices: readonly SparseMatrix[], next: NextArray): void {
  const nonzeros = problem.byColumn.start[problem.cost.length];
  for (const array of [problem.cost, problem.lower, problem.upper]) next(Float64Array, array.length).set(array);
  next(Uint8Array, problem.cost.length).set(problem.integer);
  for (const array of [problem.rowLower, problem.rowUpper]) next(Float64Array, array.length).set(array);
  for (const { start, index, value } of matrices) {
    next(Int32Array, start.length).set(start);
    next(Int32Array, nonzeros).set(index.subarray(0, nonzeros));
    next(Float64Array, nonzeros).set(value.subarray(0, nonzeros));
  }
}
