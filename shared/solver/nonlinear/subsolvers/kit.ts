// What the subsolvers of a nonlinear objective have in common.
import { extentOf, now } from "../../core/clock.ts";
import type { Solution } from "../../core/findings.ts";
import type { Recipe } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import { betterThan, Context } from "../context.ts";
import { Neighbourhood, QUICK_SCAN } from "../neighbourhood.ts";
import { Provers } from "./provers.ts";

/** The heuristics are spent after `base` rounds without a better solution, and so many more for each variable. */
const STALE_ROUNDS = { base: 1000, perVariable: 100 };
/** They are also spent after this many rounds in a row that reach no local optimum not seen before. */
const REPEAT_LIMIT = 200;
/** A gain below this share does not count as a better solution there. */
const REAL_GAIN = 1e-6;
/** A round is interrupted after `first` milliseconds, and the next is then allowed `growth` times as many. */
const PATIENCE = { first: 100, growth: 1.6 };
/** One whose work is then all lost, or with nothing else to give way to, starts with this many. */
const LONG_PATIENCE = 500;
/** Work on a problem that is not presolved falls behind the linear search as that grows. At this extent its share is half. */
const HALVING_EXTENT = 40_000;
/** What a round costs beyond the work that it counts, in calls. */
const ROUND_CALLS = 30;

export class Kit extends Context {
  /** The rounds since the last better solution, and since the last new local optimum. */
  idleRounds = 0;
  repeats = 0;
  /** Set once there is nothing to search: the problem has no point within the objective's domain. */
  isEmpty = !this.hasDomain;
  readonly provers = new Provers(this.store);
  /** The factor on the share of a subsolver that works on the whole problem. */
  readonly nimbleness = 1 / (1 + (extentOf(this.problem) / HALVING_EXTENT) ** 2);
  private built: Neighbourhood | undefined;

  get neighbourhood(): Neighbourhood {
    this.built ??= new Neighbourhood(this);
    return this.built;
  }

  /** Whether the heuristics may still find something. */
  isFresh(): boolean {
    const stale = STALE_ROUNDS.base + STALE_ROUNDS.perVariable * this.problem.columns;
    return this.idleRounds < stale && this.repeats < REPEAT_LIMIT;
  }

  /** Whether the relaxation's descent has ended. The walks and the trees on it start from there. */
  isRooted(): boolean {
    return this.store.relaxedAt < Infinity && !this.store.relaxation.start?.isRough;
  }

  /** Optimises the continuous variables of a point whose integers are whole, within so much work, and offers that. */
  complete(values: Float64Array, foundBy: string, milliseconds: number): Solution | undefined {
    const { deadline, neighbourhood } = this;
    this.deadline = now() + milliseconds;
    const solution = neighbourhood.load(values) ? neighbourhood.solution() : undefined;
    this.deadline = deadline;
    if (solution) this.offer(solution, foundBy);
    return solution;
  }

  isImprovable(): boolean {
    return this.isFresh() && this.integers.length > 0 && this.store.pool.length > 0;
  }

  override ruleOut(): void {
    super.ruleOut();
    this.isEmpty = !this.store.best();
  }

  /** The neighbourhood search, from a point whose integers are whole. */
  polish(values: Float64Array, foundBy = "neighbourhood"): void {
    if (this.integers.length === 0 || this.stopped()) return;
    if (this.neighbourhood.load(values)) this.neighbourhood.descend(QUICK_SCAN, foundBy);
  }
}

export interface Rounds {
  readonly entry?: number;
  readonly isAllOrNothing?: boolean;
  share(): number;
  round(): void;
}

/** The subsolver that fills each turn with rounds. They cannot be paused, so one may outlast the turn. */
export function inRounds(name: string, make: (kit: Kit) => Rounds): Recipe {
  return (context) => {
    const { store } = context;
    const kit = context.shared(Kit);
    const rounds = make(kit);
    const share = (): number => (store.relaxedAt < Infinity && !kit.isEmpty ? kit.nimbleness * rounds.share() : 0);
    let patience = rounds.isAllOrNothing || store.settings.method === "pivot" ? LONG_PATIENCE : PATIENCE.first;
    return {
      name,
      entry: rounds.entry,
      share,
      run() {
        do {
          const before = store.best()?.objective ?? Infinity;
          const seen = kit.seen.size;
          kit.deadline = now() + patience;
          rounds.round();
          charge(Work.Call, ROUND_CALLS);
          if (now() > kit.deadline) patience *= PATIENCE.growth;
          const gained = (store.best()?.objective ?? Infinity) < betterThan(before, REAL_GAIN);
          kit.idleRounds = gained ? 0 : kit.idleRounds + 1;
          if (kit.seen.size !== seen) kit.repeats = 0;
          else if (before < Infinity && name !== "tree") kit.repeats++;
        } while (!context.interrupted() && share() > 0);
      },
    };
  };
}
