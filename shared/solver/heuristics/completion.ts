import type { Context, Subsolver } from "../core/subsolver.ts";
import { completeAssignment } from "./sub-mip.ts";

/** For a best solution, and for the end of a dive, with and without a solution at hand. */
const SHARES = { best: 6, unsolved: 3, solved: 0.2 };

/** Sets the continuous variables by an LP, where a search without one has left values for the integers. */
export function completion(context: Context): Subsolver {
  const { store } = context;
  // A solution from before presolve has never been near an LP.
  const opening = store.relaxation.milliseconds === 0 ? store.best() : undefined;
  if (opening) store.assignment ??= { values: opening.values, foundBy: "completion", isBest: true };
  return {
    name: "completion",
    entry: 1,
    share() {
      if (!store.assignment || store.integers.length === store.problem.columns) return 0;
      if (store.assignment.isBest) return SHARES.best;
      return store.pool.length === 0 ? SHARES.unsolved : SHARES.solved;
    },
    run() {
      const { assignment } = store;
      store.assignment = undefined;
      // On a large model, one slow LP may be the only way to a first solution.
      if (assignment) completeAssignment(context, assignment.values, assignment.foundBy, store.pool.length === 0);
    },
  };
}
