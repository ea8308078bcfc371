// A primal-dual interior point method, for LPs and convex QPs.
import type { SparseMatrix } from "../../../model/sparse.ts";
import { chargePasses } from "../../core/clock.ts";
import type { Approximate } from "../../core/findings.ts";
import { activitiesOf, type Problem } from "../../core/problem.ts";
import type { Steps } from "../cholesky/cholesky.ts";
import { never } from "../simplex/instance.ts";
import { chooseElimination, type Elimination } from "./elimination.ts";
import { type Ending, Path } from "./path.ts";
import { StandardForm } from "./standard-form.ts";

/**
 * `limit` can be resumed. `stalled` is numerical trouble, perhaps very near the optimum. `infeasible` and `unbounded` say
 * that the iterates run away as they then do, and prove nothing.
 */
export type BarrierStatus = Ending | "optimal" | "limit" | "too-large";

/** Minimises `offset + cost·x + ½ xᵀ quadratic x` over a problem's relaxation. */
export class Barrier {
  /** Asked about every millisecond of a factorization, and between solves. */
  interrupted: () => boolean = never;

  private readonly form: StandardForm;
  private readonly analysis: Steps<Elimination | undefined>;
  private elimination: Elimination | undefined;
  private isAnalyzed = false;
  private path: Path | undefined;
  private following: Steps<Ending> | undefined;
  private polishing: Steps<void> | undefined;
  private ending: Ending | undefined;

  /**
   * `quadratic` is convex, has both triangles, and may lack its last lines. No bounds or sides may cross. A factorization
   * that would take longer than `mostMilliseconds` counts as too large.
   */
  constructor(
    readonly problem: Problem,
    private readonly quadratic?: SparseMatrix,
    mostMilliseconds = Infinity,
  ) {
    this.form = new StandardForm(problem, quadratic);
    this.analysis = chooseElimination(this.form, mostMilliseconds);
  }

  get iterations(): number {
    return this.path?.iterations ?? 0;
  }

  /** Of the best point so far: the largest of its relative errors, with those in rows and reduced costs weighing more. */
  get error(): number {
    return this.path?.error ?? Infinity;
  }

  /** Hands its memory to the next one. Call it once, as the last thing but for `point`. */
  release(): void {
    this.elimination?.cholesky.release();
  }

  /** Orders the system, and predicts the milliseconds of an iteration. Infinity if too large, and nothing if interrupted. */
  analyze(): number | undefined {
    while (!this.isAnalyzed) {
      const step = this.analysis.next();
      if (step.done) [this.isAnalyzed, this.elimination] = [true, step.value];
      else if (this.interrupted()) return undefined;
    }
    const { elimination } = this;
    return elimination ? elimination.factorMilliseconds + elimination.restMilliseconds : Infinity;
  }

  /** Iterates until `error` is within the tolerance. It may be called again with a finer one. */
  solve(tolerance: number): BarrierStatus {
    if (this.analyze() === undefined) return "limit";
    if (!this.elimination) return "too-large";
    this.path ??= new Path(this.form, this.elimination);
    this.following ??= this.path.follow();
    while (this.error > tolerance) {
      if (this.ending) return this.ending;
      const step = this.following.next();
      if (step.done) this.ending = step.value;
      else if (this.error > tolerance && this.interrupted()) return "limit";
    }
    return "optimal";
  }

  /** Once a solve has ended, tries for a point that meets its bounds exactly. False if interrupted: it can be resumed. */
  polish(): boolean {
    this.polishing ??= this.path?.polish();
    while (this.polishing && !this.polishing.next().done) if (this.interrupted()) return false;
    this.polishing = undefined;
    return true;
  }

  /** The best point so far, in the problem's own units. There is none while `error` is infinite. */
  point(): Approximate {
    const { problem, quadratic, form } = this;
    const { best } = this.path as Path;
    const [values, duals] = [form.valuesOf(best.x), form.dualsOf(best.y)];
    const reducedCosts = activitiesOf(problem.byRow, problem.columns, duals);
    const slopes =
      quadratic && activitiesOf(quadratic, problem.columns, values.subarray(0, quadratic.start.length - 1));
    let objective = problem.offset;
    for (let j = 0; j < values.length; j++) {
      const slope = slopes ? slopes[j] : 0;
      objective += (problem.cost[j] + slope / 2) * values[j];
      reducedCosts[j] = problem.cost[j] + slope - reducedCosts[j];
    }
    chargePasses(problem, 0.3);
    return { values, duals, reducedCosts, objective, error: this.error };
  }
}
