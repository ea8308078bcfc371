import { now } from "../../core/clock.ts";
import { followRay } from "../../core/follow-ray.ts";
import { Tree } from "../../tree/tree.ts";
import { NodeNlp } from "../node-nlp.ts";
import { Approximation } from "../outer/approximation.ts";
import { inRounds } from "./kit.ts";

/**
 * The tree on the nonlinear relaxation. Without convexity it looks only for a first solution, as it does under `pivot`
 * where there are branching rules.
 */
export const nonlinearTree = inRounds("tree", (kit) => {
  const { store } = kit;
  const { method } = store.settings;
  const approximation = kit.search.shared(Approximation);
  const prover = kit.provers.enter();
  let tree: Tree | undefined;
  let finished = false;
  const hasRules = store.rules.length > 0;
  const isNeeded = (): boolean =>
    method === "auto" ? kit.convex || hasRules || !store.best() : hasRules && !store.best();
  return {
    share: () => (finished || !kit.isRooted() || !isNeeded() ? 0 : approximation.suits("quadratic") * prover.share()),
    round() {
      tree ??= new Tree(new NodeNlp(kit), {
        foundBy: "tree",
        isBestFirst: kit.convex,
        followRay: (box) => followRay(kit.search, box),
      });
      const began = now();
      finished = tree.advance();
      if (kit.convex) prover.prove(tree.bound());
      else if (finished && tree.bound() === Infinity) kit.ruleOut();
      prover.spend(now() - began);
    },
  };
});
