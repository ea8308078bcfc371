import type { Problem } from "../core/problem.ts";
import { type Random, randomOf } from "../core/random.ts";
import type { Search, Solution } from "../engine.ts";
import type { Aim } from "../linear/aim.ts";
import type { Simplex } from "../lp/simplex/simplex.ts";
import { integerColumns } from "../tree/node-lp.ts";

/** How many of the latest best solutions are kept for crossing. */
const POOL_SIZE = 8;
/** Within this relative gap, a proof is worth more than a better solution. */
export const NARROW_GAP = 0.005;

/** An optimum of the relaxation. */
export interface Root {
  /** The context's problem, perhaps with cuts as further rows. */
  readonly problem: Problem;
  readonly basis: Uint8Array;
  readonly objective: number;
  readonly values: Float64Array;
  readonly reducedCosts: Float64Array;
}

export function rootOf(simplex: Simplex): Root {
  const { problem } = simplex;
  const reducedCosts = simplex.reducedCosts();
  const values = simplex.readValues(new Float64Array(problem.columns));
  return { problem, basis: simplex.getBasis(), objective: simplex.objective(), values, reducedCosts };
}

/** Narrows an integer column's bounds to where the root's reduced cost keeps the objective within the cutoff. */
export function narrowByReducedCost(
  root: Root,
  cutoff: number,
  column: number,
  lower: Float64Array,
  upper: Float64Array,
): void {
  const rate = root.reducedCosts[column];
  const room = Math.max(0, cutoff - root.objective) + 1e-6 * (1 + Math.abs(rate));
  const reach = Math.floor(room / Math.abs(rate));
  const at = root.values[column];
  if (rate > 0 && at === root.problem.lower[column]) upper[column] = Math.min(upper[column], at + reach);
  if (rate < 0 && at === root.problem.upper[column]) lower[column] = Math.max(lower[column], at - reach);
}

/** What the strategies of one search share. */
export class Context {
  readonly problem: Problem;
  readonly aim: Aim;
  readonly random: Random;
  /** Which of the job's parallel searches this is. */
  readonly worker: number;
  readonly integers: Int32Array;
  readonly began = performance.now();
  /** The relaxation as first solved, and the tightest so far. Undefined while the LP is unfinished. */
  plainRoot: Root | undefined = undefined;
  root: Root | undefined = undefined;
  /** How long the relaxation has taken, and when it ended. */
  rootMilliseconds = 0.5;
  rootSolved = Infinity;
  /** The latest best solutions, oldest first. */
  readonly pool: Solution[] = [];
  lastImproved = this.began;
  /** Set by the strategy that settles the problem. */
  ending: "exhausted" | "unbounded" | undefined = undefined;
  /** When the running strategy's turn ends. */
  until = 0.5;
  private bound = -Infinity;

  constructor(problem: Problem, aim: Aim, search: Search) {
    this.problem = problem;
    this.aim = aim;
    this.random = randomOf(search);
    this.worker = search.worker;
    this.integers = integerColumns(problem);
  }

  readonly interrupted = (): boolean => performance.now() > this.until || this.aim.stopped();

  /** Takes note of a new best solution, and says whether there is one. */
  noteBest(): boolean {
    const best = this.aim.best();
    if (!best || best === this.pool.at(-1)) return false;
    if (this.pool.push(best) > POOL_SIZE) this.pool.shift();
    this.lastImproved = performance.now();
    return true;
  }

  /** The relative gap between the best solution and the bound, at most 1. */
  gap(): number {
    const best = this.aim.best()?.objective;
    if (best === undefined || this.bound === -Infinity) return 1;
    return Math.min(1, (best - this.bound) / Math.max(Math.abs(best), Math.abs(this.bound), 1e-9));
  }

  /** Reports a bound through `aim`, which may be that of a problem reduced further. */
  raiseBound(bound: number, aim: Aim = this.aim): void {
    this.bound = Math.max(this.bound, bound);
    aim.raiseBound(bound);
  }

  /** Ends the search with the proof that no wanted solution is left. */
  exhaust(): void {
    this.aim.raiseBound(Infinity);
    this.ending = "exhausted";
  }
}
