import type { Problem } from "../core/problem.ts";
import { randomOf } from "../core/random.ts";
import type { Ending, Search } from "../engine.ts";
import { Simplex } from "../lp/simplex/simplex.ts";
import { NodeLp } from "../tree/node-lp.ts";
import { Neighbourhood } from "../walk/neighbourhood.ts";
import { RULE_NAMES } from "../walk/rules.ts";
import { type Plan, Walk } from "../walk/walk.ts";
import { aimOf } from "./aim.ts";

/** Each rule has its turn. Every round is more patient than the last, and the first worker's first has no chance in it. */
export function planOf(attempt: number, worker: number): Plan {
  const round = Math.floor(attempt / RULE_NAMES.length);
  return {
    rule: RULE_NAMES[(attempt + worker) % RULE_NAMES.length],
    deadEnds: Math.min(1000, 30 * (1 + round)),
    noise: round === 0 ? 0.001 : 0.3,
    stride: 0,
  };
}

/** The method `pivot`: walks until one finds a solution, then goes to that solution's local optimum. */
export function pivot(problem: Problem, basis: Uint8Array | undefined, search: Search): Ending {
  const aim = aimOf(problem, search);
  const simplex = new Simplex(problem, basis);
  simplex.interrupted = aim.stopped;
  const root = simplex.solve();
  search.work.lpIterations += simplex.tableau.pivots;
  if (root === "infeasible") return "exhausted";
  if (root === "unbounded") return root;
  if (root !== "optimal") return "stopped";
  aim.raiseBound(simplex.objective());

  const node = new NodeLp(simplex, aim);
  const walk = new Walk(node, randomOf(search));
  for (let attempt = 0; attempt === 0 || !aim.best(); attempt++) {
    walk.restart(planOf(attempt, search.worker));
    if (walk.advance() === "paused") return "stopped";
    if (node.exhausted && node.sound) {
      aim.raiseBound(aim.cutoff());
      return "exhausted";
    }
    if (node.exhausted) break;
  }
  const best = aim.best();
  if (!best || aim.stopped()) return "stopped";
  simplex.keepsPerturbation = false;
  node.restoreSaved();
  return new Neighbourhood(node, best.values).descend() ? "local-optimum" : "stopped";
}
