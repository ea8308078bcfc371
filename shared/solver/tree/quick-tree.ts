import { now } from "../core/clock.ts";
import type { Recipe } from "../core/subsolver.ts";
import { addCuts } from "../cuts/cuts.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { NodeLp } from "./node-lp.ts";
import { Tree } from "./tree.ts";

/** A sub-MIP's cuts get so many rounds, within this many times what its LP took, plus a few milliseconds. */
const CUTS = { rounds: 3, timesLp: 1, milliseconds: 6 };

/** A sub-MIP's whole search, in one turn that lasts until its store stops. Its costs are perturbed: it proves nothing. */
export function quickTree(withCuts: boolean): Recipe {
  return ({ store }) => {
    const { counts } = store.settings;
    let tried = false;
    return {
      name: "tree",
      share: () => Number(!tried),
      run() {
        tried = true;
        const simplex = new Simplex(store.problem, store.relaxation.basis);
        simplex.interrupted = store.stopped;
        const status = simplex.solve(store.cutoff());
        counts.pivots += simplex.tableau.pivots;
        const basis = status === "infeasible" ? undefined : simplex.getBasis();
        store.relaxation = { milliseconds: store.age(), basis };
        let complete = status !== "limit";
        if (status === "optimal") {
          const until = now() + CUTS.timesLp * store.age() + CUTS.milliseconds;
          const stopped = (): boolean => now() > until || store.stopped();
          const tight = withCuts ? addCuts(store.problem, simplex, { rounds: CUTS.rounds, stopped }).simplex : simplex;
          tight.perturb();
          tight.keepsPerturbation = true;
          const node = new NodeLp(tight, store, store.stopped);
          node.sound = false;
          complete = new Tree(node, { foundBy: "tree", trials: { node, reliability: 1, allowance: 0 } }).advance();
          node.domain.release();
          if (tight !== simplex) tight.release();
        }
        simplex.release();
        if (complete) store.ending = "exhausted";
      },
    };
  };
}
