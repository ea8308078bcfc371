// All that is known of one problem. Subsolvers read it and add to it, and never call each other.
import type { Model } from "../../model/model.ts";
import type { Box, BranchingRule } from "./branching-rule.ts";
import { now } from "./clock.ts";
import type { Conflict, News, Payoff, Relaxed, Root, Solution, Step } from "./findings.ts";
import { gapClosed } from "./gap.ts";
import { Lattice } from "./lattice.ts";
import { integerColumns, objectiveOf, type Problem } from "./problem.ts";
import type { Random } from "./random.ts";
import { charge, Work } from "./tally.ts";
import { watcher } from "./watch.ts";

/** How many solutions are kept for crossing, and how many conflicts and leads for other subsolvers. */
const POOL_SIZE = 8;
/** Fewer solutions are kept where they would hold more values than this together. */
const POOL_VALUES = 2_000_000;
const MOST_CONFLICTS = 1000;
const MOST_LEADS = 4;
/** A gain below this, plus `LEAST_SHARE` of the objective, is within a relaxation's own error. */
const LEAST_GAIN = { linear: 1e-6, nonlinear: 1e-9 };
const LEAST_SHARE = 1e-9;
/** The gap prunes nothing until the job is this old, so that an easy model is solved exactly. */
const EXACT_MILLISECONDS = 60;
/** It then prunes with this share of itself, so that rounding cannot leave a finished tree just outside it. */
const GAP_USED = 0.999;
/** Reduced-cost fixing allows for an error of this share of the reduced cost. */
const FIXING_MARGIN = 1e-6;

/** What every store of one worker has in common. */
export interface Settings {
  readonly method: "auto" | "pivot";
  readonly gap: number;
  readonly seed: number;
  /** Which of the job's parallel searches this is, from 0. */
  readonly worker: number;
  readonly random: Random;
  /** With which of their rules the dives and roundings begin, if not by the worker's number. */
  readonly firstRule?: () => number;
  /** What this worker multiplies the work of a sub-MIP by. */
  readonly patience?: number;
  /** Where the host's memory is fixed: what is left for subsolvers, and whom to tell if that is too little for all. */
  readonly room?: { readonly bytes: number; lacking(): void };
  /** As the result's `work` has them. */
  readonly counts: { lpIterations: number; pivots: number; steps: number };
}

/** A problem, and what its arrays leave out. */
export interface Subject {
  readonly problem: Problem;
  /** Further terms of the objective. */
  readonly nonlinear?: Pick<Model, "quadratic" | "smooth">;
  readonly rules?: readonly BranchingRule[];
  /** Whether solutions may have to meet constraints that neither the rows nor the rules state. */
  readonly isPartial?: boolean;
}

/** Where a store's findings go, and its solutions come from: the checker, or the store of a larger problem. */
export interface Upstream {
  /** Has a point checked. Returns the model's objective there if it is a solution, better or not. */
  submit(values: Float64Array, foundBy: string): number | undefined;
  /** A checked solution that has come since the last call, from `submit` or from anywhere else. */
  take(): Solution | undefined;
  stopped(): boolean;
  /** Absent where the store has an objective of its own. */
  cutoff?(): number;
  /** These three are absent where the store's problem is only a part of the one upstream. */
  raiseBound?(bound: number): void;
  runAway?(box?: Box): void;
  walked?(relaxation: number, steps: readonly Step[]): void;
  /** Where the problem is another's, presolved: that one's store, and each column's number there. */
  readonly origin?: { readonly store: Store; readonly columns: Int32Array };
}

/** Whether an objective is better than a solution's by more than rounding error. */
export function improves(objective: number, best: Solution | undefined): boolean {
  return !best || objective < best.objective - LEAST_SHARE * Math.abs(best.objective);
}

/** A solution is "wanted" if it meets the cutoff. Bounds and conflicts hold for those, and perhaps for no others. */
export class Store implements Subject {
  readonly problem: Problem;
  readonly nonlinear: Subject["nonlinear"];
  readonly rules: readonly BranchingRule[];
  readonly integers: Int32Array;
  readonly lattice: Lattice;
  readonly leastGain: number;
  /** Good solutions that differ in their integers, the best last. One that presolve has cut off is only a guide. */
  readonly pool: Solution[] = [];
  bound = -Infinity;
  /** `exhausted`: no wanted solution is left. `unbounded`: there is a solution, and the relaxation has a ray. */
  ending: "exhausted" | "unbounded" | undefined = undefined;
  /** The integers' bounds as tightened, and a count that rises with each change to them or to the conflicts. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly conflicts: Conflict[] = [];
  revision = 0;

  /** The latest direction in which a nonlinear objective was seen to fall for ever. */
  ray: Float64Array | undefined = undefined;

  relaxation: Relaxed = { milliseconds: 0 };
  /** When the relaxation ended, even if with no optimum. */
  relaxedAt = Infinity;
  /** Its optimum as first solved, and the tightest so far. */
  plainRoot: Root | undefined = undefined;
  root: Root | undefined = undefined;
  /** A rough optimum of it and the best rounding of that. How far a value lies past a bound is its reduced cost. */
  rough: { readonly wished: Float64Array; readonly rounded: Float64Array } | undefined = undefined;
  /** The latest optima of the relaxation from far below the root, where it still promised a gain. */
  readonly leads: Float64Array[] = [];
  /** Values for the integers, whose continuous variables have yet to be set by an LP. */
  assignment: { readonly values: Float64Array; readonly foundBy: string; readonly isBest: boolean } | undefined;

  began = now();
  lastImproved = this.began;
  /** By subsolver, what it has lately gained and spent here. A later search of this problem goes on from that. */
  payoffs: Record<string, Payoff> = {};
  /** How many of the points offered here were the best so far. */
  gains = 0;

  constructor(
    { problem, nonlinear, rules = [], isPartial }: Subject,
    readonly settings: Settings,
    readonly upstream: Upstream,
  ) {
    this.problem = problem;
    this.nonlinear = nonlinear;
    this.rules = rules;
    this.integers = integerColumns(problem);
    this.lattice = new Lattice(problem, !nonlinear, isPartial || rules.length > 0 || this.integers.length === 0);
    this.leastGain = nonlinear ? LEAST_GAIN.nonlinear : LEAST_GAIN.linear;
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
    charge(Work.Pass, 2 * problem.columns);
  }

  best(): Solution | undefined {
    for (let solution = this.upstream.take(); solution; solution = this.upstream.take()) this.add(solution);
    return this.pool[this.pool.length - 1];
  }

  /** Only a solution with this objective or less is wanted. It never rises. */
  cutoff(): number {
    const cutoff = this.lattice.cutoff(this.upstream.cutoff?.() ?? this.ownCutoff());
    watcher?.cutoff(this, cutoff);
    return cutoff;
  }

  private ownCutoff(): number {
    const best = this.best()?.objective;
    if (best === undefined) return Infinity;
    const gap = now() < EXACT_MILLISECONDS ? 0 : GAP_USED * this.settings.gap;
    return best - Math.max(gap * Math.abs(best), this.noise(best));
  }

  /** The relative gap between the best solution and the bound, at most 1. */
  gap(): number {
    const best = this.best()?.objective;
    if (best === undefined || this.bound === -Infinity) return 1;
    return Math.min(1, (best - this.bound) / Math.max(Math.abs(best), Math.abs(this.bound), this.leastGain));
  }

  age(): number {
    return now() - this.began;
  }

  readonly stopped = (): boolean => this.ending !== undefined || this.upstream.stopped();

  /** Says whether the point, whose integers must be whole, passed the checker and is the best so far. */
  offer(values: Float64Array, foundBy: string): boolean {
    const before = this.best();
    if (!this.nonlinear && !improves(objectiveOf(this.problem, values), before)) return false;
    this.submit(values, foundBy);
    return this.best() !== before;
  }

  /** Passes a point on to the checker, whatever its objective. */
  submit(values: Float64Array, foundBy: string): number | undefined {
    const before = this.best();
    const objective = this.upstream.submit(values, foundBy);
    if (this.best() !== before) this.gains++;
    return objective;
  }

  /** Takes the proof that every wanted solution has at least this objective: Infinity where there is none. */
  raiseBound(proved: number): void {
    const cutoff = this.cutoff();
    const best = this.best()?.objective ?? Infinity;
    const sharp = proved >= cutoff ? this.lattice.beyond(cutoff) : this.lattice.atLeast(proved);
    const bound = sharp >= best - this.noise(best) ? best : sharp;
    if (bound > this.bound) {
      watcher?.proved(this, bound);
      this.bound = bound;
      this.upstream.raiseBound?.(bound);
    }
    this.endIfProved();
  }

  /** Takes the proof that the problem, within the box if one is given, has a solution and a ray. */
  runAway(box?: Box): void {
    this.ending ??= "unbounded";
    this.upstream.runAway?.(box);
  }

  /** Narrows an integer's bounds for every wanted solution. */
  tighten(column: number, lower: number, upper: number): void {
    if (lower <= this.lower[column] && upper >= this.upper[column]) return;
    watcher?.narrowed(this, column, lower, upper);
    this.lower[column] = Math.max(this.lower[column], lower);
    this.upper[column] = Math.min(this.upper[column], upper);
    this.revision++;
    if (this.lower[column] > this.upper[column]) this.raiseBound(Infinity);
  }

  addLead(values: Float64Array): void {
    if (this.leads.push(values) > MOST_LEADS) this.leads.shift();
  }

  addConflict(conflict: Conflict): void {
    if (this.conflicts.length === MOST_CONFLICTS) return;
    watcher?.nogood(this, { index: conflict.bounds, value: conflict.values }, conflict.bounds.length);
    this.conflicts.push(conflict);
    this.revision++;
  }

  /** Reduced-cost fixing: narrows each integer to where the root's reduced cost keeps it within the cutoff. */
  fixByReducedCost({ problem, objective, values, reducedCosts }: Root): void {
    const room = Math.max(0, this.cutoff() - objective);
    if (room === Infinity) return;
    charge(Work.Pass, this.integers.length);
    for (const j of this.integers) {
      const rate = reducedCosts[j];
      const reach = Math.floor((room + FIXING_MARGIN * (1 + Math.abs(rate))) / Math.abs(rate));
      if (rate > 0 && values[j] === problem.lower[j]) this.tighten(j, -Infinity, values[j] + reach);
      if (rate < 0 && values[j] === problem.upper[j]) this.tighten(j, values[j] - reach, Infinity);
    }
  }

  news(): News {
    this.best();
    const { pool, bound, lower, upper, conflicts, relaxation } = this;
    return { solutions: [...pool], bound, lower, upper, conflicts: [...conflicts], relaxation };
  }

  /** The news must be of this problem, and its solutions checked. */
  merge({ solutions = [], bound = -Infinity, lower, upper, conflicts = [], relaxation }: News): void {
    this.best();
    for (const solution of solutions) this.add(solution);
    this.raiseBound(bound);
    if (lower && upper) for (const j of this.integers) this.tighten(j, lower[j], upper[j]);
    const known = new Set(conflicts.length > 0 ? this.conflicts.map(keyOf) : []);
    for (const conflict of conflicts) if (!known.has(keyOf(conflict))) this.addConflict(conflict);
    if (relaxation && relaxation.milliseconds >= this.relaxation.milliseconds) this.relaxation = relaxation;
  }

  private add(solution: Solution): void {
    const { pool, integers } = this;
    const twin = pool.findIndex(({ values }) => integers.every((j) => values[j] === solution.values[j]));
    if (twin >= 0 && pool[twin].objective <= solution.objective) return;
    if (twin >= 0) pool.splice(twin, 1);
    const place = pool.findLastIndex(({ objective }) => objective > solution.objective) + 1;
    pool.splice(place, 0, solution);
    if (pool.length > Math.min(POOL_SIZE, Math.max(1, POOL_VALUES / this.problem.columns))) pool.shift();
    if (solution !== pool[pool.length - 1]) return;
    this.lastImproved = now();
    this.endIfProved();
    if (this.root && !this.ending) this.fixByReducedCost(this.root);
  }

  private endIfProved(): void {
    const best = this.best();
    const closed = best !== undefined && gapClosed(best.objective, this.bound, this.settings.gap);
    if (closed) this.ending ??= "exhausted";
    else if (!this.ending && this.bound >= this.cutoff()) {
      this.ending = "exhausted";
      this.raiseBound(Infinity);
    }
  }

  /** A gain of no more than this, from an objective, is within a relaxation's own error. */
  noise(objective: number): number {
    return objective === Infinity ? 0 : this.leastGain + LEAST_SHARE * Math.abs(objective);
  }
}

function keyOf({ bounds, values }: Conflict): string {
  return `${bounds} ${values}`;
}
