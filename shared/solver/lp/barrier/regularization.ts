/** The most that one factorization changes a strength by, and the most that it departs from 1. */
const LEAP = 30;
const RANGE = 1e5;

/**
 * A regularization errs in its own equations, and keeps rounding error out of the others. Its strength moves to where
 * the two errors are equal.
 */
export class Regularization {
  strength = 1;
  /** The squares of both errors since the last `adapt`, in units of what is allowed. */
  own = 0;
  rounding = 0;

  adapt(): void {
    const change = ((1 + this.rounding) / (1 + this.own)) ** 0.25;
    if (change > 0) this.strength = within(RANGE, this.strength * within(LEAP, change));
    this.own = this.rounding = 0;
  }
}

function within(range: number, factor: number): number {
  return Math.min(range, Math.max(1 / range, factor));
}
