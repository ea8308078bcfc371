import type { Random } from "../core/random.ts";
import { betterThan } from "./context.ts";
import { type Partition, Role } from "./partition.ts";
import { ProjectedNewton } from "./projected-newton.ts";
import { Stride } from "./stride.ts";

/** `diverged`: the objective was still falling very far out, and no ray proves that it falls forever. */
export type DescentEnding = "stationary" | "cut-off" | "unbounded" | "diverged" | "stalled";

/** A reduced gradient counts as zero below this share of the gradient's terms. */
const OPTIMALITY = 1e-11;
/** Where variables in very different units leave the bound short at that tolerance, it is multiplied by this. */
const FINER = 1e-4;
/** The least size that the gradient's terms are taken to have. */
const LEAST_SCALE = 1e-3;
/** Below this many tolerances, a reduced gradient is rounding error and does not carry a bound off to infinity. */
const NOISE_TOLERANCES = 100;
/** Where such errors add up to more than this share of the objective, there is no bound. */
const DOUBT = 1e-7;
/** With a smooth objective, a non-basic is released once the reduced gradient is this share of its own. */
const EARLY_RELEASE = 0.2;
/** After this many pricings, and each time they double, a descent with a crowd of super-basics moves all at once. */
const PROJECT_AFTER = 16;
const CROWD = 20;
/** After each this many pricings, a descent releases one more variable at a time. */
const BATCH_GROWTH = 6;
/** After this many steps of length zero in a row, pricing turns random, which breaks any cycle. */
const DEGENERATE_RUN = 50;
/** After this many steps that gain nothing, the reduced gradient is as small as arithmetic can make it. */
const IDLE_RUN = 4;
/** A full step that leaves more than these shares of the reduced gradient has `missed`, or has been `idle`. */
const LEFT = { missed: 0.1, idle: 0.5 };
/** The reduced Hessian is computed afresh after a miss for so many super-basics, since that costs as much. */
const SUPERBASICS_PER_MISS = 8;
/** Past so many iterations, a descent is going round in circles. */
const ITERATIONS = { base: 2000, perVariable: 100 };

/**
 * The reduced-gradient method (II.A to II.C): from a feasible point to a stationary one, through feasible points.
 *
 * 1. Multipliers: `Bᵀπ = g_B`, where `g` is the gradient.
 * 2. Pricing: once the reduced gradient `h = g_S − Sᵀπ` is small, the steepest non-basic becomes super-basic.
 * 3. Direction: `RᵀR p = −h`. For a convex quadratic that is the exact Newton step; otherwise BFGS updates correct `R`.
 * 4. Step: a super-basic that meets a bound becomes non-basic, and a basic that does is exchanged for a super-basic.
 */
export class Descent {
  readonly stride: Stride;
  private readonly projected: ProjectedNewton;
  private readonly step: Float64Array;
  private readonly change: Float64Array;
  /** Makes a row's multiplier comparable with a column's reduced gradient. */
  private readonly weight: Float64Array;
  /** Newton steps that missed since the reduced Hessian was last computed. */
  private misses = 0;

  constructor(
    private readonly partition: Partition,
    private readonly convex: boolean,
    private readonly random: Random,
    private readonly stopped: () => boolean,
  ) {
    const { columns, rows, byRow } = partition.problem;
    this.stride = new Stride(partition, convex);
    this.projected = new ProjectedNewton(partition, this.stride, stopped);
    this.step = new Float64Array(columns + 1);
    this.change = new Float64Array(columns + 1);
    this.weight = new Float64Array(columns + rows).fill(1, 0, columns);
    for (let i = 0; i < rows; i++) {
      for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
        this.weight[columns + i] = Math.max(this.weight[columns + i], Math.abs(byRow.value[p]));
      }
    }
  }

  /**
   * The partition must be feasible and evaluated. A convex descent ends early once its bound reaches `cutoff`, and any
   * descent stalls after about `effort` multiplications.
   */
  run(cutoff: number, effort = Infinity): DescentEnding {
    const { partition, stride } = this;
    const smooth = partition.objective.smooth !== undefined;
    const limit = ITERATIONS.base + ITERATIONS.perVariable * partition.x.length;
    let attainable = 0;
    let precision = 1;
    let degenerate = 0;
    let idle = 0;
    let pricings = 0;
    let projectAt = PROJECT_AFTER;
    let spent = 0;
    partition.price();
    for (let iteration = 0; iteration < limit && partition.value < Infinity && !this.stopped(); iteration++) {
      if (pricings >= projectAt && partition.superbasic.length >= CROWD) {
        if (this.projected.run(this.tolerance(), effort - spent)) partition.holdSuperbasics();
        spent += this.projected.effort;
        projectAt = 2 * pricings;
        continue;
      }
      const tolerance = Math.max(attainable, precision * this.tolerance());
      let residual = this.residual();
      if (residual <= tolerance || (smooth && degenerate === 0 && idle === 0)) {
        const entering = this.chooseEntering(tolerance, degenerate > DEGENERATE_RUN);
        if (entering < 0 && residual <= tolerance) {
          if (!this.convex || precision < 1 || this.bound() >= betterThan(partition.value)) return "stationary";
          precision = FINER;
          continue;
        }
        if (this.convex && partition.value >= cutoff && this.bound() >= cutoff) return "cut-off";
        const promise = entering < 0 ? 0 : this.steepness(entering);
        if (residual <= Math.max(tolerance, EARLY_RELEASE * promise)) {
          const company = degenerate > DEGENERATE_RUN || idle > 0 ? 0 : Math.floor(pricings++ / BATCH_GROWTH);
          this.release(entering, company, tolerance);
          residual = promise;
        }
      }
      const size = partition.superbasic.length;
      spent += size * size + partition.productEffort(size);
      if (spent > effort) break;
      const before = partition.value;
      const length = this.takeStep(smooth);
      if (typeof length === "string") return length;
      const gained = before - partition.value > Number.EPSILON * 8 * Math.abs(before);
      degenerate = stride.blocking >= 0 && !gained ? degenerate + 1 : 0;
      if (gained) idle = 0;
      if (stride.blocking >= 0) continue;
      const left = this.residual();
      if (left <= tolerance) continue;
      if (!gained && left > LEFT.idle * residual && ++idle >= IDLE_RUN) attainable = 2 * left;
      if (
        idle === 1 ||
        (left > LEFT.missed * residual && ++this.misses > 1 + partition.superbasic.length / SUPERBASICS_PER_MISS)
      ) {
        partition.recomputeHessian();
        this.misses = 0;
      }
    }
    return "stalled";
  }

  /**
   * The least that the objective's tangent plane reaches within the bounds, with the rows priced in. For a convex
   * objective this is a lower bound however far the descent has got.
   */
  bound(): number {
    const { x, lower, upper, reduced, value, problem } = this.partition;
    const noise = NOISE_TOLERANCES * this.tolerance();
    let bound = value;
    let doubt = 0;
    for (let j = 0; j < x.length; j++) {
      if (reduced[j] === 0) continue;
      const room = reduced[j] > 0 ? x[j] - lower[j] : upper[j] - x[j];
      const size = 1 + Math.abs(x[j]);
      if (room > size && this.steepness(j) <= noise) doubt += Math.abs(reduced[j]) * size;
      else bound -= Math.abs(reduced[j]) * room;
    }
    return doubt <= DOUBT * (1 + Math.abs(value) + Math.abs(problem.offset)) ? bound - doubt : -Infinity;
  }

  /** Releases `entering` and up to `company` of the next best, so that a long descent needs fewer Newton steps. */
  private release(entering: number, company: number, tolerance: number): void {
    const { partition } = this;
    let curved = partition.release(entering);
    for (let k = 0; k < company && curved && !partition.isFull(); k++) {
      const next = this.chooseEntering(tolerance, false);
      curved = next >= 0 && partition.release(next, true);
    }
  }

  /** One Newton step (19), cut short by the line search or by a bound. */
  private takeStep(smooth: boolean): number | DescentEnding {
    const { partition, step, change, stride } = this;
    const { superbasic, reduced, hessian } = partition;
    const size = superbasic.length;
    for (let k = 0; k < size; k++) step[k] = change[k] = -reduced[superbasic[k]];
    hessian.solveTransposed(step);
    let slope = 0;
    for (let k = 0; k < size; k++) slope -= step[k] * step[k];
    hessian.solve(step);
    const length = stride.take(partition.aim(step), slope);
    if (typeof length === "string") return length;
    if (length > 0 && (stride.blocking < 0 || smooth)) {
      partition.price();
      if (smooth || length !== 1) {
        for (let k = 0; k < size; k++) {
          step[k] *= length;
          change[k] += reduced[superbasic[k]];
        }
        if (stride.blocking < 0) hessian.learn(step, change);
      }
    }
    if (stride.blocking >= 0) {
      if (!partition.retire(stride.blocking, stride.boundMet())) return "stalled";
      partition.price();
    }
    return length;
  }

  /** Pricing (18): the non-basic whose move lowers the objective fastest. */
  private chooseEntering(tolerance: number, atRandom: boolean): number {
    const { x, lower, upper, reduced, role } = this.partition;
    let best = -1;
    let bestScore = 0;
    for (let j = 0; j < x.length; j++) {
      if (role[j] !== Role.nonbasic || (reduced[j] > 0 ? x[j] <= lower[j] : x[j] >= upper[j])) continue;
      const steepness = this.steepness(j);
      if (!(steepness > tolerance)) continue;
      const score = atRandom ? 1 + this.random.next() : steepness;
      if (score <= bestScore) continue;
      best = j;
      bestScore = score;
    }
    return best;
  }

  private steepness(j: number): number {
    return Math.abs(this.partition.reduced[j]) * this.weight[j];
  }

  /** The size of the reduced gradient (20). */
  private residual(): number {
    let largest = 0;
    for (const j of this.partition.superbasic) largest = Math.max(largest, this.steepness(j));
    return largest;
  }

  private tolerance(): number {
    const { problem, objective, gradient, x, role } = this.partition;
    let scale = LEAST_SCALE;
    for (let j = 0; j < problem.columns; j++) {
      if (role[j] === Role.nonbasic) continue;
      const terms = Math.abs(gradient[j]) + Math.abs(problem.cost[j]) + Math.abs(objective.diagonal[j] * x[j]);
      if (terms > scale) scale = terms;
    }
    return OPTIMALITY * scale;
  }
}
