import { NodeNlp } from "../node-nlp.ts";
import { type WalkRule, walk } from "../walk.ts";
import { inRounds } from "./kit.ts";

const SHARES = { first: 2, convex: 0.5, other: 1 };
/** The walks take turns between rounding upwards, which ends soonest, to the nearest, and mostly upwards. */
const THRESHOLDS = [0, 0.5, 0.2];
/** The first walk's backtracks. Later ones get more, so that some walk ends by searching everything. */
const BACKTRACKS = 50;
/** A tenth of a unit or so: enough to optimise a small model in full after every step. Later walks get more. */
const WALK_EFFORT = 3e7;
/** The most chance that goes into a walk's choices grows by this with each walk. */
const NOISE_GROWTH = 0.1;

/** A walk from the root, then the neighbourhood search. After the first few, walks choose at random. */
export const nonlinearWalks = inRounds("walks", (kit) => {
  const { store, random } = kit;
  const { seed, worker, method } = store.settings;
  const variables = store.problem.columns + store.problem.rows;
  let node: NodeNlp | undefined;
  let walks = 0;
  return {
    entry: 0,
    isAllOrNothing: true,
    share() {
      if (!kit.isRooted() || !kit.isFresh() || (method === "pivot" && walks > 0 && store.pool.length > 0)) return 0;
      return walks === 0 ? SHARES.first : kit.convex ? SHARES.convex : SHARES.other;
    },
    round() {
      const round = walks++;
      const first = !store.best();
      const plain = round < THRESHOLDS.length && seed === 0 && worker === 0;
      const rule: WalkRule = {
        threshold: THRESHOLDS[(round + worker) % THRESHOLDS.length],
        noise: plain ? 0 : random.next() * Math.min(1, NOISE_GROWTH * (round + 1)),
        effort: WALK_EFFORT * Math.sqrt(round + 1),
        backtracks: first ? BACKTRACKS * (round + 1) * ((round + 1) & -(round + 1)) : BACKTRACKS,
      };
      node ??= new NodeNlp(kit);
      if (!node.returnToRoot()) return kit.ruleOut();
      node.resetPoint();
      node.passBounds();
      if (!kit.convex && round > 0) node.relaxation.scatter(1, 1);
      const walked = walk(node, rule);
      if (walked === "infeasible") return kit.ruleOut();
      if (!walked) return;
      // The rows that guard the objective's domain have no names.
      const steps = walked.steps.map((step) => (step.released < variables ? step : { ...step, released: -1 }));
      if (first) store.upstream.walked?.(walked.relaxation, steps);
      kit.offer(walked.solution, kit.integers.length > 0 ? "pivot" : "restart");
      kit.polish(walked.solution.values);
    },
  };
});
