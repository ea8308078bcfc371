import { now } from "../core/clock.ts";
import type { Solution, Start } from "../core/findings.ts";
import { createProblem, type Problem } from "../core/problem.ts";
import type { Random } from "../core/random.ts";
import { Store } from "../core/store.ts";
import type { Context as SearchContext } from "../core/subsolver.ts";
import { guardDomain } from "./guards.ts";
import { Objective } from "./objective.ts";

/** Objectives that differ by less than this share, or this amount, are the same but for rounding. */
const RELATIVE_NOISE = 1e-9;
const ABSOLUTE_NOISE = 1e-12;
const SEEN_LIMIT = 100_000;

/** The highest objective that counts as better than `objective`, by at least the relative `gap`. */
export function betterThan(objective: number, gap = 0): number {
  if (objective === Infinity) return Infinity;
  return objective - Math.max(Math.max(gap, RELATIVE_NOISE) * Math.abs(objective), ABSOLUTE_NOISE);
}

/** The store as the reduced-gradient method sees it. */
export class Context {
  readonly store: Store;
  readonly random: Random;
  readonly integers: readonly number[];
  readonly objective: Objective;
  /** The store's problem within the objective's domain. */
  readonly problem: Problem;
  /** False where the bounds leave nothing of that domain. */
  readonly hasDomain: boolean;
  /** When the running round has to return. */
  deadline = Infinity;
  /** The objectives offered so far, rounded: a search that adds none keeps reaching the same local optima. */
  readonly seen = new Set<number>();

  constructor(readonly search: SearchContext) {
    const { store } = search;
    this.store = store;
    this.random = search.random;
    this.integers = [...store.integers];
    this.objective = new Objective(store.problem, store.nonlinear ?? {});
    const guarded = this.objective.tape ? guardDomain(store.problem, this.objective.tape) : store.problem;
    this.problem = guarded ?? store.problem;
    this.hasDomain = guarded !== undefined;
  }

  /** Whether the objective is shown to be convex. Nothing else permits a bound. */
  get convex(): boolean {
    return this.store.relaxation.start?.convex === true;
  }

  /** Where the relaxation has got to. */
  get start(): Start {
    return this.store.relaxation.start as Start;
  }

  readonly stopped = (): boolean => this.store.stopped() || now() > this.deadline;

  offer(solution: Solution, foundBy: string): boolean {
    if (this.seen.size === SEEN_LIMIT) this.seen.clear();
    this.seen.add(Math.abs(solution.objective) < ABSOLUTE_NOISE ? 0 : Math.fround(solution.objective));
    const isBetter = solution.objective < betterThan(this.store.best()?.objective ?? Infinity);
    return isBetter && this.store.offer(solution.values, foundBy);
  }

  /**
   * Takes the proof that no point is feasible. With a smooth objective that says only that none lies in its domain, so
   * the problem is infeasible if a search of its rows alone finds nothing either.
   */
  ruleOut(): void {
    const { store } = this;
    if (store.best()) return;
    if (!this.objective.smooth) {
      store.raiseBound(Infinity);
      return;
    }
    const problem = createProblem({ ...store.problem, cost: new Float64Array(store.problem.columns) });
    let feasible = false;
    const rowsOnly = new Store({ problem, rules: store.rules }, store.settings, {
      submit(values, foundBy) {
        feasible = true;
        return store.submit(values, foundBy);
      },
      take: () => undefined,
      stopped: () => feasible || store.stopped(),
    });
    this.search.portfolio.solve(rowsOnly);
    if (!feasible && rowsOnly.ending === "exhausted") store.raiseBound(Infinity);
  }
}
