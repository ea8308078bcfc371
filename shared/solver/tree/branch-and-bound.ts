import { followRay } from "../core/follow-ray.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { NodeLp } from "./node-lp.ts";
import { Tree } from "./tree.ts";

/** As much as the searches that need no LP have together, until there is a solution. */
const SHARE = 10;

/**
 * The tree alone, where branch-and-cut has no root to start from: the relaxation failed, or is unbounded until some
 * branching rule is enforced. Under `pivot` it finds the first solution that such rules allow.
 */
export function branchAndBound(context: Context): Subsolver {
  const { store } = context;
  let tree: Tree | undefined;
  let finished = false;
  const isNeeded = (): boolean =>
    !store.root || (store.settings.method === "pivot" && store.rules.length > 0 && !store.best());
  return {
    name: "tree",
    share: () => (store.relaxedAt < Infinity && !finished && isNeeded() ? SHARE : 0),
    run() {
      tree ??= new Tree(new NodeLp(new Simplex(store.problem), store, context.interrupted), {
        foundBy: "tree",
        followRay: (box) => followRay(context, box),
      });
      finished = tree.advance();
      store.raiseBound(tree.bound());
    },
  };
}
