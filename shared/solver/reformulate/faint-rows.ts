// Rows in which the checker's absolute tolerance hides whole units, as in `1e-6 x ≤ 1e4 y`. The integer's coefficient
// makes such a row look ordinary, so it may keep its units.
import { magnitudesOf } from "../../model/magnitudes.ts";
import type { Model } from "../../model/model.ts";
import { Sums } from "../../model/sums.ts";
import { charge, Work } from "../core/tally.ts";
import { ROW_TOLERANCE } from "../core/tolerances.ts";

/** A row is faint where the tolerance is worth more than this much of each continuous variable in it. */
const LEAK = 1e-4;
/**
 * Up to this size, a variable beside an integer is measured by the amount that moves some row by 1, if that is less than
 * a unit. In a larger model, a refused point costs too much to repair.
 */
const SMALL_NONZEROS = 2000;
/** The share of a side that is its own rounding error. */
const ROUNDING = 1e-15;

/** A test of whether a point misses no faint row by more than `LEAK` of a unit, or of the row's continuous terms. */
export function faintRowsOf(model: Model): (values: Float64Array) => boolean {
  const { matrix, integer, lower, upper, rowLower, rowUpper, indicators } = model;
  const { start, index, value } = matrix;
  const faint = ROW_TOLERANCE / LEAK;
  const { least, most } = magnitudesOf(value);
  const isSmall = value.length <= SMALL_NONZEROS;
  if (least >= faint * (isSmall ? Math.max(1, most) : 1)) return () => true;
  const moves = (j: number) => !integer[j] && lower[j] < upper[j];
  const hasInteger = new Uint8Array(rowLower.length);
  for (let j = 0; j < integer.length && isSmall; j++) {
    if (integer[j]) for (let p = start[j]; p < start[j + 1]; p++) hasInteger[index[p]] = 1;
  }
  const largest = new Float64Array(rowLower.length);
  for (let j = 0; j < integer.length; j++) {
    if (!moves(j)) continue;
    let unit = 1;
    for (let p = start[j]; p < start[j + 1]; p++) unit = Math.min(unit, 1 / Math.abs(value[p]));
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      largest[i] = Math.max(largest[i], Math.abs(value[p]) * (hasInteger[i] ? unit : 1));
    }
  }
  if (!largest.some((size) => size > 0 && size < faint)) return () => true;

  return (values) => {
    charge(Work.Multiply, 2 * value.length);
    const activities = new Sums(largest.length).addProduct(matrix, values);
    const sizes = largest.slice();
    for (let j = 0; j < integer.length; j++) {
      if (moves(j)) for (let p = start[j]; p < start[j + 1]; p++) sizes[index[p]] += Math.abs(value[p] * values[j]);
    }
    for (const { row, column, value: on } of indicators) if (values[column] !== on) sizes[row] = Infinity;
    return largest.every((size, i) => {
      if (size === 0 || size >= faint) return true;
      const activity = activities.total(i);
      return (
        Math.max(rowLower[i] - activity, activity - rowUpper[i]) <= LEAK * sizes[i] + ROUNDING * activities.size[i]
      );
    });
  };
}
