/** In a search's units, objectives this close are equal: without it an optimum of zero could never be proved. */
const ABSOLUTE_GAP = 1e-9;

/** A relaxation's objective can be too high by this share, from rounding alone. */
const BOUND_ROUNDING = 1e-10;

/** A bound with the rounding error about zero cleared away, which no count of significant digits would hide. */
export function zeroed(bound: number): number {
  return Math.abs(bound) <= ABSOLUTE_GAP ? 0 : bound;
}

/** A bound that rounding has lifted just above a whole number would cut off an optimum there, so it is lowered. */
export function lowered(bound: number): number {
  const whole = Math.floor(bound);
  return zeroed(bound - whole <= BOUND_ROUNDING * Math.abs(bound) ? whole : bound);
}

/** The distance between a solution and a bound, relative to the larger of them. Either sense will do. */
export function relativeGap(objective: number, bound: number): number {
  const distance = Math.abs(objective - bound);
  return distance === 0 ? 0 : distance / Math.max(Math.abs(objective), Math.abs(bound));
}

/** Whether `bound` proves `objective` optimal to within the relative `gap`. Either sense will do. */
export function gapClosed(objective: number, bound: number, gap: number): boolean {
  return Math.abs(objective - bound) <= Math.max(ABSOLUTE_GAP, gap * Math.abs(objective));
}
