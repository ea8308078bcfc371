import { isLinear } from "../../model/model.ts";
import { nearlyFeasible, rounded } from "../core/points.ts";
import { objectiveOf } from "../core/problem.ts";
import type { Search, Solution, Step, Work } from "../engine.ts";
import { contains } from "../reformulate/box.ts";
import { ZERO } from "../reformulate/disjunction.ts";
import { solveFixedLp } from "../reformulate/fixed-lp.ts";
import type { Formulation } from "../reformulate/formulation.ts";
import type { Goal } from "./goal.ts";
import { improves } from "./tracker.ts";
import { nameWalk } from "./walk.ts";

/**
 * Once an engine's best point breaks a special constraint, it may go on for this long plus as long again as it has run.
 * A better point is a better guide to branching, but the time that it takes is lost.
 */
const PATIENCE_MILLISECONDS = 100;
/** Repairs may take this long in all, plus this share of the search's time. */
const REPAIR_MILLISECONDS = 200;
const REPAIR_SHARE = 0.1;

/** What an engine sees while it works on one formulation of the model. */
export class PartSearch implements Search {
  readonly method: "auto" | "pivot";
  readonly gap: number;
  readonly seed: number;
  readonly worker: number;
  readonly deadline: number;
  readonly work: Work;
  /** No point of the problem lies below this. */
  bound = -Infinity;
  /** The best point that is a solution to the engine, and none to the checker. */
  suspect: Solution | undefined;
  /** Whether a solution of the model has been found within the problem. */
  solved = false;
  private incumbent: Solution | undefined;
  private seen: Solution | undefined;
  private until: number;
  private readonly linear: boolean;
  private readonly began = performance.now();

  /** `elsewhere` bounds the rest of the goal's part. `cutoff` is the limit that the problem puts on its objective. */
  constructor(
    private readonly goal: Goal,
    private readonly formulation: Formulation,
    private readonly elsewhere: number,
    private readonly cutoff: number,
  ) {
    const { job, work, model } = goal.tracker;
    this.method = job.options.method;
    this.gap = job.options.gap;
    this.seed = job.options.seed;
    this.worker = job.worker;
    this.deadline = goal.deadline;
    this.until = goal.deadline;
    this.work = work;
    this.linear = goal.guide !== undefined || isLinear(model);
  }

  best(): Solution | undefined {
    const { tracker } = this.goal;
    tracker.poll();
    if (tracker.best && tracker.best !== this.seen) this.take(tracker.best);
    this.seen = tracker.best;
    return this.incumbent;
  }

  offer(point: Float64Array, strategy: string): boolean {
    const { tracker, credit } = this.goal;
    const { base } = tracker.parts;
    const before = this.best();
    if (this.linear && !improves(objectiveOf(this.formulation.problem, point), before)) return false;
    const tidy = rounded(base, point, true);
    if (!tidy) return false;
    const foundBy = !credit ? strategy : strategy.startsWith("highs") ? `highs-${credit}` : credit;
    let checked = tracker.submit(tidy, foundBy);
    if (!checked.feasible) checked = tracker.submit(rounded(base, point, false) ?? tidy, foundBy);
    if (checked.feasible) this.take(checked);
    else if (this.doubt(point, this.linear ? objectiveOf(this.formulation.problem, point) : checked.objective)) {
      this.repair(tidy, foundBy);
    }
    if (tracker.best?.values === checked.values) this.seen = tracker.best;
    return this.best() !== before;
  }

  raiseBound(bound: number): void {
    if (!(bound > this.bound) || this.goal.guide) return;
    this.bound = bound;
    if (this.goal.whole) this.goal.tracker.raiseBound(Math.min(bound, this.cutoff, this.elsewhere));
  }

  walked(relaxation: number, steps: readonly Step[]): void {
    const { tracker, whole } = this.goal;
    if (!whole || tracker.walked) return;
    tracker.walked = true;
    tracker.link.report({ kind: "walk", walk: nameWalk(tracker.model, this.formulation, relaxation, steps) });
  }

  stopped(): boolean {
    const { tracker, once } = this.goal;
    return tracker.stopped(this.until) || (once === true && this.solved) || tracker.closes(this.bound);
  }

  /** Gives the engine a solution of the model, if it lies within the problem and is the best there. */
  private take({ objective: own, values }: Solution): void {
    const { box, extension, problem } = this.formulation;
    if (!contains(box, values)) return;
    const point = extension.lift(values);
    const objective = this.goal.guide ? objectiveOf(problem, point) : own;
    this.solved = true;
    if (objective > this.cutoff || !improves(objective, this.incumbent)) return;
    this.incumbent = { objective, values: point };
    if (!this.suspect || objective <= this.suspect.objective) this.until = this.deadline;
  }

  /** Notes a point that the checker has refused, unless no engine could have taken it for a solution. */
  private doubt(point: Float64Array, objective: number): boolean {
    const { box, open, problem } = this.formulation;
    if (!Number.isFinite(objective) || !improves(objective, this.incumbent) || !nearlyFeasible(problem, point))
      return false;
    const suspect = { objective, values: point.slice() };
    if (improves(objective, this.suspect)) this.suspect = suspect;
    // The problem leaves that constraint out, so to the engine the point is as good as any.
    if (open.some((disjunction) => disjunction.violation(box, point) > ZERO)) this.incumbent = suspect;
    if (this.goal.tracker.parts.disjunctions.length > 0 && this.method === "auto") {
      const now = performance.now();
      this.until = Math.min(this.until, now + (now - this.began) + PATIENCE_MILLISECONDS);
    }
    return true;
  }

  /** Keeps a refused point's integers and choices, and solves for its continuous variables again. */
  private repair(values: Float64Array, foundBy: string): void {
    const { tracker } = this.goal;
    const { parts, model } = tracker;
    const began = performance.now();
    const allowance = REPAIR_SHARE * (began - tracker.began) + REPAIR_MILLISECONDS - tracker.repairTime;
    if (!isLinear(model) || allowance <= 0 || !parts.base.integer.includes(0)) return;
    const simplex = solveFixedLp(parts, values, () => tracker.stopped(Math.min(this.deadline, began + allowance)));
    const repaired = simplex && rounded(parts.base, simplex.readValues(new Float64Array(values.length)), true);
    simplex?.release();
    const checked = repaired && tracker.submit(repaired, foundBy);
    if (checked?.feasible) this.take(checked);
    tracker.repairTime += performance.now() - began;
  }
}
