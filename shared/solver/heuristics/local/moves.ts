import { fewer, type int } from "../../../model/portable.ts";
import type { Random } from "../../core/random.ts";
import { typicalCostOf } from "./sums.ts";
import type { WeightedPoint } from "./weighted-point.ts";

/** A step is whole if it is this close to a whole number. */
const WHOLE = 1e-9;
/** No move goes further from zero: beyond it, sums lose the digits that the tolerances need. */
const LARGEST_VALUE = 1e10;
/** Scores this close are equal, and the variable that has rested longer wins. */
const TIE = 1e-9;
/** In ratios, a move that costs nothing is priced as if a typical cost bought this many. */
const FREE_GAIN: number = 1000;

/** Scans candidate moves of one variable each, and remembers the best since `begin`. */
export class Moves {
  /** The best move's variable, or -1. */
  column: int = -1;
  to: number = 0;
  score: number = 0;
  /** A move scores its gain in weighted violation, less this times its cost. */
  costWeight: number = 0;
  /** Whether a move scores its gain for each unit of cost instead. */
  byRatio: boolean = false;
  /** Counts the moves made. */
  clock: number = 0;
  /** When each variable may next rise, and fall. */
  readonly riseAt: Float64Array;
  readonly fallAt: Float64Array;
  /** The mean size of the costs that are not zero. */
  readonly typicalCost: number;
  private readonly movedAt: Float64Array;
  private readonly point: WeightedPoint;
  private readonly random: Random;

  constructor(point: WeightedPoint, random: Random) {
    const { columns } = point.problem;
    this.point = point;
    this.random = random;
    this.riseAt = new Float64Array(columns);
    this.fallAt = new Float64Array(columns);
    this.movedAt = new Float64Array(columns);
    this.typicalCost = typicalCostOf(point.problem);
  }

  begin(): void {
    this.column = -1;
    this.score = -Infinity;
  }

  /** Makes the best move, and forbids the way back for the next `tenure` moves. */
  make(tenure: number): void {
    const { column, to, point } = this;
    this.movedAt[column] = ++this.clock;
    (to > point.values[column] ? this.fallAt : this.riseAt)[column] = this.clock + tenure;
    point.set(column, to);
  }

  /** Tries the moves that just satisfy a violated row, or come nearest, until about `effort` work is done. */
  scanRow(row: int, effort: number): void {
    const { point } = this;
    const { values, flip, problem } = point;
    const { start, index, value } = problem.byRow;
    const activity = point.activity[row];
    const need = (activity > point.high[row] ? problem.rowUpper[row] : problem.rowLower[row]) - activity;
    const first = start[row];
    const end = start[row + 1];
    const stopAt = point.work + effort;
    let p = first + this.random.below(end - first);
    let left = end - first;
    for (; left > 0; left--) {
      if (++p === end) p = first;
      const j = index[p];
      if (flip[j] !== 0) {
        if (flip[j] * value[p] * need <= 0) continue;
        this.consider(j, values[j] + flip[j]);
      } else {
        const step = need / value[p];
        const whole = step > 0 ? Math.ceil(step - WHOLE) : Math.floor(step + WHOLE);
        this.consider(j, this.within(j, values[j] + (problem.integer[j] ? whole : step)));
      }
      if (point.work > stopAt && this.column >= 0) break;
    }
    point.work += ((end - first - left) >> 1) + 4;
  }

  /** Tries moves of up to `count` variables that lower the objective, each by `excess` where it can. */
  scanObjective(excess: number, count: int): void {
    const { values, flip, improvable, problem } = this.point;
    const { items, size } = improvable;
    for (let k = fewer(size, count) - 1; k >= 0; k--) {
      const j = items[size <= count ? k : this.random.below(size)];
      if (flip[j] !== 0) {
        this.consider(j, values[j] + flip[j]);
        continue;
      }
      const cost = problem.cost[j];
      const needed = excess / Math.abs(cost);
      const step = Math.max(this.room(j), problem.integer[j] ? Math.ceil(needed) : needed);
      this.consider(j, this.within(j, values[j] - Math.sign(cost) * step));
    }
    this.point.work += 4;
  }

  /** At a feasible point, moves each variable as far to its cheap side as the rows allow. */
  lift(): void {
    const { point } = this;
    const { improvable, values, problem } = point;
    for (let k = improvable.size - 1; k >= 0; k--) {
      const j = improvable.items[k];
      const to = this.within(j, values[j] - Math.sign(problem.cost[j]) * this.room(j));
      if (to !== values[j]) point.set(j, to);
    }
  }

  /** How far the rows let a variable go to its cheap side. */
  private room(column: int): number {
    const { point } = this;
    const { cost, integer, rowLower, rowUpper, byColumn } = point.problem;
    const { start, index, value } = byColumn;
    let room = LARGEST_VALUE;
    let p = start[column];
    for (const end = start[column + 1]; p < end && room > 0; p++) {
      const i = index[p];
      const rate = cost[column] > 0 ? -value[p] : value[p];
      room = Math.min(room, ((rate > 0 ? rowUpper[i] : rowLower[i]) - point.activity[i]) / rate);
    }
    point.work += p - start[column];
    if (room < WHOLE) return 0;
    return integer[column] ? Math.floor(room + WHOLE) : room;
  }

  private within(column: int, value: number): number {
    const { lower, upper } = this.point.problem;
    const modest = Math.min(LARGEST_VALUE, Math.max(-LARGEST_VALUE, value));
    return Math.min(upper[column], Math.max(lower[column], modest));
  }

  private consider(column: int, to: number): void {
    const { point } = this;
    const step = to - point.values[column];
    if (step === 0 || (step > 0 ? this.riseAt[column] : this.fallAt[column]) > this.clock) return;
    const gain = point.gain(column, step);
    const cost = point.problem.cost[column] * step;
    const score = this.byRatio ? this.ratio(gain, cost) : gain - this.costWeight * cost;
    if (score < this.score - TIE) return;
    if (score <= this.score + TIE && this.column >= 0 && this.movedAt[column] >= this.movedAt[this.column]) return;
    this.column = column;
    this.to = to;
    this.score = score;
  }

  /** The gain for each unit spent, or the loss for each unit saved. A gain that costs nothing comes before all. */
  private ratio(gain: number, cost: number): number {
    if (gain * cost > 0) return gain / Math.abs(cost);
    return (gain > 0 ? FREE_GAIN * gain : gain) / this.typicalCost;
  }
}
