import type { int } from "../../model/portable.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { copyOfNumbers } from "./arrays.ts";
import { Queue } from "./queue.ts";
import { FEASIBLE, MAX_BOUND, REDUNDANT, ROUNDING, worthNarrowing } from "./tolerances.ts";

/** A row's state: the finite sums of its least and its most, their counts of infinite terms, and their rounding error. */
const STATE = 5;
const INFINITE = 2;
const NOISE = 4;

/** One probe stops propagating after this much work. What it has found until then holds all the same. */
const MAX_PROBE_WORK = 100_000;

/** Follows tentative bounds through the rows, and then takes them back exactly or keeps them. */
export class Prober {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The first `changedCount` are the columns whose bounds have changed since the last `undo` or `keep`. */
  readonly changed: Int32Array;
  changedCount: int = 0;
  /** Entries looked at. */
  work: number = 0;
  private readonly problem: Lp;
  private readonly state: Float64Array;
  /** The bounds and the state as of the last `keep`. */
  private readonly keptLower: Float64Array;
  private readonly keptUpper: Float64Array;
  private readonly keptState: Float64Array;
  private readonly touched: Int32Array;
  private readonly isTouched: Uint8Array;
  private touchedCount: int = 0;
  /** By row: the most that one term can vary. A row with more slack than that tightens nothing. */
  private readonly widest: Float64Array;
  private readonly queue: Queue;

  constructor(problem: Lp) {
    this.problem = problem;
    this.lower = copyOfNumbers(problem.lower, problem.lower.length);
    this.upper = copyOfNumbers(problem.upper, problem.upper.length);
    this.keptLower = copyOfNumbers(problem.lower, problem.lower.length);
    this.keptUpper = copyOfNumbers(problem.upper, problem.upper.length);
    this.changed = new Int32Array(problem.columns);
    this.state = new Float64Array(STATE * problem.rows);
    this.touched = new Int32Array(problem.rows);
    this.isTouched = new Uint8Array(problem.rows);
    this.widest = new Float64Array(problem.rows);
    this.queue = new Queue(2 * problem.rows);
    for (let i = 0; i < problem.rows; i++) this.measure(i);
    this.keptState = copyOfNumbers(this.state, this.state.length);
  }

  private measure(row: int): void {
    const { start, index, value } = this.problem.byRow;
    for (let p = start[row], end = start[row + 1]; p < end; p++) {
      const a = value[p];
      const low = a * (a > 0 ? this.lower[index[p]] : this.upper[index[p]]);
      const high = a * (a > 0 ? this.upper[index[p]] : this.lower[index[p]]);
      this.addTerm(row, 0, low);
      this.addTerm(row, 1, high);
      if (high - low > this.widest[row]) this.widest[row] = high - low;
    }
  }

  private addTerm(row: int, most: int, term: number): void {
    if (Math.abs(term) === Infinity) this.state[STATE * row + INFINITE + most]++;
    else {
      this.state[STATE * row + most] += term;
      this.state[STATE * row + NOISE] += ROUNDING * Math.abs(term);
    }
  }

  isBinary(column: int): boolean {
    return this.problem.integer[column] === 1 && this.lower[column] === 0 && this.upper[column] === 1;
  }

  /** By how much a row is sure to stay inside its upper (`sign` 1) or lower (-1) side. Negative where it is not. */
  margin(row: int, sign: int): number {
    const at = STATE * row + (sign > 0 ? 1 : 0);
    if (this.state[at + INFINITE] > 0 || this.state[STATE * row + NOISE] > REDUNDANT) return -1;
    return sign > 0 ? this.problem.rowUpper[row] - this.state[at] : this.state[at] - this.problem.rowLower[row];
  }

  /** Narrows a column's bounds and propagates. False where that proves the bounds infeasible. */
  assume(column: int, lower: number, upper: number): boolean {
    if (lower > this.upper[column] || upper < this.lower[column]) return false;
    if (lower > this.lower[column]) this.setBound(column, 0, lower);
    if (upper < this.upper[column]) this.setBound(column, 1, upper);
    const limit = this.work + MAX_PROBE_WORK;
    let feasible = true;
    while (this.queue.size > 0) {
      const end = this.queue.pop();
      if (feasible && this.work < limit) feasible = this.propagate(end >> 1, end & 1);
    }
    return feasible;
  }

  undo(): void {
    this.copyChanges(this.keptLower, this.keptUpper, this.keptState, this.lower, this.upper, this.state);
  }

  keep(): void {
    this.copyChanges(this.lower, this.upper, this.state, this.keptLower, this.keptUpper, this.keptState);
  }

  private copyChanges(
    lower: Float64Array,
    upper: Float64Array,
    state: Float64Array,
    toLower: Float64Array,
    toUpper: Float64Array,
    toState: Float64Array,
  ): void {
    for (let k = 0; k < this.changedCount; k++) {
      const column = this.changed[k];
      toLower[column] = lower[column];
      toUpper[column] = upper[column];
    }
    for (let k = 0; k < this.touchedCount; k++) {
      const row = this.touched[k];
      for (let at = STATE * row; at < STATE * row + STATE; at++) toState[at] = state[at];
      this.isTouched[row] = 0;
    }
    this.work += this.touchedCount;
    this.changedCount = 0;
    this.touchedCount = 0;
  }

  private setBound(column: int, isUpper: int, bound: number): void {
    const { start, index, value } = this.problem.byColumn;
    const { state, problem } = this;
    if (this.lower[column] === this.keptLower[column] && this.upper[column] === this.keptUpper[column]) {
      this.changed[this.changedCount++] = column;
    }
    const bounds = isUpper === 1 ? this.upper : this.lower;
    const old = bounds[column];
    const wasInfinite = Math.abs(old) === Infinity;
    bounds[column] = bound;
    for (let p = start[column], end = start[column + 1]; p < end; p++) {
      const row = index[p];
      const most = value[p] > 0 ? isUpper : 1 - isUpper;
      const at = STATE * row + most;
      if (this.isTouched[row] === 0) {
        this.isTouched[row] = 1;
        this.touched[this.touchedCount++] = row;
      }
      if (wasInfinite) {
        state[at + INFINITE]--;
        this.addTerm(row, most, value[p] * bound);
      } else state[at] += value[p] * (bound - old);
      const slack = most === 1 ? state[at] - problem.rowLower[row] : problem.rowUpper[row] - state[at];
      const infinite = state[at + INFINITE];
      if (infinite === 0 ? slack < this.widest[row] : infinite === 1 && slack < Infinity)
        this.queue.push(2 * row + most);
    }
    this.work += start[column + 1] - start[column];
  }

  /** Tightens bounds from the distance between a row's least and its upper side, or its most and its lower side. */
  private propagate(row: int, most: int): boolean {
    const { start, index, value } = this.problem.byRow;
    const { lower, upper } = this;
    const at = STATE * row + most;
    const slack =
      most === 1 ? this.state[at] - this.problem.rowLower[row] : this.problem.rowUpper[row] - this.state[at];
    const noise = this.state[STATE * row + NOISE];
    const bounded = this.state[at + INFINITE] === 0;
    if (bounded && slack < -FEASIBLE - noise) return false;
    const room = bounded ? Math.max(slack, 0) : slack;
    for (let p = start[row], end = start[row + 1]; p < end; p++) {
      const j = index[p];
      const size = Math.abs(value[p]);
      const width = upper[j] - lower[j];
      if (bounded ? size * width <= room : width < Infinity) continue;
      const rises = value[p] > 0 === (most === 0);
      const from = rises ? lower[j] : upper[j];
      // With one infinite term in the row, only that term's column is limited.
      if (!bounded && Math.abs(from) < Infinity) continue;
      const base = bounded ? (rises ? from : -from) : 0;
      this.limit(j, rises, base + room / size, noise / size, FEASIBLE / size);
    }
    this.work += start[row + 1] - start[row];
    return true;
  }

  /** Caps a column at `reach`, or where it does not rise its negative, if that gains enough. */
  private limit(column: int, rises: boolean, reach: number, noise: number, tolerance: number): void {
    const floor = rises ? this.lower[column] : -this.upper[column];
    const ceiling = rises ? this.upper[column] : -this.lower[column];
    const integer = this.problem.integer[column] === 1;
    let cap = integer ? Math.floor(reach + noise + tolerance) : reach + (noise > REDUNDANT ? noise : 0);
    if (cap - floor <= REDUNDANT) cap = floor;
    if (cap >= ceiling || Math.abs(cap) > MAX_BOUND) return;
    const halfOpen = floor === -Infinity;
    if (halfOpen ? ceiling - cap < 1 + Math.abs(cap) : cap > floor && !worthNarrowing(ceiling - floor, cap - floor))
      return;
    this.setBound(column, rises ? 1 : 0, rises ? cap : 0 - cap);
  }
}
