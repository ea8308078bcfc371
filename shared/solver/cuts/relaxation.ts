import { extended } from "../core/extend.ts";
import type { Problem } from "../core/problem.ts";
import { BasisStatus, Simplex } from "../lp/simplex/simplex.ts";
import type { Cut } from "./pool.ts";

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
  const rows = cuts.map(({ index, value, side }) => ({ index, value, lower: -Infinity, upper: side }));
  const simplex = new Simplex(extended(problem, rows), basis);
  const from = old.simplex.tableau;
  const to = simplex.tableau;
  for (let position = 0; position < from.rows; position++) {
    if (from.basic[position] < own) to.weight[to.positionOf[from.basic[position]]] = from.weight[position];
  }
  return { cuts, simplex };
}
