import type { Problem } from "../core/problem.ts";
import { addCuts } from "../cuts/cuts.ts";
import { reducedAim } from "../linear/aim.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { presolve } from "../presolve/presolve.ts";
import { NodeLp } from "../tree/node-lp.ts";
import { Tree } from "../tree/tree.ts";
import type { Context } from "./context.ts";

/** A part gets at least this many times what its presolve took, or it would be all overhead. */
const LEAST_SEARCH = 4;
const CUT_ROUNDS = 3;

const ignore = (): void => {};

export interface Part {
  readonly problem: Problem;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly foundBy: string;
  readonly milliseconds: number;
  readonly cuts: boolean;
}

/** Searches the part of a problem within other bounds. True where it was searched to the end. */
export function searchPart(context: Context, { problem, lower, upper, foundBy, milliseconds, cuts }: Part): boolean {
  const began = performance.now();
  const reduced = presolve(problem, { lower, upper, effort: "quick", stopped: context.aim.stopped });
  if (reduced === "infeasible") return true;
  const allowed = Math.max(milliseconds, LEAST_SEARCH * (performance.now() - began));
  context.until = performance.now() + allowed;
  const aim = reducedAim(reduced, {
    ...context.aim,
    raiseBound: ignore,
    walked: ignore,
    offer: (values, name) => {
      const better = context.aim.offer(values, name);
      // A part that pays may go on.
      if (better) context.until = Math.max(context.until, performance.now() + allowed / 2);
      return better;
    },
  });
  const simplex = new Simplex(reduced.problem);
  simplex.interrupted = context.interrupted;
  const status = simplex.solve(aim.cutoff());
  aim.work.pivots += simplex.tableau.pivots;
  let complete = status !== "limit";
  if (status === "optimal") {
    const until = performance.now() + allowed / 3;
    const stopped = (): boolean => performance.now() > until || aim.stopped();
    const tight = cuts ? addCuts(reduced.problem, simplex, { rounds: CUT_ROUNDS, stopped }).simplex : simplex;
    tight.perturb();
    tight.keepsPerturbation = true;
    complete = new Tree(new NodeLp(tight, aim), { foundBy, reliability: 1, trialAllowance: 0 }).advance();
    if (tight !== simplex) tight.release();
  }
  simplex.release();
  return complete;
}

/** Holds the integers where `values` has them, and solves for the rest. */
export function completeAssignment(context: Context, values: Float64Array, foundBy: string): void {
  const { problem, integers, began } = context;
  const lower = problem.lower.slice();
  const upper = problem.upper.slice();
  for (const j of integers) {
    const value = Math.round(values[j]);
    if (value >= lower[j] && value <= upper[j]) lower[j] = upper[j] = value;
  }
  const milliseconds = 100 + 0.3 * (performance.now() - began);
  searchPart(context, { problem, lower, upper, foundBy, milliseconds, cuts: false });
}
