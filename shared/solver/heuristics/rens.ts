import type { Root } from "../core/findings.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import { Domain } from "../propagation/domain.ts";
import { searchPart } from "./sub-mip.ts";

/** Its first search around an optimum pays far more often than the later ones. */
const SHARES = { newRoot: 10, unsolved: 2, solved: 0.5 };
/** A part's work: this many milliseconds, and these shares of what the root took and of the age. */
const PART_TIME = { least: 20, ofRoot: 0.5, ofAge: 0.03 };
/** The share of the whole values that is freed `grows` and gains `more` after a complete search, or else `shrinks`. */
const FREED = { grows: 1.6, more: 0.03, shrinks: 0.7, most: 0.95 };
/** A reduced cost counts for at least `least`, and is scaled by a chance from `chance` up. */
const DEARNESS = { least: 1e-6, chance: 0.3 };
/** What rating and sorting cost for each column, in entries. */
const RATING_WORK = 25;

/** The relaxation-enforced neighbourhood search (Berthold): the roundings of the root. It needs no solution. */
export function rens(context: Context): Subsolver {
  const { store, random } = context;
  const { integers } = store;
  let domain: Domain | undefined;
  let freed = 0;
  let searched: Root | undefined;
  return {
    name: "rens",
    share() {
      if (!store.root) return 0;
      if (store.root !== searched) return SHARES.newRoot;
      return store.pool.length === 0 ? SHARES.unsolved : SHARES.solved;
    },
    run() {
      const root = store.root as Root;
      const { problem, values } = root;
      if (root !== searched) freed = 0;
      searched = root;
      domain ??= new Domain(store.problem);
      domain.backtrackTo(0);
      if (!domain.propagate()) return store.raiseBound(Infinity);
      // What is dearest to move is held first.
      const dearness = root.reducedCosts.map((d) => (Math.abs(d) + DEARNESS.least) * (DEARNESS.chance + random.next()));
      const whole = integers.filter((j) => Math.abs(values[j] - Math.round(values[j])) < INTEGER_TOLERANCE);
      if (freed > 0) whole.sort((a, b) => dearness[b] - dearness[a]);
      charge(Work.Pass, RATING_WORK * problem.columns);
      for (const j of whole.subarray(0, (1 - freed) * whole.length)) {
        const value = Math.round(values[j]);
        if (value < domain.lower[j] || value > domain.upper[j] || domain.lower[j] === domain.upper[j]) continue;
        if (!domain.fix(j, value)) domain.backtrackTo(domain.level - 1);
      }
      const lower = problem.lower.slice();
      const upper = problem.upper.slice();
      for (const j of integers) {
        lower[j] = domain.lower[j];
        upper[j] = domain.upper[j];
      }
      const milliseconds =
        PART_TIME.least + PART_TIME.ofRoot * store.relaxation.milliseconds + PART_TIME.ofAge * store.age();
      const cuts = root !== store.plainRoot;
      const complete = searchPart(context, { problem, lower, upper, foundBy: "rens", milliseconds, cuts });
      freed = Math.min(FREED.most, complete ? freed * FREED.grows + FREED.more : freed * FREED.shrinks);
    },
  };
}
