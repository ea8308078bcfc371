import { followRay } from "../../core/follow-ray.ts";
import { Tree } from "../../tree/tree.ts";
import { NodeNlp } from "../node-nlp.ts";
import { inRounds } from "./kit.ts";

/** The first worker proves, and the others mostly search. */
const SHARES = { firstWorker: 3, others: 1 };

/**
 * The tree on the nonlinear relaxation. Without convexity it looks only for a first solution, as it does under `pivot`
 * where there are branching rules.
 */
export const nonlinearTree = inRounds("tree", (kit) => {
  const { store } = kit;
  const { method, worker } = store.settings;
  let tree: Tree | undefined;
  let finished = false;
  const hasRules = store.rules.length > 0;
  const isNeeded = (): boolean =>
    method === "auto" ? kit.convex || hasRules || !store.best() : hasRules && !store.best();
  return {
    share: () => (finished || !isNeeded() ? 0 : worker === 0 ? SHARES.firstWorker : SHARES.others),
    round() {
      tree ??= new Tree(new NodeNlp(kit), { foundBy: "tree", followRay: (box) => followRay(kit.search, box) });
      finished = tree.advance();
      if (kit.convex) store.raiseBound(tree.bound());
      else if (finished && tree.bound() === Infinity) kit.ruleOut();
    },
  };
});
