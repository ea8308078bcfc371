import type { Problem } from "../core/problem.ts";
import { makeRoom } from "../core/room.ts";
import { charge, Work } from "../core/tally.ts";
import { watcher } from "../core/watch.ts";
import { PresolveInstance, type Reductions } from "./instance.ts";
import type { PresolveMap } from "./map.ts";

export { type PresolveMap, project, restore } from "./map.ts";

export interface PresolveOptions {
  /** Bounds to use in place of the problem's own. Those of integers must be whole. */
  readonly lower?: Float64Array;
  readonly upper?: Float64Array;
  /** `quick` costs a few passes over the free columns. `full` adds probing, cliques and dominated columns. */
  readonly effort: "quick" | "full";
  /** Ends presolve early, with the reductions made so far. */
  readonly stopped?: () => boolean;
}

export interface Presolved {
  /** Has the original's optimum, offset included. It may have no rows, or no columns either. */
  readonly problem: Problem;
  readonly map: PresolveMap;
  /** The row that each one began as, to carry a basis over. A snapshot leaves it out. */
  readonly rowOrigins?: Int32Array;
}

/** How often one run of the local reductions may look at each non-zero, by effort. */
const PASSES = { quick: 25, full: 80 };

/** The reductions of `full` that compare rows or columns, and so work on a compact copy. */
const SEARCHES = ["reduceContainedRows", "mergeCliques", "fixDominated", "probeBinaries"] as const;

type Search = (typeof SEARCHES)[number] | "reduceParallel";

/** `full` runs a search at most this often, and again only if it changed this share of the non-zeros. */
const MAX_ROUNDS = 4;
const MIN_PROGRESS = 0.02;
/** Up to this share of changes, a round is unlikely to have made rows or columns parallel. */
const FEW_CHANGES = 0.004;

/** False where the problem proves infeasible. */
function reduce(reductions: Reductions, effort: PresolveOptions["effort"], stopped: () => boolean): boolean {
  /** Runs a search, and says whether it found enough to be worth another run. */
  const pays = (search: Search): boolean => {
    if (reductions.infeasible() || stopped()) return false;
    const changes = reductions.changes();
    const nonzeros = reductions.nonzeros();
    reductions[search]();
    reductions.reduceLocally();
    return (
      reductions.changes() - changes > MIN_PROGRESS * nonzeros || reductions.nonzeros() < (1 - MIN_PROGRESS) * nonzeros
    );
  };

  reductions.reduceLocally();
  reductions.narrowContinuous();
  reductions.reduceLocally();
  pays("reduceParallel");
  let searches: readonly Search[] = effort === "full" ? SEARCHES : [];
  for (let round = 0; round < MAX_ROUNDS && searches.length > 0; round++) {
    const changes = reductions.changes();
    searches = searches.filter(pays);
    if (reductions.changes() - changes > FEW_CHANGES * reductions.nonzeros()) pays("reduceParallel");
  }
  return !reductions.infeasible();
}

/**
 * Reduces a problem. An optimal solution is kept where one exists, an unbounded problem stays unbounded, and the
 * columns that stay keep their meaning. The same input gives the same result unless `stopped` ends it.
 */
export function presolve(problem: Problem, options: PresolveOptions): Presolved | "infeasible" {
  makeRoom(problem);
  const instance = PresolveInstance.take(options.stopped);
  const { reductions } = instance;
  const { lower = problem.lower, upper = problem.upper } = options;
  instance.load(problem, lower, upper);
  watcher?.presolving({ problem, lower, upper }, reductions);
  charge(Work.Load, problem.columns + problem.rows + problem.byColumn.start[problem.columns] / 4);
  const feasible =
    reductions.begin(PASSES[options.effort]) !== 0 && reduce(reductions, options.effort, instance.isStopped);
  const result = feasible ? instance.read(problem.columns) : "infeasible";
  instance.release();
  watcher?.presolved(result);
  return result;
}
