import type { Solution } from "../core/findings.ts";
import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { LpStatus } from "../lp/simplex/simplex.ts";
import { Node } from "../tree/node.ts";
import type { Context } from "./context.ts";
import { hasPoint, type Outcome, Relaxation } from "./relaxation.ts";

/**
 * The nonlinear relaxation under a stack of decisions. Each solve starts from the partition and reduced Hessian that
 * the last one left. Without convexity its "bound" is a local optimum, and a tree proves nothing but infeasibility.
 */
export class NodeNlp extends Node {
  readonly relaxation: Relaxation;
  readonly values: Float64Array;
  private outcome: Outcome = "failed";

  constructor(
    readonly context: Context,
    problem: Problem = context.problem,
  ) {
    super(problem, context.store);
    this.sound = problem === context.problem && !context.objective.smooth;
    this.relaxation = new Relaxation(context, problem);
    this.values = new Float64Array(problem.columns);
    this.resetPoint();
  }

  /** Returns to the root's point and basis. */
  resetPoint(): void {
    this.relaxation.partition.load(this.context.start.values, this.context.start.basic);
  }

  /** Gives the relaxation the domain's bounds. Those that the rows imply for a continuous variable only add degeneracy. */
  passBounds(): void {
    const { lower, upper } = this.relaxation.partition;
    for (const j of this.integers) {
      lower[j] = this.domain.lower[j];
      upper[j] = this.domain.upper[j];
    }
    for (const [j, bounds] of this.ruled) [lower[j], upper[j]] = bounds;
  }

  optimise(cutoff: number, effort = Infinity): Outcome {
    this.passBounds();
    this.outcome = this.relaxation.solve(cutoff, effort);
    this.values.set(this.relaxation.partition.x.subarray(0, this.values.length));
    return this.outcome;
  }

  solve(): LpStatus {
    const outcome = this.optimise(this.store.cutoff());
    if (outcome === "infeasible") return outcome;
    if (outcome === "unbounded" && this.relaxation.descent.stride.rayIsGeneral) return outcome;
    if ((outcome === "failed" || outcome === "stalled") && this.context.stopped()) return "limit";
    if (outcome !== "failed") return "optimal";
    this.resetPoint();
    return outcome;
  }

  objective(): number {
    return this.context.convex ? this.relaxation.descent.bound() : this.relaxation.partition.value;
  }

  listFractional(tolerance = INTEGER_TOLERANCE): number {
    const { values, domain, integers } = this;
    charge(Work.Pass, 4 * integers.length);
    this.fractionalCount = 0;
    for (const j of integers) {
      const x = values[j];
      const isFractional = Math.abs(x - Math.round(x)) > tolerance && x > domain.lower[j] && x < domain.upper[j];
      if (isFractional) this.fractional[this.fractionalCount++] = j;
    }
    return this.fractionalCount;
  }

  point(): Float64Array {
    return this.values;
  }

  /** The solution at a point with no fractional variable. The rest are optimised again unless nothing would change. */
  settle(): Solution | undefined {
    const { relaxation } = this;
    if (this.outcome !== "stalled" && relaxation.isIntegral()) return relaxation.solution();
    const { lower, upper } = relaxation.partition;
    for (const j of this.integers) lower[j] = upper[j] = Math.round(this.values[j]);
    return hasPoint(relaxation.solve()) ? relaxation.solution() : undefined;
  }

  offer(foundBy: string): boolean {
    // A tree drops a leaf that it could not settle, so the turn's end must not cut this short.
    const { deadline } = this.context;
    this.context.deadline = Infinity;
    const solution = this.settle();
    this.context.deadline = deadline;
    return solution !== undefined && this.context.offer(solution, foundBy);
  }

  /** The relaxation leaves no proof to learn from, and propagation's dead ends are too few to pay. */
  analyse(): boolean {
    return false;
  }

  interrupted(): boolean {
    return this.context.search.interrupted();
  }
}
