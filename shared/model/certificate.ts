// Verifies what a verdict stands on, against the model as it was read. It shares no code with the solver, on purpose.
import { checkSolution, describeViolation } from "./check.ts";
import { isConvex, isKnownConvex } from "./convexity.ts";
import type { Expression, Model } from "./model.ts";
import type { SparseMatrix } from "./sparse.ts";
import { Sums } from "./sums.ts";

/**
 * A sum that has to be zero may be this share of its terms. A certificate that passes is therefore exact for a model
 * whose coefficients differ from the given ones by no more, in any units.
 */
const TOLERANCE = 1e-11;
/** The share of their terms by which rounding alone can part an objective from its bound. */
const ROUNDING = 1e-14;
/**
 * Large duals that cancel would excuse any distance as rounding. So no more is excused than this share of the objective
 * and this share of its own terms. An objective that is zero but for rounding is measured by its terms alone.
 */
const MOST_EXCUSED = { ofValue: 1e-6, ofTerms: 4 * ROUNDING };
/** The share by which a number changes when it is read from decimal digits. */
const READING = Number.EPSILON / 2;
/** No gap is asked to be smaller than this. */
const LEAST_GAP = 1e-9;
/** Huge multipliers that cancel would hide any cost among their terms, so at most this share of a cost may be left. */
const COST_LEFT = 1e-2;

/** Multipliers are by row, and points and rays by column. */
export type Certificate<Vector = Float64Array> =
  /** Duals, in the model's own sense. A quadratic objective is replaced by its tangent at `point`. */
  | { readonly kind: "bound"; readonly multipliers: Vector; readonly point?: Vector }
  /** Farkas multipliers: positive for a row's lower side, and negative for its upper one. */
  | { readonly kind: "infeasible"; readonly multipliers: Vector }
  | { readonly kind: "unbounded"; readonly point: Vector; readonly ray: Vector };

/** Why a certificate proves nothing, as a sentence. */
export interface Flaw {
  readonly flaw: string;
}

export interface Bound {
  /** No solution is better. In the model's own sense. */
  readonly bound: number;
  /** The size of the terms that it was summed from. */
  readonly size: number;
  /** For each column, the size of the terms of its reduced cost, and what was left of one that counted as zero. */
  readonly rateSizes: Float64Array;
  readonly neglected: Float64Array;
}

/** Whether a model has neither integers nor special constraints, so that every verdict on it has a certificate. */
export function isContinuous({ integer, semi, sets, indicators }: Model): boolean {
  return !integer.includes(1) && semi.length + sets.length + indicators.length === 0;
}

/** A column's bounds, with zero among them if it is semi-continuous. */
function boundsOf({ lower, upper, semi }: Model): Pick<Model, "lower" | "upper"> {
  if (semi.length === 0) return { lower, upper };
  const hull = { lower: lower.slice(), upper: upper.slice() };
  for (const j of semi) [hull.lower[j], hull.upper[j]] = [Math.min(0, lower[j]), Math.max(0, upper[j])];
  return hull;
}

/** The diagonal entry of a column that has no other, or else zero. */
function ownCurvature({ start, index, value }: SparseMatrix, j: number): number {
  return start[j + 1] === start[j] + 1 && index[start[j]] === j ? value[start[j]] : 0;
}

/** The least of `weight · objective − sign · multipliers · (rows − sides)` within the bounds: Lagrange's bound. */
function leastOf(
  model: Model,
  weight: number,
  sign: number,
  multipliers: Float64Array,
  at?: Float64Array,
): Bound | Flaw {
  const { cost, quadratic, rowNames, columnNames } = model;
  const least = new Sums(1);
  least.add(0, weight, model.offset);
  const conditional = model.indicators.find(({ row }) => multipliers[row] !== 0);
  if (conditional) return { flaw: `It uses the row ${rowNames[conditional.row]}, which an indicator can turn off.` };
  for (let i = 0; i < multipliers.length; i++) {
    if (multipliers[i] === 0) continue;
    const side = sign * multipliers[i] > 0 ? model.rowLower[i] : model.rowUpper[i];
    if (!Number.isFinite(side)) return { flaw: `It uses a side that the row ${rowNames[i]} does not have.` };
    least.add(0, sign * multipliers[i], side);
  }
  const rates = new Sums(cost.length).addTransposed(model.matrix, multipliers, -sign);
  for (let j = 0; j < cost.length; j++) rates.add(j, weight, cost[j]);
  if (quadratic && at) {
    rates.addProduct(quadratic, at, weight);
    addSquare(least, quadratic, at, -weight / 2);
  }
  const { lower, upper } = boundsOf(model);
  const neglected = new Float64Array(cost.length);
  for (let j = 0; j < cost.length; j++) {
    const rate = rates.total(j);
    const costIsLost = weight * cost[j] !== 0 && Math.abs(rate) > COST_LEFT * Math.abs(cost[j]);
    if (rates.beyond(j, TOLERANCE) === 0 && !costIsLost) {
      neglected[j] = rate;
      continue;
    }
    const curvature = quadratic && at ? weight * ownCurvature(quadratic, j) : 0;
    const bottom = at && curvature > 0 ? at[j] - rate / curvature : -rate * Infinity;
    const best = Math.min(upper[j], Math.max(lower[j], bottom));
    if (!Number.isFinite(best)) return { flaw: `It needs a bound that the variable ${columnNames[j]} does not have.` };
    least.add(0, rate, best);
    if (at && curvature > 0) least.add(0, curvature / 2, (best - at[j]) ** 2);
  }
  const bound = least.total(0);
  if (!Number.isFinite(bound)) return { flaw: "Its sums overflow." };
  return { bound, size: least.size[0], rateSizes: rates.size, neglected };
}

/** Adds `factor · xᵀ quadratic x` to the first sum. */
function addSquare(sums: Sums, quadratic: SparseMatrix, x: Float64Array, factor: number): void {
  const product = new Sums(x.length).addProduct(quadratic, x);
  for (let j = 0; j < x.length; j++) {
    sums.add(0, factor * x[j], product.total(j));
    sums.size[0] += Math.abs(factor * x[j]) * product.size[j];
  }
}

const convexModels = new WeakSet<Model>();

/** Whether the objective is shown to lie beyond all its tangents: convex if minimised, and concave if maximised. */
export function hasConvexObjective(model: Model, stopped = (): boolean => false): boolean {
  const { quadratic, smooth, sense } = model;
  if (smooth || !quadratic || convexModels.has(model)) return !smooth;
  const value = sense === "minimize" ? quadratic.value : quadratic.value.map((entry) => -entry);
  const matrix = { ...quadratic, value };
  if (isKnownConvex(matrix) || isConvex(matrix, stopped)) convexModels.add(model);
  return convexModels.has(model);
}

/** The bound that duals prove. It holds without integrality and special constraints, and so with them too. */
export function checkBound(model: Model, multipliers: Float64Array, point?: Float64Array): Bound | Flaw {
  if (!hasConvexObjective(model))
    return { flaw: "Duals prove a bound only for a linear or convex quadratic objective." };
  const sign = model.sense === "minimize" ? 1 : -1;
  const least = leastOf(model, sign, sign, multipliers, point ?? new Float64Array(model.cost.length));
  return "flaw" in least ? least : { ...least, bound: sign * least.bound + 0 };
}

/** How far a bound may be too good near a solution, from what it neglects and from the rounding of the model's numbers. */
function doubtOf({ size, rateSizes, neglected }: Bound, values: Float64Array): number {
  let [terms, left] = [size, 0];
  for (let j = 0; j < values.length; j++) {
    terms += rateSizes[j] * Math.abs(values[j]);
    left += neglected[j] * values[j];
  }
  return READING * terms + Math.max(0, -left);
}

/** A bound less its own error, where that shows. In an ill-conditioned model it can reach the leading digits. */
export function safeBound({ sense }: Model, values: Float64Array, proved: Bound): number {
  const doubt = doubtOf(proved, values);
  if (doubt <= LEAST_GAP * Math.abs(proved.bound)) return proved.bound;
  return sense === "minimize" ? proved.bound - doubt : proved.bound + doubt;
}

/** Whether no solution can beat `values` by more than the relative `gap`, given a bound. */
export function closesGap(model: Model, values: Float64Array, proved: Bound, gap: number): boolean {
  const objective = new Sums(1);
  objective.add(0, 1, model.offset);
  for (let j = 0; j < values.length; j++) objective.add(0, model.cost[j], values[j]);
  if (model.quadratic) addSquare(objective, model.quadratic, values, 0.5);
  const [value, terms] = [objective.total(0), objective.size[0]];
  const doubt = doubtOf(proved, values);
  const room = doubt + (model.sense === "minimize" ? value - proved.bound : proved.bound - value);
  const rounding = doubt + ROUNDING * (proved.size + terms);
  const scale = Math.abs(value) > rounding ? Math.abs(value) : terms || Infinity;
  const excused = Math.min(rounding, MOST_EXCUSED.ofValue * scale + MOST_EXCUSED.ofTerms * terms);
  return room <= Math.max(gap, LEAST_GAP) * Math.abs(value) + excused;
}

/** Nothing, if the multipliers add the rows up to one that no point within the bounds can meet. */
export function checkInfeasible(model: Model, multipliers: Float64Array): Flaw | undefined {
  const { lower, upper } = boundsOf(model);
  const isEmpty = (least: number, most: number) => least > most || least === Infinity || most === -Infinity;
  const conditional = new Set(model.indicators.map(({ row }) => row));
  if (lower.some((least, j) => isEmpty(least, upper[j]))) return undefined;
  if (model.rowLower.some((least, i) => isEmpty(least, model.rowUpper[i]) && !conditional.has(i))) return undefined;
  const least = leastOf(model, 0, 1, multipliers);
  if ("flaw" in least) return least;
  return least.bound > TOLERANCE * least.size ? undefined : { flaw: "The rows, added up as it says, can still hold." };
}

/** The columns that an expression reads. */
export function columnsOf(expression: Expression | undefined): number[] {
  if (!expression || expression.op === "constant") return [];
  return expression.op === "variable" ? [expression.column] : expression.args.flatMap(columnsOf);
}

/** What stops a solution from following a ray for ever, if anything. */
function obstacleTo(model: Model, point: Float64Array, ray: Float64Array): string | undefined {
  const leaves = (rate: number, lower: number, upper: number) =>
    Number.isNaN(rate) || (rate > 0 && upper < Infinity) || (rate < 0 && lower > -Infinity);
  const column = ray.findIndex((rate, j) => leaves(rate, model.lower[j], model.upper[j]));
  if (column >= 0) return `a bound of the variable ${model.columnNames[column]}`;
  const off = new Set(model.indicators.map(({ row }) => row));
  for (const { row, column, value } of model.indicators) {
    if (Math.round(point[column]) === value || ray[column] !== 0) off.delete(row);
  }
  const rates = new Sums(model.rowLower.length).addProduct(model.matrix, ray);
  const row = model.rowLower.findIndex(
    (lower, i) => !off.has(i) && leaves(rates.beyond(i, TOLERANCE), lower, model.rowUpper[i]),
  );
  if (row >= 0) return `the row ${model.rowNames[row]}`;
  const set = model.sets.find(({ type, columns }) => {
    const isUsed = (j: number) => point[j] !== 0 || ray[j] !== 0;
    return columns.some((j) => ray[j] !== 0) && columns.findLastIndex(isUsed) - columns.findIndex(isUsed) >= type;
  });
  return set && `the set ${set.name}`;
}

/** Whether the objective improves without limit along a ray: it curves that way, or is straight and slopes that way. */
function improvesAlong({ sense, cost, quadratic, smooth }: Model, point: Float64Array, ray: Float64Array): boolean {
  if (columnsOf(smooth).some((j) => ray[j] !== 0)) return false;
  const sign = sense === "minimize" ? 1 : -1;
  const [slope, curvature, turn] = [new Sums(1), new Sums(1), new Sums(ray.length)];
  if (quadratic) {
    addSquare(curvature, quadratic, ray, sign);
    turn.addProduct(quadratic, ray);
  }
  let turns = false;
  for (let j = 0; j < ray.length; j++) {
    slope.add(0, sign * cost[j], ray[j]);
    slope.add(0, sign * point[j], turn.beyond(j, TOLERANCE));
    turns ||= turn.beyond(j, TOLERANCE) !== 0;
  }
  if (curvature.beyond(0, TOLERANCE) < 0) return true;
  // Near a flat direction of a convex objective, the curvature vanishes much sooner than the gradient's change does.
  return (!turns || curvature.total(0) <= 0) && slope.beyond(0, TOLERANCE) < 0;
}

/**
 * Nothing, if `point` is a solution and the objective improves without limit along `ray`. Integers need no test: the
 * rates are fractions, so some multiple of the ray is whole.
 */
export function checkUnbounded(model: Model, point: Float64Array, ray: Float64Array): Flaw | undefined {
  const [violation] = checkSolution(model, point).violations;
  if (violation) return { flaw: `Its point is no solution. ${describeViolation(violation)}` };
  const obstacle = obstacleTo(model, point, ray);
  if (obstacle) return { flaw: `Its ray runs into ${obstacle}.` };
  return improvesAlong(model, point, ray)
    ? undefined
    : { flaw: "The objective does not improve for ever along its ray." };
}
