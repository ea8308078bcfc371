import type { Lp } from "./lp.ts";

/** An integer whose coefficient is at most this many times the smallest in its row needs no finer tolerances. */
const ORDINARY: number = 1e3;
/** Any finer, and the tolerances would be lost in the rounding error of a value near 1. */
const FINEST = 1e-7;

/**
 * For each column and logical, the share of the usual tolerances that it gets. It is below 1 for an integer with a
 * big M: in `x ≤ 1e9 y`, a `y` that is off by 1e-7 lets 100 units through, and scaling cannot mend that.
 */
export function finenessOf(problem: Lp): Float64Array {
  const { columns, rows, integer } = problem;
  const { start, index, value } = problem.byRow;
  const fineness = new Float64Array(columns + rows).fill(1);
  for (let i = 0; i < rows; i++) {
    let least = Infinity;
    for (let p = start[i]; p < start[i + 1]; p++) if (Math.abs(value[p]) < least) least = Math.abs(value[p]);
    const ordinary = ORDINARY * Math.max(1, least);
    for (let p = start[i]; p < start[i + 1]; p++) {
      const size = Math.abs(value[p]);
      if (size <= ordinary || integer[index[p]] === 0) continue;
      fineness[index[p]] = Math.max(FINEST, Math.min(fineness[index[p]], ordinary / size));
    }
  }
  return fineness;
}
