// Dives with no LP, by each rule in turn. Once there is a solution, they are held below it, and most stay near it.
import { Chains } from "./local/chains.ts";
import { Diver } from "./local/diver.ts";
import { DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { RULES } from "./local/plans.ts";
import type { LocalSearch } from "./local/search.ts";
import type { StyleKind } from "./local/style.ts";

const CLAIM = { delay: 1, unsolved: 2, solved: 0.5 };
/** A cap on the objective propagates well where at most `share` of the variables has a cost. */
const FEW_COSTS = { share: 0.05, claim: { ...CLAIM, solved: 2 } };
/** So many dives are free of the cap even with a solution at hand: they give local search other places to start. */
const UNCAPPED_DIVES = 2;

function* dives(kit: Kit): Task {
  const { goal, problem, planner } = kit;
  const polishers = new Map<StyleKind, LocalSearch>();
  let diver = new Diver(problem, false);
  for (let round = 0; ; round++) {
    const cycle = Math.floor(round / RULES.length);
    if (goal.target < Infinity && round >= UNCAPPED_DIVES && !diver.capped) diver = new Diver(problem, true);
    const guide = diver.capped ? goal.incumbent : undefined;
    const plan =
      guide && round % RULES.length > 0
        ? planner.near(guide)
        : planner.byRule(RULES[(guide ? cycle : round) % RULES.length], diver.capped || cycle % 2 === 1);
    const took = yield* kit.dive(diver, plan, DIVE_PATIENCE * (1 + cycle), "propagation");
    while (kit.exhausted) yield;
    if (!diver.capped) yield* kit.polish(polishers, Chains, diver.values, kit.beat + POLISH_SHARE * took);
  }
}

export const fixAndPropagate = withoutLp(
  "propagation",
  ({ goal, problem }) => (goal.costs <= FEW_COSTS.share * problem.columns ? FEW_COSTS.claim : CLAIM),
  dives,
);
