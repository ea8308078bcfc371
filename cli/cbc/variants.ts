// Other models that CBC's commands and its solution file call for. Each keeps the original's rows and columns in place.
import { joined } from "../../shared/model/joined.ts";
import type { Model } from "../../shared/model/model.ts";

export function hasSpecialConstraints({ semi, sets, indicators }: Model): boolean {
  return semi.length + sets.length + indicators.length > 0;
}

/** Without integrality and special constraints. */
export function relaxationOf(model: Model): Model {
  const [lower, upper] = [model.lower.slice(), model.upper.slice()];
  const [rowLower, rowUpper] = [model.rowLower.slice(), model.rowUpper.slice()];
  for (const j of model.semi) [lower[j], upper[j]] = [Math.min(0, lower[j]), Math.max(0, upper[j])];
  for (const { row } of model.indicators) [rowLower[row], rowUpper[row]] = [-Infinity, Infinity];
  const integer = new Uint8Array(lower.length);
  return {
    ...model,
    lower,
    upper,
    rowLower,
    rowUpper,
    integer,
    semi: [],
    sets: [],
    indicators: [],
    objectives: undefined,
  };
}

/** With each integer held at its value. */
export function withIntegersAt(model: Model, values: Float64Array): Model {
  const held = (bound: number, j: number) => (model.integer[j] ? values[j] : bound);
  return { ...model, lower: model.lower.map(held), upper: model.upper.map(held) };
}

/** The LP that minimises the sum of the rows' violations: two more columns for each row take up its miss. */
export function elasticOf(relaxation: Model): Model {
  const { start, index, value } = relaxation.matrix;
  const columns = relaxation.cost.length;
  const nonzeros = start[columns];
  const misses = 2 * relaxation.rowLower.length;
  const forMisses = (entry: (k: number) => number) => new Float64Array(misses).map((_, k) => entry(k));
  const zeros = new Float64Array(misses);
  const signs = forMisses((k) => (k % 2 === 0 ? 1 : -1));
  return {
    ...relaxation,
    sense: "minimize",
    offset: 0,
    cost: new Float64Array(columns + misses).fill(1, columns),
    lower: joined(relaxation.lower, zeros),
    upper: joined(relaxation.upper, zeros.slice().fill(Infinity)),
    integer: new Uint8Array(columns + misses),
    matrix: {
      start: new Int32Array(columns + misses + 1).map((_, j) => (j <= columns ? start[j] : nonzeros + j - columns)),
      index: new Int32Array(nonzeros + misses).map((_, p) => (p < nonzeros ? index[p] : (p - nonzeros) >> 1)),
      value: joined(value.subarray(0, nonzeros), signs),
    },
    columnNames: Array.from({ length: columns + misses }, (_, j) => `x${j}`),
    quadratic: undefined,
    smooth: undefined,
  };
}

/** With each row's sides moved just far enough to admit its activity. */
export function widenedTo(model: Model, activities: Float64Array): Model {
  return {
    ...model,
    rowLower: model.rowLower.map((side, i) => Math.min(side, activities[i])),
    rowUpper: model.rowUpper.map((side, i) => Math.max(side, activities[i])),
  };
}
