import { INTEGER_TOLERANCE } from "../core/tolerances.ts";
import type { Solution } from "../engine.ts";
import { Domain } from "../propagation/domain.ts";
import type { Context } from "./context.ts";
import { hasPoint, type Outcome, Relaxation } from "./relaxation.ts";
import type { Start } from "./root.ts";

/** The relaxation under propagated bounds: what the walk and the tree both move through. */
export class Subproblem {
  readonly relaxation: Relaxation;
  /** False where propagation alone shows that there is no solution. */
  readonly consistent: boolean;
  readonly x: Float64Array;
  private readonly domain: Domain;

  constructor(
    readonly context: Context,
    private readonly start: Start,
  ) {
    this.relaxation = new Relaxation(context);
    this.x = this.relaxation.partition.x;
    this.domain = new Domain(context.problem);
    this.consistent = this.domain.propagate();
    this.restart();
  }

  /** Returns to the root's bounds, point and basis. */
  restart(): void {
    this.undo();
    this.resetPoint();
  }

  resetPoint(): void {
    this.relaxation.partition.load(this.start.values, this.start.basic);
  }

  mark(): number {
    return this.domain.level;
  }

  undo(mark = 0): void {
    this.domain.backtrackTo(mark);
  }

  /** Holds a variable at `target` or beyond it, and propagates. False where that leaves no solution. */
  restrict(variable: number, target: number, up: boolean): boolean {
    return this.domain.decide(2 * variable + (up ? 0 : 1), target);
  }

  fix(variable: number, value: number): boolean {
    return this.restrict(variable, value, true) && this.restrict(variable, value, false);
  }

  solve(cutoff = Infinity, effort = Infinity): Outcome {
    this.passBounds();
    return this.relaxation.solve(cutoff, effort);
  }

  /** Gives the relaxation the domain's bounds. Those that the rows imply for a continuous variable only add degeneracy. */
  passBounds(): void {
    const { lower, upper } = this.relaxation.partition;
    for (const j of this.context.integers) {
      lower[j] = this.domain.lower[j];
      upper[j] = this.domain.upper[j];
    }
  }

  /** The integer variables that are not whole, by more than `tolerance`. */
  fractional(tolerance = INTEGER_TOLERANCE): number[] {
    const { x, domain } = this;
    return this.context.integers.filter(
      (j) => Math.abs(x[j] - Math.round(x[j])) > tolerance && x[j] > domain.lower[j] && x[j] < domain.upper[j],
    );
  }

  /** The solution at a point with no fractional variable. The rest are optimised again unless nothing would change. */
  settle(outcome: Outcome): Solution | undefined {
    const { relaxation, x, context } = this;
    if (outcome !== "stalled" && relaxation.isIntegral()) return relaxation.solution();
    const { lower, upper } = relaxation.partition;
    for (const j of context.integers) lower[j] = upper[j] = Math.round(x[j]);
    return hasPoint(relaxation.solve()) ? relaxation.solution() : undefined;
  }
}
