import type { int } from "../../../model/portable.ts";
import type { Lp, Matrix } from "./lp.ts";

/** Scaling further would let the kernel's tolerances stand for errors that the checker refuses. */
const MAX_FACTOR: number = 8192;
/** A matrix whose entries all lie within this factor of 1 is left alone. */
const WELL_SCALED: number = 4;
/** An entry below this share of its line's largest does not pull the scale further. */
const WIDEST_SPREAD = 1e-6;

export function nearestPowerOfTwo(factor: number): number {
  let power: number = 1;
  while (power * Math.SQRT2 < factor) power *= 2;
  while (power > factor * Math.SQRT2) power /= 2;
  return power;
}

/** The factor that puts a line's least and largest entries equally far from 1. */
function balance(lines: Matrix, line: int, across: Float64Array): number {
  const { start, index, value } = lines;
  let least = Infinity;
  let largest: number = 0;
  for (let p = start[line]; p < start[line + 1]; p++) {
    const size = Math.abs(value[p]) * across[index[p]];
    if (size < least) least = size;
    if (size > largest) largest = size;
  }
  if (largest === 0) return 1;
  const factor = 1 / Math.sqrt(Math.max(least, WIDEST_SPREAD * largest) * largest);
  return nearestPowerOfTwo(Math.min(MAX_FACTOR, Math.max(1 / MAX_FACTOR, factor)));
}

function isWellScaled(value: Float64Array): boolean {
  for (let p = 0; p < value.length; p++) {
    if (Math.abs(value[p]) > WELL_SCALED || Math.abs(value[p]) < 1 / WELL_SCALED) return false;
  }
  return true;
}

/** Brings the costs' geometric mean down to about 16, or up to 1. */
function costFactor(cost: Float64Array, column: Float64Array): number {
  let sum: number = 0;
  let count: number = 0;
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    sum += Math.log(Math.abs(cost[j] * column[j]));
    count++;
  }
  const mean = Math.exp(sum / Math.max(1, count));
  return nearestPowerOfTwo(Math.min(1e100, Math.min(16, Math.max(1, mean)) / mean));
}

/** Geometric scaling by powers of two, which adds no rounding error. */
export class Scaling {
  /** `row[i] · A[i, j] · column[j]`: the problem's own matrix by columns, scaled in place. */
  readonly matrix: Matrix;
  readonly row: Float64Array;
  /** 1 for an integer variable, whose scaled value is so its value. */
  readonly column: Float64Array;
  readonly cost: number;

  constructor(problem: Lp) {
    const { byColumn, byRow, columns, rows, integer } = problem;
    const { start, index, value } = byColumn;
    const row = new Float64Array(rows).fill(1);
    const column = new Float64Array(columns).fill(1);
    const passes = isWellScaled(value) ? 0 : integer.includes(0) ? 3 : 1;
    for (let pass = 0; pass < passes; pass++) {
      for (let j = 0; j < columns && pass > 0; j++) if (integer[j] === 0) column[j] = balance(byColumn, j, row);
      for (let i = 0; i < rows; i++) row[i] = balance(byRow, i, column);
    }
    for (let j = 0; j < columns && passes > 0; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) value[p] *= row[index[p]] * column[j];
    }
    this.matrix = byColumn;
    this.row = row;
    this.column = column;
    this.cost = costFactor(problem.cost, column);
  }
}
