import { type byte, copy, type int } from "../../../model/portable.ts";
import { charge, Work } from "../../core/tally.ts";
import { DUAL_TOLERANCE, PRIMAL_TOLERANCE } from "../../core/tolerances.ts";
import { Factor } from "./factor.ts";
import { finenessOf } from "./fineness.ts";
import type { Lp } from "./lp.ts";
import { Pricing } from "./pricing.ts";
import { Scaling } from "./scaling.ts";
import { SparseVector } from "./sparse-vector.ts";

/** The `move` of a non-basic variable with no bound, which can go either way. */
export const FREE: byte = 2;
/** The relative size of a cost perturbation: several times the dual tolerance, so that it breaks ties. */
const PERTURBATION = 6e-7;
/** Keeps a steepest-edge weight that rounding has worn down from dominating the choice of row. */
const LEAST_WEIGHT = 1e-4;
/** A step this long, as from a bound that stands for "no limit", leaves an error that shows in a value this much smaller. */
const LONG_STEP = 1e7;
const SHRINKING = 1e-3;

function losesDigits(step: number, value: number): boolean {
  return Math.abs(step) > LONG_STEP && Math.abs(value) < SHRINKING * Math.abs(step);
}

/**
 * A basis of the scaled system `A x + s = 0` with its values and reduced costs, kept implicitly by a factorization.
 * Variables are the columns, then one logical for each row. A super-basic variable is one held between equal bounds.
 */
export class Tableau {
  readonly columns: int;
  readonly rows: int;
  readonly scaling: Scaling;
  readonly fineness: Float64Array;
  readonly factor: Factor;
  readonly pricing: Pricing;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  /** The costs to be optimal for, and those in use, which shifts make differ. */
  readonly baseCost: Float64Array;
  readonly cost: Float64Array;
  /** Not kept up for fixed columns. */
  readonly reducedCost: Float64Array;
  readonly basic: Int32Array;
  /** Each variable's place in `basic`, or -1. */
  readonly positionOf: Int32Array;
  /** How a non-basic variable can move: 1 up, -1 down, `FREE`, or 0 where it is fixed or basic. */
  readonly move: Int8Array;
  /** Dual steepest-edge weights, `‖B⁻ᵀ eᵢ‖²`, by position. */
  readonly weight: Float64Array;
  /** Positions whose variable may be out of bounds. Every one that is, is listed. */
  readonly suspects: Int32Array;
  readonly isSuspect: Uint8Array;
  suspectCount: int = 0;
  /** `B⁻ᵀ eₖ` of the leaving position, and `B⁻¹ a` of the entering variable. */
  readonly row: SparseVector;
  readonly column: SparseVector;
  /** `Σ a_j Δx_j` of the non-basic moves that the basic variables have yet to follow. */
  readonly pending: SparseVector;
  /** `cost · value`. */
  objective: number = 0.5;
  /** Whether costs are shifted by more than the tolerance, so that `objective` bounds nothing. */
  shifted: boolean = false;
  pivots: int = 0;
  /** Whether a value has lost digits since they were last computed afresh. */
  blurred: boolean = false;

  private leastTolerance: number = PRIMAL_TOLERANCE;
  private seed: number = 123456789;
  private readonly edge: SparseVector;
  private readonly full: SparseVector;

  constructor(problem: Lp) {
    const { columns, rows } = problem;
    const total = columns + rows;
    this.columns = columns;
    this.rows = rows;
    this.scaling = new Scaling(problem);
    this.fineness = finenessOf(problem);
    this.factor = new Factor(this.scaling.matrix, rows);
    this.pricing = new Pricing(this.scaling.matrix, problem.byRow.start);
    this.lower = new Float64Array(total);
    this.upper = new Float64Array(total);
    this.value = new Float64Array(total);
    this.baseCost = new Float64Array(total);
    this.cost = new Float64Array(total);
    this.reducedCost = new Float64Array(total);
    this.basic = new Int32Array(rows);
    this.positionOf = new Int32Array(total);
    this.move = new Int8Array(total);
    this.weight = new Float64Array(rows);
    this.suspects = new Int32Array(rows);
    this.isSuspect = new Uint8Array(rows);
    this.row = new SparseVector(rows);
    this.column = new SparseVector(rows);
    this.pending = new SparseVector(rows);
    this.edge = new SparseVector(rows);
    this.full = new SparseVector(rows);
    this.load(problem);
  }

  private load(problem: Lp): void {
    const { columns, scaling, lower, upper } = this;
    for (let j = 0; j < columns; j++) {
      lower[j] = problem.lower[j] / scaling.column[j];
      upper[j] = problem.upper[j] / scaling.column[j];
      this.baseCost[j] = this.cost[j] = problem.cost[j] * scaling.column[j] * scaling.cost;
      this.leastTolerance = Math.min(this.leastTolerance, this.tolerance(j));
    }
    for (let i = 0; i < this.rows; i++) {
      lower[columns + i] = -problem.rowUpper[i] * scaling.row[i];
      upper[columns + i] = -problem.rowLower[i] * scaling.row[i];
    }
  }

  /** Puts a non-basic variable at a bound, the upper one if asked and possible. The basics do not follow. */
  place(variable: int, atUpper: boolean): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    const useUpper = upper < Infinity && (atUpper || lower === -Infinity);
    const free = !useUpper && lower === -Infinity;
    this.value[variable] = free ? 0 : useUpper ? upper : lower;
    this.move[variable] = lower === upper ? 0 : free ? FREE : useUpper ? -1 : 1;
    if (variable < this.columns) this.pricing.setActive(variable, lower !== upper);
  }

  /** Like `place`, but leaves the move in `pending`, for `follow`. */
  moveTo(variable: int, atUpper: boolean): void {
    const before = this.value[variable];
    this.place(variable, atUpper);
    const change = this.value[variable] - before;
    if (change === 0) return;
    if (losesDigits(change, this.value[variable])) this.blurred = true;
    this.objective += change * this.cost[variable];
    this.addColumn(this.pending, variable, change);
  }

  /** Moves the basic variables as the pending moves demand. */
  follow(): void {
    const { pending } = this;
    if (pending.count === 0) return;
    this.factor.ftran(pending, pending, false);
    this.moveBasics(pending, 1);
    pending.clear();
  }

  addColumn(vector: SparseVector, variable: int, multiplier: number): void {
    if (variable >= this.columns) vector.add(variable - this.columns, multiplier);
    else {
      const { start, index, value } = this.scaling.matrix;
      charge(Work.Update, start[variable + 1] - start[variable]);
      for (let p = start[variable], last = start[variable + 1]; p < last; p++)
        vector.add(index[p], multiplier * value[p]);
    }
  }

  /** `x_B −= step · direction`. */
  moveBasics(direction: SparseVector, step: number): void {
    const { basic, value, lower, upper, cost, suspects, isSuspect, leastTolerance } = this;
    const { values, index, count } = direction;
    let change: number = 0;
    for (let k = 0; k < count; k++) {
      const position = index[k];
      const variable = basic[position];
      const x = value[variable] - step * values[position];
      value[variable] = x;
      if (losesDigits(step * values[position], x)) this.blurred = true;
      change += cost[variable] * values[position];
      if (isSuspect[position] === 0 && (x < lower[variable] - leastTolerance || x > upper[variable] + leastTolerance)) {
        isSuspect[position] = 1;
        suspects[this.suspectCount++] = position;
      }
    }
    charge(Work.Update, 2 * count);
    this.objective -= step * change;
  }

  suspect(position: int): void {
    if (this.isSuspect[position] === 1) return;
    this.isSuspect[position] = 1;
    this.suspects[this.suspectCount++] = position;
  }

  /** Computes `row` for a basis position (34). */
  solveRow(position: int): void {
    this.row.clear();
    this.row.add(position, 1);
    this.factor.btran(this.row, true);
  }

  solveColumn(variable: int): void {
    this.column.clear();
    this.addColumn(this.column, variable, 1);
    this.factor.ftran(this.column, this.column, true);
  }

  /**
   * Moves `entering` until the variable at `position` is at its bound, and exchanges the two.
   * `row`, its pricing and `column` must be theirs.
   */
  exchange(position: int, entering: int, toUpper: boolean): void {
    const { value, reducedCost, column } = this;
    const leaving = this.basic[position];
    const pivot = column.values[position];
    const step = (value[leaving] - (toUpper ? this.upper[leaving] : this.lower[leaving])) / pivot;
    this.moveBasics(column, step);
    value[entering] += step;
    if (losesDigits(step, value[entering])) this.blurred = true;
    this.objective += step * this.cost[entering];
    const dualStep = reducedCost[entering] / pivot;
    if (dualStep !== 0) this.moveDuals(dualStep);
    reducedCost[entering] = 0;
    reducedCost[leaving] = -dualStep;
    this.updateWeights(position, pivot);
    this.factor.update(position, pivot);
    this.basic[position] = entering;
    this.positionOf[entering] = position;
    this.positionOf[leaving] = -1;
    this.move[entering] = 0;
    if (entering < this.columns) this.pricing.setActive(entering, false);
    this.place(leaving, toUpper);
    this.suspect(position);
    charge(Work.Call, 1);
    this.pivots++;
  }

  private moveDuals(step: number): void {
    const { reducedCost } = this;
    const { variables, entries, count } = this.pricing;
    for (let k = 0; k < count; k++) reducedCost[variables[k]] -= step * entries[k];
  }

  private updateWeights(position: int, pivot: number): void {
    const { weight, edge } = this;
    const { values, index, count } = this.column;
    const pivotWeight = this.row.squaredNorm() / (pivot * pivot);
    if (count > 1) this.factor.ftran(this.row, edge, false);
    const products = edge.values;
    const twice = 2 / pivot;
    for (let k = 0; k < count; k++) {
      const i = index[k];
      const updated = weight[i] + values[i] * (values[i] * pivotWeight - twice * products[i]);
      weight[i] = Math.max(updated, LEAST_WEIGHT);
    }
    weight[position] = Math.max(LEAST_WEIGHT, pivotWeight);
  }

  /** Factorizes anew, repairing a singular basis, and recomputes the values and reduced costs. */
  refactor(): void {
    const { basic, positionOf, value } = this;
    if (this.factor.build(basic) > 0) {
      for (let variable = 0; variable < positionOf.length; variable++) {
        if (positionOf[variable] < 0 || basic[positionOf[variable]] === variable) continue;
        positionOf[variable] = -1;
        this.place(variable, this.upper[variable] - value[variable] < value[variable] - this.lower[variable]);
      }
      for (let position = 0; position < this.rows; position++) {
        positionOf[basic[position]] = position;
        this.move[basic[position]] = 0;
      }
      this.weight.fill(1);
    }
    this.computeValues();
    this.computeDuals();
  }

  /** Recomputes the values and the objective on the factors as they are. */
  sharpen(): void {
    this.computeValues();
    this.computeObjective();
  }

  isWorn(): boolean {
    return this.factor.isWorn(4 * this.columns + 2 * this.scaling.matrix.index.length);
  }

  private computeValues(): void {
    const { full, value, positionOf, basic } = this;
    this.blurred = false;
    this.pending.clear();
    full.clear();
    for (let variable = 0; variable < value.length; variable++) {
      if (positionOf[variable] < 0 && value[variable] !== 0) this.addColumn(full, variable, value[variable]);
    }
    this.factor.ftran(full, full, false);
    for (let position = 0; position < this.rows; position++) value[basic[position]] = 0 - full.values[position];
    this.listSuspects();
  }

  listSuspects(): void {
    charge(Work.Update, this.rows);
    this.isSuspect.fill(0);
    this.suspectCount = 0;
    for (let position = 0; position < this.rows; position++) {
      if (this.isOutOfBounds(this.basic[position])) this.suspect(position);
    }
  }

  isOutOfBounds(variable: int): boolean {
    const x = this.value[variable];
    const tolerance = this.tolerance(variable);
    return x < this.lower[variable] - tolerance || x > this.upper[variable] + tolerance;
  }

  /** How far a variable may pass its bound. */
  tolerance(variable: int): number {
    return PRIMAL_TOLERANCE * this.fineness[variable];
  }

  /** The share of the usual size from which an entry in the pivot row of a basic variable is more than noise. */
  rowFineness(variable: int): number {
    return Math.sqrt(this.fineness[variable]);
  }

  /** Recomputes the reduced costs and the objective from the costs in use. */
  computeDuals(): void {
    const { full, cost, basic, reducedCost } = this;
    full.clear();
    for (let position = 0; position < this.rows; position++) {
      if (cost[basic[position]] !== 0) full.add(position, cost[basic[position]]);
    }
    this.factor.btran(full, false);
    this.pricing.price(full);
    copy(reducedCost, cost);
    this.moveDuals(1);
    for (let position = 0; position < this.rows; position++) reducedCost[basic[position]] = 0;
    this.computeObjective();
  }

  private computeObjective(): void {
    const { cost, value } = this;
    let objective: number = 0;
    for (let variable = 0; variable < cost.length; variable++) objective += cost[variable] * value[variable];
    charge(Work.Update, 3 * cost.length);
    this.objective = objective;
  }

  /** A column's reduced cost from those of the logicals, which are always kept up. */
  priceColumn(column: int): number {
    const { columns, cost, reducedCost } = this;
    const { start, index, value } = this.scaling.matrix;
    charge(Work.Update, start[column + 1] - start[column]);
    let sum = cost[column];
    for (let p = start[column], last = start[column + 1]; p < last; p++) {
      sum += value[p] * (reducedCost[columns + index[p]] - cost[columns + index[p]]);
    }
    return sum;
  }

  /** By how much a non-basic variable's reduced cost invites it to move. */
  dualInfeasibility(variable: int): number {
    const move = this.move[variable];
    return move === FREE ? Math.abs(this.reducedCost[variable]) : -move * this.reducedCost[variable];
  }

  /** Mends a reduced cost of the wrong sign: by a flip to the other bound, or else by shifting the cost. */
  makeDualFeasible(variable: int): void {
    if (this.dualInfeasibility(variable) <= DUAL_TOLERANCE) return;
    const move = this.move[variable];
    if (this.upper[variable] - this.lower[variable] < Infinity) this.moveTo(variable, move > 0);
    else {
      const margin: number = move === FREE ? 0 : move * this.perturbation(variable);
      this.shiftCost(variable, margin - this.reducedCost[variable]);
      this.shifted = true;
    }
  }

  /** Changes the cost of a non-basic variable. */
  shiftCost(variable: int, amount: number): void {
    this.cost[variable] += amount;
    this.reducedCost[variable] += amount;
    this.objective += amount * this.value[variable];
  }

  /** Moves the non-basic reduced costs a little further from zero, each by another amount, so that ties are rare. */
  perturbCosts(): void {
    const { move } = this;
    for (let variable = 0; variable < this.columns; variable++) {
      if (move[variable] !== 0 && move[variable] !== FREE)
        this.shiftCost(variable, move[variable] * this.perturbation(variable));
    }
  }

  /** A number between 0 and 1, from Park and Miller's generator. */
  chance(): number {
    this.seed = (this.seed * 16807) % 2147483647;
    return this.seed / 2147483647;
  }

  private perturbation(variable: int): number {
    return PERTURBATION * (1 + Math.abs(this.baseCost[variable])) * (1 + this.chance());
  }
}
