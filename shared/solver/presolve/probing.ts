import type { int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import type { Lp } from "../lp/simplex/lp.ts";
import { Domain } from "../propagation/domain.ts";
import { IMPLIED } from "../propagation/reasons.ts";
import { orderByCount } from "./order.ts";
import type { Snapshot } from "./snapshot.ts";
import { cleanSum, FEASIBLE, MAX_BOUND, MAX_MULTIPLIER, MIN_COEFFICIENT, worthNarrowing } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/** A pass gets this much work for each non-zero, up to a cap, and more for each reduction that it finds. */
const WORK_PER_NONZERO: number = 40;
const MAX_UNEARNED_WORK = 4e5;
const WORK_PER_SUCCESS: number = 20_000;
const MAX_WORK = 1.6e7;

/** Rows this short count towards a binary's place in the order, since they are the ones that propagate. */
const SHORT_ROW = 4;

/** The binaries, those in the most short rows first. */
function probingOrder(problem: Lp, domain: Domain): Int32Array {
  const { start, index } = problem.byRow;
  const { start: columnStart } = problem.byColumn;
  const scores = new Int32Array(problem.columns);
  for (let i = 0; i < problem.rows; i++) {
    const end = start[i + 1];
    if (end - start[i] <= SHORT_ROW) for (let p = start[i]; p < end; p++) scores[index[p]] += SHORT_ROW - 1;
  }
  for (let j = 0; j < scores.length; j++) {
    scores[j] = domain.isBinary(j) ? scores[j] + columnStart[j + 1] - columnStart[j] : -1;
  }
  return orderByCount(scores);
}

function pushFour(list: number[], first: number, second: number, third: number, fourth: number): void {
  list.push(first);
  list.push(second);
  list.push(third);
  list.push(fourth);
}

/** Tries both values of each binary, and collects what follows. Indices are those of the snapshot. */
class Probing {
  readonly domain: Domain;
  successes: int = 0;
  /** Fours of a column, a binary, and the column's values where the binary is 0 and 1. */
  readonly equivalences: number[] = [];
  /** Fours of a row, a binary, one of its values, and what can be added to the row where it has that value. */
  readonly lifts: number[] = [];
  private readonly problem: Lp;
  private readonly replaced: Uint8Array;
  private readonly lifted: Uint8Array;
  /** The bounds that followed from a binary's being 0. They count where `seenBy` holds that binary. */
  private readonly lowerAtZero: Float64Array;
  private readonly upperAtZero: Float64Array;
  private readonly seenBy: Int32Array;
  private readonly common: Int32Array;

  constructor(problem: Lp) {
    this.problem = problem;
    this.domain = new Domain(problem, true);
    this.replaced = new Uint8Array(problem.columns);
    this.lifted = new Uint8Array(problem.rows);
    this.lowerAtZero = new Float64Array(problem.columns);
    this.upperAtZero = new Float64Array(problem.columns);
    this.seenBy = new Int32Array(problem.columns).fill(-1);
    this.common = new Int32Array(problem.columns);
  }

  /** False where neither value is feasible. */
  probe(binary: int): boolean {
    const { domain } = this;
    if (!domain.isBinary(binary) || this.replaced[binary] === 1) return true;
    if (!domain.fix(binary, 0)) return this.settle(binary, 1, 1);
    this.findLifts(binary, 0);
    for (let place = domain.levelStart[0]; place < domain.trailSize; place++) {
      const j = domain.trailBound[place] >> 1;
      this.seenBy[j] = binary;
      this.lowerAtZero[j] = domain.lower[j];
      this.upperAtZero[j] = domain.upper[j];
    }
    domain.backtrackTo(0);
    if (!domain.fix(binary, 1)) return this.settle(binary, 0, 0);
    this.findLifts(binary, 1);
    const count = this.compare(binary);
    domain.backtrackTo(0);
    for (let k = 0; k < count; k++) {
      const j = this.common[k];
      const lower = Math.max(this.lowerAtZero[j], domain.lower[j]);
      const upper = Math.min(this.upperAtZero[j], domain.upper[j]);
      const width = domain.upper[j] - domain.lower[j];
      const gains = lower === upper ? width > 0 : upper - lower < Infinity && worthNarrowing(width, upper - lower);
      if (gains && !this.settle(j, lower, upper)) return false;
    }
    return true;
  }

  private settle(column: int, lower: number, upper: number): boolean {
    const { domain } = this;
    domain.backtrackTo(0);
    const before = domain.trailSize;
    const feasible =
      domain.tighten(2 * column, lower, IMPLIED) &&
      domain.tighten(2 * column + 1, upper, IMPLIED) &&
      domain.propagate();
    this.successes += domain.trailSize - before;
    return feasible;
  }

  /** Lists the columns that both values moved, and leaves the bounds that cover both cases in the arrays for zero. */
  private compare(binary: int): int {
    const { domain, lowerAtZero, upperAtZero } = this;
    let count = 0;
    for (let place = domain.levelStart[0]; place < domain.trailSize; place++) {
      const j = domain.trailBound[place] >> 1;
      if (this.seenBy[j] !== binary || j === binary) continue;
      // Once, though both its bounds may be on the trail.
      this.seenBy[j] = -1;
      const atOne = domain.lower[j];
      if (atOne === domain.upper[j] && lowerAtZero[j] === upperAtZero[j] && atOne !== lowerAtZero[j]) {
        if (this.replaced[j] === 0) pushFour(this.equivalences, j, binary, lowerAtZero[j], atOne);
        this.successes += 1 - this.replaced[j];
        this.replaced[j] = 1;
      }
      lowerAtZero[j] = Math.min(lowerAtZero[j], atOne);
      upperAtZero[j] = Math.max(upperAtZero[j], domain.upper[j]);
      this.common[count++] = j;
    }
    return count;
  }

  /** A row that one value of its binary leaves slack can have the binary's coefficient take up the slack. */
  private findLifts(binary: int, at: int): void {
    const { byColumn, rowLower, rowUpper } = this.problem;
    for (let p = byColumn.start[binary], end = byColumn.start[binary + 1]; p < end; p++) {
      const row = byColumn.index[p];
      const sign = rowLower[row] === -Infinity ? 1 : rowUpper[row] === Infinity ? -1 : 0;
      if (sign === 0 || this.lifted[row] === 1) continue;
      const margin = this.domain.margin(sign > 0 ? 2 * row : 2 * row + 1);
      const size = Math.abs(byColumn.value[p]);
      if (margin < MIN_COEFFICIENT * Math.max(1, size) || margin > MAX_MULTIPLIER * size) continue;
      const lifted = Math.abs(byColumn.value[p] + sign * margin * (2 * at - 1));
      if (lifted > 0 && lifted < MIN_COEFFICIENT) continue;
      // Two lifts of one row could each count on the same slack.
      this.lifted[row] = 1;
      pushFour(this.lifts, row, binary, at, sign * margin);
      this.successes++;
    }
  }
}

/** Replaces a column by `atZero + (atOne - atZero) * binary`. */
function replaceByBinary(space: Workspace, column: int, binary: int, atZero: number, atOne: number): void {
  if (space.columnRemoved[column] === 1 || space.columnRemoved[binary] === 1) return;
  if (Math.min(atZero, atOne) < space.lower[column] || Math.max(atZero, atOne) > space.upper[column]) return;
  const slope = atOne - atZero;
  if (Math.abs(slope) < FEASIBLE) return;
  const { matrix } = space;
  for (let entry = matrix.columns.first[column]; entry >= 0; entry = matrix.columns.next[entry]) {
    space.addToEntry(matrix.rows.of[entry], binary, slope * matrix.value[entry]);
    space.shiftSides(matrix.rows.of[entry], -atZero * matrix.value[entry]);
  }
  space.cost[binary] = cleanSum(space.cost[binary], slope * space.cost[column]);
  space.offset += atZero * space.cost[column];
  space.recordAffine(column, binary, atZero, slope);
  space.removeColumn(column);
}

/** Narrows a column, but not to bounds that would harm the LP. */
function adoptBounds(space: Workspace, column: int, lower: number, upper: number): void {
  if (lower < upper && !worthNarrowing(Infinity, upper - lower)) return;
  space.narrow(column, Math.abs(lower) > MAX_BOUND ? -Infinity : lower, Math.abs(upper) > MAX_BOUND ? Infinity : upper);
}

/** Fixes, bounds and replaces columns, and strengthens coefficients, by what each value of each binary implies. */
export function probeBinaries(space: Workspace, snapshot: Snapshot): void {
  const { problem, rows, columns } = snapshot;
  if (!problem.integer.includes(1)) return;
  const probing = new Probing(problem);
  const { domain, lifts, equivalences } = probing;
  const order = probingOrder(problem, domain);
  const allowance = Math.min(WORK_PER_NONZERO * space.matrix.nonzeros, MAX_UNEARNED_WORK) + WORK_PER_SUCCESS;
  space.infeasible = !domain.propagate();
  for (let k = 0; k < order.length && !space.infeasible; k++) {
    if (domain.work > Math.min(allowance + WORK_PER_SUCCESS * probing.successes, MAX_WORK)) break;
    space.infeasible = !probing.probe(order[k]);
  }
  if (space.infeasible) return;
  charge(Work.Hop, space.matrix.nonzeros + problem.columns);
  for (let k = 0; k < lifts.length; k += 4) {
    const amount = lifts[k + 3];
    space.addToEntry(rows[lifts[k] as int], columns[lifts[k + 1] as int], lifts[k + 2] === 1 ? amount : -amount);
    if (lifts[k + 2] === 0) space.shiftSides(rows[lifts[k] as int], -amount);
  }
  for (let j = 0; j < problem.columns; j++) adoptBounds(space, columns[j], domain.lower[j], domain.upper[j]);
  for (let k = 0; k < equivalences.length; k += 4) {
    replaceByBinary(
      space,
      columns[equivalences[k] as int],
      columns[equivalences[k + 1] as int],
      equivalences[k + 2],
      equivalences[k + 3],
    );
  }
}
