import { gapClosed } from "../core/gap.ts";
import type { Problem } from "../core/problem.ts";
import { type Random, randomOf } from "../core/random.ts";
import type { Search, Solution } from "../engine.ts";
import type { Objective } from "./objective.ts";

/** Objectives that differ by less than this share, or this amount, are the same but for rounding. */
const RELATIVE_NOISE = 1e-9;
const ABSOLUTE_NOISE = 1e-12;
const SEEN_LIMIT = 100_000;

/** The highest objective that counts as better than `objective`, by at least the relative `gap`. */
export function betterThan(objective: number, gap = 0): number {
  if (objective === Infinity) return Infinity;
  return objective - Math.max(Math.max(gap, RELATIVE_NOISE) * Math.abs(objective), ABSOLUTE_NOISE);
}

/** What every part of one search shares. */
export class Context {
  readonly random: Random;
  readonly integers: readonly number[];
  /** Set once there are a solution and a ray along which the objective falls from it. */
  unbounded = false;
  /** When the running part's turn ends, on the clock of `performance.now()`. */
  turnEnd = Infinity;
  /** The objectives offered so far, rounded: a search that adds none keeps reaching the same local optima. */
  readonly seen = new Set<number>();
  private found: Solution | undefined;

  constructor(
    readonly problem: Problem,
    readonly objective: Objective,
    /** Whether the objective is shown to be convex. Nothing else permits a bound. */
    readonly convex: boolean,
    readonly search: Search,
  ) {
    this.random = randomOf(search);
    this.integers = [...problem.integer.keys()].filter((j) => problem.integer[j]);
  }

  /** Whether the whole search is over. */
  finished(): boolean {
    return this.unbounded || this.search.stopped();
  }

  /** Whether the part that is running has to return. */
  readonly stopped = (): boolean => this.finished() || (this.turnEnd < Infinity && performance.now() > this.turnEnd);

  best(): Solution | undefined {
    const checked = this.search.best();
    return this.found && !(checked && checked.objective <= this.found.objective) ? this.found : checked;
  }

  /** A part of the problem whose bound reaches this holds nothing worth finding. */
  cutoff(): number {
    return betterThan(this.best()?.objective ?? Infinity, this.search.gap);
  }

  /** Whether a lower bound on the whole problem proves the best solution optimal. */
  isProvedBy(bound: number): boolean {
    const best = this.best();
    return best !== undefined && (bound >= this.cutoff() || gapClosed(best.objective, bound, this.search.gap));
  }

  offer(solution: Solution, foundBy: string): void {
    if (this.seen.size === SEEN_LIMIT) this.seen.clear();
    this.seen.add(Math.abs(solution.objective) < ABSOLUTE_NOISE ? 0 : Math.fround(solution.objective));
    if (!(solution.objective < betterThan(this.best()?.objective ?? Infinity))) return;
    this.found = solution;
    this.search.offer(solution.values, foundBy);
  }
}
