import type { Problem } from "../core/problem.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE, ROW_TOLERANCE } from "../core/tolerances.ts";
import { Nogoods } from "./nogoods.ts";
import { DECISION, IMPLIED } from "./reasons.ts";

/** The share of its range that a continuous or wide variable must lose. Less would creep on for ever. */
const LEAST_SHRINK = 0.2;
/** A derived bound beyond this helps nothing, and costs the activities their digits. */
const HUGE_BOUND = 1e9;

function doubled<T extends Int32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (size: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/**
 * The bounds of a problem's variables under a stack of decisions, with all that its rows and nogoods imply.
 *
 * Bound `2j` is the lower bound of column `j`, and `2j + 1` the upper. Half-row `2i` is row `i` under its upper side,
 * and `2i + 1` its negation under the lower side's.
 */
export class Domain {
  readonly problem: Problem;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The bounds before any decision. */
  readonly rootLower: Float64Array;
  readonly rootUpper: Float64Array;
  readonly nogoods: Nogoods;
  /** The number of decisions. */
  level = 0;
  /** Where each decision lies on the trail. */
  levelStart = new Int32Array(64);
  /** The trail of changes: which bound, its old value, why, and that bound's change before. */
  trailSize = 0;
  trailBound = new Int32Array(256);
  trailOld = new Float64Array(256);
  trailReason = new Int32Array(256);
  trailPrevious = new Int32Array(256);
  /** Each bound's latest place on the trail, or -1. */
  readonly latest: Int32Array;
  /** After a failure, the reason that cannot hold. `DECISION`: it crossed a bound, and there is nothing to analyse. */
  conflict = IMPLIED;
  /** The integer columns whose bounds have changed since `touchedCount` and `isTouched` were last cleared. */
  readonly touched: Int32Array;
  readonly isTouched: Uint8Array;
  touchedCount = 0;

  /** Each half-row's side less its least activity, leaving out the `unbounded` terms. */
  private readonly slack: Float64Array;
  private readonly unbounded: Int32Array;
  /** With more slack than this, a half-row implies nothing. */
  private readonly reach: Float64Array;
  /** A row tightens a column only where it leaves it less room than this. */
  private readonly span: Float64Array;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queueHead = 0;
  private queueTail = 0;
  private watched = 0;

  /** Call `propagate` first. */
  constructor(problem: Problem) {
    const halves = 2 * problem.rows;
    this.problem = problem;
    this.lower = problem.lower.slice();
    this.upper = problem.upper.slice();
    this.rootLower = problem.lower.slice();
    this.rootUpper = problem.upper.slice();
    this.nogoods = new Nogoods(this, problem.columns);
    this.latest = new Int32Array(2 * problem.columns).fill(-1);
    this.touched = new Int32Array(problem.columns);
    this.isTouched = new Uint8Array(problem.columns);
    this.slack = new Float64Array(halves);
    this.unbounded = new Int32Array(halves);
    this.reach = new Float64Array(halves);
    this.queue = new Int32Array(halves + 1);
    this.isQueued = new Uint8Array(halves);
    this.span = new Float64Array(problem.columns);
    for (let j = 0; j < problem.columns; j++) this.updateSpan(j);
    charge(Work.Pass, 4 * problem.columns + 2 * halves);
    for (let half = 0; half < halves; half++) {
      this.slack[half] = this.sideOf(half);
      if (this.slack[half] === Infinity) continue;
      this.measure(half);
      this.review(half);
    }
  }

  sideOf(half: number): number {
    return half & 1 ? -this.problem.rowLower[half >> 1] : this.problem.rowUpper[half >> 1];
  }

  /** Opens a level with a tighter bound, and propagates. After false, backtrack. */
  decide(bound: number, value: number): boolean {
    if (this.level === this.levelStart.length) this.levelStart = doubled(this.levelStart);
    this.levelStart[this.level++] = this.trailSize;
    return this.tighten(bound, value, DECISION) && this.propagate();
  }

  /** Opens a level that holds a column at a value. Conflicts below it cannot be analysed. */
  fix(column: number, value: number): boolean {
    if (value <= this.lower[column]) return this.decide(2 * column + 1, value);
    if (value >= this.upper[column]) return this.decide(2 * column, value);
    return this.decide(2 * column, value) && this.tighten(2 * column + 1, value, DECISION) && this.propagate();
  }

  /** Changes a bound on the current level, if the value is tighter. False where the bounds would cross. */
  tighten(bound: number, value: number, reason: number): boolean {
    const column = bound >> 1;
    const isUpper = (bound & 1) === 1;
    const old = isUpper ? this.upper[column] : this.lower[column];
    if (isUpper ? value >= old : value <= old) return true;
    if (isUpper ? value < this.lower[column] : value > this.upper[column]) {
      this.conflict = reason;
      return false;
    }
    if (this.trailSize === this.trailBound.length) this.growTrail();
    const place = this.trailSize++;
    this.trailBound[place] = bound;
    this.trailOld[place] = old;
    this.trailReason[place] = reason;
    this.trailPrevious[place] = this.latest[bound];
    this.latest[bound] = place;
    if (isUpper) this.upper[column] = value;
    else this.lower[column] = value;
    if (this.level === 0) (isUpper ? this.rootUpper : this.rootLower)[column] = value;
    this.touch(column);
    if (Math.abs(old) === Infinity) this.countUnbounded(bound, value, -1);
    else this.takeSlack(bound, Math.abs(value - old));
    return true;
  }

  /** Draws every consequence. False at a conflict. */
  propagate(): boolean {
    const { queue } = this;
    for (;;) {
      while (this.watched < this.trailSize) {
        if (!this.nogoods.notify(this.trailBound[this.watched++])) return false;
      }
      if (this.queueHead === this.queueTail) return true;
      const half = queue[this.queueHead];
      this.queueHead = this.queueHead + 1 === queue.length ? 0 : this.queueHead + 1;
      this.isQueued[half] = 0;
      if (!this.propagateRow(half)) return false;
    }
  }

  /** Takes back all but the first `level` decisions. */
  backtrackTo(level: number): void {
    if (level >= this.level) return;
    const { queue, lower, upper } = this;
    for (; this.queueHead !== this.queueTail; this.queueHead = (this.queueHead + 1) % queue.length) {
      this.isQueued[queue[this.queueHead]] = 0;
    }
    const size = this.levelStart[level];
    while (this.trailSize > size) {
      const place = --this.trailSize;
      const bound = this.trailBound[place];
      const column = bound >> 1;
      const old = this.trailOld[place];
      const value = bound & 1 ? upper[column] : lower[column];
      if (bound & 1) upper[column] = old;
      else lower[column] = old;
      this.latest[bound] = this.trailPrevious[place];
      this.touch(column);
      const finite = Math.abs(old) < Infinity;
      if (!finite) this.countUnbounded(bound, value, 1);
      this.returnSlack(bound, finite ? Math.abs(value - old) : 0);
    }
    this.watched = Math.min(this.watched, size);
    this.level = level;
  }

  /** Takes note of a change to a column's bounds. */
  private touch(column: number): void {
    this.updateSpan(column);
    if (this.isTouched[column] === 1 || this.problem.integer[column] === 0) return;
    this.isTouched[column] = 1;
    this.touched[this.touchedCount++] = column;
  }

  private growTrail(): void {
    this.trailBound = doubled(this.trailBound);
    this.trailOld = doubled(this.trailOld);
    this.trailReason = doubled(this.trailReason);
    this.trailPrevious = doubled(this.trailPrevious);
  }

  private takeSlack(bound: number, change: number): void {
    const { slack, reach } = this;
    const { start, index, value } = this.problem.byColumn;
    // Once for this, and once for taking it back.
    charge(Work.Propagate, 2 * (start[(bound >> 1) + 1] - start[bound >> 1]) + 10);
    for (let p = start[bound >> 1], last = start[(bound >> 1) + 1]; p < last; p++) {
      const half = 2 * index[p] + ((bound & 1) ^ +(value[p] < 0));
      slack[half] -= Math.abs(value[p]) * change;
      if (slack[half] < reach[half]) this.review(half);
    }
  }

  private returnSlack(bound: number, change: number): void {
    const { slack, reach } = this;
    const { start, index, value } = this.problem.byColumn;
    const span = this.span[bound >> 1];
    for (let p = start[bound >> 1], last = start[(bound >> 1) + 1]; p < last; p++) {
      const half = 2 * index[p] + ((bound & 1) ^ +(value[p] < 0));
      const size = Math.abs(value[p]);
      slack[half] += size * change;
      if (size * span > reach[half]) reach[half] = size * span;
      if (size * span > reach[half ^ 1]) reach[half ^ 1] = size * span;
    }
  }

  /** A bound goes from infinite to `finite` (`change` -1), or back (1). */
  private countUnbounded(bound: number, finite: number, change: number): void {
    const { start, index, value } = this.problem.byColumn;
    for (let p = start[bound >> 1], last = start[(bound >> 1) + 1]; p < last; p++) {
      const half = 2 * index[p] + ((bound & 1) ^ +(value[p] < 0));
      this.unbounded[half] += change;
      this.slack[half] += change * (half & 1 ? -value[p] : value[p]) * finite;
      if (change < 0) this.review(half);
    }
  }

  private review(half: number): void {
    if (this.isQueued[half] === 1 || this.unbounded[half] > 1 || this.slack[half] >= this.reach[half]) return;
    this.isQueued[half] = 1;
    this.queue[this.queueTail] = half;
    this.queueTail = this.queueTail + 1 === this.queue.length ? 0 : this.queueTail + 1;
  }

  private updateSpan(column: number): void {
    const range = this.upper[column] - this.lower[column];
    const narrow = this.problem.integer[column] === 1 && range < 1000;
    this.span[column] = narrow ? range - INTEGER_TOLERANCE : (1 - LEAST_SHRINK) * range - 1e-3;
  }

  /** Computes a half-row's slack afresh, so that nothing is concluded from the rounding errors of its updates. */
  private measure(half: number): void {
    const { lower, upper, span } = this;
    const { start, index, value } = this.problem.byRow;
    const sign = half & 1 ? -1 : 1;
    let slack = this.sideOf(half);
    let unbounded = 0;
    let reach = 0;
    for (let p = start[half >> 1], last = start[(half >> 1) + 1]; p < last; p++) {
      const column = index[p];
      const entry = sign * value[p];
      const least = entry * (entry > 0 ? lower[column] : upper[column]);
      if (least === -Infinity) unbounded++;
      else slack -= least;
      const size = Math.abs(entry) * span[column];
      if (size > reach) reach = size;
    }
    charge(Work.Propagate, start[(half >> 1) + 1] - start[half >> 1] + 3);
    this.slack[half] = slack;
    this.unbounded[half] = unbounded;
    this.reach[half] = reach;
  }

  private propagateRow(half: number): boolean {
    this.measure(half);
    const unbounded = this.unbounded[half];
    if (unbounded > 1 || this.slack[half] >= this.reach[half]) return true;
    const tolerance = ROW_TOLERANCE + 1e-12 * Math.abs(this.sideOf(half));
    if (unbounded === 0 && this.slack[half] < -tolerance) {
      this.conflict = half;
      return false;
    }
    const { lower, upper, span } = this;
    const { start, index, value } = this.problem.byRow;
    const sign = half & 1 ? -1 : 1;
    const slack = unbounded === 0 ? Math.max(0, this.slack[half]) : this.slack[half];
    let reach = 0;
    for (let p = start[half >> 1], last = start[(half >> 1) + 1]; p < last; p++) {
      const column = index[p];
      // Most columns of a long row are fixed.
      if (span[column] < 0) continue;
      const entry = sign * value[p];
      const base = entry > 0 ? lower[column] : upper[column];
      if (unbounded === 1 ? Math.abs(base) === Infinity : slack < Math.abs(entry) * span[column]) {
        this.limit(column, entry, unbounded === 1 ? 0 : base, slack, half);
      }
      const size = Math.abs(entry) * span[column];
      if (size > reach) reach = size;
    }
    charge(Work.Propagate, (start[(half >> 1) + 1] - start[half >> 1]) >> 1);
    this.reach[half] = reach;
    return true;
  }

  /** Enforces `entry · (x − base) ≤ slack`. */
  private limit(column: number, entry: number, base: number, slack: number, half: number): void {
    const whole = this.problem.integer[column] === 1;
    const limit = base + (slack + (whole ? ROW_TOLERANCE : 1e-9)) / entry;
    if (Math.abs(limit) > HUGE_BOUND) return;
    // Between bounds that only push each other outwards, a variable with no other bound would creep on for ever.
    const old = entry > 0 ? this.upper[column] : this.lower[column];
    if (this.upper[column] - this.lower[column] === Infinity && Math.abs(limit - old) < 0.5 + 0.3 * Math.abs(limit))
      return;
    if (entry > 0) this.tighten(2 * column + 1, whole ? Math.floor(limit + INTEGER_TOLERANCE) : limit, half);
    else this.tighten(2 * column, whole ? Math.ceil(limit - INTEGER_TOLERANCE) : limit, half);
  }
}
