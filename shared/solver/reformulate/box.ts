import type { Box, Restriction } from "../core/branching-rule.ts";

export type { Box, Restriction };

export function copyOf({ lower, upper }: Box): Box {
  return { lower: lower.slice(), upper: upper.slice() };
}

export function restrict(box: Box, restrictions: readonly Restriction[]): void {
  for (const [column, lower, upper] of restrictions) {
    box.lower[column] = Math.max(box.lower[column], lower);
    box.upper[column] = Math.min(box.upper[column], upper);
  }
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
