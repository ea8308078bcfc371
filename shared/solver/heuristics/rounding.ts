// Rounds each new point of the relaxation, however rough, with propagation and repair (Kempke and Koch).
import type { Store } from "../core/store.ts";
import { Dives } from "./local/dives.ts";
import { type Claim, DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { DiveState, Manner, Rule, StyleKind } from "./local/terms.ts";
import { completeAssignment } from "./sub-mip.ts";

const CLAIMS = {
  waiting: { delay: 0, unsolved: 0, solved: 0 },
  first: { delay: 0, unsolved: 20, solved: 40 },
  nearer: { delay: 0, unsolved: 4, solved: 12 },
  later: { delay: 0, unsolved: 2, solved: 1 },
};

function guideOf({ root, relaxation }: Store): Float64Array | undefined {
  return (root ?? relaxation.approximate)?.values;
}

/** What its claim goes by. */
class Progress {
  /** The latest point to have been rounded. */
  rounded: Float64Array | undefined;
}

function* roundings(kit: Kit): Task {
  const { context } = kit;
  const progress = context.shared(Progress);
  const diver = new Dives(kit, false);
  const repairer = new Searcher(kit, StyleKind.Chains);
  for (let round = 0; ; round++) {
    const guide = guideOf(context.store);
    const isNew = guide !== progress.rounded;
    const took = yield* diver.dive({
      rule: isNew ? Rule.Rounding : Rule.Drawing,
      guide,
      manner: round % 2 === 0 ? Manner.Steady : Manner.Adapting,
      patience: DIVE_PATIENCE * (1 + Math.sqrt(round)),
      finishes: true,
      isCompleted: kit.isMixed,
      foundBy: "rounding",
    });
    while (kit.exhausted) yield;
    if (kit.isMixed && diver.state === DiveState.Assigned) completeAssignment(context, diver.values, "rounding");
    yield* repairer.polish(diver.values, kit.beat + POLISH_SHARE * took);
    progress.rounded = guide;
    yield;
  }
}

function claimOf({ context }: Kit): Claim {
  const guide = guideOf(context.store);
  if (!guide) return CLAIMS.waiting;
  if (guide === context.shared(Progress).rounded) return CLAIMS.later;
  return context.store.root ? CLAIMS.first : CLAIMS.nearer;
}

export const rounding = withoutLp("rounding", claimOf, roundings);
