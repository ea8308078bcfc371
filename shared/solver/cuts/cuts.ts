import type { Problem } from "../core/problem.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";
import type { Cut } from "./pool.ts";
import { isBinding, type Relaxation, renew } from "./relaxation.ts";
import { Separators } from "./separators.ts";

export interface CutOptions {
  /** The most rounds. The loop ends sooner once the bound stalls. */
  readonly rounds: number;
  stopped(): boolean;
}

export interface Strengthened {
  /** The same columns and rows, and then the binding cuts. The given problem itself where no cut raised the bound. */
  readonly problem: Problem;
  /** Solved to optimality. */
  readonly simplex: Simplex;
  /** The pivots that all rounds took. */
  readonly pivots: number;
}

/** A round's LP gets this many pivots, and this many more for each cut. */
const BASE_PIVOTS = 1000;
const PIVOTS_PER_CUT = 20;

/** The loop ends after this many rounds in a row that each add less than this share to the bound's rise so far. */
const MAX_STALLS = 3;
const MIN_GAIN = 0.01;

/** A rise of the bound below this, relative to its size, is none. */
const NO_GAIN = 1e-8;

/** For each problem that `addCuts` returned: which of its rows are cuts, and what the separators had learnt. */
const progress = new WeakMap<Problem, { readonly separators: Separators; readonly cuts: readonly Cut[] }>();

/**
 * Strengthens a relaxation by rounds of cuts. `simplex` must be optimal under the problem's own bounds and costs, and
 * is left so. No cut removes a solution of the problem. A round whose LP does not end optimal is thrown away.
 * Given a problem that it returned, it carries on from there, and may drop the earlier cuts that have gone slack.
 */
export function addCuts(problem: Problem, simplex: Simplex, options: CutOptions): Strengthened {
  const first = simplex.objective();
  const noGain = NO_GAIN * Math.max(1, Math.abs(first));
  const { separators, cuts } = progress.get(problem) ?? { separators: new Separators(problem), cuts: [] };
  const base = separators.problem;
  let relaxation: Relaxation = { cuts, simplex };
  let pivots = 0;
  const solve = (added: readonly Cut[]): boolean => {
    const next = renew(base, relaxation, added);
    if (added.length > 0) next.simplex.interrupted = options.stopped;
    const status = next.simplex.solve(Infinity, BASE_PIVOTS + PIVOTS_PER_CUT * added.length);
    next.simplex.interrupted = simplex.interrupted;
    pivots += next.simplex.tableau.pivots;
    const spent = status === "optimal" ? relaxation.simplex : next.simplex;
    if (spent !== simplex) spent.release();
    if (status === "optimal") relaxation = next;
    return status === "optimal";
  };

  for (let round = 0, stalls = 0; round < options.rounds && stalls < MAX_STALLS && !options.stopped(); round++) {
    const before = relaxation.simplex.objective();
    const added = separators.separate(relaxation);
    if (added.length === 0 || !solve(added)) break;
    const bound = relaxation.simplex.objective();
    stalls = bound - before > MIN_GAIN * (bound - first) + noGain ? 0 : stalls + 1;
  }
  if (relaxation.simplex.objective() <= first + noGain) {
    if (relaxation.simplex !== simplex) relaxation.simplex.release();
    return { problem, simplex, pivots };
  }
  if (relaxation.cuts.some((_, place) => !isBinding(base, relaxation, place))) solve([]);
  progress.set(relaxation.simplex.problem, { separators, cuts: relaxation.cuts });
  return { problem: relaxation.simplex.problem, simplex: relaxation.simplex, pivots };
}
