import { createProblem } from "../../core/problem.ts";
import { Pseudocosts } from "../../tree/pseudocosts.ts";
import { Tree } from "../../tree/tree.ts";
import { NodeNlp } from "../node-nlp.ts";
import { inRounds } from "./kit.ts";

const NODES = 100;
/** How many integer variables are freed. That `grows` where the nodes were enough, and `shrinks` where not. */
const FREED = { first: 20, least: 2, grows: 1.15, shrinks: 0.87 };
/** The part that chance has in choosing them is a uniform number to this power: mostly small. */
const CHANCE_POWER = 4;

/** Fixes most integers as in the best solution, and searches a small tree on those far from the root's values. */
export const localTree = inRounds("local-tree", (kit) => {
  const { store, random, integers, problem, search } = kit;
  const pseudocosts = new Pseudocosts(problem.columns);
  let freed = FREED.first;
  return {
    share: () => Number(kit.isRooted() && kit.isImprovable()),
    round() {
      const best = store.pool[store.pool.length - 1];
      const distance = (j: number): number => Math.min(1, Math.abs(best.values[j] - kit.start.values[j]));
      const evenness = random.next() ** CHANCE_POWER;
      const ranked = integers.map((j) => ({ j, key: random.next() * (evenness + Math.sqrt(distance(j))) }));
      const lower = problem.lower.slice();
      const upper = problem.upper.slice();
      for (const { j } of ranked.sort((a, b) => b.key - a.key).slice(Math.round(freed))) {
        lower[j] = upper[j] = best.values[j];
      }
      const node = new NodeNlp(kit, createProblem({ ...problem, lower, upper }, problem.byRow));
      node.relaxation.partition.load(best.values);
      if (!kit.convex) node.relaxation.scatter(1, 1);
      const { until } = search;
      search.until = kit.deadline;
      const finished = new Tree(node, { foundBy: "local-tree", pseudocosts }).advance(NODES);
      search.until = until;
      node.release();
      freed = Math.min(integers.length, Math.max(FREED.least, freed * (finished ? FREED.grows : FREED.shrinks)));
      if (store.best() !== best) kit.polish(store.pool[store.pool.length - 1].values);
    },
  };
});
