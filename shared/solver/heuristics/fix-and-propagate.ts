// Fix, propagate and repair (Salvagnin, Roberti and Fischetti): short dives with no LP, by each rule in turn.
import { Dives, MANNERS } from "./local/dives.ts";
import { DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { Rule, StyleKind } from "./local/terms.ts";

const CLAIM = { delay: 0, unsolved: 2, solved: 0.3 };
const RULES = [Rule.AsWritten, Rule.CheapSide, Rule.CheapChoices, Rule.Chance];

function* dives(kit: Kit): Task {
  const diver = new Dives(kit, false);
  let repairer: Searcher | undefined;
  for (let round = 0; ; round++) {
    const cycle = Math.floor(round / RULES.length);
    const took = yield* diver.dive({
      rule: RULES[(round + kit.context.store.settings.worker) % RULES.length],
      manner: MANNERS[cycle % MANNERS.length],
      patience: DIVE_PATIENCE * (1 + cycle),
      finishes: true,
      foundBy: "propagation",
    });
    while (kit.exhausted) yield;
    repairer ??= new Searcher(kit, StyleKind.Chains);
    yield* repairer.polish(diver.values, kit.beat + POLISH_SHARE * took);
  }
}

export const fixAndPropagate = withoutLp("propagation", () => CLAIM, dives);
