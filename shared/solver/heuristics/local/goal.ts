import type { Store } from "../../core/store.ts";
import { toleranceAt } from "./sums.ts";

/** Smaller relative gains are not worth reporting, and would let continuous variables creep for ever. */
const LEAST_GAIN = 1e-6;

/** What a search without the LP has to beat. */
export class Goal {
  constructor(private readonly store: Store) {}

  /** A point is wanted if its objective is at most this. */
  get target(): number {
    const best = this.store.best();
    return Math.min(this.store.cutoff(), best ? this.targetBelow(best.objective) : Infinity);
  }

  /** By how much a point has to beat the one before. */
  get least(): number {
    const best = this.store.best();
    return best ? best.objective - this.target : LEAST_GAIN;
  }

  private targetBelow(objective: number): number {
    const { lattice } = this.store;
    if (lattice.holdsAt(objective)) return lattice.cutoff(objective - toleranceAt(objective));
    return objective - LEAST_GAIN * Math.max(1, Math.abs(objective));
  }
}
