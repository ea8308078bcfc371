import { copy, type int } from "../../../model/portable.ts";
import type { Lp, Matrix } from "../../lp/simplex/lp.ts";
import { IndexSet } from "./index-set.ts";
import type { Layout } from "./layout.ts";
import { activityOf, costOf } from "./sums.ts";

/** A violated row costs `breach`, one typical coefficient, on top of the amount, so that near misses get mended. */
function penalty(activity: number, low: number, high: number, breach: number): number {
  if (activity > high) return activity - high + breach;
  return activity < low ? low - activity + breach : 0;
}

/** A point within the bounds, with a weight on each row, which knows what any move does to the weighted violation. */
export class WeightedPoint {
  readonly problem: Lp;
  readonly values: Float64Array;
  readonly activity: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly weight: Float64Array;
  /** The step that flips a binary variable, +1 or -1, and 0 for any other variable. */
  readonly flip: Int8Array;
  readonly violated: IndexSet;
  /** Variables whose bounds let them lower the objective. */
  readonly improvable: IndexSet;
  /** Variables that have moved since the owner last cleared this set. */
  readonly moved: IndexSet;
  objective: number = 0;
  /** Matrix entries visited. */
  work: number = 0;

  private readonly typical: Float64Array;
  private readonly reach: Float64Array;
  /** For a binary variable, what its flip gains in the stored rows. */
  private readonly stored: Float64Array;
  private readonly live: Matrix;

  constructor(layout: Layout) {
    const { columns, rows } = layout.problem;
    this.problem = layout.problem;
    this.low = layout.low;
    this.high = layout.high;
    this.typical = layout.typical;
    this.reach = layout.reach;
    this.live = layout.live;
    this.flip = new Int8Array(columns);
    copy(this.flip, layout.binary);
    this.values = new Float64Array(columns);
    this.activity = new Float64Array(rows);
    this.weight = new Float64Array(rows);
    this.violated = new IndexSet(rows);
    this.improvable = new IndexSet(columns);
    this.moved = new IndexSet(columns);
    this.stored = new Float64Array(columns);
  }

  /** Goes to a point that is within the bounds and whole in the integers, and gives every row the same weight. */
  reset(to: Float64Array): void {
    const { problem, values, flip } = this;
    const { columns, rows, lower } = problem;
    copy(values, to);
    for (let j = 0; j < columns; j++) {
      if (flip[j] !== 0) flip[j] = values[j] === lower[j] ? 1 : -1;
      this.classify(j);
    }
    this.objective = costOf(problem, values);
    this.stored.fill(0);
    this.weight.fill(0);
    this.violated.clear();
    this.work += columns + problem.byRow.start[rows];
    for (let i = 0; i < rows; i++) this.resetRow(i);
  }

  /** How much the weighted violation falls if a variable moves by `step`, which for a binary must be its flip. */
  gain(column: int, step: number): number {
    const { activity, low, high, weight, typical } = this;
    const { start, index, value } = this.live;
    const end = start[column + 1];
    let gain = this.stored[column];
    for (let p = start[column]; p < end; p++) {
      const i = index[p];
      const before = activity[i];
      const after = before + value[p] * step;
      const least = low[i];
      const most = high[i];
      if (Math.max(before, after) <= most && Math.min(before, after) >= least) continue;
      gain += weight[i] * (penalty(before, least, most, typical[i]) - penalty(after, least, most, typical[i]));
    }
    this.work += end - start[column] + 2;
    return gain;
  }

  /** The weighted violation of one row. */
  pain(row: int): number {
    return this.weight[row] * penalty(this.activity[row], this.low[row], this.high[row], this.typical[row]);
  }

  set(column: int, to: number): void {
    const { activity, low, high, reach, violated } = this;
    const { start, index, value } = this.problem.byColumn;
    const step = to - this.values[column];
    const storedBefore = this.stored[column];
    const end = start[column + 1];
    for (let p = start[column]; p < end; p++) {
      const i = index[p];
      const before = activity[i];
      const after = before + value[p] * step;
      activity[i] = after;
      if (after > high[i] || after < low[i]) violated.add(i);
      else if (before > high[i] || before < low[i]) violated.delete(i);
      const margin = reach[i];
      if (margin > 0 && (Math.max(before, after) + margin > high[i] || Math.min(before, after) - margin < low[i])) {
        this.updateStored(i, before, after);
      }
    }
    this.values[column] = to;
    this.stored[column] = -storedBefore;
    this.flip[column] = -this.flip[column];
    this.objective += this.problem.cost[column] * step;
    this.classify(column);
    this.moved.add(column);
    this.work += 2 * (end - start[column]) + 4;
  }

  /** A row's weight, for each typical coefficient of violation. */
  weightOf(row: int): number {
    return this.weight[row] * this.typical[row];
  }

  addWeight(row: int, amount: number): void {
    const added = amount / this.typical[row];
    this.weight[row] += added;
    this.work++;
    if (this.reach[row] === 0) return;
    const { stored, flip } = this;
    const { start, index, value } = this.problem.byRow;
    const activity = this.activity[row];
    const low = this.low[row];
    const high = this.high[row];
    const breach = this.typical[row];
    const now = penalty(activity, low, high, breach);
    const end = start[row + 1];
    for (let p = start[row]; p < end; p++) {
      const j = index[p];
      stored[j] += added * (now - penalty(activity + value[p] * flip[j], low, high, breach));
    }
    this.work += end - start[row];
  }

  scaleWeights(factor: number): void {
    const { weight, stored } = this;
    for (let i = 0; i < weight.length; i++) weight[i] *= factor;
    for (let j = 0; j < stored.length; j++) stored[j] *= factor;
  }

  private resetRow(row: int): void {
    const activity = activityOf(this.problem, this.values, row);
    this.activity[row] = activity;
    if (activity > this.high[row] || activity < this.low[row]) this.violated.add(row);
    this.addWeight(row, 1);
  }

  private updateStored(row: int, before: number, after: number): void {
    const { stored, flip } = this;
    const { start, index, value } = this.problem.byRow;
    const low = this.low[row];
    const high = this.high[row];
    const weight = this.weight[row];
    const breach = this.typical[row];
    const change = penalty(after, low, high, breach) - penalty(before, low, high, breach);
    const end = start[row + 1];
    for (let p = start[row]; p < end; p++) {
      const j = index[p];
      const shift = value[p] * flip[j];
      stored[j] +=
        weight * (change - (penalty(after + shift, low, high, breach) - penalty(before + shift, low, high, breach)));
    }
    this.work += end - start[row];
  }

  private classify(column: int): void {
    const { cost, lower, upper } = this.problem;
    if (cost[column] === 0) return;
    if (this.values[column] === (cost[column] > 0 ? lower[column] : upper[column])) this.improvable.delete(column);
    else this.improvable.add(column);
  }
}
