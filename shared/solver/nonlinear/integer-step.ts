import { Sums } from "../../model/sums.ts";
import type { Random } from "../core/random.ts";
import { type Partition, Role } from "./partition.ts";

/** A basic variable this far outside its bounds is driven back. */
const FEASIBILITY = 1e-9;
/** One that nothing can drive back may stay this far outside: a tenth of what the checker allows. */
const TOLERATED = 1e-7;
/** The share of a bound's size that is added to both tolerances, for the rounding in large values. */
const ROUNDING = 1e-13;
/** Smaller entries of a tableau row are not pivots. */
const PIVOT = 1e-9;
/** Nor are entries below this share of the largest candidate, while they can be passed over. */
const RELATIVE_PIVOT = 1e-5;
/** A row's weight in a proof is rounding error below this share of the largest. */
const NOISE = 1e-12;
/** Reduced gradients are raised at random by about this share, so that ties cannot make the exchanges cycle. */
const PERTURBATION = 1e-7;
/** Past so many exchanges, a step is going round in circles. */
const EXCHANGES = { base: 1000, perVariable: 20 };

/**
 * Brings the point back within bounds that have changed, losing as little as it can of the objective's tangent plane.
 * With the bound of one integer variable moved to its target this is the integer step: price its row (34, 35), release
 * the variable with the least `|d / α|` (36, 37), exchange, and do the same for each basic that this takes past a bound.
 */
export class IntegerStep {
  /** The first variable that the last step released, or -1. */
  released = -1;
  exchanges = 0;
  /** What moving each variable off its bound loses for each unit. */
  private readonly loss: Float64Array;
  private readonly tolerated: Uint8Array;

  constructor(
    private readonly partition: Partition,
    private readonly random: Random,
    private readonly stopped: () => boolean,
  ) {
    this.loss = new Float64Array(partition.x.length);
    this.tolerated = new Uint8Array(partition.problem.rows);
  }

  /** `infeasible` is proved by a row of the tableau. */
  run(): "feasible" | "infeasible" | "stalled" {
    const { partition } = this;
    const { x, lower, upper, basic } = partition;
    this.released = -1;
    this.exchanges = 0;
    this.tolerated.fill(0);
    partition.enforceBounds();
    const limit = EXCHANGES.base + EXCHANGES.perVariable * x.length;
    let retried = false;
    for (let iteration = 0; iteration < limit; iteration++) {
      const position = this.chooseLeaving(iteration > x.length);
      if (position < 0) return "feasible";
      if (this.stopped()) break;
      if (iteration === 0) this.estimateLosses();
      const leaving = basic[position];
      const target = x[leaving] < lower[leaving] ? lower[leaving] : upper[leaving];
      const distance = target - x[leaving];
      partition.priceRow(position);
      const entering = this.chooseEntering(distance);
      if (entering >= 0) {
        this.updateLosses(entering, leaving, distance);
        partition.drive(position, entering, target);
        if (this.exchanges++ === 0) this.released = entering;
      } else if (Math.abs(distance) <= TOLERATED + ROUNDING * Math.abs(target)) this.tolerated[position] = 1;
      else if (this.isOutOfReach(leaving, distance)) return "infeasible";
      else if (retried) break;
      else {
        retried = true;
        partition.refactor();
      }
    }
    return "stalled";
  }

  private chooseLeaving(atRandom: boolean): number {
    const { x, lower, upper, basic } = this.partition;
    let worst = -1;
    let worstScore = 0;
    for (let i = 0; i < basic.length; i++) {
      const j = basic[i];
      const excess = Math.max(lower[j] - x[j], x[j] - upper[j]);
      if (excess <= (this.tolerated[i] ? TOLERATED : FEASIBILITY) + ROUNDING * Math.abs(x[j])) continue;
      const score = atRandom ? 1 + this.random.next() : excess;
      if (score <= worstScore) continue;
      worst = i;
      worstScore = score;
    }
    return worst;
  }

  private estimateLosses(): void {
    const { x, lower, upper, reduced } = this.partition;
    for (let j = 0; j < x.length; j++) {
      if (lower[j] === upper[j]) continue;
      const loss = x[j] === lower[j] ? reduced[j] : -reduced[j];
      const atBound = x[j] === lower[j] || x[j] === upper[j];
      this.loss[j] = atBound ? (loss > 0 && loss < Infinity ? loss : PERTURBATION) : 0;
      this.loss[j] *= 1 + PERTURBATION * this.random.next();
    }
  }

  /** How far variable `j` can move in the direction that takes the leaving variable the way of `distance`. */
  private roomOf(j: number, distance: number): number {
    const { x, lower, upper, row } = this.partition;
    return row[j] * distance < 0 ? upper[j] - x[j] : x[j] - lower[j];
  }

  /** Rule 2. Variables between their bounds lose nothing, so they go first: the one that can do most of the move. */
  private chooseEntering(distance: number): number {
    const { row, role } = this.partition;
    let largest = 0;
    for (let j = 0; j < row.length; j++) {
      const size = Math.abs(row[j]);
      if (size > largest && role[j] !== Role.basic && this.roomOf(j, distance) > 0) largest = size;
    }
    const least = Math.max(PIVOT, RELATIVE_PIVOT * largest);
    let best = -1;
    let bestRatio = Infinity;
    let bestReach = 0;
    for (let j = 0; j < row.length; j++) {
      const size = Math.abs(row[j]);
      if (size < least || role[j] === Role.basic) continue;
      const room = this.roomOf(j, distance);
      if (!(room > 0)) continue;
      const ratio = role[j] === Role.superbasic ? -1 : this.loss[j] / size;
      const reach = size * Math.min(1, (size * room) / Math.abs(distance));
      if (ratio > bestRatio || (ratio === bestRatio && reach <= bestReach)) continue;
      best = j;
      bestRatio = ratio;
      bestReach = reach;
    }
    return best;
  }

  private updateLosses(entering: number, leaving: number, distance: number): void {
    const { row, role, x, lower, upper } = this.partition;
    const { loss } = this;
    const ratio = role[entering] === Role.superbasic ? 0 : loss[entering] / Math.abs(row[entering]);
    for (let j = 0; j < row.length && ratio > 0; j++) {
      if (row[j] === 0 || (x[j] !== lower[j] && x[j] !== upper[j])) continue;
      const change = ratio * Math.abs(row[j]);
      loss[j] = this.roomOf(j, distance) > 0 ? Math.max(loss[j] - change, PERTURBATION * loss[j]) : loss[j] + change;
    }
    loss[leaving] = ratio + PERTURBATION * PERTURBATION * (1 + this.random.next());
  }

  /** Sums the problem's own rows as the tableau's row says, so that the proof does not rest on the factorization. */
  private isOutOfReach(leaving: number, distance: number): boolean {
    const { row, role, lower, upper, problem } = this.partition;
    const { columns, rows, byColumn } = problem;
    const weights = new Float64Array(rows).map((_, i) => {
      const j = columns + i;
      const weight = j === leaving ? 1 : role[j] === Role.basic ? 0 : row[j];
      return Number.isFinite(weight * distance > 0 ? lower[j] : upper[j]) ? Math.sign(distance) * weight : 0;
    });
    const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
    for (let i = 0; i < rows; i++) if (Math.abs(weights[i]) < NOISE * largest) weights[i] = 0;
    const sums = new Sums(columns).addTransposed(byColumn, weights);
    // Every solution has a sum of zero, and this is the least that the bounds allow.
    let least = 0;
    for (let j = 0; j < row.length; j++) {
      const rate = j < columns ? sums.beyond(j, PIVOT) : weights[j - columns];
      if (rate !== 0) least += rate * (rate > 0 ? lower[j] : upper[j]);
    }
    return least > 0.5 * Math.abs(distance);
  }
}
