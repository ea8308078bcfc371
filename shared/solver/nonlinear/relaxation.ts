import type { Solution } from "../core/findings.ts";
import type { Problem } from "../core/problem.ts";
import type { Context } from "./context.ts";
import { Descent, type DescentEnding } from "./descent.ts";
import { IntegerStep } from "./integer-step.ts";
import { Partition, Role } from "./partition.ts";
import { ReducedHessian } from "./reduced-hessian.ts";

/** `infeasible` is proved; `failed` says only that no feasible point inside the domain was reached. */
export type Outcome = DescentEnding | "infeasible" | "failed";

export function hasPoint(outcome: Outcome): boolean {
  return outcome !== "infeasible" && outcome !== "failed";
}

/** Random starts tried where the objective has no value at the point and no slope leads into its domain. */
const DOMAIN_ATTEMPTS = 3;

/** The problem without integrality, solved again and again as its bounds change. */
export class Relaxation {
  readonly partition: Partition;
  readonly step: IntegerStep;
  readonly descent: Descent;
  private marked?: { x: Float64Array; reduced: Float64Array; superbasic: number[]; value: number };
  private readonly markedHessian = new ReducedHessian();

  constructor(
    private readonly context: Context,
    problem: Problem = context.problem,
  ) {
    const { objective, convex, store, random, stopped } = context;
    this.partition = new Partition(problem, objective, store.settings.counts);
    this.step = new IntegerStep(this.partition, random, stopped);
    this.descent = new Descent(this.partition, convex, random, stopped);
  }

  /** Restores feasibility, then optimises as `Descent.run` does. `centre` first moves well inside the objective's domain. */
  solve(cutoff = Infinity, effort = Infinity, centre = false): Outcome {
    const outcome = this.solveOnce(cutoff, effort, centre);
    if (outcome !== "stationary" || !this.partition.hasDrifted()) return outcome;
    this.partition.refactor();
    return this.solveOnce(cutoff, effort, false);
  }

  private solveOnce(cutoff: number, effort: number, centre: boolean): Outcome {
    const { partition } = this;
    for (let attempt = 0; ; attempt++) {
      const repaired = this.step.run();
      if (repaired !== "feasible") return repaired === "infeasible" ? repaired : "failed";
      partition.evaluate();
      if (centre || partition.value === Infinity) this.enterDomain();
      if (partition.value < Infinity) break;
      if (attempt === DOMAIN_ATTEMPTS || this.context.stopped()) return "failed";
      this.scatter(1, this.context.random.next());
    }
    const ending = this.descent.run(cutoff, effort);
    if (ending === "unbounded") this.reportRay();
    return partition.value < Infinity ? ending : "failed";
  }

  /** The columns' values, within their bounds. */
  point(): Float64Array {
    const { x, lower, upper, problem } = this.partition;
    const values = new Float64Array(problem.columns);
    for (let j = 0; j < values.length; j++) values[j] = Math.min(Math.max(x[j], lower[j]), upper[j]);
    return values;
  }

  isIntegral(): boolean {
    const { x } = this.partition;
    return this.context.integers.every((j) => Number.isInteger(x[j]));
  }

  solution(): Solution {
    return { objective: this.partition.value, values: this.point() };
  }

  /** Moves a `share` of the variables outside the basis at random, by up to `reach` of their ranges. */
  scatter(share: number, reach: number): void {
    const { x, lower, upper, role } = this.partition;
    const { random } = this.context;
    this.partition.holdSuperbasics();
    for (let j = 0; j < x.length; j++) {
      if (role[j] === Role.basic || lower[j] === upper[j] || random.next() > share) continue;
      const range = upper[j] - lower[j];
      const radius = reach * (range < Infinity ? range : (1 + Math.abs(x[j])) * 10 ** random.next());
      const from = Math.max(lower[j], x[j] - radius);
      x[j] = from + random.next() * (Math.min(upper[j], x[j] + radius) - from);
    }
  }

  /** Remembers the point and the partition, but not the bounds, for `rewind`. */
  mark(): void {
    const { x, reduced, superbasic, value, basis, hessian } = this.partition;
    this.marked = { x: x.slice(), reduced: reduced.slice(), superbasic: [...superbasic], value };
    this.markedHessian.copyFrom(hessian);
    basis.mark();
  }

  rewind(): void {
    const { partition, marked } = this;
    if (!marked) return;
    partition.x.set(marked.x);
    partition.reduced.set(marked.reduced);
    partition.value = marked.value;
    partition.superbasic.splice(0, Infinity, ...marked.superbasic);
    partition.hessian.copyFrom(this.markedHessian);
    if (partition.basis.rewind()) partition.assignRoles();
    else partition.holdSuperbasics();
  }

  private reportRay(): void {
    const { context } = this;
    const integral = this.isIntegral();
    if (integral) context.offer(this.solution(), "reduced-gradient");
    const { store } = context;
    store.ray = this.partition.direction.slice();
    // A branching rule may end the ray, so only the tree can follow it.
    if (store.rules.length === 0 && store.best() && (integral || this.descent.stride.rayIsGeneral)) store.runAway();
  }

  /** Minimises the distance from the objective's domain, by the same method. */
  private enterDomain(): void {
    const { partition } = this;
    const { objective, problem } = this.context;
    const { smooth } = objective;
    if (!smooth) return;
    partition.holdSuperbasics();
    partition.goal = {
      evaluate: (x, gradient) => smooth.violation(x, gradient.fill(0)),
      hessianTimes: (direction, result) => result.set(direction.subarray(0, problem.columns)),
    };
    partition.evaluate();
    this.descent.run(Infinity);
    partition.goal = objective;
    partition.holdSuperbasics();
    partition.evaluate();
  }
}
