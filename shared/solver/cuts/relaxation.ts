import { transpose } from "../../model/sparse.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { BasisStatus, Simplex } from "../lp/simplex/simplex.ts";
import type { Cut } from "./pool.ts";

/** A problem with cuts appended as rows. */
function withCuts(problem: Problem, cuts: readonly Cut[]): Problem {
  const rows = problem.rows + cuts.length;
  const own = problem.byRow.start[problem.rows];
  const entries = cuts.reduce((sum, cut) => sum + cut.index.length, own);
  const byRow = { start: new Int32Array(rows + 1), index: new Int32Array(entries), value: new Float64Array(entries) };
  const rowLower = new Float64Array(rows).fill(-Infinity);
  const rowUpper = new Float64Array(rows);
  byRow.start.set(problem.byRow.start);
  byRow.index.set(problem.byRow.index.subarray(0, own));
  byRow.value.set(problem.byRow.value.subarray(0, own));
  rowLower.set(problem.rowLower);
  rowUpper.set(problem.rowUpper);
  for (let row = problem.rows; row < rows; row++) {
    const cut = cuts[row - problem.rows];
    byRow.index.set(cut.index, byRow.start[row]);
    byRow.value.set(cut.value, byRow.start[row]);
    byRow.start[row + 1] = byRow.start[row] + cut.index.length;
    rowUpper[row] = cut.side;
  }
  charge(Work.Pass, 3 * entries);
  const byColumn = transpose(byRow, problem.columns);
  // The second transposition puts each cut's indices in ascending order, as in every other row.
  return createProblem({ ...problem, rowLower, rowUpper, byColumn });
}

/** The LP of a problem and a list of cuts. */
export interface Relaxation {
  readonly cuts: readonly Cut[];
  readonly simplex: Simplex;
}

/** Whether the cut at this place in the list holds the LP's solution back. */
export function isBinding(problem: Problem, { simplex }: Relaxation, place: number): boolean {
  return simplex.tableau.positionOf[problem.columns + problem.rows + place] < 0;
}

/** A new LP, not yet solved, with the binding cuts of an old one and some more. It starts from the old one's basis. */
export function renew(problem: Problem, old: Relaxation, added: readonly Cut[]): Relaxation {
  const own = problem.columns + problem.rows;
  const cuts = [...old.cuts.filter((_, place) => isBinding(problem, old, place)), ...added];
  const basis = new Uint8Array(own + cuts.length)
    .fill(BasisStatus.upper)
    .fill(BasisStatus.basic, own + cuts.length - added.length);
  basis.set(old.simplex.getBasis().subarray(0, own));
  const simplex = new Simplex(withCuts(problem, cuts), basis);
  const from = old.simplex.tableau;
  const to = simplex.tableau;
  for (let position = 0; position < from.rows; position++) {
    if (from.basic[position] < own) to.weight[to.positionOf[from.basic[position]]] = from.weight[position];
  }
  return { cuts, simplex };
}
