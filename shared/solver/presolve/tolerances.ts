import { ROUNDING } from "../core/tolerances.ts";

/** A row may be missed by this much before it proves anything. Just inside what the checker lets pass. */
export const FEASIBLE = 9e-7;

/** A side or a bound that can be missed by no more than this is redundant. */
export const REDUNDANT = 1e-9;

/** A difference this small, relative to what was subtracted, is zero. */
export const CANCELLED = 1e-11;

/** Rows are combined with multipliers up to this size, which keeps an LP's errors below the checker's tolerance. */
export const MAX_MULTIPLIER = 1e3;

/** A derived bound beyond this size would harm the LP and help no reduction. */
export const MAX_BOUND = 1e7;

/** No coefficient is tightened to less than this, or the row would drown in the LP's tolerance. */
export const MIN_COEFFICIENT = 1e-3;

/** A continuous bound is tightened only by this share of its range or more, so that propagation ends. */
const MIN_BOUND_GAIN = 0.05;

/** Nor is it tightened by less than this amount, or to a range that is narrower. */
const MIN_BOUND_STEP = 1e-3;

/** Whether narrowing a continuous range from `width` to `narrowed` is worth a change. */
export function worthNarrowing(width: number, narrowed: number): boolean {
  return narrowed >= MIN_BOUND_STEP && narrowed <= width * (1 - MIN_BOUND_GAIN) - MIN_BOUND_STEP;
}

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= ROUNDING * Math.max(1, Math.abs(value));
}

/** `a + b`, or zero where only rounding error is left. */
export function cleanSum(a: number, b: number): number {
  const sum = a + b;
  return Math.abs(sum) <= CANCELLED * Math.abs(a) ? 0 : sum;
}
