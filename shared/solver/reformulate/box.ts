/** Bounds on the model's columns. Every branch of a special constraint can be said with these alone. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Keeps a column within an interval. */
export type Restriction = readonly [column: number, lower: number, upper: number];

/** How far a checked solution may lie outside a box and still count as inside. */
const INSIDE = 1e-6;

export function copyOf({ lower, upper }: Box): Box {
  return { lower: lower.slice(), upper: upper.slice() };
}

export function restrict(box: Box, restrictions: readonly Restriction[]): void {
  for (const [column, lower, upper] of restrictions) {
    box.lower[column] = Math.max(box.lower[column], lower);
    box.upper[column] = Math.min(box.upper[column], upper);
  }
}

export function contains({ lower, upper }: Box, values: Float64Array): boolean {
  for (let j = 0; j < lower.length; j++) {
    const margin = INSIDE * Math.max(1, Math.abs(values[j]));
    if (values[j] < lower[j] - margin || values[j] > upper[j] + margin) return false;
  }
  return true;
}

/** The first interval that holds no number, or -1. */
export function firstCrossed(lower: Float64Array, upper: Float64Array): number {
  for (let k = 0; k < lower.length; k++) {
    if (lower[k] > upper[k] || lower[k] === Infinity || upper[k] === -Infinity) return k;
  }
  return -1;
}

/** An integer variable's bound this near to a whole number was meant to be that number. */
const WHOLE = 1e-7;

/** The whole numbers within an interval. Adding zero turns −0 into 0. */
export function wholeWithin(lower: number, upper: number): [number, number] {
  return [Math.ceil(lower - WHOLE) + 0, Math.floor(upper + WHOLE) + 0];
}
