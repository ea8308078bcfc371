import type { Root } from "../core/findings.ts";
import type { Context, Subsolver } from "../core/subsolver.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { NodeLp } from "../tree/node-lp.ts";
import { Neighbourhood } from "./neighbourhood.ts";
import { RULE_NAMES } from "./rules.ts";
import { NOISE, type Plan, Walk } from "./walk.ts";

/** The dead ends that a walk may meet in the first round of the rules. Each round allows as many again. */
const DEAD_ENDS = { first: 30, most: 1000 };

/** Each rule has its turn, and every round is more patient than the last. */
export function planOf(attempt: number, worker: number): Plan {
  const round = Math.floor(attempt / RULE_NAMES.length);
  return {
    rule: RULE_NAMES[(attempt + worker) % RULE_NAMES.length],
    deadEnds: Math.min(DEAD_ENDS.most, DEAD_ENDS.first * (1 + round)),
    noise: round === 0 ? NOISE.first : NOISE.later,
    stride: 0,
  };
}

/** The method `pivot`: a walk in each turn until there is a solution, and then the way to its local optimum. */
export function pivot({ store, random }: Context): Subsolver {
  let walk: Walk | undefined;
  let attempt = 0;
  let finished = false;
  const begin = ({ problem, basis }: Root): Walk => {
    const node = new NodeLp(new Simplex(problem, basis), store, store.stopped);
    node.simplex.solve();
    return new Walk(node, random);
  };
  return {
    name: "pivot",
    share: () => Number(store.root !== undefined && !finished && (!walk?.node.exhausted || store.pool.length > 0)),
    run() {
      walk ??= begin(store.root as Root);
      const { node } = walk;
      if (attempt === 0 || !store.best()) {
        walk.restart(planOf(attempt++, store.settings.worker));
        walk.advance();
        if (node.exhausted && node.sound) store.raiseBound(Infinity);
      }
      const best = store.best();
      if (!best || store.stopped()) return;
      finished = true;
      node.simplex.keepsPerturbation = false;
      node.restoreSaved();
      new Neighbourhood(node, best.values).descend();
    },
  };
}
