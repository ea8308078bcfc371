/** The most that one factorization changes a strength by, and the most that it departs from 1. */
const LEAP: number = 30;
const RANGE: number = 1e5;

/**
 * A regularization errs in its own equations, and keeps rounding error out of the others. Its strength moves to where
 * the two errors are equal.
 */
export class Regularization {
  strength: number = 1;
  /** The squares of both errors since the last `adapt`, in units of what is allowed. */
  own: number = 0;
  rounding: number = 0;

  adapt(): void {
    const change = Math.sqrt(Math.sqrt((1 + this.rounding) / (1 + this.own)));
    if (change > 0) this.strength = within(RANGE, this.strength * within(LEAP, change));
    this.own = this.rounding = 0;
  }
}

function within(range: number, factor: number): number {
  return Math.min(range, Math.max(1 / range, factor));
}
