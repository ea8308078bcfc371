// Fix, propagate and repair (Salvagnin, Roberti and Fischetti): short dives with no LP, by each rule in turn.
import { Dives, MANNERS } from "./local/dives.ts";
import { DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { Rule, StyleKind } from "./local/terms.ts";

const CLAIM = { delay: 0, unsolved: 2, solved: 0.3 };
const RULES = [Rule.AsWritten, Rule.CheapSide, Rule.CheapChoices, Rule.Chance];
/** With no solution yet, a dive that has failed is repaired for as long as it took, and so many beats. */
const REPAIR_BEATS = 2;

function* dives(kit: Kit): Task {
  const diver = new Dives(kit, false);
  let repairer: Searcher | undefined;
  let polisher: Searcher | undefined;
  for (let round = 0; ; round++) {
    const cycle = Math.floor(round / RULES.length);
    const took = yield* diver.dive({
      rule: RULES[(round + kit.firstRule()) % RULES.length],
      manner: MANNERS[cycle % MANNERS.length],
      patience: DIVE_PATIENCE * (1 + cycle),
      finishes: true,
      foundBy: "propagation",
    });
    while (kit.exhausted) yield;
    if (kit.context.store.best()) {
      polisher ??= new Searcher(kit, StyleKind.Chains);
      yield* polisher.polish(diver.values, kit.beat + POLISH_SHARE * took);
    } else {
      repairer ??= new Searcher(kit, StyleKind.Repairs);
      yield* repairer.mend(diver.values, REPAIR_BEATS * kit.beat + took);
    }
  }
}

export const fixAndPropagate = withoutLp("propagation", () => CLAIM, dives);
