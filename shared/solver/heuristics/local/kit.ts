// What the subsolvers that need no LP have in common.

import { now } from "../../core/clock.ts";
import type { Problem } from "../../core/problem.ts";
import type { Context, Recipe } from "../../core/subsolver.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Diver } from "./diver.ts";
import { Goal } from "./goal.ts";
import { Layout } from "./layout.ts";
import { type Plan, Planner } from "./plans.ts";
import { LocalSearch } from "./search.ts";
import type { StyleKind } from "./style.ts";

/** The milliseconds that a few passes over a problem take: a fixed part, and one for each entry and column. */
const BEAT = { base: 0.5, perEntry: 2e-5 };
/** A turn lasts a beat, plus this share of the age, up to a limit in milliseconds. */
const TURN = { ofAge: 0.05, longestExtra: 10 };
/** With at most this share of continuous variables, a search without the LP is good for more than a first solution. */
const FEW_CONTINUOUS = 0.1;
/** What a claim of 1 is as a share, before and after the relaxation is solved. */
const SCALES = {
  integer: { unsolved: [1.8, 1.8], solved: [0.6, 0.25] },
  mixed: { unsolved: [0.9, 0.45], solved: [0.23, 0.07] },
};
/** For so long after the relaxation they leave the turn to the first walk. */
const GIVE_WAY_MILLISECONDS = 2;
/** One with no delay has its first turn just after the relaxation's. */
const ENTRY_MILLISECONDS = 1.8;
/** What a slice of a task costs at least, in calls, so that the clock moves on the smallest problem too. */
const SLICE_CALLS = 5;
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
type Steps = Generator<undefined, number>;

export class Kit {
  readonly problem: Problem;
  readonly goal: Goal;
  /** The unit of all allowances, in milliseconds. */
  readonly beat: number;
  readonly isMixed: boolean;
  /** Set once a dive has shown that none of them can find anything better. */
  exhausted = false;

  private layout: Layout | undefined;
  private builtPlanner: Planner | undefined;

  constructor(readonly context: Context) {
    const { problem, integers } = context.store;
    this.problem = problem;
    this.goal = new Goal(context.store);
    this.beat = BEAT.base + BEAT.perEntry * (problem.columns + problem.byColumn.start[problem.columns]);
    this.isMixed = problem.columns - integers.length > FEW_CONTINUOUS * problem.columns;
  }

  get planner(): Planner {
    this.builtPlanner ??= new Planner(this.problem, this.context.random);
    return this.builtPlanner;
  }

  createLocalSearch(Kind: StyleKind, start: Float64Array): LocalSearch {
    this.layout ??= new Layout(this.problem);
    return new LocalSearch(this.layout, this.context.random, this.goal, Kind, start);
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

  *dive(diver: Diver, plan: Plan, patience: number, foundBy: string): Steps {
    const { store } = this.context;
    diver.begin(plan, patience, this.goal.target);
    return yield* this.repeat(() => {
      diver.run(this.context.until);
      if (diver.state === "exhausted") this.exhausted = true;
      if (diver.state !== "assigned") return diver.state === "running";
      this.goal.offer(diver.values, foundBy);
      if (!store.assignment?.isBest) store.assignment = { values: diver.values.slice(), foundBy, isBest: false };
      return false;
    });
  }

  /** Repairs and improves a point for `time` milliseconds, with a search that is kept in `searches` for next time. */
  *polish(searches: Map<StyleKind, LocalSearch>, Kind: StyleKind, start: Float64Array, time: number): Steps {
    const kept = searches.get(Kind);
    kept?.moveTo(start);
    const search = kept ?? this.createLocalSearch(Kind, start);
    searches.set(Kind, search);
    return yield* this.repeat((took) => {
      const end = now() + time - took;
      search.run(Math.min(this.context.until, end));
      return end > this.context.until;
    });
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
