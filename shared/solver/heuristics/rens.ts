import type { Root } from "../core/findings.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { boxAround, countDoubts } from "./guide.ts";
import { searchPart } from "./sub-mip.ts";

/** Its first search around an optimum pays far more often than the later ones. */
const SHARES = { newRoot: 10, unsolved: 2, solved: 0.5 };
/** A part's work: this many milliseconds, and these shares of what the root took and of the age. */
const PART_TIME = { least: 20, ofRoot: 0.5, ofAge: 0.03 };
/** The free integers are the fractional ones times a breadth, which changes by these factors: if searched to the end, or not. */
const BREADTH = { grows: 1.6, shrinks: 0.7 };
/** A wider search also frees this share of all integers more, in case few are fractional. */
const WIDENING = 0.02;

/** The relaxation-enforced neighbourhood search (Berthold): the roundings of the root. It needs no solution. */
export function rens(context: Context): Subsolver {
  const { store } = context;
  let breadth = 1;
  let searched: Root | undefined;
  return {
    name: "rens",
    share() {
      if (!store.root) return 0;
      if (store.root !== searched) return SHARES.newRoot;
      return store.pool.length === 0 ? SHARES.unsolved : SHARES.solved;
    },
    run() {
      const { plainRoot, integers, relaxation } = store;
      const root = store.root as Root;
      if (root !== searched) breadth = 1;
      searched = root;
      const count = breadth * countDoubts(store, root) + Math.max(0, breadth - 1) * WIDENING * integers.length;
      const complete = searchPart(context, {
        ...boxAround(context, root, count),
        problem: root.problem,
        foundBy: "rens",
        milliseconds: PART_TIME.least + PART_TIME.ofRoot * relaxation.milliseconds + PART_TIME.ofAge * store.age(),
        cuts: root !== plainRoot,
      });
      if (!complete) breadth *= BREADTH.shrinks;
      else if (count < integers.length) breadth *= BREADTH.grows;
    },
  };
}
