// How much of the work branch-and-cut claims: little while other subsolvers gain, and most once only a proof is left.
import { now } from "../core/clock.ts";
import type { Store } from "../core/store.ts";

/**
 * Other subsolvers gain more at first than cuts do. So cuts wait until the search has been quiet for `quiet`
 * milliseconds more than it took to reach its best solution, or is `atMost` old.
 */
const CUT_WAIT = { quiet: 40, atMost: 900 };
/** The walks have their chance first, for so many times what the root took. */
const WALKS_FIRST = 2;
/** The share grows by up to `stalled` as the search stalls, by `cheap` more where nodes are, and by `nearProof` near the end. */
const SHARES = { hurried: 14, least: 4, stalled: 16, cheap: 150, nearProof: 250 };
/** A root that took this long halves the hope of a proof. */
const SLOW_ROOT_MILLISECONDS = 150;
/** With no solution it takes only the share `ofCheap` of that, which it reaches at this age. */
const UNSOLVED = { ofCheap: 0.35, milliseconds: 2000 };
/** A search counts as stalled only against its age plus this. A tree is near its end within so many ages. */
const YOUTH_MILLISECONDS = 100;
const NEAR_AGES = 5;
/**
 * At this age, a tree that needs so many ages more for this relative gap leaves more to the heuristics, until they
 * have long stalled: its hope is their stall to this `power`, and it `keeps` only part of its share.
 */
const FAR = { milliseconds: 700, ages: 300, gap: 0.02, power: 3, keeps: 0.25 };
/** Within this relative gap too, a proof is worth more than a better solution. */
const NARROW_GAP = 0.005;

export interface Progress {
  /** `hurried`: it looks for a first solution. `waiting`: its cuts have not begun. */
  readonly stage: "hurried" | "waiting" | "begun";
  /** The work that its tree is expected to need. */
  readonly remaining: number;
}

export function claimOf(store: Store, { stage, remaining }: Progress): number {
  const { milliseconds } = store.relaxation;
  if (!store.root || now() < store.relaxedAt + WALKS_FIRST * milliseconds) return 0;
  const age = store.age();
  const cheap = SHARES.cheap / (1 + (milliseconds / SLOW_ROOT_MILLISECONDS) ** 2);
  const unsolved = UNSOLVED.ofCheap * cheap * Math.min(1, age / UNSOLVED.milliseconds) ** 2;
  if (stage === "hurried") return SHARES.hurried + unsolved;
  const quiet = now() - store.lastImproved;
  // Only the tree enforces branching rules, so with those it does not wait.
  const waits = stage === "waiting" && store.rules.length === 0;
  if (waits && quiet < CUT_WAIT.quiet + (age - quiet) && age < CUT_WAIT.atMost) return 0;
  const stall = quiet / (age + YOUTH_MILLISECONDS);
  const isFar = age > FAR.milliseconds && remaining > FAR.ages * age && store.gap() > FAR.gap;
  const hope = store.pool.length === 0 ? unsolved : cheap * Math.min(1, 2 * stall) * (isFar ? stall ** FAR.power : 1);
  const isNear = remaining < NEAR_AGES * age;
  const share = SHARES.least + SHARES.stalled * stall + hope;
  if (isFar && store.pool.length > 0 && store.rules.length === 0) return FAR.keeps * share;
  return isNear ? share + SHARES.nearProof : store.gap() < NARROW_GAP ? 2 * share : share;
}
