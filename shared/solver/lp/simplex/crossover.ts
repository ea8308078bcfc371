// From an interior optimum to an optimal basis (Megiddo; Bixby and Saltzman). A variable between its bounds and outside
// the basis is super-basic, and the paper's step pushes it to a bound or into the basis. Before that, the mirror image of
// the step takes each basic variable's reduced cost to zero. Neither changes the objective.
import type { int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { DUAL_TOLERANCE, PRIMAL_TOLERANCE } from "../../core/tolerances.ts";
import type { Tableau } from "./tableau.ts";

/** A smaller entry blocks no push. The simplex method mends what that leaves. */
const LEAST_PIVOT = 1e-5;
/** The relative difference between a pivot by row and by column that shows the factorization has drifted. */
const DRIFT = 1e-7;
/** A column of the first basis has at least this share of its largest entry on the diagonal. */
const CRASH_PIVOT = 0.5;
/** Columns are tried for it by their length, up to this. */
const CRASH_LENGTH = 32;

export class Crossover {
  /** The point to start from, in the problem's own units. */
  readonly values: Float64Array;
  readonly duals: Float64Array;

  private readonly tableau: Tableau;
  /** Scaled, by variable, and complementary: only a variable at a bound has a reduced cost. */
  private readonly value: Float64Array;
  private readonly reducedCost: Float64Array;
  /** The next basis position for the dual pushes, and then the next variable for the primal ones. */
  private position: int = 0;
  private variable: int = 0;
  private step: number = 0.5;

  constructor(tableau: Tableau) {
    this.tableau = tableau;
    this.values = new Float64Array(tableau.columns);
    this.duals = new Float64Array(tableau.rows);
    this.value = new Float64Array(tableau.value.length);
    this.reducedCost = new Float64Array(tableau.value.length);
  }

  /** The tableau must have the basis of the logicals. */
  begin(): void {
    const { tableau, value, reducedCost } = this;
    const { columns, rows, scaling, lower, upper } = tableau;
    const { start, index, value: entry } = scaling.matrix;
    for (let i = 0; i < rows; i++) reducedCost[columns + i] = (-this.duals[i] * scaling.cost) / scaling.row[i];
    for (let j = 0; j < columns; j++) {
      value[j] = this.values[j] / scaling.column[j];
      reducedCost[j] = tableau.baseCost[j];
      for (let p = start[j]; p < start[j + 1]; p++) {
        value[columns + index[p]] -= entry[p] * value[j];
        reducedCost[j] += entry[p] * reducedCost[columns + index[p]];
      }
    }
    for (let k = 0; k < value.length; k++) {
      if (lower[k] === upper[k] || reducedCost[k] > Math.max(0, value[k] - lower[k])) value[k] = lower[k];
      else if (-reducedCost[k] > Math.max(0, upper[k] - value[k])) value[k] = upper[k];
      else {
        value[k] = Math.min(upper[k], Math.max(lower[k], value[k]));
        reducedCost[k] = 0;
      }
    }
    charge(Work.Update, entry.length + 4 * value.length);
    this.crash();
    tableau.refactor();
  }

  /** Makes one push, if any is left. */
  push(): boolean {
    const { tableau, value, reducedCost } = this;
    const { rows, basic, positionOf, lower, upper } = tableau;
    while (this.position < rows) {
      const position = this.position++;
      if (Math.abs(reducedCost[basic[position]]) <= DUAL_TOLERANCE) continue;
      this.pushDual(position);
      return true;
    }
    while (this.variable < value.length) {
      const k = this.variable++;
      if (positionOf[k] >= 0 || value[k] === lower[k] || value[k] === upper[k]) continue;
      this.pushPrimal(k);
      return true;
    }
    for (let k = 0; k < value.length; k++) {
      if (positionOf[k] < 0) tableau.place(k, upper[k] - value[k] < value[k] - lower[k]);
    }
    return false;
  }

  /** Bixby's triangular basis, from the super-basic columns, in place of the logicals that are at a bound. */
  private crash(): void {
    const { tableau } = this;
    const { columns, rows, positionOf } = tableau;
    const { start, index, value: entry } = tableau.scaling.matrix;
    const isTaken = new Uint8Array(rows);
    for (let i = 0; i < rows; i++) isTaken[i] = this.isInside(columns + i) ? 1 : 0;
    for (let longest = 1; longest <= CRASH_LENGTH; longest *= 2) {
      for (let j = 0; j < columns; j++) {
        const length = start[j + 1] - start[j];
        if (length > longest || 2 * length <= longest || !this.isInside(j)) continue;
        let largest: number = 0;
        let pivot: number = 0;
        let row = -1;
        for (let p = start[j]; p < start[j + 1]; p++) {
          largest = Math.max(largest, Math.abs(entry[p]));
          if (isTaken[index[p]] === 1 || Math.abs(entry[p]) <= pivot) continue;
          pivot = Math.abs(entry[p]);
          row = index[p];
        }
        if (pivot <= Math.max(LEAST_PIVOT, CRASH_PIVOT * largest)) continue;
        for (let p = start[j]; p < start[j + 1]; p++) isTaken[index[p]] = 1;
        this.swap(positionOf[columns + row], j);
      }
    }
  }

  private isInside(k: int): boolean {
    return this.value[k] > this.tableau.lower[k] && this.value[k] < this.tableau.upper[k];
  }

  /** Moves the duals until a basic variable has no reduced cost, or until another's would get the wrong sign and it enters. */
  private pushDual(position: int): void {
    const { tableau, reducedCost } = this;
    const { variables, entries } = tableau.pricing;
    const leaving = tableau.basic[position];
    tableau.solveRow(position);
    tableau.pricing.price(tableau.row);
    const blocker = this.chooseEntering(reducedCost[leaving]);
    if (blocker >= 0) {
      tableau.solveColumn(variables[blocker]);
      if (this.hasDrifted(position, entries[blocker])) {
        this.position--;
        return;
      }
    }
    const { count } = tableau.pricing;
    for (let k = 0; k < count; k++) reducedCost[variables[k]] -= this.step * entries[k];
    charge(Work.Update, count);
    if (blocker < 0) reducedCost[leaving] = 0;
    else {
      if (leaving < tableau.columns) reducedCost[leaving] -= this.step;
      reducedCost[variables[blocker]] = 0;
      this.exchange(position, variables[blocker]);
    }
  }

  /** Harris's two passes over the pivot row, for a step of up to `whole`. Returns a place in that row, or -1. */
  private chooseEntering(whole: number): int {
    const { variables, entries, count } = this.tableau.pricing;
    const way: number = whole > 0 ? 1 : -1;
    let limit = Math.abs(whole);
    for (let k = 0; k < count; k++) {
      const size = Math.abs(entries[k]);
      if (size < LEAST_PIVOT) continue;
      limit = Math.min(limit, (this.dualRoom(variables[k], way * entries[k]) + DUAL_TOLERANCE) / size);
    }
    let chosen = -1;
    let largest = LEAST_PIVOT;
    this.step = whole;
    for (let k = 0; k < count && limit < Math.abs(whole); k++) {
      const size = Math.abs(entries[k]);
      if (size < largest) continue;
      const room = this.dualRoom(variables[k], way * entries[k]);
      if (room > limit * size) continue;
      largest = size;
      chosen = k;
      this.step = (way * room) / size;
    }
    return chosen;
  }

  /** How far a variable's reduced cost can go when it falls at `rate`. */
  private dualRoom(k: int, rate: number): number {
    const { positionOf, lower, upper } = this.tableau;
    if (positionOf[k] >= 0 || this.value[k] === (rate > 0 ? upper[k] : lower[k])) return Infinity;
    return Math.max(0, rate > 0 ? this.reducedCost[k] : -this.reducedCost[k]);
  }

  /** Moves a super-basic variable to its nearer bound, or until a basic one meets its own and the two change places. */
  private pushPrimal(variable: int): void {
    const { tableau, value } = this;
    const { basic, lower, upper, column } = tableau;
    const nearer =
      upper[variable] - value[variable] < value[variable] - lower[variable] ? upper[variable] : lower[variable];
    const target: number = Math.abs(nearer) < Infinity ? nearer : 0;
    tableau.solveColumn(variable);
    const whole = target - value[variable];
    const position = this.chooseLeaving(whole);
    if (position >= 0) {
      tableau.solveRow(position);
      if (this.hasDrifted(position, this.rowTimes(variable))) {
        this.variable--;
        return;
      }
    }
    for (let k = 0; k < column.count; k++) {
      const moved = basic[column.index[k]];
      const next = value[moved] - this.step * column.values[column.index[k]];
      value[moved] = Math.min(upper[moved], Math.max(lower[moved], next));
    }
    charge(Work.Update, 2 * column.count);
    value[variable] = position < 0 ? target : value[variable] + this.step;
    if (position < 0) return;
    const leaving = basic[position];
    value[leaving] = whole * column.values[position] > 0 ? lower[leaving] : upper[leaving];
    this.exchange(position, variable);
  }

  /** Harris's two passes over the pivot column, for a step of up to `whole`. Returns a basis position, or -1. */
  private chooseLeaving(whole: number): int {
    const { values, index, count } = this.tableau.column;
    const way: number = whole > 0 ? 1 : -1;
    let limit = Math.abs(whole);
    for (let k = 0; k < count; k++) {
      const size = Math.abs(values[index[k]]);
      if (size < LEAST_PIVOT) continue;
      limit = Math.min(limit, (this.primalRoom(index[k], way * values[index[k]]) + PRIMAL_TOLERANCE) / size);
    }
    let chosen = -1;
    let largest = LEAST_PIVOT;
    this.step = whole;
    for (let k = 0; k < count && limit < Math.abs(whole); k++) {
      const size = Math.abs(values[index[k]]);
      if (size < largest) continue;
      const room = this.primalRoom(index[k], way * values[index[k]]);
      if (room > limit * size) continue;
      largest = size;
      chosen = index[k];
      this.step = (way * room) / size;
    }
    return chosen;
  }

  /** How far the basic variable at `position` can go when it falls at `rate`. */
  private primalRoom(position: int, rate: number): number {
    const { basic, lower, upper } = this.tableau;
    const k = basic[position];
    return rate > 0 ? this.value[k] - lower[k] : upper[k] - this.value[k];
  }

  /** The solved row times a variable's column. */
  private rowTimes(variable: int): number {
    const { columns, row } = this.tableau;
    const { start, index, value } = this.tableau.scaling.matrix;
    if (variable >= columns) return row.values[variable - columns];
    let sum: number = 0;
    for (let p = start[variable]; p < start[variable + 1]; p++) sum += value[p] * row.values[index[p]];
    return sum;
  }

  /** Factorizes anew where the pivot by row is not that by column. The push has then to be tried again. */
  private hasDrifted(position: int, byRow: number): boolean {
    const { tableau } = this;
    const isSound = Math.abs(tableau.column.values[position] - byRow) <= DRIFT * Math.abs(byRow);
    if (isSound || tableau.factor.updates === 0) return false;
    tableau.refactor();
    return true;
  }

  private exchange(position: int, entering: int): void {
    const { tableau } = this;
    const pivot = tableau.column.values[position];
    if (pivot === 0) return;
    tableau.factor.update(position, pivot);
    this.swap(position, entering);
    charge(Work.Call, 1);
    tableau.pivots++;
    if (tableau.isWorn()) tableau.refactor();
  }

  private swap(position: int, entering: int): void {
    const { tableau } = this;
    const leaving = tableau.basic[position];
    tableau.basic[position] = entering;
    tableau.positionOf[entering] = position;
    tableau.positionOf[leaving] = -1;
    tableau.move[entering] = 0;
    if (entering < tableau.columns) tableau.pricing.setActive(entering, false);
    tableau.place(leaving, this.value[leaving] === tableau.upper[leaving]);
  }
}
