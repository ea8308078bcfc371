import type { Problem } from "../core/problem.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";
import { CutLoop } from "./cut-loop.ts";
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

/** The loop ends after this many rounds in a row that each add less than this share to the bound's rise so far. */
const MAX_STALLS = 3;
const MIN_GAIN = 0.01;

/** A rise of the bound below this, relative to its size, is none. */
export const NO_GAIN = 1e-8;

/**
 * Strengthens a relaxation by a few rounds of cuts, in one go. `simplex` must be optimal under the problem's own bounds
 * and costs, and is left so. No cut removes a solution of the problem.
 */
export function addCuts(problem: Problem, simplex: Simplex, options: CutOptions): Strengthened {
  const first = simplex.objective();
  const noGain = NO_GAIN * Math.max(1, Math.abs(first));
  const loop = new CutLoop(new Separators(problem), simplex);
  let bound = first;
  for (let round = 0, stalls = 0; round < options.rounds && stalls < MAX_STALLS; round++) {
    if (options.stopped() || !loop.advance(options.stopped)) break;
    const before = bound;
    bound = loop.relaxation.simplex.objective();
    stalls = bound - before > MIN_GAIN * (bound - first) + noGain ? 0 : stalls + 1;
  }
  loop.separators.release();
  if (bound <= first + noGain) {
    loop.abandon();
    return { problem, simplex, pivots: loop.pivots };
  }
  const tight = loop.finish().simplex;
  return { problem: tight.problem, simplex: tight, pivots: loop.pivots };
}
