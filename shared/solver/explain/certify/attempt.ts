import type { Model } from "../../../model/model.ts";
import type { SparseMatrix } from "../../../model/sparse.ts";
import { rounded } from "../../core/points.ts";
import type { Problem } from "../../core/problem.ts";
import { activitiesOf } from "../../core/problem.ts";
import { signOf } from "../../core/result-of.ts";
import { Barrier } from "../../lp/barrier/barrier.ts";
import type { LpStatus } from "../../lp/simplex/simplex.ts";
import type { Box } from "../../reformulate/box.ts";
import { faintRowsOf } from "../../reformulate/faint-rows.ts";
import { basisAt, statusesAt } from "../../reformulate/fixed-lp.ts";
import { relaxationOf } from "../../reformulate/formulation.ts";
import { inUnits, over, times, type Units } from "../../reformulate/units.ts";
import { type Answer, answersTo, askHighs, type Means, type Start } from "./accurate-lp.ts";
import { changed, elastic, optimalityConditions, raysOf, widened } from "./auxiliary.ts";
import { cleaned, type Evidence } from "./evidence.ts";

/** Guesses at how near to a bound, relatively, a quadratic's solution lies where that bound binds. */
const BINDING = [1e-9, 1e-6, 1e-12];
/** The errors at which an interior point is put to the checker. */
const INTERIOR = [1e-6, 1e-9, 1e-12];
/** HiGHS's quadratic solver cannot be interrupted, so it is asked only up to this many rows and columns. */
const SMALL_QUADRATIC = 1000;

/** One way of looking for a certificate: in some units, and by some means. What it finds goes to the evidence. */
export class Attempt {
  private readonly scaled: Model;
  private readonly lp: Problem;
  private readonly meetsFaintRows: (values: Float64Array) => boolean;

  constructor(
    private readonly evidence: Evidence,
    private readonly units: Units,
    private readonly means: Means,
  ) {
    this.scaled = inUnits(evidence.model, units);
    this.lp = relaxationOf(this.scaled);
    this.meetsFaintRows = faintRowsOf(this.scaled);
  }

  /** Looks for a point of the relaxation, or for Farkas multipliers. Says whether the relaxation seems to have a point. */
  feasibility(basis?: Uint8Array): boolean {
    const { lp, evidence } = this;
    const solved = () => evidence.best !== undefined;
    const take = (answer: Answer) => (answer.status === "infeasible" ? this.farkas(answer) : this.point(answer.values));
    const status = this.solve(changed(lp, { cost: new Float64Array(lp.columns) }), basis, take, solved);
    if (status === "optimal" || solved()) return true;
    const takeBoth = (answer: Answer) => {
      this.point(answer.values);
      this.farkas(answer);
    };
    this.solve(elastic(lp), undefined, takeBoth, solved);
    return solved();
  }

  /** Solves the LP for a solution and its duals. With `loose`, around a solution that the exact rows may not allow. */
  linear(from?: Start, loose = false): void {
    const { column, row, objective } = this.units;
    const isNear = from && "duals" in from;
    const start = isNear ? { values: over(from.values, column), duals: over(from.duals, row, 1 / objective) } : from;
    const best = this.best();
    const lp = loose && best ? widened(this.lp, best) : this.lp;
    this.solve(lp, start ?? (best && basisAt(lp, best)), (answer) => {
      if (answer.status === "infeasible") return this.farkas(answer);
      this.point(answer.values);
      if (answer.status === "optimal") this.duals(answer.duals);
    });
  }

  /** Solves a convex quadratic by the interior point method, ever more accurately. */
  interior(quadratic: SparseMatrix): void {
    const { evidence, means } = this;
    if (evidence.status() || means.withHighs) return;
    const barrier = new Barrier(this.lp, this.hessianOf(quadratic));
    barrier.interrupted = means.stopped;
    const take = (): void => {
      if (evidence.status() || barrier.error === Infinity) return;
      const { values, duals } = barrier.point();
      this.point(values);
      this.duals(duals, values);
    };
    for (const tolerance of INTERIOR) if (!evidence.status() && barrier.solve(tolerance) !== "limit") take();
    if (!evidence.status() && !means.stopped() && barrier.polish()) take();
    barrier.release();
  }

  /** Looks for duals of a convex quadratic at the best solution, and for the exact optimum near it. */
  quadratic(quadratic: SparseMatrix): void {
    const { lp, evidence, means } = this;
    if (evidence.status()) return;
    const hessian = this.hessianOf(quadratic);
    const guess = lp.columns + lp.rows <= SMALL_QUADRATIC ? askHighs(lp, means, hessian) : undefined;
    if (guess) this.point(guess.values);
    const point = guess?.status === "optimal" ? guess.values : this.best();
    if (!point) return;
    for (const margin of BINDING) {
      if (evidence.status()) return;
      const conditions = optimalityConditions(lp, hessian, statusesAt(lp, point, margin));
      this.solve(conditions.lp, conditions.basis, ({ status, values }) => {
        for (const clean of status === "optimal" ? cleaned(values) : []) {
          if (evidence.status()) return;
          this.point(clean.subarray(0, lp.columns));
          this.duals(clean.subarray(lp.columns), clean.subarray(0, lp.columns));
        }
      });
    }
    const gradient = activitiesOf(hessian, lp.columns, point).map((rate, j) => rate + lp.cost[j]);
    this.solve(changed(widened(lp, point), { cost: gradient }), basisAt(lp, point), ({ status, duals }) => {
      if (status === "optimal") this.duals(duals, point);
    });
  }

  /** Looks for a ray from a solution, within a box. Both are in the model's own units. */
  ray(point: Float64Array, box?: Box): void {
    const { lp, scaled, units, evidence } = this;
    const [rowLower, rowUpper] = [lp.rowLower.slice(), lp.rowUpper.slice()];
    for (const { row, column, value } of scaled.indicators) {
      if (point[column] === value) [rowLower[row], rowUpper[row]] = [scaled.rowLower[row], scaled.rowUpper[row]];
    }
    // Only whether a bound is finite matters, so the box needs no change of units.
    const rays = raysOf(changed(lp, { rowLower, rowUpper, ...box }), scaled);
    if (!rays) return;
    this.solve(rays.lp, undefined, ({ status, values }) => {
      for (const ray of status === "optimal" ? cleaned(rays.rayOf(values)) : []) {
        if (!evidence.status()) evidence.offerRay(point, times(ray, units.column));
      }
    });
  }

  /** Hands on ever better answers until there is a verdict, or enough. Returns the last status, or `optimal` if any was. */
  private solve(lp: Problem, start: Start | undefined, take: (answer: Answer) => void, enough = () => false) {
    let status: LpStatus = "limit";
    for (const answer of this.evidence.status() ? [] : answersTo(lp, this.means, start)) {
      if (status !== "optimal") status = answer.status;
      take(answer);
      if (this.evidence.status() || enough()) break;
    }
    return status;
  }

  private hessianOf(quadratic: SparseMatrix): SparseMatrix {
    return { ...quadratic, value: (this.scaled.quadratic ?? quadratic).value.map((q) => signOf(this.scaled) * q) };
  }

  private best(): Float64Array | undefined {
    const { best } = this.evidence;
    return best && over(best.values, this.units.column);
  }

  private point(values: Float64Array): void {
    for (const tidy of [true, false]) {
      const point = rounded(this.lp, values, tidy);
      if (!point || (this.meetsFaintRows(point) && this.evidence.offerPoint(times(point, this.units.column)))) return;
    }
  }

  private duals(duals: Float64Array, at?: Float64Array): void {
    const { evidence, units } = this;
    for (const clean of cleaned(duals)) {
      if (evidence.status()) return;
      evidence.offerDuals(times(clean, units.row, 1 / units.objective), at && times(at, units.column));
    }
  }

  private farkas({ duals }: Answer): void {
    for (const clean of cleaned(duals)) {
      for (const sign of [1, -1])
        if (!this.evidence.status()) this.evidence.offerFarkas(times(clean, this.units.row, sign));
    }
  }
}
