import { isConvex as isSemidefinite } from "../../model/convexity.ts";
import type { SparseMatrix } from "../../model/sparse.ts";
import { charge, Work } from "../core/tally.ts";

/** The checker's test of convexity, charged to the clock. */
export function isConvex(matrix: SparseMatrix, stopped: () => boolean): boolean {
  return isSemidefinite(matrix, (multiplications) => {
    charge(Work.Multiply, multiplications);
    return stopped();
  });
}
