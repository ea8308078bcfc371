import { chargePasses } from "../../core/clock.ts";
import type { Solution } from "../../core/findings.ts";
import { activitiesOf, objectiveOf, type Problem } from "../../core/problem.ts";
import { improves, Store } from "../../core/store.ts";
import type { Context, Search } from "../../core/subsolver.ts";
import { ROW_TOLERANCE } from "../../core/tolerances.ts";
import { type Component, pick, problemOf } from "./split.ts";

/** What a part needs of the whole. */
export interface Whole {
  readonly context: Context;
  /** By how much one part's best solution may be worse than its optimum. */
  allowance(): number;
  /** Hears that a part has a better solution. */
  gained(foundBy: string): void;
}

function isWithin(values: Float64Array, lower: Float64Array, upper: Float64Array): boolean {
  return values.every((value, k) => value >= lower[k] - ROW_TOLERANCE && value <= upper[k] + ROW_TOLERANCE);
}

/** The search of one component, with a best solution and a bound of its own. Only whole solutions reach the checker. */
export class Part {
  best: Solution | undefined;
  bound = -Infinity;
  /** The work that it has had, in all and since its search last began. */
  work = 0;
  stint = 0;
  isDone = false;
  private readonly problem: Problem;
  private search: { readonly store: Store; readonly running: Search } | undefined;

  constructor(
    readonly component: Component,
    private readonly whole: Whole,
  ) {
    this.problem = problemOf(whole.context.store.problem, component);
  }

  get isOpen(): boolean {
    return this.search !== undefined;
  }

  /** Takes its share of a point of the whole problem, if that is its best solution so far. */
  adopt(point: Float64Array): void {
    this.consider(pick(point, this.component.columns));
  }

  /** Searches until `done` says so. */
  run(done: () => boolean): void {
    this.search ??= this.begin();
    const { store, running } = this.search;
    this.isDone = !running.run(done) || store.ending !== undefined;
    this.bound = Math.max(this.bound, store.bound);
    if (this.isDone) this.close();
  }

  /** Gives its memory back. A later search begins from its best solution. */
  close(): void {
    this.search?.running.release();
    this.search = undefined;
    this.stint = 0;
  }

  /** Returns a point's objective if it is a solution. */
  private consider(values: Float64Array): number | undefined {
    const { problem } = this;
    const { byColumn, rows, lower, upper, rowLower, rowUpper } = problem;
    chargePasses(problem, 1);
    if (!isWithin(values, lower, upper) || !isWithin(activitiesOf(byColumn, rows, values), rowLower, rowUpper)) return;
    const objective = objectiveOf(problem, values);
    if (improves(objective, this.best)) this.best = { objective, values: values.slice() };
    return objective;
  }

  private begin(): { store: Store; running: Search } {
    const { problem, whole } = this;
    const { store: parent, portfolio } = whole.context;
    let taken: Solution | undefined;
    let cutoff = Infinity;
    const store: Store = new Store(
      { problem },
      { ...parent.settings, gap: 0 },
      {
        submit: (values, foundBy) => {
          const before = this.best;
          const objective = this.consider(values);
          if (this.best !== before) whole.gained(foundBy);
          return objective;
        },
        take: () => {
          if (taken === this.best) return undefined;
          taken = this.best;
          return taken;
        },
        cutoff: () => {
          const best = store.best()?.objective ?? Infinity;
          cutoff = Math.min(cutoff, best - Math.max(whole.allowance(), store.noise(best)));
          return cutoff;
        },
        stopped: parent.stopped,
      },
    );
    return { store, running: portfolio.begin(store) };
  }
}
