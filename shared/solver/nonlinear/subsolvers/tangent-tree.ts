import { now } from "../../core/clock.ts";
import type { Context, Subsolver } from "../../core/subsolver.ts";
import { Tree } from "../../tree/tree.ts";
import { Approximation } from "../outer/approximation.ts";
import { FOUND_BY, NodeTangents } from "../outer/node-tangents.ts";

/** Trial solves for each side of a variable, and the pivots that they may take before the nodes have earned any. */
const TRIALS = { reliability: 2, allowance: 2000 };

/** Branch-and-bound on the perspective relaxation of a convex quadratic, by an LP that gains tangents as it goes. */
export function tangentTree(context: Context): Subsolver {
  const approximation = context.shared(Approximation);
  const prover = approximation.kit.provers.enter();
  let tree: Tree | undefined;
  let finished = false;
  return {
    name: FOUND_BY,
    share: () =>
      !finished && approximation.isReady()
        ? approximation.kit.nimbleness * approximation.suits("tangents") * prover.share()
        : 0,
    run() {
      const began = now();
      if (!tree) {
        const store = approximation.open(approximation.separable.problem, {
          proved: (bound) => prover.prove(bound),
        });
        const node = new NodeTangents(approximation, store, context.interrupted);
        tree = new Tree(node, { foundBy: FOUND_BY, isBestFirst: true, trials: { node, ...TRIALS } });
      }
      finished = tree.advance();
      tree.node.store.raiseBound(tree.bound());
      prover.spend(now() - began);
    },
  };
}
