import type { Problem } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import type { FixAndPropagate } from "./fix-and-propagate.ts";
import { type Found, Goal } from "./goal.ts";
import type { Hardening } from "./hardening.ts";
import { Layout } from "./local/layout.ts";
import type { StyleKind } from "./local/style.ts";
import { LocalSearch } from "./local-search.ts";
import { type Plan, Planner } from "./plans.ts";

/** Work that yields whenever its turn is over, and returns the milliseconds that it ran for. */
type Steps = Generator<undefined, number>;

/** The milliseconds that a few passes over a problem take: a fixed part, and one for each entry and column. */
const BEAT_BASE = 0.5;
const BEAT_PER_ENTRY = 2e-5;

/** What the tasks of one search share. The larger parts are built on first use. */
export class Context {
  readonly goal: Goal;
  /** The unit of all allowances of time, in milliseconds. */
  readonly beat: number;
  readonly continuous: number;
  /** The end of the present turn, and where its solutions go. */
  until = 0;
  found: Found = () => {};
  /** The integers of the latest dive that left continuous variables to be set. */
  assignment: Float64Array | undefined;
  /** Set once its first round is over. */
  hardening: Hardening | undefined;
  exhausted = false;

  private layout: Layout | undefined;
  private builtPlanner: Planner | undefined;

  constructor(
    readonly problem: Problem,
    readonly random: Random,
  ) {
    this.goal = new Goal(problem);
    this.beat = BEAT_BASE + BEAT_PER_ENTRY * (problem.columns + problem.byColumn.start[problem.columns]);
    this.continuous = problem.integer.reduce((count, whole) => count - whole, problem.columns);
  }

  get planner(): Planner {
    this.builtPlanner ??= new Planner(this.problem, this.random);
    return this.builtPlanner;
  }

  createLocalSearch(Kind: StyleKind, start: Float64Array): LocalSearch {
    this.layout ??= new Layout(this.problem);
    return new LocalSearch(this.layout, this.random, this.goal, Kind, start);
  }

  /** Calls `slice`, with the time taken so far, for as long as it returns true. */
  *repeat(slice: (took: number) => boolean): Steps {
    for (let took = 0; ; ) {
      const start = performance.now();
      const again = slice(took);
      const now = performance.now();
      took += now - start;
      if (now >= this.until) yield;
      if (!again) return took;
    }
  }

  *dive(diver: FixAndPropagate, plan: Plan, patience: number, name: string): Steps {
    diver.begin(plan, patience, this.goal.target);
    return yield* this.repeat(() => {
      diver.run(this.until);
      if (diver.state === "exhausted") this.exhausted = true;
      if (diver.state !== "assigned") return diver.state === "running";
      this.goal.offer(diver.values, name, this.found);
      if (this.continuous > 0) this.assignment = diver.values.slice();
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
      const end = performance.now() + time - took;
      search.run(Math.min(this.until, end), this.found);
      return end > this.until;
    });
  }
}
