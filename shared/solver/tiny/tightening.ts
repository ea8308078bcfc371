// Coefficient tightening (Savelsbergh), under the bounds that single rows imply. A big M that is left as it is written
// makes the tree many times as large.
import { copy, type int } from "../../model/portable.ts";
import { charge, Work } from "../core/tally.ts";
import { ROUNDING } from "../core/tolerances.ts";
import { Lp } from "../lp/simplex/lp.ts";
import { transposeInto } from "./loaded.ts";

/** A coefficient is changed only where that leaves at most this share of it, and at least this much. */
const MOST_LEFT = 0.7;
const LEAST_LEFT = 1e-3;

/** A copy of a problem, with the same solutions. */
export class Tightening {
  readonly problem: Lp;
  /** Whether a coefficient has changed. If none has, the copy is of no use and lacks its columns. */
  hasChanged: boolean = false;

  constructor(original: Lp) {
    const { columns, rows, byRow } = original;
    const problem = new Lp(columns, rows, byRow.index.length, original.offset);
    this.problem = problem;
    copy(problem.cost, original.cost);
    copy(problem.lower, original.lower);
    copy(problem.upper, original.upper);
    copy(problem.integer, original.integer);
    copy(problem.rowLower, original.rowLower);
    copy(problem.rowUpper, original.rowUpper);
    copy(problem.byRow.start, byRow.start);
    copy(problem.byRow.index, byRow.index);
    copy(problem.byRow.value, byRow.value);
    charge(Work.Hop, 4 * byRow.index.length);
    for (let i = 0; i < rows; i++) {
      if (problem.rowUpper[i] < Infinity) this.imply(i, 1, problem.rowUpper[i]);
      if (problem.rowLower[i] > -Infinity) this.imply(i, -1, -problem.rowLower[i]);
    }
    for (let i = 0; i < rows; i++) {
      if (problem.rowLower[i] === -Infinity) problem.rowUpper[i] = this.shrink(i, 1, problem.rowUpper[i]);
      else if (problem.rowUpper[i] === Infinity) problem.rowLower[i] = -this.shrink(i, -1, -problem.rowLower[i]);
    }
    if (this.hasChanged) transposeInto(problem.byColumn, problem.byRow);
  }

  /** By how much `sign · row` can exceed `side` within the bounds, on the high side of its rounding error. */
  private excess(row: int, sign: number, side: number): number {
    const { byRow, lower, upper } = this.problem;
    let sum = -side;
    let size = Math.abs(side);
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      const entry = sign * byRow.value[p];
      const term = entry * (entry > 0 ? upper[byRow.index[p]] : lower[byRow.index[p]]);
      sum += term;
      size += Math.abs(term);
    }
    return sum + ROUNDING * size;
  }

  /** Narrows the continuous variables by `sign · row ≤ side`. */
  private imply(row: int, sign: number, side: number): void {
    const { byRow, lower, upper, integer } = this.problem;
    const room = this.excess(row, -sign, -side);
    if (!(room >= 0 && room < Infinity)) return;
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      const j = byRow.index[p];
      const reach = room / (sign * byRow.value[p]);
      if (integer[j] === 1 || Math.abs(reach) < LEAST_LEFT) continue;
      if (reach > 0) upper[j] = Math.min(upper[j], lower[j] + reach);
      else lower[j] = Math.max(lower[j], upper[j] + reach);
    }
  }

  /** In `sign · row ≤ side`, no integer's step has to be worth more than the row can be broken by. Returns the new side. */
  private shrink(row: int, sign: number, side: number): number {
    const { byRow, lower, upper, integer } = this.problem;
    const excess = this.excess(row, sign, side);
    if (!(excess >= LEAST_LEFT && excess < Infinity)) return side;
    let moved = side;
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      const j = byRow.index[p];
      const entry = sign * byRow.value[p];
      if (integer[j] === 0 || excess > MOST_LEFT * Math.abs(entry)) continue;
      const shrunk = entry > 0 ? excess : -excess;
      moved -= (entry - shrunk) * (entry > 0 ? upper[j] : lower[j]);
      byRow.value[p] = sign * shrunk;
      this.hasChanged = true;
    }
    return moved;
  }
}
