// What the subsolvers that need no LP have in common.

import { now } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";
import type { Context, Recipe } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import { Goal } from "./goal.ts";
import { type Address, LocalInstance } from "./instance.ts";

/** The milliseconds that a few passes over a problem take: a fixed part, and one for each entry and column. */
const BEAT = { base: 0.2, perEntry: 1e-5 };
/** A turn lasts a beat, plus this share of the age, up to a limit in milliseconds. */
const TURN = { ofAge: 0.05, longestExtra: 10 };
/** With at most this share of continuous variables, a search without the LP is good for more than a first solution. */
const FEW_CONTINUOUS = 0.1;
/** What a claim of 1 is as a share, before and after the relaxation is solved. */
const SCALES = {
  integer: { unsolved: [1.5, 2.2], solved: [1.2, 0.7] },
  mixed: { unsolved: [0.9, 1.5], solved: [0.23, 0.1] },
};
/** For so long after the relaxation they leave the turn to the first walk. */
const GIVE_WAY_MILLISECONDS = 2;
/** One with no delay has its first turn just after the relaxation's. */
const ENTRY_MILLISECONDS = 1.8;
/** What a slice of a task costs at least, in calls, so that the clock moves on the smallest problem too. */
const SLICE_CALLS = 5;
/** What an offer costs, in calls. It also moves the clock while a search finds the same refused point again and again. */
const OFFER_CALLS = 4;
/** The instance draws its own numbers, from one of so many seeds. */
const SEEDS = 2 ** 30;
/** The time for polishing a point, as a share of the time that it took to make. */
export const POLISH_SHARE = 0.3;
/** The dead ends that a dive may meet. */
export const DIVE_PATIENCE = 50;

/** A claim on the work before and after the first solution, and the beats to wait before setting up. */
export interface Claim {
  readonly delay: number;
  readonly unsolved: number;
  readonly solved: number;
}

/** An endless search that yields whenever its turn is over. */
export type Task = Generator<undefined, never>;
/** Work that yields whenever its turn is over, and returns the milliseconds that it ran for. */
export type Steps = Generator<undefined, number>;

export class Kit {
  readonly problem: Problem;
  readonly goal: Goal;
  /** The unit of all allowances, in milliseconds. */
  readonly beat: number;
  readonly isMixed: boolean;
  /** Set once a dive has shown that none of them can find anything better. */
  exhausted = false;

  private loaded: LocalInstance | undefined;

  constructor(readonly context: Context) {
    const { problem, integers } = context.store;
    this.problem = problem;
    this.goal = new Goal(context.store);
    this.beat = BEAT.base + BEAT.perEntry * (problem.columns + problem.byColumn.start[problem.columns]);
    this.isMixed = problem.columns - integers.length > FEW_CONTINUOUS * problem.columns;
  }

  get instance(): LocalInstance {
    if (!this.loaded) {
      const loaded = new LocalInstance(this.problem, this.context.random.below(SEEDS));
      this.context.releases.push(() => loaded.release());
      this.loaded = loaded;
    }
    return this.loaded;
  }

  firstRule(): number {
    const { firstRule, worker } = this.context.store.settings;
    return firstRule?.() ?? worker;
  }

  /** Offers a point of the instance, if it is feasible and wanted. */
  offer(point: Address, foundBy: string): boolean {
    const { instance } = this;
    const { store } = this.context;
    charge(Work.Call, OFFER_CALLS);
    const isWanted = instance.kernels.isWanted(point, this.goal.target);
    instance.settle();
    const values = isWanted ? instance.pointAt(point).slice() : undefined;
    if (!values || !store.offer(values, foundBy)) return false;
    store.assignment = { values, foundBy, isBest: true };
    return true;
  }

  /** Calls `slice`, with the time taken so far, for as long as it returns true. */
  *repeat(slice: (took: number) => boolean): Steps {
    for (let took = 0; ; ) {
      const start = now();
      const again = slice(took);
      charge(Work.Call, SLICE_CALLS);
      took += now() - start;
      if (this.context.interrupted()) yield;
      if (!again) return took;
    }
  }
}

/** The subsolver that runs a task in short turns. */
export function withoutLp(name: string, claimOf: (kit: Kit) => Claim, taskOf: (kit: Kit) => Task): Recipe {
  return (context) => {
    const { store } = context;
    const kit = context.shared(Kit);
    const task = taskOf(kit);
    return {
      name,
      entry: ENTRY_MILLISECONDS + claimOf(kit).delay * kit.beat,
      share() {
        if (kit.exhausted || (store.root && now() < store.relaxedAt + GIVE_WAY_MILLISECONDS)) return 0;
        const phase = store.pool.length === 0 ? "unsolved" : "solved";
        return claimOf(kit)[phase] * SCALES[kit.isMixed ? "mixed" : "integer"][phase][store.root ? 1 : 0];
      },
      run() {
        const turn = kit.beat + Math.min(TURN.longestExtra, TURN.ofAge * store.age());
        context.until = Math.min(context.until, now() + turn);
        task.next();
      },
    };
  };
}
