// Rounds each new point of the relaxation, however rough, with propagation and repair (Kempke and Koch).
import type { Approximate, Root } from "../core/findings.ts";
import type { Store } from "../core/store.ts";
import { charge, Work } from "../core/tally.ts";
import { Dives, MANNERS } from "./local/dives.ts";
import { type Claim, DIVE_PATIENCE, type Kit, POLISH_SHARE, type Task, withoutLp } from "./local/kit.ts";
import { Searcher } from "./local/searcher.ts";
import { DiveState, Rule, StyleKind } from "./local/terms.ts";
import { completeAssignment } from "./sub-mip.ts";

/**
 * The first rounding of a point pays far more often than those that follow. While the best solution is `poor` beside the
 * point's objective, all of them do.
 */
const CLAIMS = {
  waiting: { delay: 0, unsolved: 0, solved: 0 },
  root: { delay: 0, unsolved: 20, solved: 40 },
  nearer: { delay: 0, unsolved: 6, solved: 50 },
  poor: { delay: 0, unsolved: 1.5, solved: 20 },
  later: { delay: 0, unsolved: 1.5, solved: 1 },
};
const POOR_GAP = 0.3;
/** After so many more roundings of one point, that gap is blamed on the relaxation. */
const POOR_TRIES = 4;
/** A rough point is new where its error has fallen to this share. The first has to be within it. */
const NEARER = 0.6;
/** Where an LP is to set the continuous variables, a failed dive is first repaired, for so many times what it took. */
const REPAIR_TIMES = 2;

/**
 * The fractions from which a variable is rounded up, in turn. The one that last gained is kept for new points. A low one
 * buys more capacity than the relaxation asks for, which pays where a shortfall is dear.
 */
const THRESHOLDS = [0.5, 0.1, 0.02, 0.25];

/** The point with each integer's fraction moved so that the threshold comes to lie at a half. */
function leaning({ integers }: Store, point: Float64Array, threshold: number): Float64Array {
  const values = point.slice();
  for (let k = 0; k < integers.length; k++) {
    const whole = Math.floor(values[integers[k]]);
    const fraction = values[integers[k]] - whole;
    const raised = fraction * (1 - threshold);
    values[integers[k]] = whole + raised / (raised + (1 - fraction) * threshold);
  }
  charge(Work.Pass, integers.length);
  return values;
}

/** The point that is being rounded, a root or a rough one with its error, and how many roundings of it have ended. */
class Rounded {
  point: { readonly root?: Root; readonly error?: number } | undefined = undefined;
  times = 0;

  isOutdated({ root, relaxation }: Store): boolean {
    if (root) return root !== this.point?.root;
    return (relaxation.approximate?.error ?? 1) < NEARER * (this.point?.error ?? 1);
  }
}

function claimOf({ context }: Kit): Claim {
  const { store } = context;
  const rounded = context.shared(Rounded);
  const point = store.root ?? store.relaxation.approximate;
  const isNew = rounded.isOutdated(store);
  if (!point || !(isNew || rounded.point)) return CLAIMS.waiting;
  if (isNew || rounded.times === 0) return store.root ? CLAIMS.root : CLAIMS.nearer;
  const best = store.best()?.objective ?? Infinity;
  const isPoor = best - point.objective > POOR_GAP * Math.abs(best) && rounded.times <= POOR_TRIES;
  return isPoor ? CLAIMS.poor : CLAIMS.later;
}

function* roundings(kit: Kit): Task {
  const { context, isMixed } = kit;
  const { store } = context;
  const rounded = context.shared(Rounded);
  const diver = new Dives(kit, false);
  const repairer = new Searcher(kit, StyleKind.Chains);
  for (let round = 0, turn = kit.firstRule(); ; round++) {
    const { root, relaxation } = store;
    const { values } = root ?? (relaxation.approximate as Approximate);
    if (rounded.isOutdated(store)) {
      rounded.point = { root, error: relaxation.approximate?.error };
      rounded.times = 0;
    }
    const isPlain = rounded.times < THRESHOLDS.length;
    const took = yield* diver.dive({
      rule: isPlain ? Rule.Rounding : Rule.Drawing,
      guide: isPlain || round % 3 === 0 ? leaning(store, values, THRESHOLDS[turn % THRESHOLDS.length]) : values,
      manner: MANNERS[rounded.times % MANNERS.length],
      patience: DIVE_PATIENCE * (1 + Math.sqrt(round)),
      finishes: true,
      isCompleted: isMixed,
      isObsolete: () => rounded.times > 0 && rounded.isOutdated(store),
      foundBy: "rounding",
    });
    while (kit.exhausted) yield;
    if (diver.state === DiveState.Running) continue;
    const before = store.gains;
    if (isMixed) {
      const isAssigned = diver.state === DiveState.Assigned;
      const values = isAssigned ? diver.values : yield* repairer.repair(diver.values, REPAIR_TIMES * (kit.beat + took));
      if (values) completeAssignment(context, values, "rounding");
    }
    const gained = store.gains > before || diver.gained;
    if (!isMixed || !store.best()) yield* repairer.polish(diver.values, kit.beat + POLISH_SHARE * took);
    rounded.times++;
    if (!gained || round === 0) turn++;
    yield;
  }
}

export const rounding = withoutLp("rounding", claimOf, roundings);
