// A change of units by powers of two, which adds no rounding error. The search's tolerances are absolute, so a model
// in grams and gigawatts is searched in units that bring its numbers near 1.
import { columnsOf } from "../../model/certificate.ts";
import type { Model } from "../../model/model.ts";
import type { SparseMatrix } from "../../model/sparse.ts";
import { oddnessOf, rowsOf, withoutNoise } from "./oddness.ts";
import { UnitFit } from "./unit-fit.ts";

/** Other units are taken if one of them differs by this many doublings, and at most this share of the oddness is left. */
const FAR_OFF = 10;
const ODDNESS_LEFT = 0.5;
/** Nor may they spread a quadratic's diagonal this many times wider: tiny entries are then just that. */
const MOST_SPREADING = 2 ** 24;
/** A small number drowns in the tolerances, but a large one is often harmless. This is how much each kind then counts. */
const PULL = { entry: 1, cost: 0.3, side: 0.1, integerEntry: 0.03, bound: 0.01 };

/** Row `i` is multiplied by `row[i]` and the objective by `objective`. Column `j` is counted in lots of `column[j]`. */
export interface Units {
  readonly row: Float64Array;
  readonly column: Float64Array;
  readonly objective: number;
}

/** The exponents are numbered: none, the objective's, the columns', the rows'. */
const OBJECTIVE = 1;
const FIRST_COLUMN = 2;

function fitOf(model: Model): UnitFit {
  const { cost, matrix, quadratic, integer, rowLower } = model;
  const firstRow = FIRST_COLUMN + cost.length;
  const unknowns = firstRow + rowLower.length;
  const fit = new UnitFit(unknowns, matrix.value.length + (quadratic?.value.length ?? 0) + 3 * unknowns);
  const own = Int32Array.from(integer, (isInteger, j) => (isInteger ? 0 : FIRST_COLUMN + j));
  for (const j of columnsOf(model.smooth)) own[j] = 0;
  const { exact, sides: bothSides } = rowsOf(model);
  const [lower, upper] = [model.lower, model.upper].map(withoutNoise);
  const ofRow = (i: number) => (exact[i] ? 0 : firstRow + i);
  const objective = model.smooth ? 0 : OBJECTIVE;
  for (let j = 0; j < cost.length; j++) {
    fit.add(cost[j], PULL.cost, own[j], objective);
    fit.add(1 / lower[j], -PULL.bound, own[j]);
    fit.add(1 / upper[j], -PULL.bound, own[j]);
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      fit.add(matrix.value[p], own[j] ? PULL.entry : PULL.integerEntry, own[j], ofRow(matrix.index[p]));
    }
    for (let p = quadratic?.start[j] ?? 0; quadratic && p < quadratic.start[j + 1]; p++) {
      if (quadratic.index[p] === j) fit.add(quadratic.value[p], PULL.cost, own[j], own[j], objective);
      else if (cost[j] === 0) fit.add(quadratic.value[p], -PULL.bound, own[j], own[quadratic.index[p]], objective);
    }
  }
  for (const sides of bothSides) for (let i = 0; i < sides.length; i++) fit.add(sides[i], PULL.side, ofRow(i));
  return fit;
}

function unitsFrom({ cost }: Model, exponents: Float64Array): Units {
  const factors = exponents.map((exponent) => 2 ** Math.round(exponent));
  const firstRow = FIRST_COLUMN + cost.length;
  return { objective: factors[OBJECTIVE], column: factors.slice(FIRST_COLUMN, firstRow), row: factors.slice(firstRow) };
}

export function sameUnits({ cost, rowLower }: Model): Units {
  return {
    row: new Float64Array(rowLower.length).fill(1),
    column: new Float64Array(cost.length).fill(1),
    objective: 1,
  };
}

/** The best units for a model, however little they gain. */
export function bestUnits(model: Model): Units {
  return unitsFrom(model, fitOf(model).solve(0));
}

function diagonalSpread({ quadratic }: Model): number {
  let [least, most] = [Infinity, 0];
  for (let j = 0; quadratic && j + 1 < quadratic.start.length; j++) {
    for (let p = quadratic.start[j]; p < quadratic.start[j + 1]; p++) {
      const size = Math.abs(quadratic.value[p]);
      if (quadratic.index[p] === j) [least, most] = [Math.min(least, size), Math.max(most, size)];
    }
  }
  return most / least;
}

/** Better units for a badly scaled model, and nothing for any other. */
export function betterUnits(model: Model): Units | undefined {
  const oddness = oddnessOf(model);
  if (oddness === 0) return undefined;
  const exponents = fitOf(model).solve(FAR_OFF);
  if (exponents.every((exponent) => Math.abs(exponent) < FAR_OFF)) return undefined;
  const units = unitsFrom(model, exponents);
  const other = inUnits(model, units);
  const isBetter =
    oddnessOf(other) <= ODDNESS_LEFT * oddness && diagonalSpread(other) <= MOST_SPREADING * diagonalSpread(model);
  return isBetter ? units : undefined;
}

function scaled(matrix: SparseMatrix, row: Float64Array, column: Float64Array, factor: number): SparseMatrix {
  const { start, index } = matrix;
  const value = matrix.value.slice();
  for (let j = 0; j < column.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) value[p] *= factor * row[index[p]] * column[j];
  }
  return { start, index, value };
}

/** The same model in other units. */
export function inUnits(model: Model, { row, column, objective }: Units): Model {
  return {
    ...model,
    offset: model.offset * objective,
    cost: model.cost.map((cost, j) => cost * column[j] * objective),
    lower: over(model.lower, column),
    upper: over(model.upper, column),
    rowLower: times(model.rowLower, row),
    rowUpper: times(model.rowUpper, row),
    matrix: scaled(model.matrix, row, column, 1),
    ...(model.quadratic && { quadratic: scaled(model.quadratic, column, column, objective) }),
  };
}

export function times(vector: Float64Array, factors: Float64Array, common = 1): Float64Array {
  return vector.map((entry, k) => entry * factors[k] * common);
}

export function over(vector: Float64Array, factors: Float64Array, common = 1): Float64Array {
  return vector.map((entry, k) => entry / factors[k] / common);
}
