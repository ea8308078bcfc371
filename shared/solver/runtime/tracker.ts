import { checkSolution } from "../../model/check.ts";
import type { Model } from "../../model/model.ts";
import { gapClosed, zeroed } from "../core/gap.ts";
import { signOf } from "../core/result-of.ts";
import type { Solution, Work } from "../engine.ts";
import type { Box } from "../reformulate/box.ts";
import { type Parts, takeApart } from "../reformulate/formulation.ts";
import type { Job, Link } from "./messages.ts";

/** Bounds and counts of work change far more often than anyone wants to hear. */
const REPORT_MILLISECONDS = 50;
/** A solution has to be better by this, relative to its objective, or it is the same one with other rounding errors. */
const IMPROVEMENT = 1e-9;

export function improves(objective: number, best: Solution | undefined): boolean {
  return !best || objective < best.objective - IMPROVEMENT * Math.abs(best.objective);
}

/** One solver's best solution and bound for the model itself. Nothing gets past it unchecked. */
export class Tracker {
  readonly work: Work = { lpIterations: 0, pivots: 0, steps: 0 };
  readonly parts: Parts;
  readonly began = performance.now();
  best: Solution | undefined;
  bound: number;
  /** Whether a walk has been reported. */
  walked = false;
  /** Milliseconds spent on repairing points that the checker refused. */
  repairTime = 0;
  /** Once the model is proved unbounded: a box that has a solution, and in which the objective has no limit. */
  runaway: Box | undefined;
  private reportedWork: Work = { ...this.work };
  private reportedBound: number;
  private nextReport = 0;

  constructor(
    readonly model: Model,
    readonly job: Job,
    readonly link: Link,
  ) {
    this.parts = takeApart(model);
    this.best = job.best;
    this.bound = job.bound;
    this.reportedBound = job.bound;
  }

  /** Checks a point, and publishes it if it is the best so far. The array must not change afterwards. */
  submit(values: Float64Array, foundBy: string): Solution & { readonly feasible: boolean } {
    const { feasible, objective } = checkSolution(this.model, values);
    const solution = { objective: signOf(this.model) * objective, values };
    if (feasible && improves(solution.objective, this.best)) this.publish(solution, foundBy);
    return { ...solution, feasible };
  }

  /** For a solution that has passed the checker and is better than the best. */
  publish(solution: Solution, foundBy: string): void {
    this.best = solution;
    this.link.report({ kind: "solution", solution, foundBy });
  }

  raiseBound(bound: number): void {
    const capped = Math.min(zeroed(bound), this.best?.objective ?? Infinity);
    if (!(capped > this.bound && capped < Infinity)) return;
    this.bound = capped;
    if (this.reportedBound === -Infinity || performance.now() >= this.nextReport) this.flush();
  }

  /** Whether nothing at or above `bound` could beat the best solution by more than the gap. */
  closes(bound: number): boolean {
    const { best } = this;
    return best !== undefined && (bound >= best.objective || gapClosed(best.objective, bound, this.job.options.gap));
  }

  /** Takes in what other workers have found. */
  poll(): void {
    for (let shared = this.link.poll(); shared; shared = this.link.poll()) {
      if (!this.best || shared.objective < this.best.objective) this.best = shared;
    }
  }

  stopped(deadline: number): boolean {
    const now = performance.now();
    if (now >= this.nextReport) this.flush();
    this.poll();
    if (now >= deadline || this.link.cancelled()) return true;
    return this.best !== undefined && (this.job.options.first || this.closes(this.bound));
  }

  /** Reports the bound and the work that the host has not heard of yet. */
  flush(): void {
    const { bound, work, reportedWork, link } = this;
    this.nextReport = performance.now() + REPORT_MILLISECONDS;
    if (bound > this.reportedBound) link.report({ kind: "bound", bound });
    this.reportedBound = bound;
    const lpIterations = work.lpIterations - reportedWork.lpIterations;
    const pivots = work.pivots - reportedWork.pivots;
    const steps = work.steps - reportedWork.steps;
    this.reportedWork = { ...work };
    if (lpIterations + pivots + steps > 0) link.report({ kind: "work", work: { lpIterations, pivots, steps } });
  }
}
