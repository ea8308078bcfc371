import type { SparseMatrix } from "../../model/sparse.ts";

export type Term = readonly [column: number, coefficient: number];

export function termsOf({ start, index, value }: SparseMatrix, row: number): Term[] {
  const terms: Term[] = [];
  for (let p = start[row]; p < start[row + 1]; p++) terms.push([index[p], value[p]]);
  return terms;
}

/** The terms' sum, with each column's value chosen by its sign. The upper and then the lower bounds give the most. */
export function sumOf(terms: readonly Term[], ofPositive: Float64Array, ofNegative = ofPositive): number {
  return terms.reduce((sum, [j, a]) => sum + a * (a > 0 ? ofPositive[j] : ofNegative[j]), 0);
}
