import { type int, toInt } from "../../../model/portable.ts";
import { copyOfNumbers } from "../../core/arrays.ts";
import { charge, Work } from "../../core/tally.ts";
import type { Lp } from "../../lp/simplex/lp.ts";
import { IndexSet } from "./index-set.ts";
import { activityOf, costOf, snap, toleranceAt, typicalCostOf } from "./sums.ts";

/** A variable pressed against a bound sits out this many sweeps for each unit of pressure, up to the limit. */
const REST_PER_UNIT = 20;
const LONGEST_REST = 10;
/** What a sweep costs beyond the entries that it visits. */
const SWEEP_WORK = 50;

/**
 * A fractional point that descends, a variable at a time, on the augmented Lagrangian
 * `costWeight · c·x + Σ stiffness_i / 2 · distance(a_i·x + multiplier_i, [rowLower_i, rowUpper_i])²`.
 * It keeps its own rounding, and the number of rows which that violates.
 */
export class SoftPoint {
  private readonly values: Float64Array;
  /** Where each variable would have gone but for its bounds. Beyond a bound, the distance is a scaled reduced cost. */
  readonly wished: Float64Array;
  private readonly rounded: Float64Array;
  violations: int = 0;
  /** The best rounding since `forgetBest`: that with the fewest violations, and then the lowest cost. */
  readonly best: Float64Array;
  bestViolations: number = Infinity;
  bestCost: number = Infinity;
  /** Variables that moved in the last sweep. */
  moved: int = 0;

  private readonly problem: Lp;
  private roundedCost: number;
  /** The weight at which a typical cost moves its variable by one unit. */
  private readonly naturalWeight: number;
  private costWeight: number;
  private readonly stiffness: Float64Array;
  private readonly multiplier: Float64Array;
  /** Each row's activity plus its multiplier, and the derivative of its term. */
  private readonly shifted: Float64Array;
  private readonly force: Float64Array;
  /** The reciprocal of the most that the function curves along each variable. */
  private readonly softness: Float64Array;
  private readonly rest: Int32Array;
  private readonly roundedActivity: Float64Array;
  /** The columns in which `rounded` may differ from `best`. */
  private readonly changed: IndexSet;

  constructor(problem: Lp) {
    const { columns, rows, cost } = problem;
    this.problem = problem;
    this.values = new Float64Array(columns);
    snap(problem, this.values);
    this.roundedCost = costOf(problem, this.values);
    this.wished = copyOfNumbers(this.values, columns);
    this.rounded = copyOfNumbers(this.values, columns);
    this.best = copyOfNumbers(this.values, columns);
    this.changed = new IndexSet(columns);
    this.softness = new Float64Array(columns);
    this.rest = new Int32Array(columns);
    this.stiffness = new Float64Array(rows);
    this.multiplier = new Float64Array(rows);
    this.shifted = new Float64Array(rows);
    this.force = new Float64Array(rows);
    for (let i = 0; i < rows; i++) this.measureRow(i);
    this.roundedActivity = copyOfNumbers(this.shifted, rows);
    let curvature: number = 0;
    let priced = 0;
    for (let j = 0; j < columns; j++) {
      const own = this.curvatureOf(j);
      this.softness[j] = 1 / own;
      if (cost[j] === 0) continue;
      curvature += own;
      priced++;
    }
    this.naturalWeight = (priced > 0 ? curvature / priced : 1) / typicalCostOf(problem);
    this.costWeight = this.naturalWeight;
    this.updateMultipliers(0);
  }

  forgetBest(): void {
    this.bestViolations = Infinity;
    this.keepIfBest();
  }

  /** Sets the weight of the costs, as a share of the natural one, and scales the multipliers to match. */
  weighCosts(share: number): void {
    const { multiplier, shifted } = this;
    const factor = (share * this.naturalWeight) / this.costWeight;
    this.costWeight *= factor;
    for (let i = 0; i < multiplier.length; i++) {
      shifted[i] += (factor - 1) * multiplier[i];
      multiplier[i] *= factor;
    }
  }

  /** The step of the method of multipliers, cut to the share `rate`. */
  updateMultipliers(rate: number): void {
    const { multiplier, shifted, force, stiffness } = this;
    const { rows, rowLower, rowUpper } = this.problem;
    for (let i = 0; i < rows; i++) {
      const change = rate * (beyond(shifted[i], rowLower[i], rowUpper[i]) - multiplier[i]);
      multiplier[i] += change;
      shifted[i] += change;
      force[i] = stiffness[i] * beyond(shifted[i], rowLower[i], rowUpper[i]);
    }
  }

  /** Moves each variable once. `pull` draws integers to whole values: from 1 on, the function is concave between. */
  sweep(pull: number): void {
    const { values, wished, rounded, force, softness, rest, costWeight } = this;
    const { columns, cost, lower, upper, integer } = this.problem;
    const { start, index, value } = this.problem.byColumn;
    this.moved = 0;
    let entries = columns + 3 * force.length + SWEEP_WORK;
    for (let j = 0; j < columns; j++) {
      if (rest[j] > 0) {
        rest[j]--;
        continue;
      }
      let slope = costWeight * cost[j];
      for (let p = start[j], end = start[j + 1]; p < end; p++) slope += value[p] * force[index[p]];
      entries += start[j + 1] - start[j] + 4;
      const from = values[j];
      let step = -slope * softness[j];
      if (integer[j] === 1) {
        const off = from - rounded[j];
        if (off !== 0) step += pull * (off > 0 ? off - 0.5 : off + 0.5);
        else if (from === lower[j]) step -= pull / 2;
        else if (from === upper[j]) step += pull / 2;
        else step = beyond(step, -pull / 2, pull / 2);
      }
      wished[j] = from + step;
      let to = Math.min(upper[j], Math.max(lower[j], from + step));
      // The pull holds a general integer at the whole value that it was crossing.
      if (pull > 0 && integer[j] === 1 && (from - rounded[j]) * (to - rounded[j]) < 0) to = rounded[j];
      if (to === from) rest[j] = toInt(Math.min(LONGEST_REST, Math.abs(step) * REST_PER_UNIT));
      else this.move(j, to);
    }
    charge(Work.Sweep, entries);
  }

  private move(column: int, to: number): void {
    const { shifted, force, stiffness } = this;
    const { rowLower, rowUpper, integer } = this.problem;
    const { start, index, value } = this.problem.byColumn;
    const step = to - this.values[column];
    charge(Work.Sweep, 2 * (start[column + 1] - start[column]) + 4);
    this.values[column] = to;
    this.moved++;
    for (let p = start[column], end = start[column + 1]; p < end; p++) {
      const i = index[p];
      const activity = shifted[i] + value[p] * step;
      shifted[i] = activity;
      force[i] = stiffness[i] * beyond(activity, rowLower[i], rowUpper[i]);
    }
    if (integer[column] === 0) this.moveRounded(column, to);
    else if (Math.abs(to - this.rounded[column]) > 0.5) this.moveRounded(column, Math.floor(to + 0.5));
  }

  private moveRounded(column: int, to: number): void {
    const { start, index, value } = this.problem.byColumn;
    const step = to - this.rounded[column];
    for (let p = start[column], end = start[column + 1]; p < end; p++) {
      const i = index[p];
      const before = this.roundedActivity[i];
      this.roundedActivity[i] = before + value[p] * step;
      this.violations += this.violates(i, before + value[p] * step) - this.violates(i, before);
    }
    charge(Work.Sweep, 4 * (start[column + 1] - start[column]));
    this.rounded[column] = to;
    this.roundedCost += this.problem.cost[column] * step;
    this.changed.add(column);
    this.keepIfBest();
  }

  private keepIfBest(): void {
    const { violations, changed, best, rounded } = this;
    if (violations > this.bestViolations) return;
    if (violations === this.bestViolations && this.roundedCost >= this.bestCost) return;
    this.bestViolations = violations;
    this.bestCost = this.roundedCost;
    for (let k = 0; k < changed.size; k++) best[changed.items[k]] = rounded[changed.items[k]];
    changed.clear();
  }

  private violates(row: int, activity: number): int {
    const { rowLower, rowUpper } = this.problem;
    return Math.abs(beyond(activity, rowLower[row], rowUpper[row])) > toleranceAt(activity) ? 1 : 0;
  }

  private measureRow(row: int): void {
    const { start, value } = this.problem.byRow;
    let squares: number = 0;
    for (let p = start[row]; p < start[row + 1]; p++) squares += value[p] * value[p];
    this.stiffness[row] = squares > 0 ? (start[row + 1] - start[row]) / squares : 1;
    this.shifted[row] = activityOf(this.problem, this.values, row);
    this.violations += this.violates(row, this.shifted[row]);
  }

  private curvatureOf(column: int): number {
    const { start, index, value } = this.problem.byColumn;
    let sum: number = 0;
    for (let p = start[column]; p < start[column + 1]; p++) sum += this.stiffness[index[p]] * value[p] * value[p];
    return sum > 0 ? sum : 1;
  }
}

/** The signed distance from a value to an interval. */
function beyond(value: number, low: number, high: number): number {
  if (value > high) return value - high;
  return value < low ? value - low : 0;
}
