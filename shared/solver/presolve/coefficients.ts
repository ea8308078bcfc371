import type { int } from "../../model/portable.ts";
import { FEASIBLE, isWhole, MIN_COEFFICIENT } from "./tolerances.ts";
import type { Workspace } from "./workspace.ts";

/**
 * In a measured row with one side, shrinks each integer's coefficient to the amount by which the row can be violated
 * at all: one step of that integer satisfies the row either way.
 */
export function tightenCoefficients(space: Workspace, row: int): void {
  const { activities } = space;
  const sign = space.rowLower[row] === -Infinity ? 1 : -1;
  if (sign < 0 && space.rowUpper[row] < Infinity) return;
  const end = sign > 0 ? 2 * row + 1 : 2 * row;
  const side = sign > 0 ? space.rowUpper[row] : space.rowLower[row];
  const excess = Math.max(sign * (activities.total(end) - side), MIN_COEFFICIENT);
  if (excess >= activities.widest[row] || activities.noise[end] + space.noise[row] > FEASIBLE) return;

  const { rows, columns, value } = space.matrix;
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    const a = value[entry];
    const column = columns.of[entry];
    if (space.integer[column] === 0 || Math.abs(a) <= excess * (1 + FEASIBLE)) continue;
    const tightened = a > 0 ? excess : -excess;
    space.shiftSides(row, (tightened - a) * (sign * a > 0 ? space.upper[column] : space.lower[column]));
    space.setEntry(entry, tightened);
  }
  space.work += rows.size[row];
}

function greatestCommonDivisor(a: number, b: number): number {
  let divisor = a;
  for (let rest = b; rest > 0; ) {
    const next = divisor % rest;
    divisor = rest;
    rest = next;
  }
  return divisor;
}

/** Whether every column of a row is an integer with a coefficient that is a multiple of `unit`. */
export function movesInSteps(space: Workspace, row: int, unit: number): boolean {
  const { rows, columns, value } = space.matrix;
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    space.work++;
    if (space.integer[columns.of[entry]] === 0 || !isWhole(value[entry] / unit)) return false;
  }
  return true;
}

/** The step in which a row's sum moves, or 0 where none is found or the sides are plainly multiples of it. */
function stepOf(space: Workspace, row: int): number {
  const { rows, columns, value } = space.matrix;
  let divisor: number = 0;
  let smallest = Infinity;
  let whole = true;
  const lower = space.rowLower[row];
  const upper = space.rowUpper[row];
  const isRounded = lower === Math.floor(lower) && upper === Math.floor(upper);
  for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
    if (space.integer[columns.of[entry]] === 0) return 0;
    const size = Math.abs(value[entry]);
    if (size === 1 && isRounded) return 0;
    if (size < smallest) smallest = size;
    if (size !== Math.floor(size)) whole = false;
    else if (divisor !== 1) divisor = greatestCommonDivisor(size, divisor);
  }
  if (whole) return divisor;
  return smallest >= MIN_COEFFICIENT && movesInSteps(space, row, smallest) ? smallest : 0;
}

/** Divides a row of integers by its step, and rounds its sides. */
export function roundSides(space: Workspace, row: int): void {
  const step = stepOf(space, row);
  if (step === 0) return;
  const tolerance = FEASIBLE + space.noise[row];
  if (tolerance > step * MIN_COEFFICIENT) return;
  const lower = Math.ceil((space.rowLower[row] - tolerance) / step) + 0;
  const upper = Math.floor((space.rowUpper[row] + tolerance) / step) + 0;
  if (step !== 1) {
    const { rows, value } = space.matrix;
    for (let entry = rows.first[row]; entry >= 0; entry = rows.next[entry]) {
      space.setEntry(entry, Math.round(value[entry] / step));
    }
  }
  space.noise[row] = 0;
  if (lower !== space.rowLower[row] || upper !== space.rowUpper[row]) space.setSides(row, lower, upper);
}
