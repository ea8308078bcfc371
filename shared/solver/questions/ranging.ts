// Sensitivity ranging: how far each cost and each side can move before the basis of the duals' LP changes.
import { checkSolution } from "../../model/check.ts";
import type { Model } from "../../model/model.ts";
import { rounded } from "../core/points.ts";
import { signOf } from "../core/result-of.ts";
import { charge, Work } from "../core/tally.ts";
import { reducedCosts } from "../explain/duals.ts";
import { BasisStatus, type Simplex } from "../lp/simplex/simplex.ts";
import { solveFixedLp } from "../reformulate/fixed-lp.ts";
import { takeApart } from "../reformulate/formulation.ts";
import { betterUnits, inUnits, over, sameUnits, times } from "../reformulate/units.ts";
import { isAsGood, type Ranges } from "./answers.ts";

/** An entry of the scaled tableau below this is rounding error, and so is a scaled dual. */
const ZERO = { entry: 1e-9, dual: 1e-11 };

/** A sum below this share of its terms is what rounding has left of zero. */
const CANCELLED = 1e-12;

/** The end of a range that reaches so far from a number. */
function endOf(number: number, step: number): number {
  return Math.abs(number + step) < CANCELLED * Math.abs(number) ? 0 : number + step;
}

/** For each variable, the least and the most that can be added to something. */
class Steps {
  readonly down: Float64Array;
  readonly up: Float64Array;

  constructor(count: number) {
    this.down = new Float64Array(count).fill(-Infinity);
    this.up = new Float64Array(count).fill(Infinity);
  }

  /** Keeps `room + rate · step` from falling below zero. */
  limit(variable: number, room: number, rate: number): void {
    const step = -Math.max(0, room) / rate;
    if (rate > 0) this.down[variable] = Math.max(this.down[variable], step);
    else this.up[variable] = Math.min(this.up[variable], step);
  }
}

/** An optimal basis. Its variables are the columns, and then the rows' activities. */
class Basis {
  readonly status: Uint8Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly value: Float64Array;
  readonly reducedCost: Float64Array;
  /** Of the columns' costs, and of the rows' sides where those bind. */
  readonly costs: Steps;
  readonly sides: Steps;
  /** One of the kernel's units in those of the problem. */
  private readonly unit: Float64Array;
  private readonly entries: Float64Array;
  private readonly touched: number[] = [];

  constructor(private readonly simplex: Simplex) {
    const { problem, tableau } = simplex;
    const { columns, rows } = problem;
    const each = (ofColumn: (j: number) => number, ofRow: (i: number) => number) =>
      Float64Array.from({ length: columns + rows }, (_, v) => (v < columns ? ofColumn(v) : ofRow(v - columns)));
    const { row, column } = tableau.scaling;
    this.status = simplex.getBasis();
    this.lower = Float64Array.from([...problem.lower, ...problem.rowLower]);
    this.upper = Float64Array.from([...problem.upper, ...problem.rowUpper]);
    this.unit = each(
      (j) => column[j],
      (i) => 1 / row[i],
    );
    this.value = this.unit.map((unit, v) => (v < columns ? 1 : -1) * unit * tableau.value[v]);
    this.reducedCost = each(
      (j) => simplex.reducedCostOf(j),
      (i) => (Math.abs(simplex.dualOf(i)) < ZERO.dual ? 0 : simplex.dualOf(i)),
    );
    this.costs = new Steps(columns);
    this.sides = new Steps(columns + rows);
    this.entries = new Float64Array(columns);
    for (let j = 0; j < columns; j++) this.keepOptimal(j, j, 1);
  }

  /** Enters one row of the tableau in the ratio tests of all that it bears on. */
  scan(position: number): void {
    const { entries, touched, unit } = this;
    const { problem, tableau } = this.simplex;
    const { columns, byRow } = problem;
    const basic = tableau.basic[position];
    const pivot = (basic < columns ? 1 : -1) / unit[basic];
    const count = tableau.solveRow(position);
    charge(Work.Pass, count);
    for (let k = 0; k < count; k++) {
      const i = tableau.row.index[k];
      const scaled = tableau.row.values[i];
      const multiplier = scaled / unit[columns + i];
      if (Math.abs(scaled) >= ZERO.entry && columns + i !== basic) {
        const rate = multiplier / pivot;
        this.sides.limit(columns + i, this.value[basic] - this.lower[basic], rate);
        this.sides.limit(columns + i, this.upper[basic] - this.value[basic], -rate);
        if (basic < columns) this.keepOptimal(basic, columns + i, rate);
      }
      if (basic >= columns) continue;
      for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
        if (entries[byRow.index[p]] === 0) touched.push(byRow.index[p]);
        entries[byRow.index[p]] += multiplier * byRow.value[p];
      }
      charge(Work.Pass, byRow.start[i + 1] - byRow.start[i]);
    }
    for (const j of touched) {
      if (Math.abs(entries[j] * unit[j]) >= ZERO.entry) this.keepOptimal(basic, j, -entries[j] / pivot);
      entries[j] = 0;
    }
    touched.length = 0;
  }

  /** The side of a row that binds, or else the nearer one, and how far it can move. */
  sideOf(variable: number): { isUpper: boolean; down: number; up: number } {
    const [lower, upper, value] = [this.lower[variable], this.upper[variable], this.value[variable]];
    const isBasic = this.status[variable] === BasisStatus.basic;
    const isUpper = isBasic ? upper - value <= value - lower : this.status[variable] === BasisStatus.upper;
    const [down, up] = isBasic ? [0, 0] : [this.sides.down[variable], this.sides.up[variable]];
    if (lower === upper) return { isUpper, down, up };
    if (isBasic && isUpper) return { isUpper, down: Math.min(0, value - upper), up: Infinity };
    if (isBasic) return { isUpper, down: -Infinity, up: Math.max(0, value - lower) };
    return isUpper
      ? { isUpper, down: Math.max(down, lower - upper), up }
      : { isUpper, down, up: Math.min(up, upper - lower) };
  }

  /** A non-basic variable's reduced cost, which changes at this rate with a column's cost, has to keep its sign. */
  private keepOptimal(column: number, variable: number, rate: number): void {
    const { lower, upper, status, reducedCost } = this;
    if (status[variable] === BasisStatus.basic || lower[variable] === upper[variable]) return;
    const isFree = lower[variable] === -Infinity && upper[variable] === Infinity;
    if (isFree || status[variable] === BasisStatus.lower) this.costs.limit(column, reducedCost[variable], rate);
    if (isFree || status[variable] === BasisStatus.upper) this.costs.limit(column, -reducedCost[variable], -rate);
  }
}

/** The ranges, with the vertex and the duals of the same basis. Nothing if that vertex is not as good as the solution. */
export function findRanges(model: Model, solution: Float64Array, late: () => boolean): Ranges | undefined {
  const units = betterUnits(model) ?? sameUnits(model);
  const parts = takeApart(inUnits(model, units));
  const simplex = solveFixedLp(parts, over(solution, units.column), late);
  if (!simplex) return undefined;
  const basis = new Basis(simplex);
  const { columns, rows } = simplex.problem;
  let scanned = 0;
  while (scanned < rows && !late()) basis.scan(scanned++);
  simplex.release();
  const vertex = rounded(parts.base, basis.value.slice(0, model.cost.length), true);
  if (scanned < rows || !vertex) return undefined;
  const atVertex = checkSolution(model, times(vertex, units.column));
  const { objective } = checkSolution(model, solution);
  if (!isAsGood(atVertex.objective, objective)) return undefined;

  const sign = signOf(model);
  const duals = units.row.map((unit, i) => (sign * basis.reducedCost[columns + i] * unit) / units.objective + 0);
  const costs = [...model.cost.keys()].flatMap((index) => {
    const ends = [basis.costs.down, basis.costs.up].map((steps) =>
      endOf(model.cost[index], (sign * steps[index]) / (units.column[index] * units.objective)),
    );
    return model.integer[index] ? [] : { index, lower: Math.min(...ends), upper: Math.max(...ends) };
  });
  const sides = [...model.rowLower.keys()].flatMap((index) => {
    const variable = columns + index;
    if (basis.lower[variable] === -Infinity && basis.upper[variable] === Infinity) return [];
    const { isUpper, down, up } = basis.sideOf(variable);
    const side = (isUpper ? model.rowUpper : model.rowLower)[index];
    return { index, isUpper, lower: endOf(side, down / units.row[index]), upper: endOf(side, up / units.row[index]) };
  });
  const values = atVertex.feasible ? times(vertex, units.column) : solution;
  return { values, duals, reducedCosts: reducedCosts(model, duals), costs, sides };
}
