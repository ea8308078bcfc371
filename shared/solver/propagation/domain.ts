import type { int } from "../../model/portable.ts";
import { copyOfIntegers, copyOfNumbers } from "../core/arrays.ts";
import { Queue } from "../core/queue.ts";
import { charge, Work } from "../core/tally.ts";
import { INTEGER_TOLERANCE, ROUNDING, ROW_TOLERANCE } from "../core/tolerances.ts";
import { watcher } from "../core/watch.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { Nogoods } from "./nogoods.ts";
import { DECISION, IMPLIED } from "./reasons.ts";

/** The share of its range, and the amount, that a continuous or wide variable must lose. Less would creep on for ever. */
const LEAST_SHRINK = 0.2;
const LEAST_STEP = 1e-3;
/** What probing finds serves the whole search, so a smaller share is worth its time. */
const PROBING_SHRINK = 0.05;
/** A probe stops propagating after this much work. What it has found by then holds all the same. */
const MAX_PROBE_WORK: number = 200_000;
/** An integer with a range this large is wide. */
const WIDE = 1000;
/** The same for a variable with one bound, which rows could push outwards for ever: a share of the bound, and an amount. */
const LEAST_PUSH = 0.3;
const LEAST_PUSH_STEP = 0.5;
/** A derived bound beyond this helps nothing, and costs the activities their digits. */
const HUGE_BOUND = 1e9;
/** A side's own error, relative to its size, from the reductions that made it. */
const SIDE_ERROR = 1e-12;
/** With no more rounding error than this, what comes out as zero or as a whole number is taken for it. */
const NEGLIGIBLE = 1e-9;
/** What a change of a bound and a look at a row cost, in entries, beside their own. */
const CHANGE_WORK = 10;
const ROW_WORK = 3;

/**
 * The bounds of a problem's variables under a stack of decisions, with all that its rows and nogoods imply.
 *
 * Bound `2j` is the lower bound of column `j`, and `2j + 1` the upper. Half-row `2i` is row `i` under its upper side,
 * and `2i + 1` its negation under the lower side's.
 */
export class Domain {
  readonly problem: Lp;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The bounds before any decision. */
  readonly rootLower: Float64Array;
  readonly rootUpper: Float64Array;
  readonly nogoods: Nogoods;
  /** The number of decisions. */
  level: int = 0;
  /** Where each decision lies on the trail. */
  levelStart: Int32Array = new Int32Array(64);
  /** The trail of changes: which bound, its old value, why, and that bound's change before. */
  trailSize: int = 0;
  trailBound: Int32Array = new Int32Array(256);
  trailOld: Float64Array = new Float64Array(256);
  trailReason: Int32Array = new Int32Array(256);
  trailPrevious: Int32Array = new Int32Array(256);
  /** Each bound's latest place on the trail, or -1. */
  readonly latest: Int32Array;
  /** After a failure, the reason that cannot hold. `DECISION`: it crossed a bound, and there is nothing to analyse. */
  conflict: int = IMPLIED;
  /** The integer columns whose bounds have changed since `touchedCount` and `isTouched` were last cleared. */
  readonly touched: Int32Array;
  readonly isTouched: Uint8Array;
  touchedCount: int = 0;
  /** Entries looked at since the domain was made, all of them charged. */
  work: number = 0;

  /** Each half-row's side (zero where it has none) less its least activity, leaving out the `unbounded` terms. */
  private readonly slack: Float64Array;
  private readonly unbounded: Int32Array;
  /** With less slack than this, a half-row may imply something. NaN where it has no side, which no slack is less than. */
  private readonly reach: Float64Array;
  /** The rounding error of the slack that was last measured. */
  private noise: number = 0;
  /** A row tightens a column only where it leaves it less room than this. */
  private readonly span: Float64Array;
  private readonly queue: Queue;
  private watched: int = 0;
  private readonly patience: number;
  private readonly keptShare: number;

  /** Call `propagate` first. A domain for `probing` follows smaller gains, but only for so long. */
  constructor(problem: Lp, probing: boolean = false) {
    const { columns, lower, upper } = problem;
    const halves = 2 * problem.rows;
    this.problem = problem;
    this.patience = probing ? MAX_PROBE_WORK : Infinity;
    this.keptShare = 1 - (probing ? PROBING_SHRINK : LEAST_SHRINK);
    this.lower = copyOfNumbers(lower, columns);
    this.upper = copyOfNumbers(upper, columns);
    this.rootLower = copyOfNumbers(lower, columns);
    this.rootUpper = copyOfNumbers(upper, columns);
    this.latest = new Int32Array(2 * columns).fill(-1);
    this.touched = new Int32Array(columns);
    this.isTouched = new Uint8Array(columns);
    this.slack = new Float64Array(halves).fill(-Infinity);
    this.unbounded = new Int32Array(halves);
    this.reach = new Float64Array(halves).fill(NaN);
    this.queue = new Queue(halves);
    this.span = new Float64Array(columns);
    this.nogoods = new Nogoods(this, columns);
    for (let j = 0; j < columns; j++) this.updateSpan(j);
    charge(Work.Propagate, 4 * columns + 2 * halves);
    for (let half = 0; half < halves; half++) {
      if (this.sideOf(half) === Infinity) continue;
      this.reach[half] = this.measure(half, this.sideOf(half));
      this.review(half);
    }
    this.work = 0;
  }

  // @inline
  sideOf(half: int): number {
    return half & 1 ? -this.problem.rowLower[half >> 1] : this.problem.rowUpper[half >> 1];
  }

  isBinary(column: int): boolean {
    return this.problem.integer[column] === 1 && this.lower[column] === 0 && this.upper[column] === 1;
  }

  /** By how much the half-row of a row with one side is sure to hold, if at all. */
  margin(half: int): number {
    const other = half ^ 1;
    if (this.unbounded[other] > 0 || this.slack[other] >= this.sideOf(half)) return 0;
    this.measure(other, 0);
    return this.unbounded[other] > 0 || this.noise > NEGLIGIBLE ? 0 : this.sideOf(half) - this.slack[other];
  }

  /** Opens a level with a tighter bound, and propagates. After false, backtrack. */
  decide(bound: int, value: number): boolean {
    this.openLevel();
    return this.tighten(bound, value, DECISION) && this.propagate();
  }

  openLevel(): void {
    if (this.level === this.levelStart.length) this.levelStart = copyOfIntegers(this.levelStart, 2 * this.level);
    this.levelStart[this.level++] = this.trailSize;
  }

  /** Opens a level that holds a column at a value. Conflicts below it cannot be analysed. */
  fix(column: int, value: number): boolean {
    if (value <= this.lower[column]) return this.decide(2 * column + 1, value);
    if (value >= this.upper[column]) return this.decide(2 * column, value);
    return this.decide(2 * column, value) && this.tighten(2 * column + 1, value, DECISION) && this.propagate();
  }

  /** Changes a bound on the current level, if the value is tighter. False where the bounds would cross. */
  tighten(bound: int, value: number, reason: int): boolean {
    const column = bound >> 1;
    const isUpper = (bound & 1) === 1;
    const old = isUpper ? this.upper[column] : this.lower[column];
    if (isUpper ? value >= old : value <= old) return true;
    watcher?.bound(this, bound, value, reason);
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
    const { start } = this.problem.byColumn;
    // Once for this, and once for taking it back.
    this.spend(2 * (start[column + 1] - start[column]) + CHANGE_WORK);
    if (Math.abs(old) === Infinity) this.countUnbounded(bound, value, -1);
    else this.takeSlack(bound, Math.abs(value - old));
    return true;
  }

  /** Draws every consequence. False at a conflict. */
  propagate(): boolean {
    const { queue } = this;
    const limit = this.work + this.patience;
    let holds = true;
    while (holds) {
      if (this.watched < this.trailSize) holds = this.nogoods.notify(this.trailBound[this.watched++]);
      else if (queue.size > 0 && this.work <= limit) holds = this.propagateRow(queue.pop());
      else break;
    }
    return holds;
  }

  /** Takes back all but the first `level` decisions. */
  backtrackTo(level: int): void {
    if (level >= this.level) return;
    const { queue, lower, upper } = this;
    while (queue.size > 0) queue.pop();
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
    if (this.watched > size) this.watched = size;
    this.level = level;
  }

  /** Takes note of a change to a column's bounds. */
  // @inline
  private touch(column: int): void {
    this.updateSpan(column);
    if (this.isTouched[column] === 1 || this.problem.integer[column] === 0) return;
    this.isTouched[column] = 1;
    this.touched[this.touchedCount++] = column;
  }

  private growTrail(): void {
    const size = 2 * this.trailSize;
    this.trailBound = copyOfIntegers(this.trailBound, size);
    this.trailOld = copyOfNumbers(this.trailOld, size);
    this.trailReason = copyOfIntegers(this.trailReason, size);
    this.trailPrevious = copyOfIntegers(this.trailPrevious, size);
  }

  // @inline
  spend(work: int): void {
    this.work += work;
    charge(Work.Propagate, work);
  }

  private takeSlack(bound: int, change: number): void {
    const { slack, reach } = this;
    const { start, index, value } = this.problem.byColumn;
    for (let p = start[bound >> 1], last = start[(bound >> 1) + 1]; p < last; p++) {
      const half = 2 * index[p] + ((bound & 1) ^ +(value[p] < 0));
      slack[half] -= Math.abs(value[p]) * change;
      if (slack[half] < reach[half]) this.review(half);
    }
  }

  private returnSlack(bound: int, change: number): void {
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
  private countUnbounded(bound: int, finite: number, change: int): void {
    const { start, index, value } = this.problem.byColumn;
    for (let p = start[bound >> 1], last = start[(bound >> 1) + 1]; p < last; p++) {
      const half = 2 * index[p] + ((bound & 1) ^ +(value[p] < 0));
      this.unbounded[half] += change;
      this.slack[half] += change * (half & 1 ? -value[p] : value[p]) * finite;
      if (change < 0) this.review(half);
    }
  }

  // @inline
  private review(half: int): void {
    if (this.unbounded[half] <= 1 && this.slack[half] < this.reach[half]) this.queue.push(half);
  }

  // @inline
  private updateSpan(column: int): void {
    const range = this.upper[column] - this.lower[column];
    const narrow = this.problem.integer[column] === 1 && range < WIDE;
    this.span[column] = narrow ? range - INTEGER_TOLERANCE : this.keptShare * range - LEAST_STEP;
  }

  /** Computes a slack afresh, so that nothing is concluded from the rounding errors of its updates. Returns the reach. */
  private measure(half: int, side: number): number {
    const { lower, upper, span } = this;
    const { start, index, value } = this.problem.byRow;
    const sign: number = half & 1 ? -1 : 1;
    let slack = side;
    let magnitude = Math.abs(side);
    let unbounded = 0;
    let reach: number = 0;
    for (let p = start[half >> 1], last = start[(half >> 1) + 1]; p < last; p++) {
      const column = index[p];
      const entry = sign * value[p];
      const least = entry * (entry > 0 ? lower[column] : upper[column]);
      if (least === -Infinity) unbounded++;
      else {
        slack -= least;
        magnitude += Math.abs(least);
      }
      const size = Math.abs(entry) * span[column];
      if (size > reach) reach = size;
    }
    this.spend(start[(half >> 1) + 1] - start[half >> 1] + ROW_WORK);
    this.slack[half] = slack;
    this.unbounded[half] = unbounded;
    this.noise = ROUNDING * magnitude;
    return reach;
  }

  private propagateRow(half: int): boolean {
    const side = this.sideOf(half);
    this.reach[half] = this.measure(half, side);
    const unbounded = this.unbounded[half];
    if (unbounded > 1 || this.slack[half] >= this.reach[half]) return true;
    if (unbounded === 0 && this.slack[half] < -ROW_TOLERANCE - SIDE_ERROR * Math.abs(side) - this.noise) {
      watcher?.conflict(this, half);
      this.conflict = half;
      return false;
    }
    const { lower, upper, span } = this;
    const { start, index, value } = this.problem.byRow;
    const sign: number = half & 1 ? -1 : 1;
    const slack = unbounded === 0 ? Math.max(0, this.slack[half]) : this.slack[half];
    let reach: number = 0;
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
    this.spend((start[(half >> 1) + 1] - start[half >> 1]) >> 1);
    this.reach[half] = reach;
    return true;
  }

  /** Enforces `entry · (x − base) ≤ slack`, for a slack that was just measured. */
  private limit(column: int, entry: number, base: number, slack: number, half: int): void {
    const { noise } = this;
    const whole = this.problem.integer[column] === 1;
    let limit = base + (slack + noise + (whole ? ROW_TOLERANCE : 0)) / entry;
    if (whole) limit = entry > 0 ? Math.floor(limit + INTEGER_TOLERANCE) : Math.ceil(limit - INTEGER_TOLERANCE);
    else if (noise <= NEGLIGIBLE * Math.min(1, Math.abs(entry))) {
      const exact = base + slack / entry;
      if (Math.abs(slack) <= noise) limit = base;
      else if (exact === Math.floor(exact)) limit = exact;
    }
    if (Math.abs(limit) > HUGE_BOUND) return;
    const gain = Math.abs(limit - (entry > 0 ? this.upper[column] : this.lower[column]));
    if (this.span[column] === Infinity && gain < LEAST_PUSH_STEP + LEAST_PUSH * Math.abs(limit)) return;
    this.tighten(entry > 0 ? 2 * column + 1 : 2 * column, limit + 0, half);
  }
}
