// Conflict-driven search with restarts, as a SAT solver has it, on the rows. It keeps below the best solution, and near it.
import { Dives } from "./local/dives.ts";
import { type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { DiveState, Manner, Rule, StyleKind } from "./local/terms.ts";

const CLAIM = { delay: 2, unsolved: 3, solved: 0.7 };
/** The dead ends before the values are chosen afresh: the first so many, and more in each round without a gain. */
const PATIENCE = { unsolved: 500, solved: 50, growth: 1.3 };
const OPENINGS = [Rule.CheapChoices, Rule.CheapSide, Rule.AsWritten, Rule.Chance];
/** With a solution at hand. */
const SEQUELS = [
  { rule: Rule.Hopeful, manner: Manner.Adapting },
  { rule: Rule.Near, manner: Manner.Adapting },
  { rule: Rule.Near, manner: Manner.Roaming, keepsOrder: true },
  { rule: Rule.Hopeful, manner: Manner.Roaming, keepsOrder: true },
];

function* rounds(kit: Kit): Task {
  const { store } = kit.context;
  const diver = new Dives(kit, true);
  let round = 0;
  for (let patience = PATIENCE.unsolved; !store.best(); patience *= PATIENCE.growth) {
    const rule = OPENINGS[(round + kit.firstRule()) % OPENINGS.length];
    const manner = round % 3 === 1 ? Manner.Adapting : Manner.Roaming;
    yield* diver.dive({ rule, manner, keepsOrder: round++ > 0, patience, foundBy: "learning" });
    while (kit.exhausted) yield;
  }
  const polisher = new Searcher(kit, StyleKind.Chains);
  for (const patiences = SEQUELS.map(() => PATIENCE.solved); ; ) {
    for (const [k, sequel] of SEQUELS.entries()) {
      const guide = store.best()?.values;
      const took = yield* diver.dive({ ...sequel, guide, patience: patiences[k], foundBy: "learning" });
      while (kit.exhausted) yield;
      if (diver.state === DiveState.Assigned) yield* polisher.polish(diver.values, POLISH_SHARE * took);
      else patiences[k] *= PATIENCE.growth;
    }
  }
}

export const learning = withoutLp("learning", () => CLAIM, rounds);
