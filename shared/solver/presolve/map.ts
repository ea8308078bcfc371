import { charge, Work } from "../core/tally.ts";

/**
 * The way back from a reduced problem. A column that presolve removed was either fixed, or eliminated together with a
 * copy of the rows that decide its value. Eliminations are undone last first.
 */
export type PresolveMap = {
  /** Each reduced column's original index. */
  readonly columns: Int32Array;
  /** By original column: its value where it was fixed. */
  readonly fixed: Float64Array;
  /** The eliminations, one after another. See `Eliminations`. */
  readonly steps: Float64Array;
  /** Where each elimination begins in `steps`, and where the last one ends. */
  readonly stepStart: Int32Array;
};

/** An integer this close to a whole number is taken as that number when its rows are solved for it. */
const WHOLE = 1e-6;

/** Gives an eliminated column the value nearest to zero that its bounds and rows allow. */
function undo(steps: Float64Array, from: number, to: number, point: Float64Array): void {
  let least = -Infinity;
  let most = Infinity;
  let weight = 0;
  for (let p = from + 4; p < to; ) {
    const coefficient = steps[p];
    const end = p + 4 + 2 * steps[p + 3];
    let rest = 0;
    for (let q = p + 4; q < end; q += 2) rest += point[steps[q]] * steps[q + 1];
    least = Math.max(least, (steps[coefficient > 0 ? p + 1 : p + 2] - rest) / coefficient);
    most = Math.min(most, (steps[coefficient > 0 ? p + 2 : p + 1] - rest) / coefficient);
    weight = Math.max(weight, Math.abs(coefficient));
    p = end;
  }
  const integer = steps[from + 1] === 1;
  if (integer && least < most) {
    least = Math.ceil(least - WHOLE / Math.max(1, weight));
    most = Math.floor(most + WHOLE / Math.max(1, weight));
  }
  const lower = steps[from + 2];
  const upper = steps[from + 3];
  let value = clamp(clamp(0, lower, upper), least, most);
  // Where rounding error sets the rows against the bounds, the miss goes where it counts for less.
  if (weight <= 1) value = clamp(value, lower, upper);
  point[steps[from]] = (integer ? Math.round(value) : value) + 0;
}

function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}

/** Turns a feasible point of the reduced problem into one of the original, with the same objective. */
export function restore(map: PresolveMap, values: Float64Array): Float64Array {
  const { columns, steps, stepStart } = map;
  const point = map.fixed.slice();
  for (let k = 0; k < columns.length; k++) point[columns[k]] = values[k];
  for (let s = stepStart.length - 2; s >= 0; s--) undo(steps, stepStart[s], stepStart[s + 1], point);
  charge(Work.Pass, point.length + steps.length);
  return point;
}

/** An original point's values in the reduced columns. Only a guide: dual reductions may have cut the point off. */
export function project(map: PresolveMap, values: Float64Array): Float64Array {
  const { columns } = map;
  const projected = new Float64Array(columns.length);
  for (let k = 0; k < columns.length; k++) projected[k] = values[columns[k]];
  charge(Work.Pass, columns.length);
  return projected;
}

/** By original column: 1 where it was removed without being fixed. */
export function eliminatedColumns({ fixed, steps, stepStart }: PresolveMap): Uint8Array {
  const isEliminated = new Uint8Array(fixed.length);
  for (let s = 0; s < stepStart.length - 1; s++) isEliminated[steps[stepStart[s]]] = 1;
  return isEliminated;
}
