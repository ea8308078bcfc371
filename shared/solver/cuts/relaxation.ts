import { extended } from "../core/extend.ts";
import type { Problem } from "../core/problem.ts";
import { BasisStatus, Simplex } from "../lp/simplex/simplex.ts";
import type { Cut } from "./cut.ts";

/** The LP of a problem and a list of cuts. */
export interface Relaxation {
  readonly cuts: readonly Cut[];
  readonly simplex: Simplex;
}

/** Counts one more solve for each cut that does not hold the LP's solution back, and starts the others' count afresh. */
export function ageCuts({ cuts, simplex }: Relaxation): void {
  const { positionOf } = simplex.tableau;
  const first = positionOf.length - cuts.length;
  for (let place = 0; place < cuts.length; place++) {
    cuts[place].idle = positionOf[first + place] < 0 ? 0 : cuts[place].idle + 1;
  }
}

/**
 * A new LP, not yet solved, with some more cuts, and without those that have been idle for more than `patience` solves.
 * It starts from the old one's basis, which `ageCuts` must have seen.
 */
export function renew(problem: Problem, old: Relaxation, added: readonly Cut[], patience: number): Relaxation {
  const own = problem.columns + problem.rows;
  const kept = old.cuts.filter(({ idle }) => idle <= patience);
  const cuts = [...kept, ...added];
  const basis = new Uint8Array(own + cuts.length).fill(BasisStatus.basic);
  basis.set(old.simplex.getBasis().subarray(0, own));
  for (const [place, { idle }] of kept.entries()) if (idle === 0) basis[own + place] = BasisStatus.upper;
  const rows = cuts.map(({ index, value, side }) => ({ index, value, lower: -Infinity, upper: side }));
  const simplex = new Simplex(extended(problem, rows), basis);
  const from = old.simplex.tableau;
  const to = simplex.tableau;
  for (let position = 0; position < from.rows; position++) {
    if (from.basic[position] < own) to.weight[to.positionOf[from.basic[position]]] = from.weight[position];
  }
  return { cuts, simplex };
}
