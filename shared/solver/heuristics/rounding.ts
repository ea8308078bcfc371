// Rounds each new point of the relaxation, however rough, with propagation and repair (Kempke and Koch).
import type { Root } from "../core/findings.ts";
import { Dives } from "./local/dives.ts";
import { type Claim, DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { DiveState, Manner, Rule, StyleKind } from "./local/terms.ts";
import { completeAssignment } from "./sub-mip.ts";

/** The first rounding of a point pays far more often than those by chance that follow. */
const CLAIMS = {
  waiting: { delay: 0, unsolved: 0, solved: 0 },
  root: { delay: 0, unsolved: 20, solved: 40 },
  nearer: { delay: 0, unsolved: 4, solved: 12 },
  later: { delay: 0, unsolved: 1.5, solved: 1 },
};
/** A rough point is new where its error has fallen to this share. */
const NEARER = 0.5;

/** The latest root to have been rounded, and the error of the latest rough point. */
class Rounded {
  root: Root | undefined = undefined;
  error = Infinity;
}

function claimOf({ context }: Kit): Claim {
  const { root, relaxation } = context.store;
  const rounded = context.shared(Rounded);
  if (root) return root === rounded.root ? CLAIMS.later : CLAIMS.root;
  if (!relaxation.approximate) return CLAIMS.waiting;
  return relaxation.approximate.error < NEARER * rounded.error ? CLAIMS.nearer : CLAIMS.later;
}

function* roundings(kit: Kit): Task {
  const { context, isMixed } = kit;
  const diver = new Dives(kit, false);
  const repairer = new Searcher(kit, StyleKind.Chains);
  for (let round = 0; ; round++) {
    const { root, relaxation } = context.store;
    const isNew = claimOf(kit) !== CLAIMS.later;
    const took = yield* diver.dive({
      rule: isNew ? Rule.Rounding : Rule.Drawing,
      guide: (root ?? relaxation.approximate)?.values,
      manner: round % 2 === 0 ? Manner.Steady : Manner.Adapting,
      patience: DIVE_PATIENCE * (1 + Math.sqrt(round)),
      finishes: true,
      isCompleted: isMixed,
      foundBy: "rounding",
    });
    while (kit.exhausted) yield;
    if (isMixed && diver.state === DiveState.Assigned) completeAssignment(context, diver.values, "rounding");
    yield* repairer.polish(diver.values, kit.beat + POLISH_SHARE * took);
    if (isNew) Object.assign(context.shared(Rounded), { root, error: relaxation.approximate?.error ?? Infinity });
    yield;
  }
}

export const rounding = withoutLp("rounding", claimOf, roundings);
